"""The orders in which NEH's variants take the jobs, and the side that a tied job takes."""

from collections.abc import Callable
from decimal import Context, Decimal, localcontext
from math import isqrt
from typing import Any, Literal, NamedTuple

from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps import explain
from flowshop_cli.methods.steps.ordering import Ties, by_index, falling, weighted_sums
from flowshop_cli.model.instance import Instance

Priority = Literal["total", "avg-dev", "ljp", "kk1", "kk2"]

# Roots are taken to this many binary places, far more than tell two different indices apart.
_BITS = 128
# Skewness is worked out with spare digits and then rounded, so that equal indices come out equal.
_WORKING_DIGITS = Context(prec=70)
_KEPT_DIGITS = Context(prec=50)


class _Index(NamedTuple):
    """A number for each job, held as a numerator over a common denominator to keep it exact."""

    numerators: list[Any]
    denominator: int = 1


def by_priority(run: Run, priority: Priority, ties: Ties) -> list[int]:
    """Returns the jobs in the order of insertion: by that priority's index, largest first."""
    if priority == "total":
        return by_index(run, "Total time", run.instance.times.sum(axis=1), ties, rises=False)
    title, index_of = _INDICES[priority]
    numerators, denominator = index_of(run.instance)
    jobs = falling(numerators, ties)
    if run.explaining:
        shown = [float(numerator / denominator) / run.instance.scale for numerator in numerators]
        table = explain.per_job("Order of insertion", {title: shown}, jobs, decimals=3)
        run.explanations.append(table)
    return jobs


def takes_first(instance: Instance, rule: str) -> list[bool]:
    """Returns for each job whether kk1 or kk2 gives it the first of tied positions, or the last."""
    if rule == "kk1":
        return [a <= b for a, b in zip(*_kk1_sums(instance), strict=True)]
    return [lean <= 0 for lean in _kk2_leans(instance).numerators]


def _mean_and_deviation(instance: Instance) -> _Index:
    """Returns the mean of each job's times plus their sample standard deviation."""
    machines = instance.machines
    freedom = max(machines - 1, 1)
    numerators = []
    for times in instance.times.tolist():
        mean = (freedom * sum(times)) << _BITS
        deviation = isqrt((machines * freedom * _scaled_variance(times)) << (2 * _BITS))
        numerators.append(mean + deviation)
    return _Index(numerators, (machines * freedom) << _BITS)


def _with_skewness(instance: Instance) -> _Index:
    """Returns the mean and deviation plus the absolute skewness, counted in the user's unit."""
    machines = instance.machines
    numerators, denominator = _mean_and_deviation(instance)
    index = []
    with localcontext(_WORKING_DIGITS):
        for times, numerator in zip(instance.times.tolist(), numerators, strict=True):
            total = sum(times)
            variance = Decimal(_scaled_variance(times))
            third_moment = abs(sum((machines * time - total) ** 3 for time in times))
            skewness = third_moment / (machines * variance * variance.sqrt()) if variance else 0
            value = Decimal(numerator) / denominator + skewness * instance.scale
            index.append(_KEPT_DIGITS.plus(value))
    return _Index(index)


def _scaled_variance(times: list[int]) -> int:
    """Returns the population variance times the square of the count, which is a whole number."""
    return len(times) * sum(time * time for time in times) - sum(times) ** 2


def _kk1_sums(instance: Instance) -> tuple[list[int], list[int]]:
    """Returns the paper's a and b: each job's times under falling and under rising weights."""
    machines = instance.machines
    weights = [(machines - 1) * (machines - 2) // 2 + step for step in range(machines)]
    return weighted_sums(instance, weights[::-1]), weighted_sums(instance, weights)


def _kk1(instance: Instance) -> _Index:
    return _Index(list(map(min, *_kk1_sums(instance))))


def _kk2_leans(instance: Instance) -> _Index:
    """Returns the paper's U: the work on the first half of the machines less that on the last.

    Machines count more the further they are from the middle.
    """
    half = instance.machines // 2
    outward = [4 * step - 3 for step in range(1, half + 1)]
    middle = [0] if instance.machines % 2 else []
    weights = outward[::-1] + middle + [-weight for weight in outward]
    return _Index(weighted_sums(instance, weights), max(outward, default=1))


def _kk2(instance: Instance) -> _Index:
    leans, denominator = _kk2_leans(instance)
    totals = instance.times.sum(axis=1).tolist()
    pairs = zip(totals, leans, strict=True)
    return _Index([total * denominator - abs(lean) for total, lean in pairs], denominator)


# Each priority's title in an explanation, and its index.
_INDICES: dict[str, tuple[str, Callable[[Instance], _Index]]] = {
    "avg-dev": ("Mean + deviation", _mean_and_deviation),
    "ljp": ("Mean + deviation + skewness", _with_skewness),
    "kk1": ("min(a, b)", _kk1),
    "kk2": ("P - abs(U)", _kk2),
}
