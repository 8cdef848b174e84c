"""An instance of a flow shop: its jobs, machines and times."""

from __future__ import annotations  # so that help() does not spell out each ArrayLike

import copy
import hashlib
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from flowshop_cli.model.calendar import Calendar
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance_checks import (
    OF_JOB,
    OF_MACHINE,
    checked_names,
    checked_numbers,
    checked_setups,
    checked_times,
)
from flowshop_cli.model.numbers import MAX_TOTAL, BoolArray, Exact, Integers, exact_sum
from flowshop_cli.model.shop import CLASSIC, Shop, all_shops, shop_named
from flowshop_cli.wording import plural

NO_DUE_DATE = -1

# The attributes in steps of 1 / scale, and those in steps of 1 / weight_scale.
_TIME_ARRAYS = "times", "setups", "release", "due", "first_setups", "ready"
_WEIGHT_ARRAYS = "weights", "earliness_weights"
_MOST_CELLS_OF_SETUP_TABLE = 200_000_000


def _earlier_name_of(attribute: str) -> property:
    return property(attrgetter(attribute), doc=f"An earlier name of `{attribute}`.")


class Instance:
    """The numbers of one flow shop, checked and read-only. Jobs and machines count from 0.

    Each argument becomes an attribute of the same name. Optional data that changes nothing, such
    as release dates that are all 0, becomes None.

    Times and weights may have up to nine decimals. The attributes then hold integers, in steps of
    `1 / scale` and `1 / weight_scale`, and results come back in the units that you gave.

    Args:
        times: The processing times, with a row for each job and a column for each machine.
        name: What messages and reports call the instance.
        setups: At `[i, a, b]`, machine i's setup time between job a and job b.
        release: Each job's release date.
        due: Each job's due date, or -1 for a job that has none.
        weights: Each job's weight in the weighted flowtime and the weighted tardiness.
        earliness_weights: Each job's weight in the weighted earliness.
        job_names: The jobs' names, which are only shown.
        machine_names: The machines' names, which are only shown.
        shop: The rule between the machines: classic, blocking, bypass, no-idle or no-wait.
        first_setups: At `[i, b]`, machine i's setup time if job b is its first.
        ready: The time from which each machine is available.
        calendar: The start date and working hours, by which times are shown as clock times.

    Attributes:
        jobs: The number of jobs.
        machines: The number of machines.
        scale: The number of integer steps in one unit of time, a power of ten.
        weight_scale: The number of integer steps in a weight of 1, a power of ten.

    Raises:
        InputError: If an array has the wrong shape, or a number is negative or too large.
    """

    # A built-in shop is held by its name alone. The store's key of a user's function covers the
    # attributes of any instance that the function refers to, so a new one would repeat its runs.
    _unlisted_shop: Shop | None = None

    def __init__(
        self,
        times: ArrayLike,
        name: str = "instance",
        *,
        setups: ArrayLike | None = None,
        release: ArrayLike | None = None,
        due: ArrayLike | None = None,
        weights: ArrayLike | None = None,
        earliness_weights: ArrayLike | None = None,
        job_names: Iterable[object] | None = None,
        machine_names: Iterable[object] | None = None,
        shop: str | Shop = CLASSIC,
        first_setups: ArrayLike | None = None,
        ready: ArrayLike | None = None,
        calendar: Calendar | None = None,
    ) -> None:
        self.name = name
        self.calendar = calendar
        exact_times = checked_times(times)
        jobs, machines = exact_times.steps.shape
        self.jobs: int = jobs
        self.machines: int = machines
        self.job_names = checked_names(job_names, jobs, "job")
        self.machine_names = checked_names(machine_names, machines, "machine")

        exact_setups = checked_setups(setups, machines, jobs)
        exact_release = checked_numbers(release, (jobs,), "release date", OF_JOB)
        exact_due = checked_numbers(due, (jobs,), "due date", OF_JOB, missing=NO_DUE_DATE)
        exact_first = checked_numbers(first_setups, (machines, jobs), "first setup", OF_MACHINE)
        exact_ready = checked_numbers(ready, (machines,), "ready time", OF_MACHINE)
        self.scale = _finest_scale(
            exact_times, exact_setups, exact_release, exact_due, exact_first, exact_ready
        )
        self.times = exact_times.at_scale(self.scale)
        self.setups = _steps_unless_all(0, exact_setups, self.scale)
        self.release = _steps_unless_all(0, exact_release, self.scale)
        self.due = _steps_unless_all(NO_DUE_DATE, exact_due, self.scale)
        self.first_setups = _steps_unless_all(0, exact_first, self.scale)
        self.ready = _steps_unless_all(0, exact_ready, self.scale)

        exact_weights = checked_numbers(weights, (jobs,), "weight", OF_JOB)
        exact_earliness = checked_numbers(earliness_weights, (jobs,), "earliness weight", OF_JOB)
        self.weight_scale = _finest_scale(exact_weights, exact_earliness)
        self.weights = _steps_unless_all(1, exact_weights, self.weight_scale)
        self.earliness_weights = _steps_unless_all(1, exact_earliness, self.weight_scale)

        if self.horizon > MAX_TOTAL:
            raise InputError(f"the times add up to more than the limit of {MAX_TOTAL:.0e}")
        if calendar:
            # This refuses times that would reach beyond the last date there is.
            calendar.moment(Fraction(self.horizon, self.scale))
        self._set_shop(shop)

    def __repr__(self) -> str:
        shop = "" if self.shop == CLASSIC else f", {self.shop}"
        return f"<Instance {self.name}: {self.jobs} jobs, {self.machines} machines{shop}>"

    @property
    def shop_model(self) -> Shop:
        """The shop as an object with its rule and its traits. `shop` is its name."""
        return self._unlisted_shop or all_shops()[self.shop]

    @property
    def visits(self) -> BoolArray:
        """Whether each job visits each machine, in the shape of `times`."""
        return self.shop_model.visits(self.times)

    @property
    def extras(self) -> list[str]:
        """The kinds of data that the instance has beyond processing times, in words."""
        extras = {
            "setups": self.setups,
            "first setups": self.first_setups,
            "ready times": self.ready,
            "release dates": self.release,
            "due dates": self.due,
            "weights": self.weights,
            "earliness weights": self.earliness_weights,
        }
        return [name for name, array in extras.items() if array is not None]

    @property
    def release_dates(self) -> Integers:
        """The jobs' release dates, which are zeros where `release` is None."""
        return np.zeros(self.jobs, np.int64) if self.release is None else self.release

    @property
    def earliest_starts(self) -> Integers:
        """The time from which machine i could start job b as its first, at `[i, b]`."""
        starts = np.zeros((self.machines, 1), np.int64)
        if self.ready is not None:
            starts = self.ready[:, None]
        if self.first_setups is not None:
            starts = starts + self.first_setups
        return np.broadcast_to(starts, (self.machines, self.jobs))

    @property
    def has_setups_or_ready_times(self) -> bool:
        """Whether a machine may need time before an operation: a setup, or until it is ready."""
        return self.setups is not None or self.first_setups is not None or self.ready is not None

    def setup_table(self, dtype: DTypeLike) -> NDArray[Any]:
        """Returns all setups and ready times as one array of the NumPy type `dtype`.

        At `[a + 1, b, i]` it has machine i's setup between job a and job b. At `[0, b, i]` it has
        the earliest start of job b as the machine's first.
        """
        if self.setups is None and self.jobs * self.times.size > _MOST_CELLS_OF_SETUP_TABLE:
            raise InputError(
                "with ready times or first setups, a search takes up to"
                f" {_MOST_CELLS_OF_SETUP_TABLE:,} for jobs x jobs x machines, and {self.name} is"
                f" {self.size}. A rule such as palmer can."
            )
        table = np.zeros((self.jobs + 1, *self.times.shape), dtype)
        table[0] = self.earliest_starts.T.astype(dtype)
        if self.setups is not None:
            table[1:] = self.setups.astype(dtype).transpose(1, 2, 0)
        return table

    @property
    def size(self) -> str:
        """The numbers of jobs and machines, as in `20x5`."""
        return f"{self.jobs}x{self.machines}"

    @property
    def summary(self) -> str:
        """The size and the extras in words, as in `20 jobs, 5 machines, due dates`."""
        return ", ".join([plural(self.jobs, "job"), plural(self.machines, "machine"), *self.extras])

    def job_name(self, job: int) -> str:
        """Returns the name of the job in row `job`, or else its number counted from 1."""
        return self.job_names[job] if self.job_names else str(job + 1)

    def machine_name(self, machine: int) -> str:
        """Returns the name of the machine in column `machine`, or else M1, M2 and so on."""
        return self.machine_names[machine] if self.machine_names else f"M{machine + 1}"

    @cached_property
    def horizon(self) -> int:
        """The time, in steps, that all the work would take if no two operations overlapped."""
        setups = 0 if self.setups is None else exact_sum(self.setups.max(axis=1))
        latest_start = int(self.release_dates.max()) + int(self.earliest_starts.max())
        return latest_start + exact_sum(self.times) + setups

    @cached_property
    def setup_ceiling(self) -> int:
        """The most time, in steps, that setups and ready times can add to a critical path."""
        longest_into_jobs = 0 if self.setups is None else exact_sum(self.setups.max(axis=(0, 1)))
        return longest_into_jobs + int(self.earliest_starts.max())

    @property
    def fingerprint(self) -> str:
        """A hash of the numbers and the shop. Names and the layout of a file do not change it."""
        numbers = self.numbers_fingerprint
        return numbers if self.shop == CLASSIC else _digest(f"{numbers}/{self.shop}", {})

    @cached_property
    def numbers_fingerprint(self) -> str:
        """A hash of all the numbers, which is the same in every shop."""
        targets = {"due": self.due, "weights": self.weights, "early": self.earliness_weights}
        if all(array is None for array in targets.values()):
            return self.shop_fingerprint
        prefix = f"{self.shop_fingerprint}/{self.scale}"
        if self.weight_scale > 1:
            prefix += f"/{self.weight_scale}"
        return _digest(prefix, targets)

    @cached_property
    def shop_fingerprint(self) -> str:
        """A hash of the numbers that decide completion times, so not of due dates or weights."""
        arrays = {name: getattr(self, name) for name in _TIME_ARRAYS if name != "due"}
        return self._digest_in_own_scale(
            {name: array for name, array in arrays.items() if array is not None}
        )

    @cached_property
    def times_fingerprint(self) -> str:
        """A hash of the processing times alone."""
        return self._digest_in_own_scale({"times": self.times})

    def renamed(self, name: str) -> Instance:
        """Returns a copy that is called `name`."""
        twin = copy.copy(self)
        twin.name = name
        return twin

    def in_shop(self, shop: str | Shop) -> Instance:
        """Returns a copy with the same numbers in another `shop`, such as "blocking"."""
        twin = copy.copy(self)
        twin._set_shop(shop)
        return twin

    def replaced(self, **changes: Any) -> Instance:
        """Returns a copy in which `changes`, in your units, replace the constructor's arguments."""
        arguments: dict[str, Any] = {
            "name": self.name,
            "job_names": self.job_names,
            "machine_names": self.machine_names,
            "shop": self.shop_model,
            "calendar": self.calendar,
        }
        for names, scale in (_TIME_ARRAYS, self.scale), (_WEIGHT_ARRAYS, self.weight_scale):
            for name in names:
                if name not in changes and (steps := getattr(self, name)) is not None:
                    arguments[name] = Exact(steps, scale).numbers()
        return Instance(**(arguments | changes))

    def in_user_units(self, steps: Integers) -> NDArray[Any]:
        """Returns an array of integer `steps` as exact times. The -1 for no due date stays."""
        return Exact(steps, self.scale).fractions()

    # Names from earlier releases, which users' code may hold. Nothing in this package uses them.
    kind = _earlier_name_of("shop_model")
    openings = _earlier_name_of("earliest_starts")
    has_gaps = _earlier_name_of("has_setups_or_ready_times")
    most_setups = _earlier_name_of("setup_ceiling")

    def gaps(self, dtype: DTypeLike) -> NDArray[Any]:
        """An earlier name of `setup_table`, which takes the same `dtype`."""
        return self.setup_table(dtype)

    def _set_shop(self, shop: str | Shop) -> None:
        model = shop if isinstance(shop, Shop) else shop_named(shop)
        if self.has_setups_or_ready_times and not model.allows_setups:
            raise InputError(
                f"{self.name or 'the instance'} has {self.extras[0]}, and a {model.name} shop can"
                f" have none. {model.summary}"
            )
        self.shop: str = str(model)
        if self._unlisted_shop or model != all_shops().get(self.shop):
            self._unlisted_shop = model

    def _digest_in_own_scale(self, arrays: dict[str, Integers]) -> str:
        """Hashes the arrays at their coarsest scale, so that decimals elsewhere do not matter."""
        scale = self.scale
        while scale > 1 and not any((array % 10).any() for array in arrays.values()):
            arrays = {name: array // 10 for name, array in arrays.items()}
            scale //= 10
        return _digest(f"{self.size}/{scale}", arrays)


def _finest_scale(*arrays: Exact | None) -> int:
    return max((exact.scale for exact in arrays if exact is not None), default=1)


def _steps_unless_all(neutral: int, exact: Exact | None, scale: int) -> Integers | None:
    """Returns the numbers in steps of `1 / scale`, or None if they all equal `neutral`."""
    if exact is None:
        return None
    neutral_steps = neutral if neutral < 0 else neutral * exact.scale  # a marker is not scaled
    return None if (exact.steps == neutral_steps).all() else exact.at_scale(scale)


def _digest(prefix: str, arrays: Mapping[str, Integers | None]) -> str:
    digest = hashlib.sha256(prefix.encode())
    for label, array in arrays.items():
        if array is not None:
            digest.update(label.encode() + array.astype("<i8").tobytes())
    return digest.hexdigest()[:24]
