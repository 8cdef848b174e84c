"""Every reinsertion of up to 32 neighbouring jobs, one job in each lane, for the plain makespan.

When a job moves later, the tails behind its new position are those of the unchanged sequence, the
same in all lanes. Only the heads differ, and one row of them is enough. Moving earlier is the
mirror image. So the lanes touch a few kilobytes, however many jobs there are.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.heads import Heads, job_at, update_heads, width_for
from flowshop_cli.kernels.evaluators.interface import NO_LIMIT, Move, best_move, implements
from flowshop_cli.kernels.evaluators.makespan import MakespanEvaluator
from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.rng import below
from flowshop_cli.kernels.shops.classic.heads import grouped_heads
from flowshop_cli.kernels.simd.lanes import (
    HALF,
    LANES,
    Array,
    Lanes,
    aligned_copy,
    aligned_zeros,
    item,
    lane_numbers,
    load,
    load_half,
    load_like,
    splat,
    store,
    where,
)
from flowshop_cli.kernels.simd.machine_vectors import broadcast, per_lane
from flowshop_cli.kernels.simd.shuffles import backwards
from flowshop_cli.model.instance import Instance

_ALL_BITS = -1


class Sweep(NamedTuple):
    """The buffers for moving each lane's job in one direction."""

    moving: Array  # by machine and lane: the jobs' times
    heads: Array  # by machine and lane: the heads without the lane's job
    makespans: Array  # of each lane's best move
    targets: Array  # and its position, counted in that direction


class Neighbours(NamedTuple):
    """The buffers for moving a batch of neighbouring jobs."""

    later: Sweep
    earlier: Sweep
    masks: Array  # row k has all bits set, except in lane k

    @property
    def takes_partial_sequences(self) -> bool:
        """A batch is a range of positions, so it does not matter which jobs are left out."""
        return True


def narrowest(instance: Instance, makespan: int) -> tuple[type[np.integer], int]:
    """Returns the narrowest integers for sequences of this makespan, and the most that they allow.

    No value in an insertion exceeds the makespan plus the job's total time. A bound from the
    data alone would be far higher and rule out 16 bits on large instances.
    """
    # The largest value stays free to mean "no move".
    headroom = int(instance.times.sum(axis=1).max()) + 1
    dtype = width_for(max(makespan + headroom, instance.jobs))
    return dtype, int(np.iinfo(dtype).max) - headroom


def plain_evaluator(instance: Instance, makespan: int) -> MakespanEvaluator:
    """Returns the evaluator for the makespan without setups and release dates."""
    dtype, ceiling = narrowest(instance, makespan)

    def sweep() -> Sweep:
        return Sweep(
            moving=aligned_zeros((instance.machines, LANES), dtype),
            heads=aligned_zeros((instance.machines, LANES), dtype),
            makespans=aligned_zeros(LANES, dtype),
            targets=aligned_zeros(LANES, dtype),
        )

    masks = aligned_copy(np.where(np.eye(LANES, dtype=bool), 0, _ALL_BITS), dtype)
    forward, backward = grouped_heads(instance, dtype)
    moves = Neighbours(sweep(), sweep(), masks)
    return MakespanEvaluator(forward, backward, None, moves, LANES, ceiling)


@implements(best_move, Neighbours, field="moves")
def _best_move(
    evaluator: MakespanEvaluator, sequence: Array, first: int, count: int, cost: int, stream: Array
) -> Move:
    """Leaving a job where it stands does not count, so that sideways moves get their turn."""
    moves: Neighbours = evaluator.moves  # type: ignore[assignment]
    try_moves(evaluator.forward, evaluator.backward, moves, sequence, first, count)
    best_source = best_target = first
    best = NO_LIMIT
    # Each lane has two candidates. Starting at any of them makes ties fall at random, so sideways
    # moves do not cycle.
    candidate = below(stream, 2 * count)
    for _ in range(2 * count):
        candidate = candidate + 1 if candidate + 1 < 2 * count else 0
        lane = candidate >> 1
        if candidate & 1:
            makespan = item(moves.later.makespans, lane)
            target = item(moves.later.targets, lane)
        else:
            makespan = item(moves.earlier.makespans, LANES - 1 - lane)
            target = len(sequence) - 1 - item(moves.earlier.targets, LANES - 1 - lane)
        if makespan < best:
            best_source = first + lane
            best_target = target
            best = makespan
    return best_source, best_target, best, 1


@compiled
def try_moves(
    forward: Heads, backward: Heads, moves: Neighbours, sequence: Array, first: int, count: int
) -> None:
    """Fills `moves.later` and `moves.earlier`, whose lanes run in opposite directions."""
    jobs = len(sequence)
    machines = len(moves.later.heads)
    update_heads(forward, sequence, jobs, first + count - 1)
    update_heads(backward, sequence, jobs, jobs - first - 1)
    for lane in range(count):
        times = forward.times[sequence[first + lane]]
        for machine in range(machines):
            moves.later.moving[machine, lane] = times[machine]
    for machine in range(machines):
        mirrored = backwards(load(moves.later.moving, (machines - 1 - machine) * LANES))
        store(moves.earlier.moving, machine * LANES, mirrored)
    _sweep(forward, backward, moves.later, moves.masks, sequence, first, count)
    _sweep(backward, forward, moves.earlier, moves.masks, sequence, jobs - first - count, count)


@compiled
def _sweep(
    heads: Heads, tails: Heads, sweep: Sweep, masks: Array, sequence: Array, first: int, count: int
) -> None:
    """Tries each of the batch's jobs at every position further on in the direction of `heads`."""
    jobs = len(sequence)
    # Backwards, the lanes without a job come first.
    origin = first if heads.direction > 0 else first + count - LANES
    # Until the upper lanes' first job, the lower half of the vector is enough.
    middle = min(max(origin + HALF, first), first + count - 1)
    full = load(masks, 0)
    half = load_half(masks, 0)
    for machine in range(len(sweep.heads)):
        column = _padding(heads) + machine
        store(sweep.heads, machine * LANES, splat(half, heads.table[first, column]))
        store(sweep.heads, machine * LANES + HALF, splat(half, heads.table[middle, column]))
    store(sweep.makespans, 0, splat(full, np.iinfo(masks.dtype).max))
    _advance(heads, tails, sweep, masks, sequence, origin, range(first, middle), half)
    _advance(heads, tails, sweep, masks, sequence, origin, range(middle, jobs), full)


@inlined
def _advance(
    heads: Heads,
    tails: Heads,
    sweep: Sweep,
    masks: Array,
    sequence: Array,
    origin: int,
    positions: range,
    like: Lanes,
) -> None:
    """Moves the lanes' jobs past those at `positions`. Lane k's job stands at `origin + k`."""
    jobs = len(sequence)
    width = heads.times.shape[1]
    padding = _padding(heads)
    best = load_like(sweep.makespans, 0, like)
    targets = load_like(sweep.targets, 0, like)
    for position in positions:
        times_at = job_at(heads, sequence, jobs, position) * width + padding
        tails_at = (jobs - position) * width - 1 - padding
        lane = position - origin
        if lane < LANES:
            mask = load_like(masks, lane * LANES, like)
            makespans = _step(heads, tails, sweep, times_at, tails_at, mask)
            no_move = splat(like, np.iinfo(masks.dtype).max)
            makespans = where(lane_numbers(like) < lane, makespans, no_move)
        else:
            makespans = _step(heads, tails, sweep, times_at, tails_at, splat(like, _ALL_BITS))
        # Of equally good moves the longest is kept, to cross plateaus quickly.
        targets = where(best < makespans, targets, position)
        best = min(best, makespans)
    store(sweep.makespans, 0, best)
    store(sweep.targets, 0, targets)


@inlined
def _padding(heads: Heads) -> int:
    """Returns how many machines without work come first in the direction of these heads."""
    return 0 if heads.direction > 0 else heads.times.shape[1] - heads.recurrence.stages


@inlined
def _step(
    heads: Heads, tails: Heads, sweep: Sweep, times_at: int, tails_at: int, mask: Lanes
) -> Lanes:
    """Adds a job to the lanes' heads, and returns the makespans with each lane's job right after.

    `times_at` and `tails_at` are the flat offsets of the first machine. A lane takes its own job
    out by masking the times, for a job without work changes no head.
    """
    stride = LANES // len(mask)
    lane_heads = per_lane(sweep.heads, 0, stride, mask)
    moving = per_lane(sweep.moving, 0, stride, mask)
    times = broadcast(heads.times, times_at, 1, mask)
    tail = broadcast(tails.table, tails_at, -1, mask)
    head = finish = makespan = splat(mask, 0)
    for machine in range(len(sweep.heads)):
        head = max(head, lane_heads[machine]) + (times[machine] & mask)
        lane_heads[machine] = head
        finish = max(finish, head) + moving[machine]
        makespan = max(makespan, finish + tail[machine])
    return makespan
