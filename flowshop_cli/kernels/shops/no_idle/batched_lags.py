"""Every reinsertion of up to 32 jobs at once, for the no-idle makespan.

Each lane holds one job of the batch, and the pairs' heads and tails without that job.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.best_moves import (
    BestMoves,
    begin_batch,
    best_of_batch,
    by_batch_and_lane,
    keep_better,
    new_best_moves,
)
from flowshop_cli.kernels.evaluators.heads import width_for
from flowshop_cli.kernels.evaluators.interface import Move, best_move, implements
from flowshop_cli.kernels.jit import compiled
from flowshop_cli.kernels.rng import below
from flowshop_cli.kernels.shops.no_idle.lags import LagEvaluator, extended, pair_times
from flowshop_cli.kernels.simd.lanes import (
    LANES,
    Array,
    aligned_zeros,
    item,
    load,
    splat,
    store,
    where,
)
from flowshop_cli.kernels.simd.machine_vectors import broadcast, per_lane
from flowshop_cli.model.instance import Instance


class BatchedLags(NamedTuple):
    """The tables and buffers for moving a job in each lane."""

    times: Array  # by job and machine
    moving: Array  # the same by batch, machine and lane
    constant: int  # the makespan less the sum of the lags
    tails: Array  # by position, pair and lane
    heads: Array  # two such rows take turns, for a store to only some lanes is slow
    found: BestMoves


def with_batched_lags(evaluator: LagEvaluator, instance: Instance, makespan: int) -> LagEvaluator:
    """Returns the evaluator with these moves, in the narrowest integers for that makespan."""
    # A move raises no lag by more than the job's two times. The largest value means "no move".
    headroom = int(pair_times(instance).sum(axis=(1, 2)).max()) + 1
    dtype = width_for(max(makespan + headroom, instance.jobs))
    times = instance.times
    constant = int(times[:, -1].sum())
    if instance.release is not None:
        # The release dates' pair comes first. A machine without work, whose lags are the same in
        # every sequence, separates it from the real ones.
        first_ends = instance.release + times[:, 0]
        times = np.column_stack([instance.release, first_ends, np.zeros_like(first_ends), times])
        constant -= int(first_ends.sum())
    pairs = times.shape[1] - 1
    moves = BatchedLags(
        times.astype(dtype),
        by_batch_and_lane(times.astype(dtype)),
        constant,
        tails=aligned_zeros((instance.jobs + 1, pairs, LANES), dtype),
        heads=aligned_zeros((2, pairs, LANES), dtype),
        found=new_best_moves(dtype),
    )
    return evaluator._replace(moves=moves, batch=LANES, ceiling=int(np.iinfo(dtype).max) - headroom)


@implements(best_move, BatchedLags, field="moves")
def _best_move(
    evaluator: LagEvaluator, sequence: Array, first: int, count: int, cost: int, stream: Array
) -> Move:
    moves: BatchedLags = evaluator.moves  # type: ignore[assignment]
    batch = begin_batch(moves.found, sequence, first, count)
    _find_tails(moves, sequence)
    _try_positions(moves, sequence, batch, below(stream, len(sequence) + 1))
    return best_of_batch(moves.found, count, stream)


@compiled
def _find_tails(moves: BatchedLags, sequence: Array) -> None:
    sources = load(moves.found.sources, 0)
    pairs = moves.heads.shape[1]
    for position in range(len(sequence) - 1, -1, -1):
        times = broadcast(moves.times, item(sequence, position) * (pairs + 1), 1, sources)
        behind = per_lane(moves.tails, (position + 1) * pairs * LANES, 1, sources)
        tails = per_lane(moves.tails, position * pairs * LANES, 1, sources)
        first = times[0]
        for pair in range(pairs):
            tail = behind[pair]
            second = times[pair + 1]
            tails[pair] = where(sources == position, tail, extended(tail, second, first))
            first = second


@compiled
def _try_positions(moves: BatchedLags, sequence: Array, batch: int, pivot: int) -> None:
    """Tries the lanes' jobs at each position. Sums may wrap around on the way to a makespan."""
    sources = load(moves.found.sources, 0)
    pairs = moves.heads.shape[1]
    row_size = pairs * LANES
    moving = per_lane(moves.moving, batch * (pairs + 1) * LANES, 1, sources)
    for pair in range(pairs):
        store(moves.heads, pair * LANES, splat(sources, 0))
    # Over all pairs, a job's differences a - b sum to its first time less its last.
    base = splat(sources, moves.constant)
    moving_difference = moving[0] - moving[pairs]
    for position in range(len(sequence) + 1):
        job = item(sequence, min(position, len(sequence) - 1))
        row = position & 1
        times = broadcast(moves.times, job * (pairs + 1), 1, sources)
        heads = per_lane(moves.heads, row * row_size, 1, sources)
        next_heads = per_lane(moves.heads, (1 - row) * row_size, 1, sources)
        tails = per_lane(moves.tails, position * row_size, 1, sources)
        makespans = base - where(sources < position, moving_difference, 0)
        first = times[0]
        moving_first = moving[0]
        for pair in range(pairs):
            head = heads[pair]
            second = times[pair + 1]
            moving_second = moving[pair + 1]
            makespans += max(head, extended(tails[pair], moving_second, moving_first))
            next_heads[pair] = where(sources == position, head, extended(head, first, second))
            first = second
            moving_first = moving_second
        keep_better(moves.found, makespans, position, pivot)
        base += times[0] - first
