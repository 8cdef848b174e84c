"""Random setups, due dates, weights and missing operations for an instance's times."""

import math
from fractions import Fraction
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from flowshop_cli.catalog.generator import MODULUS, TaillardStream
from flowshop_cli.model.bounds import taillard_bound
from flowshop_cli.model.budget import check_whole
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers

# These are the middle values of Vallada, Ruiz and Minella (2008).
_USUAL_FACTOR = 0.4
_USUAL_RANGE = 0.6
_HIGHEST_WEIGHT = 10


class Extras(NamedTuple):
    """The random data to add to an instance."""

    setups: int | None = None  # the longest setup, as a percentage of the longest processing time
    due_dates: bool = False
    tardiness_factor: float | None = None  # either of these two asks for due dates by them
    due_range: float | None = None
    missing: int | None = None  # the percentage of times that become 0

    @property
    def has_due_factors(self) -> bool:
        return self.tardiness_factor is not None or self.due_range is not None


def with_extras(instance: Instance, seed: int, extras: Extras) -> Instance:
    """Returns a copy with the extras drawn, under a name that says which they are."""
    check_whole("the seed", seed, least=0)
    if extras.missing is not None:
        name = f"{instance.name}_missing{extras.missing}"
        instance = _with_missing(instance, seed, extras.missing).renamed(name)
    if extras.setups is not None:
        name = f"{instance.name}_setups{extras.setups}"
        instance = _with_setups(instance, seed, extras.setups).renamed(name)
    if extras.due_dates or extras.has_due_factors:
        instance = _with_due_dates(instance, seed, extras)
    return instance


def _with_due_dates(instance: Instance, seed: int, extras: Extras) -> Instance:
    if instance.due is not None:
        raise InputError(f"{instance.name} already has due dates")
    stream = _stream(instance, seed, "due dates")
    if extras.has_due_factors:
        factor = _checked_or_usual(
            "the tardiness factor", extras.tardiness_factor, _USUAL_FACTOR, most=1
        )
        spread = _checked_or_usual("the range of due dates", extras.due_range, _USUAL_RANGE, most=2)
        due = _due_by_factor(instance, stream, factor, spread)
        name = f"{instance.name}_T{factor:g}_R{spread:g}"
    else:
        due = _due_by_work(instance, stream)
        name = f"{instance.name}_due"
    weights = stream.uniform(instance.jobs, _HIGHEST_WEIGHT)
    return instance.replaced(due=instance.in_user_units(due), weights=weights).renamed(name)


def _stream(instance: Instance, seed: int, purpose: str) -> TaillardStream:
    """Returns a stream that differs between instances and purposes, even for one seed."""
    return TaillardStream.mixed(seed, instance.times_fingerprint, purpose)


def _with_missing(instance: Instance, seed: int, percent: int) -> Instance:
    """Sets random times to 0. A job that would lose all of its operations keeps its longest."""
    check_whole("the percentage of missing operations", percent, least=0, most=99)
    times = instance.times
    drawn = _stream(instance, seed, "missing").uniform(times.size, 100).reshape(times.shape)
    kept = drawn > percent
    has_lost_all = ~(times * kept).any(axis=1)
    kept[np.arange(instance.jobs), times.argmax(axis=1)] |= has_lost_all
    return instance.replaced(times=instance.in_user_units(times * kept))


def _with_setups(instance: Instance, seed: int, percent: int) -> Instance:
    """Draws setups from 1 to `percent` - 1, beside times up to 99 (Ruiz and Stützle 2008)."""
    check_whole("the setups' percentage", percent, least=2, most=10**6)
    if instance.setups is not None:
        raise InputError(f"{instance.name} already has setups")
    shape = instance.machines, instance.jobs, instance.jobs
    drawn = _stream(instance, seed, "setups").uniform(math.prod(shape), percent - 1)
    return instance.replaced(setups=drawn.reshape(shape))


def _due_by_work(instance: Instance, stream: TaillardStream) -> Integers:
    """Returns the due dates r + (P + S)(1 + 3u), rounded down, with u uniform in (0, 1).

    P is a job's total processing time, and S the sum over the machines of its mean setup to the
    other jobs. Both factors are scaled to whole numbers, so that the result is exact.
    """
    others = max(instance.jobs - 1, 1)
    work: Any = instance.times.sum(axis=1, dtype=object) * others
    if instance.setups is not None:
        work += instance.setups.sum(axis=0).sum(axis=1, dtype=object)
    stretch = MODULUS + 3 * stream.draw(instance.jobs).astype(object)
    due: Integers = (work * stretch // (others * MODULUS)).astype(np.int64) + instance.release_dates
    return due


def _due_by_factor(
    instance: Instance, stream: TaillardStream, factor: float, spread: float
) -> Integers:
    """Returns due dates uniform in P(1 - T ± R/2), but not below 0 (Potts and Van Wassenhove).

    P is Taillard's bound on the makespan, T the tardiness factor and R the range.
    """
    middle = 1 - Fraction(str(factor))
    half = Fraction(str(spread)) / 2
    bound = taillard_bound(instance)
    low = max(math.ceil(bound * (middle - half)), 0)
    high = math.floor(bound * (middle + half))
    drawn = stream.draw(instance.jobs).astype(object) * max(high - low + 1, 1) // MODULUS
    due: Integers = (low + drawn).astype(np.int64)
    return due


def _checked_or_usual(what: str, value: float | None, usual: float, most: int) -> float:
    if value is not None and not (isinstance(value, Real) and 0 <= float(value) <= most):
        raise InputError(f"{what} must be from 0 to {most}, not {value}")
    return usual if value is None else value
