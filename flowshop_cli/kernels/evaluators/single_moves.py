"""Moves for the evaluators that try one job at a time."""

from flowshop_cli.kernels.evaluators.interface import (
    Evaluator,
    Move,
    best_insertion,
    best_move,
    implements,
)
from flowshop_cli.kernels.evaluators.ties import FIRST, LAST
from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.orders import move
from flowshop_cli.kernels.rng import below
from flowshop_cli.kernels.simd.lanes import Array


@implements(best_move, None, field="moves")
def _best_move(
    evaluator: Evaluator, order: Array, first: int, count: int, cost: int, stream: Array
) -> Move:
    return best_single_move(evaluator, order, first, cost, stream)


@inlined
def best_single_move(
    evaluator: Evaluator, order: Array, first: int, cost: int, stream: Array
) -> Move:
    last = len(order) - 1
    move(order, first, last)
    target, least = best_insertion(
        evaluator, order, last, FIRST if below(stream, 2) else LAST, cost
    )
    move(order, last, first)
    return first, target, least, 1
