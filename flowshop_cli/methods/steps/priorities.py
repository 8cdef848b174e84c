"""The orders in which NEH's variants take the jobs, and the side that a tied job takes."""

from collections.abc import Callable
from decimal import Context, Decimal, localcontext
from math import isqrt
from typing import Any, Literal

from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps import explain
from flowshop_cli.methods.steps.ordering import Ties, by_index, falling, weighted_sums
from flowshop_cli.model.instance import Instance

Priority = Literal["total", "avg-dev", "ljp", "kk1", "kk2"]

_BITS = 128  # after the point of a root: far more than tell two different indices apart
_WORKING, _KEPT = Context(prec=70), Context(prec=50)


def by_priority(run: Run, priority: Priority, ties: Ties) -> list[int]:
    """By a falling index, which is a numerator over the unit."""
    if priority == "total":
        return by_index(run, "Total time", run.instance.times.sum(axis=1), ties, rises=False)
    title, index_of = _INDICES[priority]
    index, unit = index_of(run.instance)
    order = falling(index, ties)
    if run.explaining:
        shown = [float(one / unit) / run.instance.scale for one in index]
        run.explanations.append(explain.per_job("Order of insertion", {title: shown}, order, 3))
    return order


def takes_first(instance: Instance, rule: str) -> list[bool]:
    """For each job, whether of tied positions it takes the first, and else the last."""
    if rule == "kk1":
        return [a <= b for a, b in zip(*_kk1_sums(instance), strict=True)]
    return [lean <= 0 for lean in _kk2_leans(instance)[0]]


def _mean_and_deviation(instance: Instance) -> tuple[list[int], int]:
    count, spare = instance.machines, max(instance.machines - 1, 1)
    index = [
        (spare * sum(row) << _BITS) + isqrt(count * spare * _spread(row) << 2 * _BITS)
        for row in instance.times.tolist()
    ]
    return index, count * spare << _BITS


def _with_skewness(instance: Instance) -> tuple[list[Decimal], int]:
    """Skewness has no unit, so it is added to the times in the user's."""
    sums, unit = _mean_and_deviation(instance)
    index = []
    with localcontext(_WORKING):
        for row, summed in zip(instance.times.tolist(), sums, strict=True):
            count, total, spread = len(row), sum(row), Decimal(_spread(row))
            third = abs(sum((count * time - total) ** 3 for time in row))
            skewness = third / (count * spread * spread.sqrt()) if spread else 0
            index.append(_KEPT.plus(Decimal(summed) / unit + skewness * instance.scale))
    return index, 1


def _spread(row: list[int]) -> int:
    """The population's variance, times the square of its size."""
    return len(row) * sum(time * time for time in row) - sum(row) ** 2


def _kk1_sums(instance: Instance) -> tuple[list[int], list[int]]:
    machines = instance.machines
    weights = [(machines - 1) * (machines - 2) // 2 + step for step in range(machines)]
    return weighted_sums(instance, weights[::-1]), weighted_sums(instance, weights)


def _kk2_leans(instance: Instance) -> tuple[list[int], int]:
    """U: how much more work lies in the first half than in the last, weighted towards the ends."""
    half = instance.machines // 2
    outward = [4 * step - 3 for step in range(1, half + 1)]
    weights = [*outward[::-1], *[0] * (instance.machines % 2), *(-one for one in outward)]
    return weighted_sums(instance, weights), max(4 * half - 3, 1)


def _kk2(instance: Instance) -> tuple[list[int], int]:
    (leans, unit), totals = _kk2_leans(instance), instance.times.sum(axis=1).tolist()
    return [total * unit - abs(lean) for total, lean in zip(totals, leans, strict=True)], unit


_INDICES: dict[str, tuple[str, Callable[[Instance], tuple[list[Any], int]]]] = {
    "avg-dev": ("Mean + deviation", _mean_and_deviation),
    "ljp": ("Mean + deviation + skewness", _with_skewness),
    "kk1": ("min(a, b)", lambda instance: (list(map(min, *_kk1_sums(instance))), 1)),
    "kk2": ("P - abs(U)", _kk2),
}
