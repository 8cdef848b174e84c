import math
from fractions import Fraction

import numpy as np

from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps import explain
from flowshop_cli.methods.steps.ordering import Ties, falling
from flowshop_cli.model.instance import Instance


@register("gupta", "Gupta 1971")
def gupta(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """Johnson's idea as one index, from the shortest pair of neighbouring times.

    The jobs go by falling e / min(p(j,i) + p(j,i+1)), where e is 1 if the job's first time is
    below its last, and else -1. A zero minimum makes the index infinite.
    """
    times = instance.times
    pair_sums = times[:, :-1] + times[:, 1:] if instance.machines > 1 else times
    signs = np.where(times[:, 0] < times[:, -1], 1, -1).tolist()
    index = [
        Fraction(sign * instance.scale, shortest) if shortest else sign * math.inf
        for sign, shortest in zip(signs, pair_sums.min(axis=1).tolist(), strict=True)
    ]
    sequence = falling(index, ties)
    if run.explaining:
        table = explain.per_job("Falling index", {"Index": index}, sequence, decimals=5)
        run.explanations.append(table)
    return sequence
