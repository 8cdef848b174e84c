from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.ordering import Ties, best_mirrored_problem
from flowshop_cli.model.instance import Instance


@register("gupta-chauhan", "Gupta and Chauhan 2015")
def gupta_chauhan(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """CDS with weights that fall towards the middle of the shop.

    Problem k weighs the first k machines by k..1 and the last k by 1..k. The best of Johnson's
    sequences for k = 1..m-1 wins.
    """
    return best_mirrored_problem(run, lambda k: range(k, 0, -1), ties)
