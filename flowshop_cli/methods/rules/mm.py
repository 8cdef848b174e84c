from fractions import Fraction
from typing import Annotated

import numpy as np

from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps import explain
from flowshop_cli.methods.steps.insertion import insert_in_turn
from flowshop_cli.model.instance import Instance

Alpha = Annotated[float, About("the weight of the fit, against that of the total time", most=1)]


@register("mm", "Ronconi 2004", made_for="blocking makespan")
def mm(instance: Instance, run: Run, *, alpha: Alpha = 0.6) -> list[int]:
    """MinMax: append the job whose times best match the last one's on the next machines.

    The job that is shortest on the first machine comes first, and of the others the one that is
    shortest on the last machine comes last.
    """
    # The index is alpha * misfit + (1 - alpha) * total time, scaled to whole numbers.
    numerator, denominator = Fraction(str(alpha)).as_integer_ratio()
    fits_64_bits = 2 * denominator * max(instance.horizon, 1) < 2**63
    times = instance.times.astype(np.int64 if fits_64_bits else object)
    totals = times.sum(axis=1)

    sequence = [int(instance.times[:, 0].argmin())]
    free = np.delete(np.arange(instance.jobs), sequence)
    last = free[instance.times[free, -1].argsort(kind="stable")[:1]]  # empty if there is one job
    free = np.setdiff1d(free, last)
    indices = []
    while len(free) and not run.out_of_time():
        misfit = abs(times[free, :-1] - times[sequence[-1], 1:]).sum(axis=1)
        index = numerator * misfit + (denominator - numerator) * totals[free]
        best = index.argmin()
        sequence.append(int(free[best]))
        indices.append(int(index[best]) / (denominator * instance.scale))
        free = np.delete(free, best)
    if run.explaining:
        run.explanations.append(explain.appending(sequence, indices))
    return [*sequence, *free.tolist(), *last.tolist()]


@register("mme", "Ronconi 2004", made_for="blocking makespan")
def mme(instance: Instance, run: Run, *, alpha: Alpha = 0.75) -> list[int]:
    """NEH's insertions, with the jobs taken from mm's sequence."""
    return insert_in_turn(run, mm(instance, run, alpha=alpha), "first")
