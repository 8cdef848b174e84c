import math
from fractions import Fraction

from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps import explain
from flowshop_cli.methods.steps.ordering import Ties, falling
from flowshop_cli.model.instance import Instance


@register("gupta", "Gupta 1971")
def gupta(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """Johnson's idea as one index, from the shortest pair of neighbouring times.

    The order is by falling e / min(p(j,i) + p(j,i+1)), where e is 1 if the job's first time is
    below its last, and else -1. A zero minimum makes the index infinite.
    """
    times = instance.times
    neighbours = times[:, :-1] + times[:, 1:] if instance.machines > 1 else times
    signs = (1 if grows else -1 for grows in times[:, 0] < times[:, -1])
    index = [
        Fraction(sign * instance.scale, shortest) if shortest else sign * math.inf
        for sign, shortest in zip(signs, neighbours.min(axis=1).tolist(), strict=True)
    ]
    order = falling(index, ties)
    if run.explaining:
        run.explanations.append(explain.per_job("Falling index", {"Index": index}, order, 5))
    return order
