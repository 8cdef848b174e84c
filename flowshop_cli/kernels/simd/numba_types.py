"""What vectors are to Numba and LLVM."""

from collections.abc import Iterable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import lower_cast, models, register_model

INDEX = ir.IntType(32)
TRUTH = ir.IntType(1)


class LanesType(types.Type):  # type: ignore[misc]
    """The Numba type of a vector of numbers."""

    def __init__(self, dtype: Any, count: int, saturating: bool = False) -> None:
        self.dtype = dtype
        self.count = count
        self.saturating = saturating
        name = "saturating lanes" if saturating else "lanes"
        super().__init__(f"{name}({count} x {dtype})")


class MaskType(types.Type):  # type: ignore[misc]
    """The Numba type of a comparison of vectors."""

    def __init__(self, count: int) -> None:
        self.count = count
        super().__init__(f"mask({count})")


@register_model(LanesType)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    """Represents lanes as an LLVM vector."""

    def __init__(self, manager: Any, lanes: LanesType) -> None:
        element = manager.lookup(lanes.dtype).get_value_type()
        super().__init__(manager, lanes, ir.VectorType(element, lanes.count))


@register_model(MaskType)
class _MaskModel(models.PrimitiveModel):  # type: ignore[misc]
    """Represents a mask as an LLVM vector of bits."""

    def __init__(self, manager: Any, mask: MaskType) -> None:
        super().__init__(manager, mask, ir.VectorType(TRUTH, mask.count))


def emit_broadcast(context: Any, builder: Any, number: Any, lanes: LanesType, value: Any) -> Any:
    element = context.cast(builder, value, number, lanes.dtype)
    first = builder.insert_element(context.get_value_type(lanes)(None), element, INDEX(0))
    return shuffled(builder, first, [0] * lanes.count)


# Wherever a signature asks for lanes, a number will do.
lower_cast(types.Number, LanesType)(emit_broadcast)
lower_cast(types.IntegerLiteral, LanesType)(
    lambda context, builder, number, lanes, value: emit_broadcast(
        context, builder, number.literal_type, lanes, value
    )
)


def address(context: Any, builder: Any, array_type: Any, array: Any, offset: Any, to: Any) -> Any:
    """Returns a pointer to a value of type `to`, at a flat offset of an array."""
    data = context.make_array(array_type)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [offset]), context.get_value_type(to).as_pointer())


def compared(builder: Any, lanes: LanesType, relation: str, a: Any, b: Any) -> Any:
    if isinstance(lanes.dtype, types.Float):
        return builder.fcmp_ordered(relation, a, b)
    compare = builder.icmp_signed if lanes.dtype.signed else builder.icmp_unsigned
    return compare(relation, a, b)


def larger(builder: Any, lanes: LanesType, a: Any, b: Any) -> Any:
    return builder.select(compared(builder, lanes, "<", a, b), b, a)


def added(builder: Any, lanes: LanesType, a: Any, b: Any) -> Any:
    if lanes.saturating:
        return on_vectors(builder, "uadd.sat", a.type, a, b)
    return builder.fadd(a, b) if isinstance(lanes.dtype, types.Float) else builder.add(a, b)


def on_vectors(builder: Any, operation: str, result: Any, *vectors: Any) -> Any:
    """Emits a call of one of LLVM's own functions on integer vectors."""
    kind = vectors[0].type
    name = f"llvm.{operation}.v{kind.count}i{kind.element.width}"
    function = builder.module.globals.get(name) or ir.Function(
        builder.module, ir.FunctionType(result, [kind] * len(vectors)), name
    )
    return builder.call(function, vectors)


def shuffled(builder: Any, vector: Any, sources: Iterable[int]) -> Any:
    """Returns the lanes named by `sources`, with zero for a negative one."""
    lanes = [source if source >= 0 else vector.type.count for source in sources]
    return builder.shuffle_vector(
        vector, vector.type(None), ir.VectorType(INDEX, len(lanes))(lanes)
    )
