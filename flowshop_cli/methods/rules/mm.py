from fractions import Fraction
from typing import Annotated

import numpy as np

from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.insertion import insert_in_turn
from flowshop_cli.model.explanation import Explanation
from flowshop_cli.model.instance import Instance

Alpha = Annotated[float, About("the weight of the fit, against that of the total time", most=1)]


@register("mm", "Ronconi 2004", made_for="blocking makespan")
def mm(instance: Instance, run: Run, *, alpha: Alpha = 0.6) -> list[int]:
    """MinMax: append the job whose times best match the last one's on the next machines.

    The job that is shortest on the first machine comes first, and of the others the one that is
    shortest on the last machine comes last.
    """
    fit, whole = Fraction(str(alpha)).as_integer_ratio()
    times = instance.times.astype(
        np.int64 if 2 * whole * max(instance.horizon, 1) < 2**63 else object
    )
    totals, order = times.sum(axis=1), [int(instance.times[:, 0].argmin())]
    free = np.delete(np.arange(instance.jobs), order)
    last = free[instance.times[free, -1].argsort(kind="stable")[:1]]
    free, rows = np.setdiff1d(free, last), []
    while len(free) and not run.out_of_time():
        misfit = abs(times[free, :-1] - times[order[-1], 1:]).sum(axis=1)
        index = fit * misfit + (whole - fit) * totals[free]
        order.append(int(free[best := index.argmin()]))
        rows.append([len(order), order[-1] + 1, int(index[best]) / (whole * instance.scale)])
        free = np.delete(free, best)
    if run.explaining:
        title = f"Appending, from job {order[0] + 1}"
        run.explanations.append(Explanation(title, ["Step", "Job", "Index"], rows, 3))  # type: ignore[arg-type]
    return [*order, *free.tolist(), *last.tolist()]


@register("mme", "Ronconi 2004", made_for="blocking makespan")
def mme(instance: Instance, run: Run, *, alpha: Alpha = 0.75) -> list[int]:
    """NEH's insertions in mm's order."""
    return insert_in_turn(run, mm(instance, run, alpha=alpha), "first")
