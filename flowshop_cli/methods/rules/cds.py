from flowshop_cli.methods.ordering import Ties, best_candidate, two_machine_order
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.run import Run
from flowshop_cli.model.instance import Instance


@register("cds", "Campbell, Dudek and Smith 1970")
def cds(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """The best of Johnson's rule on m-1 two-machine problems.

    Problem k sets the sum of each job's first k times against the sum of its last k.
    """
    machines = instance.machines
    first_k = ([1] * k + [0] * (machines - k) for k in range(1, max(machines, 2)))
    return best_candidate(
        run, (two_machine_order(run, weights, weights[::-1], ties) for weights in first_k)
    )
