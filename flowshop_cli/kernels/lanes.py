"""Vectors of 32 numbers as Numba values.

The width belongs to the algorithms, not to the CPU: LLVM splits a vector into whatever registers
there are, so results are the same everywhere.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model
from numpy.typing import DTypeLike, NDArray

LANES = 32
_CACHE_LINE = 64

Array = NDArray[Any]
Vector = Any


def aligned_zeros(size: int, dtype: DTypeLike) -> Array:
    """A buffer whose vectors do not straddle cache lines."""
    size_in_bytes = size * np.dtype(dtype).itemsize
    raw = np.zeros(size_in_bytes + _CACHE_LINE, np.uint8)
    skip = -raw.ctypes.data % _CACHE_LINE
    return raw[skip : skip + size_in_bytes].view(dtype)


class _Lanes(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"lanes({dtype})")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, lanes: _Lanes) -> None:
        element = manager.lookup(lanes.dtype).get_value_type()
        super().__init__(manager, lanes, ir.VectorType(element, LANES))


def _intrinsic(definition: Callable[..., Any]) -> Callable[..., Vector]:
    function: Callable[..., Vector] = intrinsic(definition)
    return function


def _address(context: Any, builder: Any, array_type: Any, array: Any, offset: Any) -> Any:
    data = context.make_array(array_type)(context, builder, array).data
    vector = context.get_value_type(_Lanes(array_type.dtype))
    return builder.bitcast(builder.gep(data, [offset]), vector.as_pointer())


def _less(builder: Any, lanes: _Lanes, a: Any, b: Any) -> Any:
    compare = builder.icmp_signed if lanes.dtype.signed else builder.icmp_unsigned
    return compare("<", a, b)


@_intrinsic
def load(_: Any, array: Any, offset: Any) -> Any:
    """The vector that starts at a flat offset."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, array, *args), align=1)

    return _Lanes(array.dtype)(array, types.intp), emit


@_intrinsic
def store(_: Any, array: Any, offset: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _address(context, builder, array, *args[:2]), align=1)

    return types.void(array, types.intp, _Lanes(array.dtype)), emit


@_intrinsic
def splat(_: Any, like: Any, value: Any) -> Any:
    """`value` in every lane, with the element type of the array or vector `like`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        index = ir.IntType(32)
        empty = context.get_value_type(signature.return_type)(ir.Undefined)
        first = builder.insert_element(
            empty, context.cast(builder, args[1], value, like.dtype), index(0)
        )
        return builder.shuffle_vector(first, first, ir.VectorType(index, LANES)(None))

    return _Lanes(like.dtype)(like, value), emit


@_intrinsic
def lane_numbers(_: Any, like: Any) -> Any:
    """0, 1, 2 and so on, with the element type of `like`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return context.get_value_type(signature.return_type)(list(range(LANES)))

    return _Lanes(like.dtype)(like), emit


@_intrinsic
def add(_: Any, a: Any, b: Any) -> Any:
    return a(a, a), lambda context, builder, signature, args: builder.add(*args)


@_intrinsic
def subtract(_: Any, a: Any, b: Any) -> Any:
    return a(a, a), lambda context, builder, signature, args: builder.sub(*args)


@_intrinsic
def maximum(_: Any, a: Any, b: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.select(_less(builder, a, *args), args[1], args[0])

    return a(a, a), emit


@_intrinsic
def where_less(_: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.select(_less(builder, a, *args[:2]), *args[2:])

    return then(a, a, then, then), emit


@_intrinsic
def where_equal(_: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.select(builder.icmp_unsigned("==", *args[:2]), *args[2:])

    return then(a, a, then, then), emit


@_intrinsic
def masked(_: Any, a: Any, mask: Any) -> Any:
    """Bitwise and."""
    return a(a, a), lambda context, builder, signature, args: builder.and_(*args)
