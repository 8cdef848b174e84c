"""Objectives that depend on every job's end, with an insertion position in each lane.

An insertion shifts every later job, so tails do not help. What does: the heads before a position
are reused, 16 positions advance together, and they are dropped once none can win.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.heads import (
    Heads,
    Visitors,
    pass_job,
    setup_time,
    setups_between,
    update_heads,
    value_of,
)
from flowshop_cli.kernels.evaluators.interface import (
    NO_LIMIT,
    best_insertion,
    cost_of,
    implements,
    insertion_costs,
)
from flowshop_cli.kernels.evaluators.many_costs import Orders, orders_on_lanes
from flowshop_cli.kernels.evaluators.recurrence import step
from flowshop_cli.kernels.evaluators.ties import better
from flowshop_cli.kernels.evaluators.weights import (
    EARLY,
    PartialCost,
    Weights,
    add_job,
    empty_cost,
    job_terms,
    total_cost,
    weights_for,
)
from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.simd.lanes import (
    GROUP,
    HALF,
    Array,
    Lanes,
    aligned_zeros,
    item,
    lane_numbers,
    load_half,
    load_one,
    splat,
    store,
    where,
)
from flowshop_cli.kernels.simd.machine_vectors import broadcast, first_of, per_lane, select
from flowshop_cli.kernels.simd.shuffles import smallest
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective

_TOTAL, _LATEST, _WORST = range(3)


class SumEvaluator(NamedTuple):
    forward: Heads
    weights: Weights
    delays_only: bool  # whether an insertion can only raise the other jobs' costs
    partial_costs: Array  # row k: of the first k jobs
    inserted: Array  # the new job's row of heads, at one position
    heads: Array  # per machine, the lanes' heads
    gaps: Array | None  # and their setups, if those follow visitors
    costs: Array  # of the lanes
    many: Orders | None
    moves: tuple[object, ...] | None = None
    batch: int = 1
    ceiling: int = NO_LIMIT


def sum_evaluator(forward: Heads, instance: Instance, objective: Objective) -> SumEvaluator:
    """`front` must be as wide as the costs."""
    weights, dtype = weights_for(instance, objective), forward.heads.dtype
    neighbours = forward.visitors is None
    return SumEvaluator(
        forward,
        weights,
        forward.setups is None and not weights.jobs[:, EARLY].any(),
        np.zeros((instance.jobs + 1, 3), dtype),
        aligned_zeros(forward.heads.shape[1], dtype),
        aligned_zeros((instance.machines, HALF), dtype),
        None if neighbours else aligned_zeros((instance.machines, HALF), dtype),
        aligned_zeros(HALF, dtype),
        orders_on_lanes(instance, weights, dtype, GROUP) if neighbours else None,
    )


@implements(cost_of, SumEvaluator)
def _cost(evaluator: SumEvaluator, order: Array, length: int) -> int:
    update(evaluator, order, length)
    partial = partial_cost_at(evaluator, length, load_one(evaluator.costs, 0))
    return smallest(total_cost(evaluator.weights, partial))


@implements(best_insertion, SumEvaluator)
def _best_insertion(
    evaluator: SumEvaluator, order: Array, length: int, tie: int, limit: int
) -> tuple[int, int]:
    update(evaluator, order, length)
    choice = (-1, limit, 0)
    for first in range(0, length + 1, HALF):
        if _try_positions(evaluator, order, length, first, choice[1]):
            for position in range(first, min(first + HALF, length + 1)):
                cost = item(evaluator.costs, position - first)
                choice = better(
                    choice, evaluator.forward, order[length], position, length, cost, tie
                )
    return choice[0], choice[1]


@implements(insertion_costs, SumEvaluator)
def _insertion_costs(evaluator: SumEvaluator, order: Array, length: int, costs: Array) -> None:
    update(evaluator, order, length)
    for position in range(length + 1):
        if position % HALF == 0:
            _try_positions(evaluator, order, length, position, NO_LIMIT)
        costs[position] = evaluator.costs[position % HALF]


@compiled
def update(evaluator: SumEvaluator, order: Array, length: int) -> None:
    update_heads(evaluator.forward, order, length, length)
    heads, one = evaluator.forward.heads, load_one(evaluator.costs, 0)
    partial = empty_cost(one)
    for row in range(1, length + 1):
        finish = load_one(heads, (row + 1) * heads.shape[1] - 1)
        partial = add_job(
            evaluator.weights, partial, finish, job_terms(evaluator.weights, order[row - 1], one)
        )
        store(evaluator.partial_costs, 3 * row + _TOTAL, partial.total)
        store(evaluator.partial_costs, 3 * row + _LATEST, partial.makespan)
        store(evaluator.partial_costs, 3 * row + _WORST, partial.max_tardiness)


@inlined
def partial_cost_at(evaluator: SumEvaluator, row: int, like: Lanes) -> PartialCost:
    kept = broadcast(evaluator.partial_costs, 3 * row, 1, like)
    return PartialCost(kept[_TOTAL], kept[_LATEST], kept[_WORST])


@compiled
def _try_positions(
    evaluator: SumEvaluator, order: Array, length: int, first: int, limit: int
) -> bool:
    """Fill `evaluator.costs` for 16 positions from `first`, unless all of them exceed `limit`."""
    forward, weights, job = evaluator.forward, evaluator.weights, order[length]
    lanes = lane_numbers(load_half(evaluator.costs, 0))
    partial = empty_cost(lanes)
    for position in range(first, length + 1):
        lane = position - first
        if lane < HALF:
            # This lane starts here, and so for now do those that have yet to.
            pass_job(forward, position, item(forward.jobs, position), job, evaluator.inserted, 0)
            finish = splat(lanes, item(evaluator.inserted, len(evaluator.inserted) - 1))
            before = partial_cost_at(evaluator, position, lanes)
            fresh = add_job(weights, before, finish, job_terms(weights, job, lanes))
            partial = PartialCost(
                where(lanes < lane, partial.total, fresh.total),
                where(lanes < lane, partial.makespan, fresh.makespan),
                where(lanes < lane, partial.max_tardiness, fresh.max_tardiness),
            )
        # Looking across the lanes takes a while, so it is done at every other job.
        elif lane % 2 == 0 and _least_cost(evaluator, partial, position, length) > limit:
            return False
        if position < length:
            finish = _pass_lanes(evaluator, position, job, lanes, lane)
            partial = add_job(
                weights, partial, finish, job_terms(weights, item(order, position), lanes)
            )
    store(evaluator.costs, 0, total_cost(weights, partial))
    return True


@inlined
def _pass_lanes(
    evaluator: SumEvaluator, position: int, new: int, lanes: Lanes, starting: int
) -> Lanes:
    """Add the job at `position` in every lane. From lane `starting` on, it follows the new job."""
    forward, heads = evaluator.forward, per_lane(evaluator.heads, 0, 1, lanes)
    before, job = item(forward.jobs, position), item(forward.jobs, position + 1)
    release = splat(lanes, value_of(forward.release, job))
    times = broadcast(forward.times, job * forward.times.shape[1], 1, lanes)
    _gather(forward.visitors, evaluator.gaps, forward, position, new, lanes + (position - starting))
    gaps = per_lane(evaluator.gaps, 0, 1, lanes)
    free = heads + first_of(gaps, setups_between(forward, before, job, 1, lanes))
    if starting >= HALF:
        return step(forward.recurrence, release, free, times, heads)
    setups = first_of(gaps, setups_between(forward, new, job, 1, lanes))
    fresh = broadcast(evaluator.inserted, 0, 1, lanes) + setups
    return step(forward.recurrence, release, select(lanes < starting, free, fresh), times, heads)


@inlined
def _gather(
    visitors: Visitors | None, gaps: Array | None, forward: Heads, row: int, new: int, places: Lanes
) -> None:
    """The setups for the job after that row, where each lane has the new job at its place."""
    if visitors is not None and gaps is not None:
        job = item(forward.jobs, row + 1)
        for machine, visited in enumerate(visitors.visits[job]):
            last = visitors.last[row, machine]
            usual = setup_time(forward.setups, item(forward.jobs, last), job, machine)
            after_new = setup_time(forward.setups, new, job, machine)
            after_new = after_new if visitors.visits[new, machine] else usual
            setups = where(places < last, splat(places, usual), after_new)
            store(gaps, machine * HALF, setups * visited)


@inlined
def _least_cost(evaluator: SumEvaluator, partial: PartialCost, position: int, length: int) -> int:
    """That any of the lanes can end with."""
    weights, total, to_come = evaluator.weights, partial.total, 0
    whole = partial_cost_at(evaluator, length if evaluator.delays_only else 0, total)
    if evaluator.delays_only:
        to_come = item(evaluator.partial_costs, 3 * length) - item(
            evaluator.partial_costs, 3 * position
        )
        to_come += weights.makespan * item(evaluator.partial_costs, 3 * length + _LATEST)
    if weights.max_tardiness:
        total += max(partial.max_tardiness, whole.max_tardiness) * weights.max_tardiness
    return smallest(total) + to_come
