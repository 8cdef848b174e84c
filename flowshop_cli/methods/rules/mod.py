from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.ordering import Ties, two_machine_order
from flowshop_cli.model.instance import Instance


@register("mod", "as compared by Karacan, Karacan, Senvar and Bulkan 2021")
def mod(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """Johnson's rule on two groups of machines with about equal loads.

    The first a machines are weighted a..1 and the others 1..m-a, for the first a that brings the
    two groups' loads closest.
    """
    machines = instance.machines
    loads_so_far = instance.times.sum(axis=0).cumsum().tolist()

    def imbalance(split: int) -> int:
        before: int = loads_so_far[split - 1]
        after: int = loads_so_far[-1] - before
        return abs(before - after)

    split = min(range(1, max(machines, 2)), key=imbalance)
    first = [max(split - machine, 0) for machine in range(machines)]
    second = [max(machine + 1 - split, 0) for machine in range(machines)]
    return two_machine_order(run, first, second, ties, f"split after machine {split}")
