"""The highest rung: the makespan under a reversible recurrence, by heads and tails.

With the heads of the jobs before a position and the tails of those behind it, the makespan of an
insertion there takes one pass over the machines (Taillard 1990).
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.heads import Heads, item_or_zero, makespan_with, update_heads
from flowshop_cli.kernels.evaluators.interface import (
    NO_LIMIT,
    best_insertion,
    cost_of,
    implements,
    insertion_costs,
)
from flowshop_cli.kernels.evaluators.tie_breaks import consider, no_choice
from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.simd.lanes import Array, item


class MakespanEvaluator(NamedTuple):
    """An evaluator that keeps the heads and tails of the last sequence that it saw."""

    forward: Heads
    backward: Heads
    release_bounds: Array | None  # entry k: the makespan that the last k jobs' release dates force
    moves: tuple[object, ...] | None = None  # the buffers of a `best_move` for many jobs at once
    batch: int = 1
    ceiling: int = NO_LIMIT


def makespan_evaluator(forward: Heads, backward: Heads) -> MakespanEvaluator:
    release_bounds = None if forward.release is None else np.zeros(len(forward.table), np.int64)
    return MakespanEvaluator(forward, backward, release_bounds)


@implements(cost_of, MakespanEvaluator)
def _makespan(evaluator: MakespanEvaluator, sequence: Array, length: int) -> int:
    update_heads(evaluator.forward, sequence, length, length)
    table = evaluator.forward.table
    makespan = _latest_release(evaluator.forward.release, sequence, length)
    for machine in range(table.shape[1]):
        makespan = max(makespan, item(table, length * table.shape[1] + machine))
    return makespan


@implements(best_insertion, MakespanEvaluator)
def _best_insertion(
    evaluator: MakespanEvaluator, sequence: Array, length: int, tie_break: int, limit: int
) -> tuple[int, int]:
    _update(evaluator, sequence, length)
    job = sequence[length]
    choice = no_choice(limit)
    for position in range(length + 1):
        makespan = _makespan_at(evaluator, job, position, length)
        choice = consider(choice, evaluator.forward, job, position, length, makespan, tie_break)
    return choice.position, choice.cost


@implements(insertion_costs, MakespanEvaluator)
def _insertion_costs(
    evaluator: MakespanEvaluator, sequence: Array, length: int, costs: Array
) -> None:
    _update(evaluator, sequence, length)
    for position in range(length + 1):
        costs[position] = _makespan_at(evaluator, sequence[length], position, length)


@inlined
def _update(evaluator: MakespanEvaluator, sequence: Array, length: int) -> None:
    update_heads(evaluator.forward, sequence, length, length)
    update_heads(evaluator.backward, sequence, length, length)
    _update_release_bounds(
        evaluator.release_bounds, evaluator.forward.release, evaluator.backward, sequence, length
    )


@inlined
def _makespan_at(evaluator: MakespanEvaluator, job: int, position: int, length: int) -> int:
    after = length - position
    makespan = makespan_with(evaluator.forward, evaluator.backward, job, position, after)
    return max(makespan, item_or_zero(evaluator.release_bounds, after))


@inlined
def _latest_release(release: Array | None, sequence: Array, length: int) -> int:
    """Returns the latest release date. A job that visits no machine ends then, in no head."""
    latest = 0
    if release is not None:
        for position in range(length):
            latest = max(latest, item(release, item(sequence, position)))
    return latest


@compiled
def _update_release_bounds(
    bounds: Array | None, release: Array | None, backward: Heads, sequence: Array, length: int
) -> None:
    if bounds is not None:
        bounds[0] = _latest_release(release, sequence, length + 1)
        for count in range(1, length + 1):
            tail = np.int64(backward.table[count, -1])
            path = item_or_zero(release, backward.jobs[count]) + tail
            bounds[count] = max(bounds[count - 1], path)
