"""A flow shop: its jobs, machines and times."""

import copy
import hashlib
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from flowshop_cli.model.calendar import Calendar
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.names import checked_names, refuse_other_columns
from flowshop_cli.model.numbers import MAX_TOTAL, Exact, Integers, exact_array, exact_sum
from flowshop_cli.model.shop import CLASSIC, BoolArray, Shop, all_shops, shop_named
from flowshop_cli.wording import plural

NO_DUE_DATE = -1

_TIMED = "times", "setups", "release", "due", "first_setups", "ready"
_WEIGHTS = "weights", "earliness_weights"
_MOST_GAPS = 200_000_000


class Instance:
    """The numbers of one flow shop, checked and read-only.

    `times` has a row per job and a column per machine. `setups[i, a, b]` is machine i's setup
    between jobs a and b, and `first_setups[i, b]` that before its first job. `ready` has the time
    from which each machine is free. `release`, `due` (-1 for none), `weights` (of tardiness) and
    `earliness_weights` have one entry per job. Names and the `calendar` are only for showing.
    `shop` is its kind.

    Times and weights may have decimals. The attributes then hold integers in steps of `1 / scale`
    and `1 / weight_scale`, and results come back in the units given.
    """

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
        shop: str = CLASSIC,
        first_setups: ArrayLike | None = None,
        ready: ArrayLike | None = None,
        calendar: Calendar | None = None,
    ) -> None:
        self.name, self.calendar = name, calendar
        exact_times = _checked_times(times)
        self.jobs: int = exact_times.steps.shape[0]
        self.machines: int = exact_times.steps.shape[1]
        self.job_names = checked_names(job_names, self.jobs, "job")
        self.machine_names = checked_names(machine_names, self.machines, "machine")
        exact_setups = self._checked_setups(setups)
        exact_release = self._per_job(release, "release date")
        exact_due = self._per_job(due, "due date", NO_DUE_DATE)
        exact_first = _per_machine(first_setups, (self.machines, self.jobs), "first setup")
        exact_ready = _per_machine(ready, (self.machines,), "ready time")
        given = (exact_times, exact_setups, exact_release, exact_due, exact_first, exact_ready)
        self.scale = max(exact.scale for exact in given if exact is not None)

        self.times = exact_times.at_scale(self.scale)
        self.setups = self._scaled_unless_all(exact_setups, 0)
        self.release = self._scaled_unless_all(exact_release, 0)
        self.due = self._scaled_unless_all(exact_due, NO_DUE_DATE)
        self.first_setups = self._scaled_unless_all(exact_first, 0)
        self.ready = self._scaled_unless_all(exact_ready, 0)
        rates = (
            self._per_job(weights, "weight"),
            self._per_job(earliness_weights, "earliness weight"),
        )
        self.weight_scale = max((one.scale for one in rates if one is not None), default=1)
        self.weights, self.earliness_weights = map(self._unless_all_one, rates)
        if self.horizon > MAX_TOTAL:
            raise InputError(f"the times add up to more than the limit of {MAX_TOTAL:.0e}")
        if calendar:
            calendar.moment(Fraction(self.horizon, self.scale))
        self.shop = self._checked_shop(shop)

    def __repr__(self) -> str:
        shop = f", {self.shop}" * (self.shop != CLASSIC)
        return f"<Instance {self.name}: {self.jobs} jobs, {self.machines} machines{shop}>"

    @property
    def shop_model(self) -> Shop:
        return all_shops()[self.shop]

    @property
    def visits(self) -> BoolArray:
        """By job and machine, whether that operation takes place."""
        return self.shop_model.visits(self.times)

    @property
    def extras(self) -> list[str]:
        """What it has beyond times."""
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
        """Like `release`, but zeros if there are none."""
        return np.zeros(self.jobs, np.int64) if self.release is None else self.release

    @property
    def earliest_starts(self) -> Integers:
        """By machine and job, the earliest start of the machine's first operation."""
        openings = np.zeros((self.machines, 1), np.int64)
        openings = openings if self.ready is None else self.ready[:, None]
        openings = openings if self.first_setups is None else openings + self.first_setups
        return np.broadcast_to(openings, (self.machines, self.jobs))

    @property
    def has_setups_or_ready_times(self) -> bool:
        """Whether a machine may need time before an operation: a setup, or until it is ready."""
        return any(one is not None for one in (self.setups, self.first_setups, self.ready))

    def setup_table(self, dtype: DTypeLike) -> NDArray[Any]:
        """That time by the job before + 1, job and machine. Before the first job there is row 0."""
        if self.setups is None and self.jobs * self.times.size > _MOST_GAPS:
            raise InputError(
                f"with ready times or first setups, a search takes up to {_MOST_GAPS:,} for jobs"
                f" x jobs x machines, and {self.name} is {self.size}. A rule such as palmer can."
            )
        gaps = np.zeros((self.jobs + 1, *self.times.shape), dtype)
        gaps[0] = self.earliest_starts.T.astype(dtype)
        if self.setups is not None:
            gaps[1:] = self.setups.astype(dtype).transpose(1, 2, 0)
        return gaps

    @property
    def size(self) -> str:
        return f"{self.jobs}x{self.machines}"

    @property
    def summary(self) -> str:
        parts = plural(self.jobs, "job"), plural(self.machines, "machine"), *self.extras
        return ", ".join(parts)

    def job_name(self, job: int) -> str:
        return self.job_names[job] if self.job_names else str(job + 1)

    def machine_name(self, machine: int) -> str:
        return self.machine_names[machine] if self.machine_names else f"M{machine + 1}"

    @cached_property
    def horizon(self) -> int:
        """A time by which every order has finished."""
        setups = 0 if self.setups is None else exact_sum(self.setups.max(axis=1))
        latest = int(self.release_dates.max()) + int(self.earliest_starts.max())
        return exact_sum(self.times) + setups + latest

    @cached_property
    def setup_ceiling(self) -> int:
        """The longest setup into each job, summed, and the latest opening."""
        between = 0 if self.setups is None else exact_sum(self.setups.max(axis=(0, 1)))
        return between + int(self.earliest_starts.max())

    @cached_property
    def times_fingerprint(self) -> str:
        """Identifies the processing times alone."""
        return self._digest_in_own_scale({"times": self.times})

    @cached_property
    def shop_fingerprint(self) -> str:
        """Identifies the numbers that decide completion times: not due dates or weights."""
        shop = {name: getattr(self, name) for name in _TIMED if name != "due"}
        return self._digest_in_own_scale(
            {name: one for name, one in shop.items() if one is not None}
        )

    @property
    def fingerprint(self) -> str:
        """Identifies the numbers and the kind of shop, whatever the name or the file's layout."""
        numbers = self.numbers_fingerprint
        return numbers if self.shop == CLASSIC else _digest(f"{numbers}/{self.shop}", {})

    @cached_property
    def numbers_fingerprint(self) -> str:
        """The same in every kind of shop."""
        targets = {"due": self.due, "weights": self.weights, "early": self.earliness_weights}
        if all(array is None for array in targets.values()):
            return self.shop_fingerprint
        of_weights = f"/{self.weight_scale}" * (self.weight_scale > 1)
        return _digest(f"{self.shop_fingerprint}/{self.scale}{of_weights}", targets)

    def renamed(self, name: str) -> "Instance":
        twin = copy.copy(self)
        twin.name = name
        return twin

    def in_shop(self, shop: str) -> "Instance":
        """The same numbers in another kind of shop."""
        twin = copy.copy(self)
        twin.shop = self._checked_shop(shop)
        return twin

    def replaced(self, **changes: Any) -> "Instance":
        """A copy with some of the constructor's arguments changed."""
        scales = dict.fromkeys(_TIMED, self.scale) | dict.fromkeys(_WEIGHTS, self.weight_scale)
        kept = {
            name: Exact(array, scale).numbers()
            for name, scale in scales.items()
            if (array := getattr(self, name)) is not None and name not in changes
        }
        shown = "name", "job_names", "machine_names", "shop", "calendar"
        arguments: dict[str, Any] = kept | {name: getattr(self, name) for name in shown} | changes
        return Instance(**arguments)

    def in_user_units(self, steps: Integers) -> NDArray[Any]:
        """Exact times from integer steps. A negative marker stays as it is."""
        if self.scale == 1:
            return steps
        return np.where(steps < 0, steps, steps.astype(object) * Fraction(1, self.scale))

    # Names from earlier releases, which users' code may hold. Nothing in this package uses them.
    kind = shop_model
    openings = earliest_starts
    has_gaps = has_setups_or_ready_times
    gaps = setup_table
    most_setups = property(lambda self: self.setup_ceiling)

    def _digest_in_own_scale(self, arrays: dict[str, Integers]) -> str:
        """Decimals elsewhere in the instance must not change these arrays' digest."""
        scale = self.scale
        while scale > 1 and not any((array % 10).any() for array in arrays.values()):
            arrays, scale = {name: array // 10 for name, array in arrays.items()}, scale // 10
        return _digest(f"{self.size}/{scale}", arrays)

    def _checked_shop(self, name: str) -> str:
        shop = shop_named(name)
        if self.has_setups_or_ready_times and not shop.allows_setups:
            raise InputError(
                f"{self.name or 'the instance'} has {self.extras[0]}, and a {shop.name} shop can"
                " have none."
                f" {shop.summary}"
            )
        return shop.name

    def _checked_setups(self, setups: ArrayLike | None) -> Exact | None:
        if setups is None:
            return None
        array = _shaped(setups, (self.machines, self.jobs, self.jobs), "setups").copy()
        # No job follows itself, and files fill the diagonal as they please.
        array[:, range(self.jobs), range(self.jobs)] = 0
        return exact_array(
            array, lambda at: f"machine {at[0] + 1}'s setup from job {at[1] + 1} to {at[2] + 1}"
        )

    def _per_job(
        self, values: ArrayLike | None, what: str, missing: int | None = None
    ) -> Exact | None:
        if values is None:
            return None
        array = _shaped(values, (self.jobs,), f"{what}s")
        return exact_array(array, lambda at: f"the {what} of job {at[0] + 1}", missing)

    def _scaled_unless_all(self, exact: Exact | None, neutral: int) -> Integers | None:
        if exact is None or (exact.steps == neutral).all():
            return None
        return exact.at_scale(self.scale)

    def _unless_all_one(self, weights: Exact | None) -> Integers | None:
        if weights is None or (weights.steps == weights.scale).all():
            return None
        return weights.at_scale(self.weight_scale)


def _checked_times(times: ArrayLike) -> Exact:
    refuse_other_columns(times)
    array = _array(times, "times")
    if array.ndim != 2 or array.size == 0:
        raise InputError(
            f"times need a row per job and a column per machine, but their shape is {array.shape}"
        )
    return exact_array(array, lambda at: f"the time of job {at[0] + 1} on machine {at[1] + 1}")


def _per_machine(values: ArrayLike | None, shape: tuple[int, ...], what: str) -> Exact | None:
    if values is None:
        return None
    return exact_array(
        _shaped(values, shape, f"{what}s"), lambda at: f"machine {at[0] + 1}'s {what}"
    )


def _shaped(values: ArrayLike, shape: tuple[int, ...], what: str) -> NDArray[Any]:
    array = _array(values, what)
    if array.shape != shape:
        raise InputError(f"{what} need the shape {shape}, but theirs is {array.shape}")
    return array


def _array(values: ArrayLike, what: str) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"the rows of the {what} differ in length") from None
    # In a list that mixes them, NumPy would round large integers to floats.
    if array.dtype.kind in "fU" and isinstance(values, list | tuple):
        return np.array(values, object)
    return array


def _digest(prefix: str, arrays: Mapping[str, Integers | None]) -> str:
    digest = hashlib.sha256(prefix.encode())
    for label, array in arrays.items():
        if array is not None:
            digest.update(label.encode() + array.astype("<i8").tobytes())
    return digest.hexdigest()[:24]
