"""The conversion of users' numbers into exact integers, and back."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.model.errors import InputError

Integers = NDArray[np.int64]
BoolArray = NDArray[np.bool_]
Number = int | float
# Names an entry of an array in an error, given its index.
EntryName = Callable[[tuple[int, ...]], str]

MAX_DECIMALS = 9
# Leaves room in 64 bits for a makespan plus one more job, which is what an insertion needs.
MAX_TOTAL = 10**18
# A decimal of up to this many digits has a float of its own.
FLOAT_DIGITS = 15

_SCALES: list[int] = [10**power for power in range(MAX_DECIMALS + 1)]


class Exact(NamedTuple):
    """An array of decimals, held as whole steps of `1 / scale`, where `scale` is a power of ten.

    A negative entry is a marker, such as that for no due date, and is never scaled.
    """

    steps: Integers
    scale: int = 1

    def at_scale(self, scale: int) -> Integers:
        """Returns a read-only copy in the finer steps of `1 / scale`."""
        factor = scale // self.scale
        if int(self.steps.max()) * factor > MAX_TOTAL:
            raise _too_large(scale)
        result = np.ascontiguousarray(np.where(self.steps < 0, self.steps, self.steps * factor))
        result.flags.writeable = False
        return result

    def fractions(self) -> NDArray[Any]:
        """Returns the numbers in the user's units, as integers or fractions."""
        if self.scale == 1:
            return self.steps
        scaled = self.steps.astype(object) * Fraction(1, self.scale)
        return np.where(self.steps < 0, self.steps, scaled)

    def numbers(self) -> NDArray[Any]:
        """Returns `fractions()`, but as floats, which are faster, if that loses no digit."""
        if self.scale == 1 or int(self.steps.max()) >= 10**FLOAT_DIGITS:
            return self.fractions()
        return np.where(self.steps < 0, self.steps, self.steps / self.scale)


def exact_array(array: NDArray[Any], entry_name: EntryName, missing: int | None = None) -> Exact:
    """Checks for non-negative numbers, and scales them as little as makes them whole.

    `missing` is a negative marker to let through.
    """
    if array.dtype.kind in "iu":
        steps = array
        scale = 1
    else:
        steps, scale = _short_floats(array) or _any_numbers(array, entry_name)
    negative = steps < 0
    wrong = negative if missing is None else negative & (steps != missing * scale)
    _refuse(wrong, array, entry_name, "is negative")
    if (highest := int(steps.max())) > MAX_TOTAL:
        if highest <= MAX_TOTAL * scale:
            raise _too_large(scale)
        _refuse(steps == highest, array, entry_name, f"is above the limit of {MAX_TOTAL:.0e}")
    whole = steps.astype(np.int64)
    whole[negative] //= scale
    return Exact(whole, scale)


def exact_product(first: NDArray[Any], second: NDArray[Any]) -> NDArray[Any]:
    """Multiplies two arrays of users' numbers entry by entry, without rounding."""
    left = exact_array(first, _a_number)
    right = exact_array(second, _a_number)
    scale = left.scale * right.scale
    if int(left.steps.max()) * int(right.steps.max()) < 10**FLOAT_DIGITS and scale in _SCALES:
        return Exact(left.steps * right.steps, scale).numbers()
    return Exact(left.steps.astype(object) * right.steps.astype(object), scale).fractions()


def exact_total(first: NDArray[Any], second: NDArray[Any]) -> NDArray[Any]:
    """Adds two arrays of users' numbers entry by entry, without rounding."""
    left = exact_array(first, _a_number)
    right = exact_array(second, _a_number)
    scale = max(left.scale, right.scale)
    return Exact(left.at_scale(scale) + right.at_scale(scale), scale).numbers()


def exact_sum(array: Integers) -> int:
    """Returns the sum of non-negative entries, even where it does not fit 64 bits."""
    fits = int(array.max(initial=0)) * array.size < 2**63
    return int(array.sum() if fits else array.sum(dtype=object))


def as_number(numerator: int, denominator: int = 1) -> Number:
    """Returns the ratio as an int if it is whole, and else as the nearest float."""
    return numerator // denominator if numerator % denominator == 0 else numerator / denominator


def as_decimal(whole: int, scale: int) -> Decimal:
    """Returns a scaled integer in the user's units, without rounding."""
    return Decimal(whole) / scale


def _a_number(index: tuple[int, ...]) -> str:
    return "a number"


def _short_floats(array: NDArray[Any]) -> tuple[NDArray[Any], int] | None:
    """Scales the usual floats all at once, or returns None if that would not be exact."""
    if array.dtype != np.float64 or not np.isfinite(array).all():
        return None
    largest = float(abs(array).max())
    for scale in _SCALES:
        if largest * scale >= 10**FLOAT_DIGITS:
            break
        steps = np.rint(array * scale)
        if (steps / scale == array).all():
            return steps.astype(np.int64), scale
    return None


def _any_numbers(array: NDArray[Any], entry_name: EntryName) -> tuple[NDArray[Any], int]:
    """Scales numbers of any type one at a time, and returns their steps and the scale."""
    ratios: dict[Any, tuple[int, int]] = {}
    for position, value in enumerate(array.flat):
        try:
            if value not in ratios:
                ratios[value] = _ratio(value)
        except (ValueError, TypeError, OverflowError) as error:
            reason = error if isinstance(error, InputError) else "is not a number"
            index = tuple(map(int, np.unravel_index(position, array.shape)))
            raise InputError(f"{entry_name(index)} {reason}: {value}") from None
    common = lcm(*{denominator for _, denominator in ratios.values()})
    scale = next(scale for scale in _SCALES if scale % common == 0)
    steps = {
        value: numerator * (scale // denominator)
        for value, (numerator, denominator) in ratios.items()
    }
    return np.array([steps[value] for value in array.flat], object).reshape(array.shape), scale


def _ratio(value: object) -> tuple[int, int]:
    if isinstance(value, str | bytes):
        raise TypeError
    # Through the text, so that the float 0.1 means one tenth.
    exact = value if isinstance(value, Decimal | Fraction) else Fraction(str(value))
    ratio = exact.as_integer_ratio()
    if _SCALES[-1] % ratio[1]:
        raise InputError(f"has more than {MAX_DECIMALS} decimals, so round it")
    return ratio


def _too_large(scale: int) -> InputError:
    return InputError(f"the times are too large to hold exactly in steps of {1 / scale:g}")


def _refuse(wrong: BoolArray, array: NDArray[Any], entry_name: EntryName, reason: str) -> None:
    if wrong.any():
        index = tuple(np.argwhere(wrong)[0].tolist())
        raise InputError(f"{entry_name(index)} {reason}: {array[index]}")
