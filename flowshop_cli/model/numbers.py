"""Users' numbers into exact integers, and back."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from flowshop_cli.model.errors import InputError

Integers = NDArray[np.int64]
Number = int | float
Place = Callable[[tuple[int, ...]], str]

MAX_DECIMALS = 9
# Leaves room in 64 bits for a makespan plus one more job, which is what an insertion needs.
MAX_TOTAL = 10**18


def exact_array(values: ArrayLike, place: Place, missing: int | None = None) -> NDArray[Any]:
    """Check for non-negative numbers, and return integers or, if any has decimals, Fractions.

    `place` names an entry in an error, and `missing` is a negative marker to let through.
    """
    array = np.asarray(values)
    if array.dtype.kind not in "iu":
        array = _fractions(array, place)
    _refuse((array < 0) & (array != missing), array, place, "is negative")
    _refuse(array > MAX_TOTAL, array, place, f"is above the limit of {MAX_TOTAL:.0e}")
    return array if array.dtype == object else array.astype(np.int64)


def common_scale(arrays: Iterable[NDArray[Any]]) -> int:
    """The smallest power of ten that makes every entry whole."""
    fractional = (array for array in arrays if array.dtype == object)
    denominator = lcm(*{value.denominator for array in fractional for value in array.flat})
    return next(int(10**power) for power in range(MAX_DECIMALS + 1) if 10**power % denominator == 0)


def scaled(array: NDArray[Any], scale: int) -> Integers:
    """The entries times `scale`, as a read-only copy."""
    if int(array.max() * scale) > MAX_TOTAL:
        raise InputError(f"the times are too large to hold exactly in steps of {1 / scale:g}")
    if array.dtype == object:
        wholes = [value.numerator * (scale // value.denominator) for value in array.flat]
        result = np.array(wholes, np.int64).reshape(array.shape)
    else:
        result = np.ascontiguousarray(array * scale)
    result.flags.writeable = False
    return result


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


def _fractions(array: NDArray[Any], place: Place) -> NDArray[Any]:
    converted: dict[Any, Fraction] = {}
    result = np.empty(array.shape, object)
    for index, value in np.ndenumerate(array):
        try:
            if value not in converted:
                converted[value] = _fraction(value)
        except (ValueError, TypeError) as error:
            reason = error if isinstance(error, InputError) else "is not a number"
            raise InputError(f"{place(index)} {reason}: {value}") from None
        result[index] = converted[value]
    return result


def _fraction(value: object) -> Fraction:
    if isinstance(value, str | bytes):
        raise TypeError
    # Through the text, so that the float 0.1 means one tenth.
    fraction = Fraction(str(value))
    if 10**MAX_DECIMALS % fraction.denominator:
        raise InputError(f"has more than {MAX_DECIMALS} decimals, so round it")
    return fraction


def _refuse(wrong: NDArray[np.bool_], array: NDArray[Any], place: Place, reason: str) -> None:
    if wrong.any():
        index = tuple(np.argwhere(wrong)[0].tolist())
        value = Fraction(array[index])
        shown = as_number(int(value.numerator), int(value.denominator))
        raise InputError(f"{place(index)} {reason}: {shown}")
