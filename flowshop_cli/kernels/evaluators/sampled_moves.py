"""Swaps and block moves for the sums: 16 drawn at random from one position on, one in each lane.

Most gains lie near, and a near move costs a pass over the rest of the order, not one for every
16 positions. So a round of these is no proof of a local optimum, but it is far quicker.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.heads import setups_between
from flowshop_cli.kernels.evaluators.interface import NO_LIMIT, Move, best_move, implements
from flowshop_cli.kernels.evaluators.many_costs import Orders, fetch, orders_on_lanes
from flowshop_cli.kernels.evaluators.recurrence import step
from flowshop_cli.kernels.evaluators.single_moves import best_single_move
from flowshop_cli.kernels.evaluators.sums import SumEvaluator, partial_cost_at, update
from flowshop_cli.kernels.evaluators.weights import (
    DUE,
    EARLY,
    FLOW,
    JOB_TERMS,
    LATE,
    RELEASE,
    PartialCost,
    add_job,
    job_terms,
    total_cost,
)
from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.orders import SWAP, rearrange
from flowshop_cli.kernels.rng import below
from flowshop_cli.kernels.simd.bits import bits_of
from flowshop_cli.kernels.simd.lanes import HALF, Array, as_floats, item, load_half, splat, store
from flowshop_cli.kernels.simd.machine_vectors import broadcast, per_lane
from flowshop_cli.model.instance import Instance

_REACHES = 8, 16, 32, 2**31  # how far the moves of one try may go
_ANYWHERE = 8  # jobs in a round that try every position instead
_SIZES = SWAP, SWAP, 1, 1, 1, 1, 2, 3  # of the block that moves
# A front's delay is taken as this share of the machines' mean, and the rest of their least.
_SHARE_OF_MEAN = 0.6


class SampledMoves(NamedTuple):
    work: Orders
    orders: Array  # a row per lane, of which only the window is written
    moves: Array  # each lane's source, target and size
    slopes: Array  # by position: what a delay of all jobs from there on costs


def with_sampled_moves(evaluator: SumEvaluator, instance: Instance) -> SumEvaluator:
    if evaluator.forward.visitors is not None:
        return evaluator
    work = orders_on_lanes(instance, evaluator.weights, evaluator.costs.dtype, HALF)
    work.starts[:] = np.arange(HALF) * instance.jobs
    shapes = (HALF, instance.jobs), (HALF, 3), instance.jobs
    return evaluator._replace(
        moves=SampledMoves(work, *(np.zeros(shape, np.int64) for shape in shapes))
    )


@implements(best_move, SampledMoves, field="moves")
def _best_move(
    evaluator: SumEvaluator, order: Array, first: int, count: int, cost: int, stream: Array
) -> Move:
    windows: SampledMoves = evaluator.moves  # type: ignore[assignment]
    if below(stream, len(order)) < _ANYWHERE:
        return best_single_move(evaluator, order, first, cost, stream)
    reach = min(_REACHES[below(stream, len(_REACHES))], len(order) - 1 - first)
    if reach == 0:
        return first, first, cost, 1
    # One more job, so that all lanes go on from the same one.
    stop = min(first + reach + 2, len(order))
    for lane in range(HALF):
        _draw(windows, lane, order, first, stop, 1 + below(stream, reach), stream)
    if not _try_moves(evaluator, windows, order, first, stop):
        return first, first, NO_LIMIT, 1
    best = 0
    for lane in range(HALF):
        best = lane if evaluator.costs[lane] < evaluator.costs[best] else best
    move = windows.moves[best]
    return move[0], move[1], item(evaluator.costs, best), move[2]


@inlined
def _draw(
    windows: SampledMoves,
    lane: int,
    order: Array,
    first: int,
    stop: int,
    distance: int,
    stream: Array,
) -> None:
    size = min(_SIZES[below(stream, len(_SIZES))], distance)
    source, target = first, first + distance - max(size - 1, 0)
    if below(stream, 2):
        source, target = target, source
    own_order, move = windows.orders[lane], windows.moves[lane]
    for position in range(np.uintp(first), np.uintp(stop)):
        own_order[position] = order[position]
    rearrange(own_order, source, target, size)
    move[0], move[1], move[2] = source, target, size


@compiled
def _try_moves(
    evaluator: SumEvaluator, windows: SampledMoves, order: Array, first: int, stop: int
) -> bool:
    """Fill `evaluator.costs`, unless none of the moves looks like a gain."""
    forward, weights, work, zero = (
        evaluator.forward,
        evaluator.weights,
        windows.work,
        splat(load_half(evaluator.costs, 0), 0),
    )
    update(evaluator, order, len(order))
    _find_slopes(evaluator, windows.slopes, order, stop)
    heads, partial = per_lane(work.heads, 0, 1, zero), partial_cost_at(evaluator, first, zero)
    for machine in range(forward.recurrence.stages):
        heads[machine] = splat(zero, forward.heads[first, machine])
    for lane in range(HALF):
        work.jobs[lane] = forward.jobs[first]
    terms, free = (
        per_lane(work.numbers, forward.recurrence.stages * HALF, 1, zero),
        heads + per_lane(work.setups, 0, 1, zero),
    )
    for position in range(first, stop):
        fetch(work, forward.setups, windows.orders, position)
        finish = step(
            forward.recurrence, terms[RELEASE], free, per_lane(work.numbers, 0, 1, zero), heads
        )
        partial = add_job(weights, partial, finish, terms)
    for position in range(stop, len(order)):
        if (position - stop) % 4 == 0 and _is_hopeless(evaluator, windows, partial, position):
            return False
        job = item(order, position)
        ready = heads + setups_between(forward, item(order, position - 1), job, 1, zero)
        times, same = (
            broadcast(forward.times, job * forward.times.shape[1], 1, zero),
            job_terms(weights, job, zero),
        )
        partial = add_job(
            weights, partial, step(forward.recurrence, same[RELEASE], ready, times, heads), same
        )
    store(evaluator.costs, 0, total_cost(weights, partial))
    return True


@inlined
def _find_slopes(evaluator: SumEvaluator, slopes: Array, order: Array, first: int) -> None:
    weights, heads = evaluator.weights, evaluator.forward.heads
    slope = weights.makespan
    for position in range(len(order) - 1, first - 1, -1):
        terms = JOB_TERMS * item(order, position)
        late = item(heads, (position + 2) * heads.shape[1] - 1) > item(weights.jobs, terms + DUE)
        slope += item(weights.jobs, terms + LATE) if late else -item(weights.jobs, terms + EARLY)
        slope += item(weights.jobs, terms + FLOW)
        slopes[position] = slope


@inlined
def _is_hopeless(
    evaluator: SumEvaluator, windows: SampledMoves, partial: PartialCost, position: int
) -> bool:
    """By an estimate, for a bound drops too few. Objectives with steps or a maximum have none."""
    forward, total, machines = evaluator.forward, partial.total, evaluator.forward.recurrence.stages
    heads = per_lane(windows.work.heads, 0, 1, total)
    old = broadcast(forward.heads, position * forward.heads.shape[1], 1, total)
    least = summed = as_floats(heads[0] - old[0])
    for machine in range(1, machines):
        delay = as_floats(heads[machine] - old[machine])
        least, summed = min(least, delay), summed + delay
    delay = least * (1 - _SHARE_OF_MEAN) + summed * (_SHARE_OF_MEAN / machines)
    so_far = as_floats(total - partial_cost_at(evaluator, position, total).total)
    gains = bits_of(so_far + delay * windows.slopes[position] <= 0)
    return gains | evaluator.weights.late_job | evaluator.weights.max_tardiness == 0
