"""The operations through which searches reach a problem.

An evaluator is a named tuple of arrays. It must implement `cost_of`, and may implement any other
operation that it can do faster than the default. Numba picks the implementation from the tuple's
class when it compiles, so a call costs nothing at run time.
"""

import inspect
from collections import defaultdict
from collections.abc import Callable
from typing import Any, Protocol

from numba.extending import overload

from flowshop_cli.kernels.jit import OPTIONS, Function
from flowshop_cli.kernels.simd.lanes import Array

NO_LIMIT = 2**63 - 1

# The source position, the target position, the resulting cost, and the size of the moved block.
Move = tuple[int, int, int, int]
Operation = Callable[..., Any]
TypeTest = Callable[[Any], bool]

# For each operation, the tests that say whether a Numba type has an implementation of its own.
_implemented: defaultdict[Operation, list[TypeTest]] = defaultdict(list)


class Evaluator(Protocol):
    """The two fields that every evaluator has. With only a cost, they are 1 and `NO_LIMIT`."""

    @property
    def batch(self) -> int:
        """The most jobs that `best_move` tries at once."""

    @property
    def ceiling(self) -> int:
        """The highest cost of a sequence on which the operations are exact."""


def cost_of(evaluator: Evaluator, sequence: Array, length: int) -> int:
    """Returns the cost of `sequence[:length]`."""
    raise TypeError("only kernels can call an evaluator")


def costs_of(evaluator: Evaluator, sequences: Array, rows: Array, costs: Array) -> None:
    """Sets `costs[row]` to the cost of `sequences[row]`, for each of the rows."""
    raise TypeError("only kernels can call an evaluator")


def best_insertion(
    evaluator: Evaluator, sequence: Array, length: int, tie_break: int, limit: int
) -> tuple[int, int]:
    """Returns the best position for job `sequence[length]` among the jobs before it, and its cost.

    `tie_break` is one of those in `tie_breaks.py`. The caller knows that some position costs at
    most `limit`, so worse ones may be dropped early.
    """
    raise TypeError("only kernels can call an evaluator")


def insertion_costs(evaluator: Evaluator, sequence: Array, length: int, costs: Array) -> None:
    """Sets `costs[position]` for job `sequence[length]` at each position among those before it."""
    raise TypeError("only kernels can call an evaluator")


def best_move(
    evaluator: Evaluator, sequence: Array, first: int, count: int, cost: int, stream: Array
) -> Move:
    """Returns the best move of any job in one batch. `cost` is that of the sequence as it stands.

    The jobs are split evenly into the fewest batches, by their positions or by their numbers, as
    the evaluator prefers. This batch has `count` jobs, starting with `first`.
    """
    raise TypeError("only kernels can call an evaluator")


def batches_partial_sequences(evaluator: Evaluator) -> bool:
    """Returns whether the evaluator has batches of moves for sequences that leave jobs out."""
    moves = getattr(evaluator, "moves", None)
    return getattr(moves, "takes_partial_sequences", False)


def implements(
    operation: Operation, *classes: type, field: str | None = None
) -> Callable[[Function], Function]:
    """Makes a function the `operation` where its first argument is of one of these classes.

    With `field`, it is that field of the first argument which must be of one of the classes.
    """

    def applies(subject: Any) -> bool:
        if field is not None:
            if field not in subject.fields:
                return False
            subject = subject[subject.fields.index(field)]
        return getattr(subject, "instance_class", None) in classes

    _implemented[operation].append(applies)
    return _overload_where(applies, operation)


def default(operation: Operation) -> Callable[[Function], Function]:
    """Makes a function the `operation` wherever no other function implements it."""

    def applies(subject: Any) -> bool:
        return not any(test(subject) for test in _implemented[operation])

    return _overload_where(applies, operation)


def _overload_where(applies: TypeTest, operation: Operation) -> Callable[[Function], Function]:
    def register(function: Function) -> Function:
        def choose(subject: Any, *_: Any) -> Function | None:
            return function if applies(subject) else None

        choose.__signature__ = inspect.signature(function)  # type: ignore[attr-defined]
        overload(operation, jit_options=OPTIONS | {"forceinline": True}, strict=False)(choose)
        return function

    return register
