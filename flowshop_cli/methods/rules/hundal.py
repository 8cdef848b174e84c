from flowshop_cli.methods.registry import register
from flowshop_cli.methods.rules.palmer import slope_order
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.ordering import Ties, best_candidate
from flowshop_cli.model.instance import Instance

_SHIFTS = {"Palmer's weights": 0, "weights 2i - m": 1, "weights 2i - m - 2": -1}


@register("hundal", "Hundal and Rajgopal 1988")
def hundal(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """The best of Palmer's sequence and two with shifted weights.

    Palmer's weights 2i - m - 1 ignore the middle one of an odd number of machines. The other two
    sequences use 2i - m and 2i - m - 2.
    """
    candidates = ((name, slope_order(run, name, shift, ties)) for name, shift in _SHIFTS.items())
    return best_candidate(run, candidates)
