"""Vectors as Numba values.

Their lengths belong to the algorithms, not to the CPU: LLVM splits a vector into whatever
registers there are, so results are the same everywhere.
"""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model
from numpy.typing import DTypeLike, NDArray

from flowshop_cli.kernels.jit import inlined

LANES = 32  # for work with a job in each lane
HALF = LANES // 2
GROUP = 8  # for work with a machine in each lane
_CACHE_LINE = 64
_INDEX = ir.IntType(32)

Array = NDArray[Any]
Vector = Any


def aligned_zeros(shape: int | tuple[int, ...], dtype: DTypeLike) -> Array:
    """A buffer whose vectors do not straddle cache lines."""
    size_in_bytes = int(np.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.zeros(size_in_bytes + _CACHE_LINE, np.uint8)
    skip = -raw.ctypes.data % _CACHE_LINE
    return raw[skip : skip + size_in_bytes].view(dtype).reshape(shape)


def aligned_copy(array: Array, dtype: DTypeLike) -> Array:
    copy = aligned_zeros(array.shape, dtype)
    copy[...] = array
    return copy


class _Lanes(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any, count: int) -> None:
        self.dtype, self.count = dtype, count
        super().__init__(f"lanes({count} x {dtype})")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, lanes: _Lanes) -> None:
        element = manager.lookup(lanes.dtype).get_value_type()
        super().__init__(manager, lanes, ir.VectorType(element, lanes.count))


def _intrinsic(definition: Callable[..., Any]) -> Callable[..., Vector]:
    function: Callable[..., Vector] = intrinsic(definition)
    return function


def _address(context: Any, builder: Any, array_type: Any, array: Any, offset: Any, to: Any) -> Any:
    data = context.make_array(array_type)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [offset]), context.get_value_type(to).as_pointer())


def _less(builder: Any, lanes: _Lanes, a: Any, b: Any) -> Any:
    compare = builder.icmp_signed if lanes.dtype.signed else builder.icmp_unsigned
    return compare("<", a, b)


def _maximum(builder: Any, lanes: _Lanes, a: Any, b: Any) -> Any:
    return builder.select(_less(builder, lanes, a, b), b, a)


def _shuffled(builder: Any, vector: Any, sources: Iterable[int]) -> Any:
    """The lanes named by `sources`, with zero for a negative one."""
    lanes = [source if source >= 0 else vector.type.count for source in sources]
    return builder.shuffle_vector(
        vector, vector.type(None), ir.VectorType(_INDEX, len(lanes))(lanes)
    )


def _emit_load(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    address = _address(context, builder, signature.args[0], args[0], args[1], signature.return_type)
    return builder.load(address, align=1)


def _loader(count: int) -> Callable[..., Vector]:
    def load(_: Any, array: Any, offset: Any) -> Any:
        return _Lanes(array.dtype, count)(array, types.intp), _emit_load

    return _intrinsic(load)


# The vector that starts at a flat offset of an array.
load, load_half, load_group = _loader(LANES), _loader(HALF), _loader(GROUP)


@_intrinsic
def load_like(_: Any, array: Any, offset: Any, like: Any) -> Any:
    """As many lanes as `like` has."""
    return _Lanes(array.dtype, like.count)(array, types.intp, like), _emit_load


@_intrinsic
def item(_: Any, array: Any, offset: Any) -> Any:
    """The number at a flat offset, without the check for counting from the right."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        value = builder.load(_address(context, builder, array, args[0], args[1], array.dtype))
        return context.cast(builder, value, array.dtype, types.int64)

    return types.int64(array, types.intp), emit


@_intrinsic
def store(_: Any, array: Any, offset: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _address(context, builder, array, args[0], args[1], vector), align=1)

    return types.void(array, types.intp, _Lanes(array.dtype, vector.count)), emit


@_intrinsic
def splat(_: Any, like: Any, value: Any) -> Any:
    """`value` in every lane of a vector of the same kind as `like`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        element = context.cast(builder, args[1], value, like.dtype)
        first = builder.insert_element(args[0].type(None), element, _INDEX(0))
        return _shuffled(builder, first, [0] * like.count)

    return like(like, value), emit


@_intrinsic
def lane_numbers(_: Any, like: Any) -> Any:
    return like(like), lambda context, builder, signature, args: args[0].type(
        list(range(like.count))
    )


@_intrinsic
def add(_: Any, a: Any, b: Any) -> Any:
    return a(a, a), lambda context, builder, signature, args: builder.add(*args)


@_intrinsic
def subtract(_: Any, a: Any, b: Any) -> Any:
    return a(a, a), lambda context, builder, signature, args: builder.sub(*args)


@_intrinsic
def multiply(_: Any, a: Any, b: Any) -> Any:
    return a(a, a), lambda context, builder, signature, args: builder.mul(*args)


@_intrinsic
def excess(_: Any, a: Any, b: Any) -> Any:
    """a - b, or zero where that is negative."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.sub(_maximum(builder, a, *args), args[1])

    return a(a, a), emit


@_intrinsic
def masked(_: Any, a: Any, mask: Any) -> Any:
    """Bitwise and."""
    return a(a, a), lambda context, builder, signature, args: builder.and_(*args)


@_intrinsic
def maximum(_: Any, a: Any, b: Any) -> Any:
    return a(a, a), lambda context, builder, signature, args: _maximum(builder, a, *args)


@_intrinsic
def where_less(_: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.select(_less(builder, a, *args[:2]), *args[2:])

    return then(a, a, then, then), emit


@_intrinsic
def running_maximum(_: Any, a: Any) -> Any:
    """In each lane the largest up to it, for lanes that are not negative."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vector, reach = args[0], 1
        while reach < a.count:
            shifted = _shuffled(builder, vector, range(-reach, a.count - reach))
            vector, reach = _maximum(builder, a, vector, shifted), 2 * reach
        return vector

    return a(a), emit


@_intrinsic
def spread_last(_: Any, a: Any) -> Any:
    """The last lane in every lane."""
    sources = [a.count - 1] * a.count
    return a(a), lambda context, builder, signature, args: _shuffled(builder, args[0], sources)


@_intrinsic
def backwards(_: Any, a: Any) -> Any:
    sources = range(a.count)[::-1]
    return a(a), lambda context, builder, signature, args: _shuffled(builder, args[0], sources)


def _reducer(operation: str) -> Callable[..., Vector]:
    def reduce(_: Any, a: Any) -> Any:
        sign, shape = "s" if a.dtype.signed else "u", f"v{a.count}i{a.dtype.bitwidth}"

        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            kind = ir.FunctionType(args[0].type.element, [args[0].type])
            name = f"llvm.vector.reduce.{sign}{operation}.{shape}"
            value = builder.call(cgutils.get_or_insert_function(builder.module, kind, name), args)
            return context.cast(builder, value, a.dtype, types.int64)

        return types.int64(a), emit

    return _intrinsic(reduce)


largest, smallest = _reducer("max"), _reducer("min")


@_intrinsic
def _transpose_block(_: Any, source: Any, rows: Any, width: Any, column: Any, target: Any) -> Any:
    group = _Lanes(source.dtype, GROUP)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        vectors = []
        for lane in range(GROUP):
            row = builder.load(
                _address(context, builder, rows, args[1], args[2].type(lane), rows.dtype)
            )
            offset = builder.add(builder.mul(row, args[2]), args[3])
            vectors.append(
                builder.load(_address(context, builder, source, args[0], offset, group), align=1)
            )
        for lane, vector in enumerate(_transposed(builder, vectors)):
            offset = builder.mul(builder.add(args[3], args[3].type(lane)), args[3].type(GROUP))
            builder.store(
                vector, _address(context, builder, target, args[4], offset, group), align=1
            )

    return types.void(source, rows, types.intp, types.intp, target), emit


def _transposed(builder: Any, vectors: list[Any]) -> list[Any]:
    """Swap ever larger blocks across the diagonal."""
    for size in 1, 2, 4:
        own = [GROUP + lane - size if lane & size else lane for lane in range(GROUP)]
        for row in range(GROUP):
            if not row & size:
                pair = vectors[row], vectors[row + size]
                masks = (
                    ir.VectorType(_INDEX, GROUP)([lane + shift for lane in own])
                    for shift in (0, size)
                )
                vectors[row], vectors[row + size] = (
                    builder.shuffle_vector(*pair, mask) for mask in masks
                )
    return vectors


@inlined
def transpose(source: Array, rows: Array, target: Array) -> None:
    """`target[column, lane] = source[rows[lane], column]`, for eight rows of whole groups."""
    for group in range(source.shape[-1] // GROUP):
        _transpose_block(source, rows, source.shape[-1], group * GROUP, target)
