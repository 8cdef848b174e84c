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

    The jobs go by falling 100 T(j) / P(j), where T is the least-squares slope of the job's times
    over the machines. The paper's equation 7 has (last - first) / (m - 1), which is the same only
    up to three machines. A job without work has the index 0.
    """
    slopes = _slopes(instance, trend)
    totals = instance.times.sum(axis=1).tolist()
    index = [100 * rise / (total or 1) for rise, total in zip(slopes, totals, strict=True)]
    sequence = falling(index, ties)
    if run.explaining:
        columns: dict[str, Sequence[object]] = {
            "Trend": [rise / instance.scale for rise in slopes],
            "Total": explain.in_units(run, totals),
            "Index": index,
        }
        table = explain.per_job("Slope index, falling", columns, sequence, decimals=3)
        run.explanations.append(table)
    return sequence


def _slopes(instance: Instance, trend: Trend) -> list[Fraction]:
    """Returns by how much each job's time rises from one machine to the next."""
    machines = instance.machines
    if trend == "endpoints":
        numerators = (instance.times[:, -1] - instance.times[:, 0]).tolist()
        denominator = machines - 1
    else:
        numerators = slope_indices(instance)
        denominator = (machines**3 - machines) // 6
    return [Fraction(numerator, denominator or 1) for numerator in numerators]
