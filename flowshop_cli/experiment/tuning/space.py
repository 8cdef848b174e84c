"""The values that each tuned parameter may take."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from optuna.distributions import CategoricalDistribution, FloatDistribution, IntDistribution
from pydantic import ValidationError

from flowshop_cli.experiment.config import MethodEntry, Section
from flowshop_cli.experiment.document import at_key
from flowshop_cli.methods.parameters import Parameter
from flowshop_cli.model.errors import InputError

_DIGITS = 3  # of a tuned number: more would be noise
_LARGEST_END = 1e18
_EXPECTED = "expected choices such as [a, b], or a range such as {low: 2, high: 8}"


class _DomainEntry(Section):
    """What a config says of a tuned parameter."""

    low: str | None = None
    high: str | None = None
    log: bool = False
    choices: list[Any] | None = None
    default: Any = None


class ChoiceDomain(NamedTuple):
    """A list of values, of which Optuna draws a position."""

    choices: list[Any]
    default: Any  # None leaves it to the method

    @property
    def distribution(self) -> CategoricalDistribution:
        return CategoricalDistribution(range(len(self.choices)))

    @property
    def extremes(self) -> list[Any]:
        return self.choices

    @property
    def middle(self) -> Any:
        return self.choices[0]

    def written(self, drawn: float) -> Any:
        return self.choices[int(drawn)]


class RangeDomain(NamedTuple):
    """The whole or the real numbers between two ends."""

    distribution: IntDistribution | FloatDistribution
    default: Any  # None leaves it to the method

    @property
    def choices(self) -> list[Any]:
        return []

    @property
    def extremes(self) -> list[str]:
        return [self.written(self.distribution.low), self.written(self.distribution.high)]

    @property
    def middle(self) -> str:
        numbers = self.distribution
        if numbers.log:
            middle = math.sqrt(numbers.low * numbers.high)
        else:
            middle = (numbers.low + numbers.high) / 2
        return self.written(round(middle) if isinstance(numbers, IntDistribution) else middle)

    def written(self, drawn: float) -> str:
        numbers = self.distribution
        if isinstance(numbers, IntDistribution):
            return str(drawn)
        rounded = float(f"{drawn:.{_DIGITS}g}")
        return repr(min(max(rounded, numbers.low), numbers.high))


# Both give values as a config writes them, so that those are checked and typed like any other.
# `extremes` are checked before any run, and `middle` serves a method that has no default.
Domain = ChoiceDomain | RangeDomain


def space_of(entry: MethodEntry, known: Mapping[str, Parameter]) -> dict[str, Domain]:
    """Returns the domain of each parameter that is given as a list or a mapping."""
    space = {}
    for name, given in entry.params.items():
        if isinstance(given, Mapping) or (isinstance(given, list) and len(given) != 1):
            with at_key("params", name):
                space[name] = _domain(given, known.get(name))
    if not space:
        raise InputError(
            "nothing is left to tune. Give params a range or choices, as in"
            " {destroy: {low: 2, high: 8}, position: [first, last]}"
        )
    return space


def _domain(given: list[Any] | Mapping[str, Any], known: Parameter | None) -> Domain:
    try:
        entry = _DomainEntry.model_validate(
            {"choices": given} if isinstance(given, list) else given
        )
    except ValidationError as invalid:
        cause = invalid.errors()[0].get("ctx", {}).get("error")
        raise InputError(str(cause or _EXPECTED)) from None
    if entry.choices and entry.low is None and entry.high is None:
        return ChoiceDomain(entry.choices, entry.default)
    if entry.choices or entry.low is None or entry.high is None:
        raise InputError(_EXPECTED)
    return RangeDomain(_numbers_between(entry.low, entry.high, entry.log, known), entry.default)


def _numbers_between(
    low: str, high: str, log: bool, known: Parameter | None
) -> IntDistribution | FloatDistribution:
    """Returns whole numbers if the parameter is one or, if unknown, if both ends are written so."""
    is_whole = (
        known.kind is int if known else all(end.lstrip("+-").isdigit() for end in (low, high))
    )
    convert = int if is_whole else float
    try:
        least = convert(low)
        most = convert(high)
    except ValueError:
        numbers = "whole numbers" if is_whole else "numbers"
        raise InputError(f"low and high must be {numbers}") from None
    if not (-_LARGEST_END < least < most < _LARGEST_END):
        raise InputError(f"low must be below high, and they are {low} and {high}")
    if log and least <= 0:
        raise InputError("a range with `log: true` must lie above 0")
    if is_whole:
        return IntDistribution(int(least), int(most), log=log)
    return FloatDistribution(least, most, log=log)
