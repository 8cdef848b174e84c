"""The no-idle shop, by the lags between neighbouring machines.

A later job can delay an earlier one, so there is no rule from front to front. But each pair of
machines is a classic shop of its own. Its head is how much longer the second machine works than
the first, and its tail is the mirror image: the lag. Release dates are one more pair.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.batched_insertion import (
    MOST_TAILS,
    BestMoves,
    best_of_block,
    find_block,
    in_lanes,
    keep_better,
    new_best_moves,
)
from flowshop_cli.kernels.evaluators.choose import EvaluatorRequest
from flowshop_cli.kernels.evaluators.heads import width_for
from flowshop_cli.kernels.evaluators.interface import (
    NO_LIMIT,
    Evaluator,
    Move,
    best_insertion,
    best_move,
    cost_of,
    implements,
    insertion_costs,
)
from flowshop_cli.kernels.evaluators.recurrence import step
from flowshop_cli.kernels.evaluators.ties import better
from flowshop_cli.kernels.evaluators.weights import (
    Weights,
    add_job,
    empty_cost,
    job_terms,
    total_cost,
    weights_for,
)
from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.rng import below
from flowshop_cli.kernels.simd.bits import total_of
from flowshop_cli.kernels.simd.lanes import (
    GROUP,
    HALF,
    LANES,
    Array,
    Lanes,
    aligned_copy,
    aligned_zeros,
    item,
    lane_numbers,
    load,
    load_group,
    load_half,
    positive_part,
    splat,
    store,
    where,
)
from flowshop_cli.kernels.simd.machine_vectors import MachineVectors, broadcast, per_lane
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.problem import Problem

_FIRST, _SECOND = range(2)


class NoIdle(NamedTuple):
    stages: int


RECURRENCE = NoIdle


@implements(step, NoIdle)
def _step(
    recurrence: NoIdle,
    release: Lanes,
    free: MachineVectors,
    times: MachineVectors,
    leaves: MachineVectors,
) -> Lanes:
    """A machine that would wait starts later instead, and so do all behind it."""
    finish, shift = release, splat(release, 0)
    for machine in range(recurrence.stages):
        forward = free[machine]
        shift = max(shift, positive_part(finish, forward))
        finish = leaves[machine] = forward + shift + times[machine]
    return finish


class LagMoves(NamedTuple):
    """For a block of jobs, one in each lane, as in `evaluators/blocks.py`."""

    times: Array  # by job and machine
    moving: Array  # the same by block, machine and lane
    constant: int  # what the makespan is more than the pairs' part
    tails: Array  # by position, pair and lane
    heads: Array  # two such rows take turns, for a store to only some lanes is slow
    found: BestMoves


class LagEvaluator(NamedTuple):
    times: Array  # by job, side and pair. Pairs without work fill up whole groups
    shifts: Array  # of each job: its first times less its second ones
    last: Array  # each job's time on the last machine
    load: int  # their sum
    heads: Array
    tails: Array  # by position and pair
    ends: Array  # of the new job, at each position
    starts: Array  # of the last machine then
    weights: Weights | None  # for any objective but the makespan
    moves: LagMoves | None
    many: None = None
    batch: int = 1
    ceiling: int = NO_LIMIT


def evaluator(request: EvaluatorRequest) -> Evaluator:
    instance, objective, cost, descent = request
    first, second = instance.times[:, :-1], instance.times[:, 1:]
    if instance.release is not None:
        first = np.column_stack([first, instance.release])
        second = np.column_stack([second, instance.release + instance.times[:, 0]])
    times, shifts = np.stack([first, second], axis=1), (first - second).sum(axis=1)
    padded = np.pad(times, ((0, 0), (0, 0), (0, -times.shape[2] % GROUP)))
    wide, summed = width_for(max(2 * instance.horizon, 2**16)), not objective.is_makespan
    of_costs = Problem(instance, objective).cost_dtype() if summed else np.int64
    lags = LagEvaluator(
        aligned_copy(padded, wide),
        shifts,
        instance.times[:, -1].copy(),
        int(instance.times[:, -1].sum()),
        aligned_zeros(padded.shape[2], wide),
        aligned_zeros((instance.jobs + 1, padded.shape[2]), wide),
        np.zeros(instance.jobs + HALF, of_costs),
        np.zeros(instance.jobs + HALF, of_costs),
        weights_for(instance, objective) if summed else None,
        None,
    )
    if summed or descent == "single" or instance.times.size * LANES > MOST_TAILS:
        return lags
    # A move raises no lag by more than the job's two times. The largest value means "no move".
    headroom = int(times.sum(axis=(1, 2)).max()) + 1
    dtype = width_for(max(cost + headroom, instance.jobs))
    moves = _lag_moves(instance, dtype)
    return lags._replace(moves=moves, batch=LANES, ceiling=int(np.iinfo(dtype).max) - headroom)


def _lag_moves(instance: Instance, dtype: type[np.integer]) -> LagMoves:
    """The release dates' pair comes first, cut off by a machine without work at a fixed lag."""
    times, constant = instance.times, int(instance.times[:, -1].sum())
    if instance.release is not None:
        started = instance.release + times[:, 0]
        times = np.column_stack([instance.release, started, 0 * started, times])
        constant -= int(started.sum())
    shape = times.shape[1] - 1, LANES
    return LagMoves(
        times.astype(dtype),
        in_lanes(times.astype(dtype)),
        constant,
        aligned_zeros((instance.jobs + 1, *shape), dtype),
        aligned_zeros((2, *shape), dtype),
        new_best_moves(dtype),
    )


@inlined
def _passed(head: Lanes, near: Lanes, far: Lanes) -> Lanes:
    """After one more job, with its times on the pair's machines as this end sees them."""
    return positive_part(head, near) + far


@implements(cost_of, LagEvaluator)
def _cost(evaluator: LagEvaluator, order: Array, length: int) -> int:
    _score_positions(evaluator, order, length - 1, length - 1)
    return item(evaluator.ends, length - 1)


@implements(best_insertion, LagEvaluator)
def _best_insertion(
    evaluator: LagEvaluator, order: Array, length: int, tie: int, limit: int
) -> tuple[int, int]:
    _score_positions(evaluator, order, length, 0)
    choice = (-1, limit, 0)
    for position in range(length + 1):
        cost = item(evaluator.ends, position)
        choice = better(choice, None, order[length], position, length, cost, tie)
    return choice[0], choice[1]


@implements(insertion_costs, LagEvaluator)
def _insertion_costs(evaluator: LagEvaluator, order: Array, length: int, costs: Array) -> None:
    _score_positions(evaluator, order, length, 0)
    for position in range(length + 1):
        costs[position] = evaluator.ends[position]


@compiled
def _score_positions(evaluator: LagEvaluator, order: Array, length: int, first: int) -> None:
    """Leave in `evaluator.ends` the costs with `order[length]` at each position from `first`."""
    width, new = len(evaluator.heads), item(order, length)
    _find_tails(evaluator, order, length, first)
    shift, load_before = 0, item(evaluator.last, new)
    for position in range(length + 1):
        job, lags = item(order, position), shift
        for pair in range(0, width, GROUP):
            head = load_group(evaluator.heads, pair)
            tail = load_group(evaluator.tails, position * width + pair)
            tail = _passed(
                tail, _times(evaluator, new, _SECOND, pair), _times(evaluator, new, _FIRST, pair)
            )
            lags += total_of(max(head, tail), -1)
            head = _passed(
                head, _times(evaluator, job, _FIRST, pair), _times(evaluator, job, _SECOND, pair)
            )
            store(evaluator.heads, pair, head)
        evaluator.starts[position], evaluator.ends[position] = lags, lags + load_before
        shift, load_before = (
            shift + item(evaluator.shifts, job),
            load_before + item(evaluator.last, job),
        )
    _to_costs(
        evaluator.weights, evaluator, order, length, first, load_before - item(evaluator.last, new)
    )


@inlined
def _times(evaluator: LagEvaluator, job: int, side: int, pair: int) -> Lanes:
    return load_group(evaluator.times, (2 * job + side) * len(evaluator.heads) + pair)


@inlined
def _find_tails(evaluator: LagEvaluator, order: Array, length: int, first: int) -> None:
    width = len(evaluator.heads)
    for pair in range(0, width, GROUP):
        tail = splat(load_group(evaluator.heads, 0), 0)
        store(evaluator.heads, pair, tail)
        store(evaluator.tails, length * width + pair, tail)
        for position in range(length - 1, first - 1, -1):
            job = item(order, position)
            tail = _passed(
                tail, _times(evaluator, job, _SECOND, pair), _times(evaluator, job, _FIRST, pair)
            )
            store(evaluator.tails, position * width + pair, tail)


@inlined
def _to_costs(
    weights: Weights | None,
    evaluator: LagEvaluator,
    order: Array,
    length: int,
    first: int,
    load: int,
) -> None:
    """The last machine works through, so its start gives every end: 16 positions at a time."""
    if weights is None:
        for position in range(first, length + 1):
            evaluator.ends[position] = evaluator.starts[position] + load
        return
    new = item(order, length)
    for lowest in range(first, length + 1, HALF):
        finish = load_half(evaluator.starts, lowest)
        places, terms = lane_numbers(finish) + lowest, job_terms(weights, new, finish)
        partial = add_job(weights, empty_cost(finish), load_half(evaluator.ends, lowest), terms)
        for position in range(length):
            job = item(order, position)
            finish += item(evaluator.last, job)
            delayed = where(places <= position, finish + item(evaluator.last, new), finish)
            partial = add_job(weights, partial, delayed, job_terms(weights, job, finish))
        store(evaluator.ends, lowest, total_cost(weights, partial))


@implements(best_move, LagMoves, field="moves")
def _best_move(
    evaluator: LagEvaluator, order: Array, first: int, count: int, cost: int, stream: Array
) -> Move:
    moves: LagMoves = evaluator.moves  # type: ignore[assignment]
    block = find_block(moves.found, order, first, count)
    _find_lanes_tails(moves, order)
    _try_positions(moves, order, block, below(stream, len(order) + 1))
    return best_of_block(moves.found, count, stream)


@compiled
def _find_lanes_tails(moves: LagMoves, order: Array) -> None:
    """Each lane leaves out its own job."""
    places, pairs = load(moves.found.places, 0), moves.heads.shape[1]
    for position in range(len(order) - 1, -1, -1):
        times = broadcast(moves.times, item(order, position) * (pairs + 1), 1, places)
        behind = per_lane(moves.tails, (position + 1) * pairs * LANES, 1, places)
        tails, first = per_lane(moves.tails, position * pairs * LANES, 1, places), times[0]
        for pair in range(pairs):
            tail, second = behind[pair], times[pair + 1]
            tails[pair] = where(places == position, tail, _passed(tail, second, first))
            first = second


@compiled
def _try_positions(moves: LagMoves, order: Array, block: int, pivot: int) -> None:
    """The sums may wrap around on their way."""
    places, pairs = load(moves.found.places, 0), moves.heads.shape[1]
    moving, row = per_lane(moves.moving, block * (pairs + 1) * LANES, 1, places), pairs * LANES
    for pair in range(pairs):
        store(moves.heads, pair * LANES, splat(places, 0))
    shift, own_shift = splat(places, moves.constant), moving[0] - moving[pairs]
    for position in range(len(order) + 1):
        job, turn = item(order, min(position, len(order) - 1)), position & 1
        times = broadcast(moves.times, job * (pairs + 1), 1, places)
        heads = per_lane(moves.heads, turn * row, 1, places)
        next_heads = per_lane(moves.heads, (1 - turn) * row, 1, places)
        tails = per_lane(moves.tails, position * row, 1, places)
        makespans = shift - where(places < position, own_shift, 0)
        first, own_first = times[0], moving[0]
        for pair in range(pairs):
            head, second, own_second = heads[pair], times[pair + 1], moving[pair + 1]
            makespans += max(head, _passed(tails[pair], own_second, own_first))
            next_heads[pair] = where(places == position, head, _passed(head, first, second))
            first, own_first = second, own_second
        keep_better(moves.found, makespans, position, pivot)
        shift += times[0] - first
