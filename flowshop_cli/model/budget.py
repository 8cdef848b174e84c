"""How long a method may run."""

import math
import re
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Protocol

from flowshop_cli.model.errors import InputError

_SECONDS_PER_UNIT = {"": 1, "ms": 0.001, "s": 1, "m": 60, "min": 60, "h": 3600}


class Shape(Protocol):
    """Anything that has an instance's size, which is all that a time factor needs."""

    @property
    def jobs(self) -> int: ...

    @property
    def machines(self) -> int: ...


@dataclass(frozen=True)
class Budget:
    """The limit on a run, in at most one of three units. An empty budget is false.

    Attributes:
        time_limit: Seconds.
        time_factor: The literature's t, which gives n * m / 2 * t milliseconds.
        iterations: Iterations, as each search defines them.
    """

    time_limit: float | None = None
    time_factor: float | None = None
    iterations: int | None = None

    def __post_init__(self) -> None:
        if sum(limit is not None for limit in vars(self).values()) > 1:
            raise InputError("give only one of time limit, time factor and iterations")
        for what, limit in ("time limit", self.time_limit), ("time factor", self.time_factor):
            if limit is not None and not (isinstance(limit, Real) and 0 < limit < math.inf):
                raise InputError(f"the {what} must be a number above zero, not {limit}")
        if self.iterations is not None:
            check_whole("iterations", self.iterations, least=0)

    @classmethod
    def of(
        cls, time_limit: float | str | None, time_factor: float | None, iterations: int | None
    ) -> "Budget":
        """Returns a budget whose time limit may be text such as `500ms`."""
        seconds = parse_duration(time_limit) if isinstance(time_limit, str) else time_limit
        return cls(seconds, time_factor, iterations)

    def __bool__(self) -> bool:
        return self != Budget()

    def __str__(self) -> str:
        if self.time_limit is not None:
            return f"{self.time_limit:g} s"
        if self.time_factor is not None:
            return f"n*m/2*{self.time_factor:g} ms"
        return "no limit" if self.iterations is None else f"{self.iterations} iterations"

    def seconds(self, instance: Shape) -> float | None:
        """Returns the time allowed on that instance, or None if the budget is not a time."""
        if self.time_factor is not None:
            return instance.jobs * instance.machines / 2 * self.time_factor / 1000
        return self.time_limit


def parse_duration(text: str) -> float:
    """Returns the seconds in a text such as `500ms` or `2m`."""
    match = re.fullmatch(r"\s*([0-9]+\.?[0-9]*|\.[0-9]+)\s*([a-z]*)\s*", text.lower())
    if not match or match[2] not in _SECONDS_PER_UNIT:
        raise InputError(f"'{text}' is not a time limit. Write it like 5, 500ms, 5s, 2m or 1h.")
    return float(match[1]) * _SECONDS_PER_UNIT[match[2]]


def check_whole(what: str, value: object, least: int, most: int = 2**63 - 1) -> None:
    """Refuses a value that is not a whole number from `least` to `most`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{what} must be a whole number of at least {least}, not {value!r}")
    if int(value) > most:
        raise InputError(f"{what} must be at most {most}, not {value}")
