"""Users' numbers into exact integers, and back."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.model.errors import InputError

Integers = NDArray[np.int64]
Number = int | float
Place = Callable[[tuple[int, ...]], str]

MAX_DECIMALS = 9
# Leaves room in 64 bits for a makespan plus one more job, which is what an insertion needs.
MAX_TOTAL = 10**18
FLOAT_DIGITS = 15

_SCALES: list[int] = [10**power for power in range(MAX_DECIMALS + 1)]


class Exact(NamedTuple):
    """Whole steps of `1 / scale`, a power of ten. A negative marker is not scaled."""

    steps: Integers
    scale: int = 1

    def at_scale(self, scale: int) -> Integers:
        """A read-only copy in finer steps."""
        factor = scale // self.scale
        if int(self.steps.max()) * factor > MAX_TOTAL:
            raise _too_large(scale)
        result = np.ascontiguousarray(np.where(self.steps < 0, self.steps, self.steps * factor))
        result.flags.writeable = False
        return result

    def numbers(self) -> NDArray[Any]:
        """In the user's units again: as floats where each of those stands for its decimal."""
        if self.scale == 1:
            return self.steps
        short = int(self.steps.max()) < 10**FLOAT_DIGITS
        scaled = (
            self.steps / self.scale
            if short
            else self.steps.astype(object) * Fraction(1, self.scale)
        )
        return np.where(self.steps < 0, self.steps, scaled)


def exact_array(array: NDArray[Any], place: Place, missing: int | None = None) -> Exact:
    """Check for non-negative numbers, and scale them as little as makes them whole.

    `place` names an entry in an error, and `missing` is a negative marker to let through.
    """
    if array.dtype.kind in "iu":
        steps, scale = array, 1
    else:
        steps, scale = _short_floats(array) or _any_numbers(array, place)
    negative = steps < 0
    wrong = negative if missing is None else negative & (steps != missing * scale)
    _refuse(wrong, array, place, "is negative")
    if (highest := int(steps.max())) > MAX_TOTAL:
        if highest <= MAX_TOTAL * scale:
            raise _too_large(scale)
        _refuse(steps == highest, array, place, f"is above the limit of {MAX_TOTAL:.0e}")
    whole = steps.astype(np.int64)
    whole[negative] //= scale
    return Exact(whole, scale)


def exact_product(first: NDArray[Any], second: NDArray[Any]) -> NDArray[Any]:
    """Of users' numbers, entry by entry."""
    one, other = (exact_array(array, lambda at: "a number") for array in (first, second))
    scale = one.scale * other.scale
    if int(one.steps.max()) * int(other.steps.max()) < 10**FLOAT_DIGITS and scale in _SCALES:
        return Exact(one.steps * other.steps, scale).numbers()
    product: NDArray[Any] = (
        one.steps.astype(object) * other.steps.astype(object) * Fraction(1, scale)
    )
    return product


def exact_total(first: NDArray[Any], second: NDArray[Any]) -> NDArray[Any]:
    """The same for their sum."""
    one, other = (exact_array(array, lambda at: "a number") for array in (first, second))
    scale = max(one.scale, other.scale)
    return Exact(one.at_scale(scale) + other.at_scale(scale), scale).numbers()


def exact_sum(array: Integers) -> int:
    """The sum of non-negative entries, even where it does not fit 64 bits."""
    fits = int(array.max(initial=0)) * array.size < 2**63
    return int(array.sum() if fits else array.sum(dtype=object))


def as_number(numerator: int, denominator: int = 1) -> Number:
    """An int when the ratio is whole, else the nearest float."""
    return numerator // denominator if numerator % denominator == 0 else numerator / denominator


def as_decimal(whole: int, scale: int) -> Decimal:
    """A scaled integer in the user's units, without rounding."""
    return Decimal(whole) / scale


def _short_floats(array: NDArray[Any]) -> tuple[NDArray[Any], int] | None:
    """The usual floats, all at once. A decimal of up to 15 digits has a float of its own."""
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


def _any_numbers(array: NDArray[Any], place: Place) -> tuple[NDArray[Any], int]:
    ratios: dict[Any, tuple[int, int]] = {}
    for position, value in enumerate(array.flat):
        try:
            if value not in ratios:
                ratios[value] = _ratio(value)
        except (ValueError, TypeError, OverflowError) as error:
            reason = error if isinstance(error, InputError) else "is not a number"
            index = tuple(map(int, np.unravel_index(position, array.shape)))
            raise InputError(f"{place(index)} {reason}: {value}") from None
    common = lcm(*{denominator for _, denominator in ratios.values()})
    scale = next(scale for scale in _SCALES if scale % common == 0)
    steps = {value: above * (scale // below) for value, (above, below) in ratios.items()}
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


def _refuse(wrong: NDArray[np.bool_], array: NDArray[Any], place: Place, reason: str) -> None:
    if wrong.any():
        index = tuple(np.argwhere(wrong)[0].tolist())
        raise InputError(f"{place(index)} {reason}: {array[index]}")
