"""Random instances: Taillard's (1993), and those with correlated times."""

import math
from enum import StrEnum
from numbers import Real

import numpy as np

from flowshop_cli.model.budget import check_whole
from flowshop_cli.model.errors import InputError, unknown
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.seeds import derive_seed

MODULUS = 2**31 - 1
_MULTIPLIER = 16807
MAX_NUMBERS = 50_000_000
_LONGEST_TIME = 99
_USUAL_ALPHA = 0.5
_WIDEST_HALF_INTERVAL = 5


class Correlation(StrEnum):
    """What shares an interval of processing times (Watson, Barbulescu, Whitley and Howe 2002)."""

    JOB = "job"
    MACHINE = "machine"
    MIXED = "mixed"  # each machine has an interval, and a job has the same place in all of them


CORRELATIONS = tuple(kind.value for kind in Correlation)


def mixed_seed(*parts: object) -> int:
    """Returns a seed in the range of Taillard's generator, derived from all the parts."""
    return 1 + derive_seed(*parts) % (MODULUS - 1)


class TaillardStream:
    """The generator x = 16807 x mod (2**31 - 1)."""

    def __init__(self, seed: int) -> None:
        check_whole("the seed of Taillard's generator", seed, least=1, most=MODULUS - 1)
        self._state = int(seed)

    @classmethod
    def mixed(cls, *parts: object) -> "TaillardStream":
        """Returns a stream that is unrelated to that of any other parts."""
        return cls(mixed_seed(*parts))

    def draw(self, count: int) -> Integers:
        """Returns the next states. Each round doubles their number by leaping ahead."""
        if count > MAX_NUMBERS:
            raise InputError(f"that takes {count:,} numbers, and the limit is {MAX_NUMBERS:,}")
        states = np.array([self._state * _MULTIPLIER % MODULUS], np.int64)
        while len(states) < count:
            leap = pow(_MULTIPLIER, len(states), MODULUS)
            states = np.concatenate([states, states[: count - len(states)] * leap % MODULUS])
        self._state = int(states[-1])
        return states

    def uniform(self, count: int, highest: int) -> Integers:
        """Returns whole numbers from 1 to `highest`."""
        return 1 + highest * self.draw(count) // MODULUS


def generate(
    jobs: int, machines: int, seed: int, correlated: str | None = None, alpha: float | None = None
) -> Instance:
    """Returns a random instance of the classic shop, with processing times from 1 to 99.

    Without `correlated`, the times are uniform and drawn as by Taillard (1993), so his seeds give
    his instances.

    Args:
        jobs: The number of jobs.
        machines: The number of machines.
        seed: A whole number from 1 to 2147483646. The same arguments give the same instance.
        correlated: "job" or "machine" gives each job or each machine a narrow interval of times of
            its own. "mixed" is like "machine", and a job that is slow on one is slow on all.
        alpha: How far apart those intervals may lie, from 0 to 1. It is 0.5 by default.

    Returns:
        An `Instance`, whose name holds its size and its seed.

    Raises:
        InputError: If an argument is out of range, or `alpha` comes without `correlated`.
    """
    check_whole("the number of jobs", jobs, least=1)
    check_whole("the number of machines", machines, least=1)
    stream = TaillardStream(seed)
    if correlated is None:
        if alpha is not None:
            choices = ", ".join(CORRELATIONS)
            raise InputError(f"alpha is for correlated times: choose from {choices}")
        times = stream.uniform(jobs * machines, _LONGEST_TIME).reshape(machines, jobs).T
        return Instance(times, f"random{jobs}x{machines}_{seed}")
    kind = _correlation_named(correlated)
    if alpha is None:
        alpha = _USUAL_ALPHA
    if not (isinstance(alpha, Real) and 0 <= float(alpha) <= 1):
        raise InputError(f"alpha must be from 0 to 1, not {alpha}")
    spread = round((_LONGEST_TIME - 1) * float(alpha))
    stream = TaillardStream.mixed(seed, jobs, machines, kind.value, spread)
    times = _correlated_times(stream, jobs, machines, kind, spread)
    return Instance(times, f"{kind}{alpha:g}_{jobs}x{machines}_{seed}")


def _correlation_named(name: str) -> Correlation:
    try:
        return Correlation(str(name).lower().removesuffix("s"))
    except ValueError:
        raise unknown("kind of correlation", name, CORRELATIONS) from None


def _correlated_times(
    stream: TaillardStream, jobs: int, machines: int, kind: Correlation, spread: int
) -> Integers:
    """Draws intervals whose middles lie within `spread` of each other, and times within them."""
    shape = (jobs, 1) if kind is Correlation.JOB else (1, machines)
    intervals = math.prod(shape)
    lowest_middle = stream.uniform(1, _LONGEST_TIME - spread)
    middles = (lowest_middle + stream.uniform(intervals, spread + 1) - 1).reshape(shape)
    half_widths = stream.uniform(intervals, _WIDEST_HALF_INTERVAL).reshape(shape)
    places = stream.draw(jobs if kind is Correlation.MIXED else jobs * machines).reshape(jobs, -1)
    times = middles - half_widths + (2 * half_widths + 1) * places // MODULUS
    return np.clip(times, 1, _LONGEST_TIME)
