"""Building an order by insertion, as NEH does."""

from flowshop_cli.kernels.evaluators.interface import NO_LIMIT, Evaluator, best_insertion
from flowshop_cli.kernels.jit import compiled, kernel
from flowshop_cli.kernels.orders import move
from flowshop_cli.kernels.simd.lanes import Array


@compiled
def insert_next(evaluator: Evaluator, order: Array, length: int, tie: int, limit: int) -> int:
    """Move `order[length]` to its best place among the jobs before it, and return the cost."""
    position, cost = best_insertion(evaluator, order, length, tie, limit)
    move(order, length, position)
    return cost


@kernel
def insert_jobs(
    evaluator: Evaluator, order: Array, length: int, stop: int, ties: Array
) -> tuple[int, int]:
    """Insert `order[length:stop]` in turn, each by its own rule for ties.

    Returns the length reached and its cost. It stops early if that passes the ceiling.
    """
    cost = 0
    while length < stop and cost <= evaluator.ceiling:
        cost = insert_next(evaluator, order, length, ties[order[length]], NO_LIMIT)
        length += 1
    return length, cost
