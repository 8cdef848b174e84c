"""A vector for each machine, wherever the numbers lie, so that a recurrence is written once.

These are views. Adding or choosing between them reads nothing: `vectors[machine]` does, and
compiles to just the loads and operations that it stands for. A view of None is None, which adds 0.
"""

import operator
from collections.abc import Callable
from enum import Enum, auto
from typing import Any, Protocol

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model

from flowshop_cli.kernels.simd.lanes import Array, Lanes, Mask
from flowshop_cli.kernels.simd.numba_types import LanesType, added, address, emit_broadcast, larger
from flowshop_cli.kernels.simd.operators import define_typing


class _Kind(Enum):
    """The kinds of view. The end of this file says what each does."""

    PER_LANE = auto()
    BROADCAST = auto()
    SCATTERED = auto()
    SUM = auto()
    SELECT = auto()
    MASKED_STORE = auto()
    PATHS = auto()
    PRICED = auto()


_WRITABLE = _Kind.PER_LANE, _Kind.MASKED_STORE, _Kind.PATHS, _Kind.PRICED


class MachineVectors(Protocol):
    """A view with a vector for each machine, or for each of a job's terms."""

    def __getitem__(self, machine: int) -> Lanes: ...
    def __setitem__(self, machine: int, value: Lanes) -> None: ...
    def __add__(self, other: "MachineVectors") -> "MachineVectors": ...


class _ViewType(types.Type):  # type: ignore[misc]
    """The Numba type of a view. Its parts are pointers, strides, masks and other views."""

    def __init__(self, kind: _Kind, lanes: LanesType, *parts: Any) -> None:
        self.kind = kind
        self.lanes = lanes
        self.parts = parts
        super().__init__(f"{kind.name}({lanes}: {', '.join(map(str, parts))})")


@register_model(_ViewType)
class _ViewModel(models.StructModel):  # type: ignore[misc]
    """Represents a view as a struct of its parts."""

    def __init__(self, manager: Any, view: _ViewType) -> None:
        super().__init__(manager, view, [(f"part{at}", part) for at, part in enumerate(view.parts)])


def _made_of(context: Any, builder: Any, signature: Any, parts: Any) -> Any:
    return cgutils.make_anonymous_struct(builder, parts)


def _read(context: Any, builder: Any, view: _ViewType, value: Any, machine: Any) -> Any:
    parts = cgutils.unpack_tuple(builder, value, len(view.parts))

    def read(at: int) -> Any:
        return _read(context, builder, view.parts[at], parts[at], machine)

    if view.kind is _Kind.SUM:
        return added(builder, view.lanes, read(0), read(1))
    if view.kind is _Kind.SELECT:
        return builder.select(parts[0], read(1), read(2))
    stored = view.parts[0].dtype
    if view.kind is _Kind.SCATTERED:
        offset = builder.load(builder.gep(parts[1], [machine]))
        first = builder.bitcast(parts[0], context.get_value_type(stored.dtype).as_pointer())
        cell = builder.bitcast(builder.gep(first, [offset]), parts[0].type)
    else:
        cell = _cell(builder, parts, machine)
    loaded = builder.load(cell, align=1)
    if view.kind is _Kind.BROADCAST:
        return emit_broadcast(context, builder, stored, view.lanes, loaded)
    if stored.dtype == view.lanes.dtype:
        return loaded
    widen = builder.uitofp if isinstance(view.lanes.dtype, types.Float) else builder.zext
    return widen(loaded, context.get_value_type(view.lanes))


def _cell(builder: Any, parts: Any, machine: Any) -> Any:
    return builder.gep(parts[0], [builder.mul(machine, parts[1])])


@lower_builtin(operator.getitem, _ViewType, types.Integer)  # type: ignore[untyped-decorator]
def _get(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return _read(context, builder, signature.args[0], *args)


@lower_builtin(operator.setitem, _ViewType, types.Integer, LanesType)  # type: ignore[untyped-decorator]
def _set(context: Any, builder: Any, signature: Any, args: Any) -> None:
    view = signature.args[0]
    value, machine, lanes = args
    parts = cgutils.unpack_tuple(builder, value, len(view.parts))
    if view.kind is _Kind.MASKED_STORE:
        kept = _read(context, builder, view.parts[1], parts[1], machine)
        target = _cell(builder, cgutils.unpack_tuple(builder, parts[2], 2), machine)
        builder.store(builder.select(parts[0], kept, lanes), target, align=1)
    elif view.kind is _Kind.PER_LANE:
        builder.store(lanes, _cell(builder, parts, machine), align=1)
    elif view.kind is _Kind.PRICED:
        price = builder.fmul(lanes, _read(context, builder, view.parts[0], parts[0], machine))
        builder.store(builder.fadd(builder.load(parts[1]), price), parts[1])
    else:
        tail = _read(context, builder, view.parts[0], parts[0], machine)
        path = added(builder, view.lanes, lanes, tail)
        builder.store(larger(builder, view.lanes, builder.load(parts[1]), path), parts[1])


def _sum_signature(a: Any, b: Any = None) -> Any:
    if not isinstance(a, _ViewType):
        return None
    result = a if b == types.none else _ViewType(_Kind.SUM, a.lanes, a, b)
    return result(a, b)


def _get_signature(view: Any, *_: Any) -> Any:
    return view.lanes(view, types.intp) if isinstance(view, _ViewType) else None


def _set_signature(view: Any, *_: Any) -> Any:
    writable = isinstance(view, _ViewType) and view.kind in _WRITABLE
    return types.void(view, types.intp, view.lanes) if writable else None


def _argument(at: int) -> Callable[..., Any]:
    return lambda context, builder, signature, args: args[at]


define_typing(operator.add, _sum_signature)
define_typing(operator.getitem, _get_signature)
define_typing(operator.setitem, _set_signature)
lower_builtin(operator.add, _ViewType, _ViewType)(_made_of)
lower_builtin(operator.add, _ViewType, types.NoneType)(_argument(0))


def _viewer(kind: _Kind) -> Callable[[Array | None, int, int, Lanes], MachineVectors]:
    def make_view(_: Any, array: Any, offset: Any, step: Any, like: Any) -> Any:
        arguments = array, types.intp, types.intp, like
        if array == types.none:
            return types.none(*arguments), _argument(0)
        cell = LanesType(array.dtype, like.count) if kind is _Kind.PER_LANE else array.dtype

        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            pointer = address(context, builder, array, args[0], args[1], cell)
            return _made_of(context, builder, signature, [pointer, args[2]])

        return _ViewType(kind, like, types.CPointer(cell), types.intp)(*arguments), emit

    function: Callable[[Array | None, int, int, Lanes], MachineVectors] = intrinsic(make_view)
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
    return _ViewType(_Kind.SCATTERED, like, *parts)(*arguments), emit


def _select(_: Any, mask: Any, then: Any, otherwise: Any) -> Any:
    if then == types.none:
        return then(mask, then, otherwise), _argument(1)
    return _ViewType(_Kind.SELECT, then.lanes, mask, then, otherwise)(
        mask, then, otherwise
    ), _made_of


def _masked_store(_: Any, mask: Any, old: Any, new: Any) -> Any:
    return _ViewType(_Kind.MASKED_STORE, new.lanes, mask, old, new)(mask, old, new), _made_of


def _first_of(_: Any, view: Any, otherwise: Any) -> Any:
    if view == types.none:
        return otherwise(view, otherwise), _argument(1)
    return view(view, otherwise), _argument(0)


def _folder(kind: _Kind) -> Callable[[MachineVectors], MachineVectors]:
    def fold(_: Any, view: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            so_far = cgutils.alloca_once_value(builder, context.get_value_type(view.lanes)(None))
            return _made_of(context, builder, signature, [args[0], so_far])

        return _ViewType(kind, view.lanes, view, types.CPointer(view.lanes))(view), emit

    function: Callable[[MachineVectors], MachineVectors] = intrinsic(fold)
    return function


def _folded(_: Any, view: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(builder.extract_value(args[0], 1))

    return view.lanes(view), emit


# These take an array, a flat offset, a stride such as 1 or -1, and a vector of the kind wanted.
# With `per_lane` the array has a number for each lane, and with `broadcast` one for all of them.
per_lane = _viewer(_Kind.PER_LANE)
broadcast = _viewer(_Kind.BROADCAST)
# Like `per_lane`, but the third argument says how far behind the offset each machine's vector lies.
scattered: Callable[[Array | None, int, Array, Lanes], MachineVectors] = intrinsic(_scattered)
# Reads the first view in the lanes where the mask holds, and the second in the others.
select: Callable[[Mask, MachineVectors, MachineVectors], MachineVectors] = intrinsic(_select)
# Writes to the second view. In the lanes where the mask holds, that gets the first view's numbers.
masked_store: Callable[[Mask, MachineVectors, MachineVectors], MachineVectors] = intrinsic(
    _masked_store
)
# The first of two views that is not None.
first_of: Callable[[MachineVectors, MachineVectors], MachineVectors] = intrinsic(_first_of)
# Takes tails, and gives a view to write heads to. It keeps only the `longest` head plus tail.
paths = _folder(_Kind.PATHS)
longest: Callable[[MachineVectors], Lanes] = intrinsic(_folded)
# Takes a price for each machine, in floats. It keeps only the `total_price` of the heads written.
priced = _folder(_Kind.PRICED)
total_price = longest
