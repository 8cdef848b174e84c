"""The makespan of an order, and inserting one job by heads and tails."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.heads import Heads, makespan_with, update_heads, value_of
from flowshop_cli.kernels.evaluators.interface import (
    NO_LIMIT,
    best_insertion,
    cost_of,
    implements,
    insertion_costs,
)
from flowshop_cli.kernels.evaluators.ties import better
from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.simd.lanes import Array, item


class MakespanEvaluator(NamedTuple):
    forward: Heads
    backward: Heads
    held: Array | None  # entry k: the makespan that the last k jobs' release dates force
    moves: tuple[object, ...] | None = None  # what tries many jobs at once, if anything does
    many: None = None
    batch: int = 1
    ceiling: int = NO_LIMIT


def makespan_evaluator(forward: Heads, backward: Heads) -> MakespanEvaluator:
    held = None if forward.release is None else np.zeros(len(forward.heads), np.int64)
    return MakespanEvaluator(forward, backward, held)


@implements(cost_of, MakespanEvaluator)
def _makespan(evaluator: MakespanEvaluator, order: Array, length: int) -> int:
    update_heads(evaluator.forward, order, length, length)
    makespan, heads = (
        _latest_release(evaluator.forward.release, order, length),
        evaluator.forward.heads,
    )
    for machine in range(heads.shape[1]):
        makespan = max(makespan, item(heads, length * heads.shape[1] + machine))
    return makespan


@implements(best_insertion, MakespanEvaluator)
def _best_insertion(
    evaluator: MakespanEvaluator, order: Array, length: int, tie: int, limit: int
) -> tuple[int, int]:
    _prepare(evaluator, order, length)
    job, choice = order[length], (-1, limit, 0)
    for position in range(length + 1):
        makespan = _makespan_at(evaluator, job, position, length)
        choice = better(choice, evaluator.forward, job, position, length, makespan, tie)
    return choice[0], choice[1]


@implements(insertion_costs, MakespanEvaluator)
def _insertion_costs(evaluator: MakespanEvaluator, order: Array, length: int, costs: Array) -> None:
    _prepare(evaluator, order, length)
    for position in range(length + 1):
        costs[position] = _makespan_at(evaluator, order[length], position, length)


@inlined
def _prepare(evaluator: MakespanEvaluator, order: Array, length: int) -> None:
    update_heads(evaluator.forward, order, length, length)
    update_heads(evaluator.backward, order, length, length)
    _update_held(evaluator.held, evaluator.forward.release, evaluator.backward, order, length)


@inlined
def _makespan_at(evaluator: MakespanEvaluator, job: int, position: int, length: int) -> int:
    makespan = makespan_with(
        evaluator.forward, evaluator.backward, job, position, length - position
    )
    return max(makespan, value_of(evaluator.held, length - position))


@inlined
def _latest_release(release: Array | None, order: Array, length: int) -> int:
    """A job that visits no machine ends then, and shows in no head."""
    latest = 0
    if release is not None:
        for position in range(length):
            latest = max(latest, item(release, item(order, position)))
    return latest


@compiled
def _update_held(
    held: Array | None, release: Array | None, backward: Heads, order: Array, length: int
) -> None:
    if held is not None:
        held[0] = _latest_release(release, order, length + 1)
        for count in range(1, length + 1):
            tail = np.int64(backward.heads[count, -1])
            held[count] = max(held[count - 1], value_of(release, backward.jobs[count]) + tail)
