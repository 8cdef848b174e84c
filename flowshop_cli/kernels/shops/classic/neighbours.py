"""Every relocation of up to 32 neighbouring jobs, one job in each lane.

When a job moves later, the tails behind its new place are those of the unchanged order, the same
in all lanes. Only the heads differ, and one row of them is enough. Moving earlier is the mirror
image. So the lanes touch a few kilobytes, however many jobs there are.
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


class Batch(NamedTuple):
    """One end's buffers for moving a job in each lane."""

    moving: Array  # per machine, the times of the lanes' jobs
    heads: Array  # per machine, the heads without each lane's job
    makespans: Array  # each lane's best move away from this end
    targets: Array  # and its position, counted from this end


class Neighbours(NamedTuple):
    later: Batch
    earlier: Batch
    without: Array  # row k masks out lane k

    @property
    def takes_partial(self) -> bool:
        """Orders that leave jobs out."""
        return True


def narrowest(instance: Instance, makespan: int) -> tuple[type[np.integer], int]:
    """The narrowest integers for orders of this makespan, and the most that they would allow.

    No value in an insertion exceeds the makespan plus the job's total time. A bound from the
    data alone would be far higher and rule out 16 bits on large instances.
    """
    # The largest value stays free to mean "no move".
    headroom = int(instance.times.sum(axis=1).max()) + 1
    dtype = width_for(max(makespan + headroom, instance.jobs))
    return dtype, int(np.iinfo(dtype).max) - headroom


def plain_evaluator(instance: Instance, makespan: int) -> MakespanEvaluator:
    """Without setups and release dates."""
    dtype, ceiling = narrowest(instance, makespan)
    shapes = [(instance.machines, LANES)] * 2 + [LANES] * 2
    later, earlier = (Batch(*(aligned_zeros(shape, dtype) for shape in shapes)) for _ in range(2))
    moves = Neighbours(later, earlier, aligned_copy(np.eye(LANES, dtype=np.int64) - 1, dtype))
    return MakespanEvaluator(*grouped_heads(instance, dtype), None, moves, None, LANES, ceiling)


@implements(best_move, Neighbours, field="moves")
def _best_move(
    evaluator: MakespanEvaluator, order: Array, first: int, count: int, cost: int, stream: Array
) -> Move:
    """Leaving a job where it stands does not count, so that sideways moves get their turn."""
    moves: Neighbours = evaluator.moves  # type: ignore[assignment]
    try_moves(evaluator.forward, evaluator.backward, moves, order, first, count)
    source, target, best = first, first, NO_LIMIT
    # Starting anywhere makes ties fall at random, so sideways moves do not cycle.
    choice = below(stream, 2 * count)
    for _ in range(2 * count):
        choice = choice + 1 if choice + 1 < 2 * count else 0
        lane = choice >> 1
        if choice & 1:
            makespan, to = (
                np.int64(moves.later.makespans[lane]),
                np.int64(moves.later.targets[lane]),
            )
        else:
            makespan = np.int64(moves.earlier.makespans[LANES - 1 - lane])
            to = len(order) - 1 - np.int64(moves.earlier.targets[LANES - 1 - lane])
        if makespan < best:
            source, target, best = first + lane, int(to), int(makespan)
    return source, target, best, 1


@compiled
def try_moves(
    forward: Heads, backward: Heads, moves: Neighbours, order: Array, first: int, count: int
) -> None:
    """Fill `moves.later` and `moves.earlier`, whose lanes run in opposite directions."""
    jobs, machines = len(order), len(moves.later.heads)
    update_heads(forward, order, jobs, first + count - 1)
    update_heads(backward, order, jobs, jobs - first - 1)
    for lane in range(count):
        work = forward.times[order[first + lane]]
        for machine in range(machines):
            moves.later.moving[machine, lane] = work[machine]
    for machine in range(machines):
        store(
            moves.earlier.moving,
            machine * LANES,
            backwards(load(moves.later.moving, (machines - 1 - machine) * LANES)),
        )
    _sweep(forward, backward, moves.later, moves.without, order, first, count)
    _sweep(
        backward,
        forward,
        moves.earlier,
        moves.without,
        order,
        jobs - first - count,
        count,
    )


@compiled
def _sweep(
    near: Heads, far: Heads, batch: Batch, without: Array, order: Array, first: int, count: int
) -> None:
    """Try each of the batch's jobs at every position further from the near end."""
    jobs, machines = len(order), len(batch.heads)
    # Seen from the back, the lanes without a job come first.
    origin = first if near.direction > 0 else first + count - LANES
    # Until the upper lanes' first job, the lower half of the vector is enough.
    middle = min(max(origin + HALF, first), first + count - 1)
    full, half = load(without, 0), load_half(without, 0)
    for machine in range(machines):
        column = _padding(near) + machine
        store(batch.heads, machine * LANES, splat(half, near.heads[first, column]))
        store(batch.heads, machine * LANES + HALF, splat(half, near.heads[middle, column]))
    store(batch.makespans, 0, splat(full, np.iinfo(without.dtype).max))
    _advance(near, far, batch, without, order, origin, range(first, middle), half)
    _advance(near, far, batch, without, order, origin, range(middle, jobs), full)


@inlined
def _advance(
    near: Heads,
    far: Heads,
    batch: Batch,
    without: Array,
    order: Array,
    origin: int,
    positions: range,
    like: Lanes,
) -> None:
    """Pass the jobs at `positions`. Lane k's own job stands at `origin + k`."""
    jobs, width, padding = len(order), near.times.shape[1], _padding(near)
    best, targets = load_like(batch.makespans, 0, like), load_like(batch.targets, 0, like)
    for position in positions:
        work = job_at(near, order, jobs, position) * width + padding
        tails = (jobs - position) * width - 1 - padding
        lane = position - origin
        if lane < LANES:
            makespans = _step(near, far, batch, work, tails, load_like(without, lane * LANES, like))
            no_move = splat(like, np.iinfo(without.dtype).max)
            makespans = where(lane_numbers(like) < lane, makespans, no_move)
        else:
            makespans = _step(near, far, batch, work, tails, splat(like, -1))
        # Of equally good moves the longest is kept, to cross plateaus quickly.
        targets = where(best < makespans, targets, position)
        best = min(best, makespans)
    store(batch.makespans, 0, best)
    store(batch.targets, 0, targets)


@inlined
def _padding(near: Heads) -> int:
    """How many machines without work come first, seen from this end."""
    return 0 if near.direction > 0 else near.times.shape[1] - near.recurrence.stages


@inlined
def _step(near: Heads, far: Heads, batch: Batch, work: int, tails: int, keep: Lanes) -> Lanes:
    """Add a job to the heads, and return the makespans with each lane's own job right after it.

    `work` and `tails` are the flat offsets of the first machine. A lane takes its own job out by
    masking the times, for a job without work changes no head.
    """
    apart = LANES // len(keep)
    heads, moving = per_lane(batch.heads, 0, apart, keep), per_lane(batch.moving, 0, apart, keep)
    times, tail = broadcast(near.times, work, 1, keep), broadcast(far.heads, tails, -1, keep)
    head = finish = makespan = splat(keep, 0)
    for machine in range(len(batch.heads)):
        head = heads[machine] = max(head, heads[machine]) + (times[machine] & keep)
        finish = max(finish, head) + moving[machine]
        makespan = max(makespan, finish + tail[machine])
    return makespan
