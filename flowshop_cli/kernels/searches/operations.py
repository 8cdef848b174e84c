"""An evaluator's operations one at a time, on orders that come from users.

Kernels read without checking bounds, so each of these first checks its jobs. `seen` has a cell for
each job, and is all zero between calls.
"""

from flowshop_cli.kernels.evaluators.interface import (
    NO_LIMIT,
    Evaluator,
    best_insertion,
    best_move,
    cost_of,
    costs_of,
    insertion_costs,
)
from flowshop_cli.kernels.evaluators.ties import FIRST
from flowshop_cli.kernels.jit import compiled, kernel
from flowshop_cli.kernels.orders import move, position_of, rearrange
from flowshop_cli.kernels.simd.lanes import Array

WRONG = -1  # in place of a cost
COST, UNTRIED, CURSOR = range(3)  # of a descent's state


@compiled
def _is_order(order: Array, length: int, seen: Array) -> bool:
    good = 0
    while good < length and 0 <= order[good] < len(seen) and not seen[order[good]]:
        seen[order[good]] = True
        good += 1
    for position in range(good):
        seen[order[position]] = False
    return good == length


@kernel
def cost(evaluator: Evaluator, order: Array, length: int, seen: Array) -> int:
    return cost_of(evaluator, order, length) if _is_order(order, length, seen) else WRONG


@kernel
def costs(evaluator: Evaluator, orders: Array, rows: Array, seen: Array, found: Array) -> int:
    """Returns how many rows are orders, up to the first that is none."""
    for row in rows:
        if not _is_order(orders[row], orders.shape[1], seen):
            return int(row)
    costs_of(evaluator, orders, rows, found)
    return len(rows)


@kernel
def insertions(evaluator: Evaluator, order: Array, length: int, seen: Array, found: Array) -> int:
    """Of the last job of `order[:length]`, among the others."""
    if not _is_order(order, length, seen):
        return WRONG
    insertion_costs(evaluator, order, length - 1, found)
    return 0


@kernel
def insert(evaluator: Evaluator, order: Array, length: int, seen: Array) -> int:
    """Move the last job of `order[:length]` to its first best position."""
    if not _is_order(order, length, seen):
        return WRONG
    position, least = best_insertion(evaluator, order, length - 1, FIRST, NO_LIMIT)
    move(order, length - 1, position)
    return least


@kernel
def reinsert(evaluator: Evaluator, order: Array, jobs: Array, only_gains: bool) -> None:
    """Move each of these jobs of a checked order to its first best position."""
    last, least = len(order) - 1, cost_of(evaluator, order, len(order))
    for job in jobs:
        source = position_of(order, job)
        move(order, source, last)
        target, found = best_insertion(evaluator, order, last, FIRST, least)
        move(order, last, source if only_gains and found == least else target)
        least = found


@kernel
def descend(
    evaluator: Evaluator, order: Array, state: Array, stream: Array, batched: bool, steps: int
) -> None:
    """For a checked order. Only gains are taken, so a round without one proves a local optimum."""
    jobs, size = len(order), 1
    batches = (jobs + evaluator.batch - 1) // evaluator.batch if batched else jobs
    for _ in range(steps):
        if state[UNTRIED] <= 0:
            return
        batch = state[CURSOR] % batches
        source = first = batch * jobs // batches
        count = (batch + 1) * jobs // batches - first
        if batched:
            source, target, least, size = best_move(
                evaluator, order, first, count, state[COST], stream
            )
        else:
            move(order, source, jobs - 1)
            target, least = best_insertion(evaluator, order, jobs - 1, FIRST, state[COST])
            move(order, jobs - 1, source)
        state[CURSOR] += 1
        state[UNTRIED] -= count
        if least < state[COST]:
            rearrange(order, source, target, size)
            state[COST], state[UNTRIED] = least, jobs
