"""Python's operators, `max`, `min` and `len` on lanes. A number beside lanes goes into each."""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

from numba import types
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from flowshop_cli.kernels.simd.numba_types import LanesType, MaskType, added, compared, larger

Emit = Callable[[Any, LanesType, Any, Any], Any]


def define_typing(function: Any, signature_of: Callable[..., Any]) -> None:
    """Tells Numba a function's signatures. `overload` would compile a function for each use."""

    @infer_global(function)
    class Typing(AbstractTemplate):  # type: ignore[misc]
        """Gives the signature for some argument types, or None."""

        def generic(self, arguments: Any, keywords: Any) -> Any:
            return signature_of(*arguments)


def _define(emit: Emit, *functions: Any, gives_mask: bool = False) -> None:
    def signature_of(*arguments: Any) -> Any:
        kinds = {kind for kind in arguments if not isinstance(kind, types.Number)}
        if len(arguments) != 2 or len(kinds) != 1:
            return None
        [lanes] = kinds
        if not isinstance(lanes, LanesType):
            return None
        result = MaskType(lanes.count) if gives_mask else lanes
        return result(lanes, lanes)

    for function in functions:
        define_typing(function, signature_of)
        lower_builtin(function, LanesType, LanesType)(
            lambda context, builder, signature, values: emit(builder, signature.args[0], *values)
        )


def _instruction(on_integers: str, on_floats: str) -> Emit:
    def emit(builder: Any, lanes: LanesType, a: Any, b: Any) -> Any:
        name = on_floats if isinstance(lanes.dtype, types.Float) else on_integers
        return getattr(builder, name)(a, b)

    return emit


def _smaller(builder: Any, lanes: LanesType, a: Any, b: Any) -> Any:
    return builder.select(compared(builder, lanes, "<", a, b), a, b)


def _comparison(relation: str, builder: Any, lanes: LanesType, a: Any, b: Any) -> Any:
    return compared(builder, lanes, relation, a, b)


define_typing(len, lambda lanes: types.intp(lanes) if isinstance(lanes, LanesType) else None)
lower_builtin(len, LanesType)(
    lambda context, builder, signature, _: context.get_constant(types.intp, signature.args[0].count)
)
_define(added, operator.add, operator.iadd)
_define(_instruction("sub", "fsub"), operator.sub, operator.isub)
_define(_instruction("mul", "fmul"), operator.mul)
_define(_instruction("sdiv", "fdiv"), operator.truediv)
_define(_instruction("and_", ""), operator.and_)
_define(larger, max)
_define(_smaller, min)
for _relation, _name in {"<": "lt", "<=": "le", ">": "gt", "==": "eq"}.items():
    _define(partial(_comparison, _relation), getattr(operator, _name), gives_mask=True)
