"""Vectors as values in kernels.

Their lengths belong to the algorithms, not to the CPU: LLVM splits a vector into whatever
registers there are, so results are the same everywhere.
"""

import math
from collections.abc import Callable
from typing import Any, Protocol

import numpy as np
from numba import types
from numba.extending import intrinsic
from numpy.typing import DTypeLike, NDArray

from flowshop_cli.kernels.simd import operators  # noqa: F401 - defines them
from flowshop_cli.kernels.simd.numba_types import LanesType, MaskType, address, larger

LANES = 32  # for work with a job in each lane
HALF = LANES // 2  # for work on costs, whose integers are twice as wide
GROUP = 8  # for work with a machine in each lane
_CACHE_LINE = 64

Array = NDArray[Any]
Mask = bool  # one for each lane. mypy lets only what compares to a bool into `max`


class Lanes(Protocol):
    """Numbers of one type side by side. Integers wrap around, unless they are `saturating`."""

    def __len__(self) -> int: ...
    def __add__(self, other: "Lanes | float | np.float32") -> "Lanes": ...
    def __sub__(self, other: "Lanes | float") -> "Lanes": ...
    def __mul__(self, other: "Lanes | float") -> "Lanes": ...
    def __truediv__(self, other: "Lanes | float") -> "Lanes": ...
    def __and__(self, other: "Lanes") -> "Lanes": ...
    def __lt__(self, other: "Lanes | float") -> Mask: ...
    def __le__(self, other: "Lanes | float") -> Mask: ...
    def __gt__(self, other: "Lanes | float") -> Mask: ...
    def __eq__(self, other: object) -> Mask: ...


def aligned_zeros(shape: int | tuple[int, ...], dtype: DTypeLike) -> Array:
    """Returns a buffer whose vectors do not straddle cache lines."""
    size = shape if isinstance(shape, int) else math.prod(shape)
    size_in_bytes = size * np.dtype(dtype).itemsize
    raw = np.zeros(size_in_bytes + _CACHE_LINE, np.uint8)
    skip = -raw.ctypes.data % _CACHE_LINE
    return raw[skip : skip + size_in_bytes].view(dtype).reshape(shape)


def aligned_copy(array: Array, dtype: DTypeLike) -> Array:
    copy = aligned_zeros(array.shape, dtype)
    copy[...] = array
    return copy


def _emit_load(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    pointer = address(context, builder, signature.args[0], args[0], args[1], signature.return_type)
    return builder.load(pointer, align=1)


def _loader(count: int) -> Callable[[Array, int], Lanes]:
    def load(_: Any, array: Any, offset: Any) -> Any:
        return LanesType(array.dtype, count)(array, types.intp), _emit_load

    function: Callable[[Array, int], Lanes] = intrinsic(load)
    return function


def _load_like(_: Any, array: Any, offset: Any, like: Any) -> Any:
    return LanesType(array.dtype, like.count, like.saturating)(array, types.intp, like), _emit_load


def _item(_: Any, array: Any, offset: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        value = builder.load(address(context, builder, array, args[0], args[1], array.dtype))
        return context.cast(builder, value, array.dtype, types.int64)

    return types.int64(array, types.intp), emit


def _store(_: Any, array: Any, offset: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], address(context, builder, array, args[0], args[1], lanes), align=1)

    return (types.void(array, types.intp, lanes), emit) if lanes.dtype == array.dtype else None


def _splat(_: Any, like: Any, value: Any) -> Any:
    return like(like, like), lambda context, builder, signature, args: args[1]


def _lane_numbers(_: Any, like: Any) -> Any:
    numbers = list(range(like.count))
    return like(like), lambda context, builder, signature, args: args[0].type(numbers)


def _saturating(_: Any, lanes: Any) -> Any:
    result = LanesType(lanes.dtype, lanes.count, saturating=lanes.dtype == types.uint16)
    return result(lanes), lambda context, builder, signature, args: args[0]


def _as_floats(_: Any, a: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        convert = builder.sitofp if a.dtype.signed else builder.uitofp
        return convert(args[0], context.get_value_type(signature.return_type))

    return LanesType(types.float32, a.count)(a), emit


def _positive_part(_: Any, a: Any, b: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        subtract = builder.fsub if isinstance(a.dtype, types.Float) else builder.sub
        return subtract(larger(builder, a, *args), args[1])

    return a(a, a), emit


def _where(_: Any, mask: Any, then: Any, otherwise: Any) -> Any:
    lanes = then if isinstance(then, LanesType) else otherwise
    signature = lanes(MaskType(lanes.count), lanes, lanes)
    return signature, lambda context, builder, signature, args: builder.select(*args)


# The vector that starts at a flat offset of an array. A parameter called `like` is a vector of
# which only the type is used, and these are the usual ways to get one.
load = _loader(LANES)
load_half = _loader(HALF)
load_group = _loader(GROUP)
load_one = _loader(1)
# The same, with as many lanes as the last argument has.
load_like: Callable[[Array, int, Lanes], Lanes] = intrinsic(_load_like)
# The number at a flat offset, without the check for counting from the right.
item: Callable[[Array, int], int] = intrinsic(_item)
# Writes a vector at a flat offset.
store: Callable[[Array, int, Lanes], None] = intrinsic(_store)
# A number in every lane of a vector of the first argument's kind.
splat: Callable[[Lanes, float], Lanes] = intrinsic(_splat)
# The numbers 0, 1, 2 and so on, in a vector of the argument's kind.
lane_numbers: Callable[[Lanes], Lanes] = intrinsic(_lane_numbers)
# The same vector, but sums of 16 bits stop at the largest number. Wider lanes stay as they are.
saturating: Callable[[Lanes], Lanes] = intrinsic(_saturating)
# The integers as floats of single precision.
as_floats: Callable[[Lanes], Lanes] = intrinsic(_as_floats)
# max(a - b, 0) for the arguments a and b, which is safe for unsigned integers.
positive_part: Callable[[Lanes, Lanes], Lanes] = intrinsic(_positive_part)
# In each lane, the second argument if the mask holds there, and otherwise the third.
where: Callable[[Mask, Lanes | int, Lanes | int], Lanes] = intrinsic(_where)
