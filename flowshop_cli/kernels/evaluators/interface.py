"""The seam between searches and problems.

An evaluator is a named tuple of arrays that implements these operations. Searches call only them,
and Numba picks the implementation from the tuple's class when it compiles.
"""

import inspect
from collections.abc import Callable
from typing import Any, Protocol

from numba.extending import overload

from flowshop_cli.kernels.jit import OPTIONS, Function
from flowshop_cli.kernels.simd.lanes import Array

NO_LIMIT = 2**63 - 1

# From where, to where, the cost then, and how many neighbouring jobs go together.
Move = tuple[int, int, int, int]


class Evaluator(Protocol):
    @property
    def batch(self) -> int:
        """The most jobs that `best_move` tries at once."""

    @property
    def ceiling(self) -> int:
        """Its operations are exact on orders that cost no more than this."""


def cost_of(evaluator: Evaluator, order: Array, length: int) -> int:
    """The cost of `order[:length]`."""
    raise TypeError("only kernels can call an evaluator")


def costs_of(evaluator: Evaluator, orders: Array, rows: Array, costs: Array) -> None:
    """Set `costs[row]` to the cost of `orders[row]`, for each of the rows."""
    raise TypeError("only kernels can call an evaluator")


def best_insertion(
    evaluator: Evaluator, order: Array, length: int, tie: int, limit: int
) -> tuple[int, int]:
    """The best position for the job `order[length]` among `order[:length]`, and its cost.

    `tie` is one of the rules in `ties`. Some position is known to cost at most `limit`, which
    lets worse ones be dropped early.
    """
    raise TypeError("only kernels can call an evaluator")


def insertion_costs(evaluator: Evaluator, order: Array, length: int, costs: Array) -> None:
    """Set `costs[position]` for the job `order[length]` at each position among the others."""
    raise TypeError("only kernels can call an evaluator")


def best_move(
    evaluator: Evaluator, order: Array, first: int, count: int, cost: int, stream: Array
) -> Move:
    """The best relocation of a job of one batch.

    The jobs are split evenly into the fewest batches, by their positions or by their numbers as
    the evaluator likes. This one has `count` from `first`. `cost` is the order's as it stands.
    """
    raise TypeError("only kernels can call an evaluator")


def implements(
    operation: Callable[..., Any], *classes: type | None, field: str | None = None
) -> Callable[[Function], Function]:
    """Make a function the `operation` where the first argument, or its `field`, is of a class."""

    def register(function: Function) -> Function:
        def choose(subject: Any, *_: Any) -> Function | None:
            if field is not None:
                subject = subject[subject.fields.index(field)]
            return function if getattr(subject, "instance_class", None) in classes else None

        choose.__signature__ = inspect.signature(function)  # type: ignore[attr-defined]
        overload(operation, jit_options=OPTIONS | {"forceinline": True}, strict=False)(choose)
        return function

    return register
