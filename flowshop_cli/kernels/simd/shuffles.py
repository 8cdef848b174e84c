"""Operations across the lanes of a vector."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.simd.lanes import GROUP, Array, Lanes
from flowshop_cli.kernels.simd.numba_types import (
    INDEX,
    LanesType,
    added,
    address,
    larger,
    on_vectors,
    shuffled,
)


def _running_maximum(_: Any, a: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vector = args[0]
        reach = 1
        while reach < a.count:
            shifted = shuffled(builder, vector, range(-reach, a.count - reach))
            vector = larger(builder, a, vector, shifted)
            reach *= 2
        return vector

    return a(a), emit


def _spread_sum(_: Any, a: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vector = args[0]
        reach = a.count
        while reach := reach // 2:
            partners = shuffled(builder, vector, (lane ^ reach for lane in range(a.count)))
            vector = added(builder, a, vector, partners)
        return vector

    return a(a), emit


def _spread_last(_: Any, a: Any) -> Any:
    sources = [a.count - 1] * a.count
    return a(a), lambda context, builder, signature, args: shuffled(builder, args[0], sources)


def _first_lane(_: Any, a: Any) -> Any:
    return a.dtype(a), lambda context, builder, _, args: builder.extract_element(args[0], INDEX(0))


def _backwards(_: Any, a: Any) -> Any:
    sources = range(a.count)[::-1]
    return a(a), lambda context, builder, signature, args: shuffled(builder, args[0], sources)


def _reducer(operation: str) -> Callable[[Lanes], int]:
    def reduce(_: Any, a: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            name = f"vector.reduce.{'s' if a.dtype.signed else 'u'}{operation}"
            value = on_vectors(builder, name, args[0].type.element, args[0])
            return context.cast(builder, value, a.dtype, types.int64)

        return types.int64(a), emit

    function: Callable[[Lanes], int] = intrinsic(reduce)
    return function


# In each lane the largest up to it, for lanes that are not negative.
running_maximum: Callable[[Lanes], Lanes] = intrinsic(_running_maximum)
# The last lane's number in every lane.
spread_last: Callable[[Lanes], Lanes] = intrinsic(_spread_last)
# The sum in every lane. The order of the additions is fixed, so floats round alike on any CPU.
spread_sum: Callable[[Lanes], Lanes] = intrinsic(_spread_sum)
first_lane: Callable[[Lanes], float] = intrinsic(_first_lane)
backwards: Callable[[Lanes], Lanes] = intrinsic(_backwards)
largest = _reducer("max")
smallest = _reducer("min")


def _block(
    _: Any, source: Any, rows: Any, width: Any, column: Any, target: Any, stride: Any, lane: Any
) -> Any:
    group = LanesType(source.dtype, GROUP)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        source_data, rows_data, row_size, first_column, target_data, lanes, first_lane = args
        vectors = []
        for index in range(GROUP):
            at = builder.add(first_lane, first_lane.type(index))
            row = builder.load(address(context, builder, rows, rows_data, at, rows.dtype))
            offset = builder.add(builder.mul(row, row_size), first_column)
            pointer = address(context, builder, source, source_data, offset, group)
            vectors.append(builder.load(pointer, align=1))
        for index, vector in enumerate(_transposed(builder, vectors)):
            target_row = builder.add(first_column, first_column.type(index))
            offset = builder.add(builder.mul(target_row, lanes), first_lane)
            pointer = address(context, builder, target, target_data, offset, group)
            builder.store(vector, pointer, align=1)

    return types.void(source, rows, types.intp, types.intp, target, types.intp, types.intp), emit


def _transposed(builder: Any, vectors: list[Any]) -> list[Any]:
    """Swaps ever larger blocks across the diagonal."""
    for size in 1, 2, 4:
        sources = [GROUP + lane - size if lane & size else lane for lane in range(GROUP)]
        for row in range(GROUP):
            if not row & size:
                pair = vectors[row], vectors[row + size]
                masks = (
                    ir.VectorType(INDEX, GROUP)([lane + shift for lane in sources])
                    for shift in (0, size)
                )
                vectors[row], vectors[row + size] = (
                    builder.shuffle_vector(*pair, mask) for mask in masks
                )
    return vectors


_transpose_block: Callable[[Array, Array, int, int, Array, int, int], None] = intrinsic(_block)


@inlined
def transpose(source: Array, rows: Array, target: Array) -> None:
    """Sets `target[column, lane] = source[rows[lane], column]`, for whole groups of both."""
    width = source.shape[-1]
    lanes = len(rows)
    for lane in range(0, lanes, GROUP):
        for column in range(0, width, GROUP):
            _transpose_block(source, rows, width, column, target, lanes, lane)
