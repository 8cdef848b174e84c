"""A vector for each machine, wherever the numbers lie, so that a recurrence is written once.

Rows are views. Adding or choosing between them reads nothing: `rows[machine]` does, and compiles
to just the loads and operations that it stands for. A view of None is None, and adds nothing.
"""

import operator
from collections.abc import Callable
from typing import Any, Protocol

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model

from flowshop_cli.kernels.simd.lanes import Array, Lanes, Mask
from flowshop_cli.kernels.simd.numba_types import LanesType, added, address, emit_broadcast, larger
from flowshop_cli.kernels.simd.operators import define_typing

_WRITABLE = "own", "sparing", "paths", "priced"


class MachineVectors(Protocol):
    def __getitem__(self, machine: int) -> Lanes: ...
    def __setitem__(self, machine: int, value: Lanes) -> None: ...
    def __add__(self, other: "MachineVectors") -> "MachineVectors": ...


class _RowsType(types.Type):  # type: ignore[misc]
    def __init__(self, kind: str, lanes: LanesType, *parts: Any) -> None:
        self.kind, self.lanes, self.parts = kind, lanes, parts
        super().__init__(f"{kind}({lanes}: {', '.join(map(str, parts))})")


@register_model(_RowsType)
class _RowsModel(models.StructModel):  # type: ignore[misc]
    def __init__(self, manager: Any, rows: _RowsType) -> None:
        super().__init__(manager, rows, [(f"part{at}", one) for at, one in enumerate(rows.parts)])


def _made_of(context: Any, builder: Any, signature: Any, parts: Any) -> Any:
    return cgutils.make_anonymous_struct(builder, parts)


def _read(context: Any, builder: Any, rows: _RowsType, value: Any, machine: Any) -> Any:
    parts = cgutils.unpack_tuple(builder, value, len(rows.parts))

    def read(at: int) -> Any:
        return _read(context, builder, rows.parts[at], parts[at], machine)

    if rows.kind == "sum":
        return added(builder, rows.lanes, read(0), read(1))
    if rows.kind == "either":
        return builder.select(parts[0], read(1), read(2))
    stored, kind = rows.parts[0].dtype, context.get_value_type(rows.lanes)
    if rows.kind == "scattered":
        offset = builder.load(builder.gep(parts[1], [machine]))
        first = builder.bitcast(parts[0], context.get_value_type(stored.dtype).as_pointer())
        cell = builder.bitcast(builder.gep(first, [offset]), parts[0].type)
    else:
        cell = _cell(builder, parts, machine)
    loaded = builder.load(cell, align=1)
    if rows.kind == "shared":
        return emit_broadcast(context, builder, stored, rows.lanes, loaded)
    if stored.dtype == rows.lanes.dtype:
        return loaded
    widen = builder.uitofp if isinstance(rows.lanes.dtype, types.Float) else builder.zext
    return widen(loaded, kind)


def _cell(builder: Any, parts: Any, machine: Any) -> Any:
    return builder.gep(parts[0], [builder.mul(machine, parts[1])])


@lower_builtin(operator.getitem, _RowsType, types.Integer)  # type: ignore[untyped-decorator]
def _get(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return _read(context, builder, signature.args[0], *args)


@lower_builtin(operator.setitem, _RowsType, types.Integer, LanesType)  # type: ignore[untyped-decorator]
def _set(context: Any, builder: Any, signature: Any, args: Any) -> None:
    rows, (value, machine, lanes) = signature.args[0], args
    parts = cgutils.unpack_tuple(builder, value, len(rows.parts))
    if rows.kind == "sparing":
        kept = _read(context, builder, rows.parts[1], parts[1], machine)
        target = _cell(builder, cgutils.unpack_tuple(builder, parts[2], 2), machine)
        builder.store(builder.select(parts[0], kept, lanes), target, align=1)
    elif rows.kind == "own":
        builder.store(lanes, _cell(builder, parts, machine), align=1)
    elif rows.kind == "priced":
        price = builder.fmul(lanes, _read(context, builder, rows.parts[0], parts[0], machine))
        builder.store(builder.fadd(builder.load(parts[1]), price), parts[1])
    else:
        tail = _read(context, builder, rows.parts[0], parts[0], machine)
        path = added(builder, rows.lanes, lanes, tail)
        builder.store(larger(builder, rows.lanes, builder.load(parts[1]), path), parts[1])


def _sum_signature(a: Any, b: Any = None) -> Any:
    if not isinstance(a, _RowsType):
        return None
    return (a if b == types.none else _RowsType("sum", a.lanes, a, b))(a, b)


def _get_signature(rows: Any, *_: Any) -> Any:
    return rows.lanes(rows, types.intp) if isinstance(rows, _RowsType) else None


def _set_signature(rows: Any, *_: Any) -> Any:
    writable = isinstance(rows, _RowsType) and rows.kind in _WRITABLE
    return types.void(rows, types.intp, rows.lanes) if writable else None


def _argument(at: int) -> Callable[..., Any]:
    return lambda context, builder, signature, args: args[at]


define_typing(operator.add, _sum_signature)
define_typing(operator.getitem, _get_signature)
define_typing(operator.setitem, _set_signature)
lower_builtin(operator.add, _RowsType, _RowsType)(_made_of)
lower_builtin(operator.add, _RowsType, types.NoneType)(_argument(0))


def _viewer(kind: str) -> Callable[[Array | None, int, int, Lanes], MachineVectors]:
    def view(_: Any, array: Any, offset: Any, step: Any, like: Any) -> Any:
        arguments = array, types.intp, types.intp, like
        if array == types.none:
            return types.none(*arguments), _argument(0)
        cell = LanesType(array.dtype, like.count) if kind == "own" else array.dtype

        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            pointer = address(context, builder, array, args[0], args[1], cell)
            return _made_of(context, builder, signature, [pointer, args[2]])

        return _RowsType(kind, like, types.CPointer(cell), types.intp)(*arguments), emit

    function: Callable[[Array | None, int, int, Lanes], MachineVectors] = intrinsic(view)
    return function


def _scattered(_: Any, array: Any, offset: Any, starts: Any, like: Any) -> Any:
    arguments = array, types.intp, starts, like
    if array == types.none:
        return types.none(*arguments), _argument(0)
    cell = LanesType(array.dtype, like.count)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pointer = address(context, builder, array, args[0], args[1], cell)
        table = context.make_array(starts)(context, builder, args[2]).data
        return _made_of(context, builder, signature, [pointer, table])

    parts = types.CPointer(cell), types.CPointer(starts.dtype)
    return _RowsType("scattered", like, *parts)(*arguments), emit


def _select(_: Any, mask: Any, then: Any, otherwise: Any) -> Any:
    if then == types.none:
        return then(mask, then, otherwise), _argument(1)
    return _RowsType("either", then.lanes, mask, then, otherwise)(mask, then, otherwise), _made_of


def _masked_store(_: Any, mask: Any, old: Any, new: Any) -> Any:
    return _RowsType("sparing", new.lanes, mask, old, new)(mask, old, new), _made_of


def _first_of(_: Any, rows: Any, otherwise: Any) -> Any:
    missing = rows == types.none
    return (otherwise if missing else rows)(rows, otherwise), _argument(int(missing))


def _folder(kind: str) -> Callable[[MachineVectors], MachineVectors]:
    def fold(_: Any, rows: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            so_far = cgutils.alloca_once_value(builder, context.get_value_type(rows.lanes)(None))
            return _made_of(context, builder, signature, [args[0], so_far])

        return _RowsType(kind, rows.lanes, rows, types.CPointer(rows.lanes))(rows), emit

    function: Callable[[MachineVectors], MachineVectors] = intrinsic(fold)
    return function


def _folded(_: Any, rows: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(builder.extract_value(args[0], 1))

    return rows.lanes(rows), emit


# Of an array, from a flat offset, by a step such as 1 or -1, as lanes of the last argument's kind.
# `own` has a number for each lane, and `shared` one for all of them.
per_lane, broadcast = _viewer("own"), _viewer("shared")
# Like `own`, but each machine's vector lies as far behind the offset as the third argument says.
scattered: Callable[[Array | None, int, Array, Lanes], MachineVectors] = intrinsic(_scattered)
select: Callable[[Mask, MachineVectors, MachineVectors], MachineVectors] = intrinsic(_select)
# Rows that write to the last argument. In the masked lanes it gets the first rows' numbers instead.
masked_store: Callable[[Mask, MachineVectors, MachineVectors], MachineVectors] = intrinsic(
    _masked_store
)
first_of: Callable[[MachineVectors, MachineVectors], MachineVectors] = intrinsic(
    _first_of
)  # that is not None
# Rows to write heads to. They keep only the `longest` sum of a head and its tail.
paths = _folder("paths")
# The same in floats, for the `total_price` of the heads at a price for each machine.
priced = _folder("priced")
longest: Callable[[MachineVectors], Lanes] = intrinsic(_folded)
total_price = longest
