"""The numbers in a guide that can be tuned."""

from typing import TypeVar

from flowshop_cli.kernels.simd.lanes import Array

Number = TypeVar("Number", float, Array)

_SQUARINGS = 6


class GuideParameters(dict[str, float]):
    """A guide's parameters by name. One that is read but missing is added, as 0.

    Which parameters a guide reads depends on the problem. So it is tried once on an empty set,
    which then lists those that are worth tuning.
    """

    def __missing__(self, name: str) -> float:
        self[name] = 0.0
        return 0.0


def factor(exponent: Number) -> Number:
    """Returns about e to that power, as (1 + x/64)^64.

    NumPy's own `exp` differs between CPUs in the last digit, which would change a search's result.
    """
    power: Number = 1 + exponent / (1 << _SQUARINGS)
    for _ in range(_SQUARINGS):
        power = power * power
    return power
