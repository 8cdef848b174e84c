from collections.abc import Sequence
from fractions import Fraction
from typing import Annotated, Literal

from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.rules.palmer import slope_indices
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps import explain
from flowshop_cli.methods.steps.ordering import Ties, falling
from flowshop_cli.model.instance import Instance

Trend = Annotated[
    Literal["least-squares", "endpoints"],
    About("the slope behind the paper's results, or that of its equation 7"),
]


@register("slope", "Abdulaal and Bafail 2021")
def slope(
    instance: Instance, run: Run, *, trend: Trend = "least-squares", ties: Ties = "first"
) -> list[int]:
    """Jobs by the trend of their times, relative to their total.

    The order is by falling 100 T(j) / P(j), where T is the least-squares slope of the job's times
    over the machines. The paper's equation 7 has (last - first) / (m - 1), which is the same only
    up to three machines. A job without work has the index 0.
    """
    machines, totals = instance.machines, instance.times.sum(axis=1).tolist()
    if trend == "endpoints":
        rises, span = (instance.times[:, -1] - instance.times[:, 0]).tolist(), machines - 1
    else:
        rises, span = slope_indices(instance), (machines**3 - machines) // 6
    trends = [Fraction(rise, span or 1) for rise in rises]
    index = [100 * one / (total or 1) for one, total in zip(trends, totals, strict=True)]
    order = falling(index, ties)
    if run.explaining:
        columns: dict[str, Sequence[object]] = {
            "Trend": [one / instance.scale for one in trends],
            "Total": explain.in_units(run, totals),
            "Index": index,
        }
        run.explanations.append(explain.per_job("Slope index, falling", columns, order, 3))
    return order
