"""Sets of lanes as the bits of an integer."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from flowshop_cli.kernels.simd.lanes import Lanes, Mask
from flowshop_cli.kernels.simd.numba_types import TRUTH, on_vectors

ALL_LANES = -1


def _bits_of(_: Any, mask: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.zext(builder.bitcast(args[0], ir.IntType(mask.count)), ir.IntType(64))

    return types.int64(mask), emit


def _emit_only(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    count = signature.args[0].count
    packed = builder.trunc(args[1], ir.IntType(count))
    chosen = builder.bitcast(packed, ir.VectorType(TRUTH, count))
    return builder.select(chosen, args[0], args[0].type(None))


def _only(_: Any, a: Any, bits: Any) -> Any:
    return a(a, types.int64), _emit_only


def _total_of(_: Any, a: Any, bits: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        wide = ir.IntType(min(2 * a.dtype.bitwidth, 64))
        kept = _emit_only(context, builder, signature, args)
        widened = builder.zext(kept, ir.VectorType(wide, a.count))
        return builder.zext(on_vectors(builder, "vector.reduce.add", wide, widened), ir.IntType(64))

    return types.int64(a, types.int64), emit


def _bit_count(_: Any, bits: Any) -> Any:
    return types.int64(types.int64), lambda context, builder, signature, args: builder.ctpop(*args)


def _lowest_bit(_: Any, bits: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], TRUTH(1))

    return types.int64(types.int64), emit


# The lanes in which a comparison holds, with lane 0 as the lowest bit.
bits_of: Callable[[Mask], int] = intrinsic(_bits_of)
# The vector with zero in the lanes whose bits are not set.
only: Callable[[Lanes, int], Lanes] = intrinsic(_only)
# The sum of the lanes whose bits are set.
total_of: Callable[[Lanes, int], int] = intrinsic(_total_of)
bit_count: Callable[[int], int] = intrinsic(_bit_count)
# The number of the lowest bit that is set. There must be one.
lowest_bit: Callable[[int], int] = intrinsic(_lowest_bit)
