"""Every relocation of up to 32 neighbouring jobs, one job in each lane.

When a job moves later, the tails behind its new place are those of the unchanged order, the same
in all lanes. Only the heads differ, and one row of them is enough. Moving earlier is the mirror
image. So the lanes touch a few kilobytes, however many jobs there are.
"""

from typing import Any

import numpy as np

from flowshop_cli.kernels.heads import End, job_at, mirrored, update_heads
from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.lanes import (
    LANES,
    Array,
    Vector,
    add,
    lane_numbers,
    load,
    masked,
    maximum,
    splat,
    store,
    where_equal,
    where_less,
)
from flowshop_cli.kernels.makespan import Batch, MakespanShop
from flowshop_cli.kernels.rng import below
from flowshop_cli.kernels.shop import NO_LIMIT, best_move, implements


@implements(best_move, MakespanShop)
def _best_move(
    shop: MakespanShop, order: Array, first: int, count: int, stream: Array
) -> tuple[int, int, int]:
    try_moves(shop, order, first, count)
    source, target, best = first, first, NO_LIMIT
    # Starting anywhere makes ties fall at random, so sideways moves do not cycle.
    choice = below(stream, 2 * count)
    for _ in range(2 * count):
        choice = choice + 1 if choice + 1 < 2 * count else 0
        lane = choice >> 1
        if choice & 1:
            makespan, to = np.int64(shop.later.makespans[lane]), np.int64(shop.later.targets[lane])
        else:
            makespan = np.int64(shop.earlier.makespans[count - 1 - lane])
            to = len(order) - 1 - np.int64(shop.earlier.targets[count - 1 - lane])
        if makespan < best:
            source, target, best = first + lane, int(to), int(makespan)
    return source, target, best


@compiled
def try_moves(shop: MakespanShop, order: Array, first: int, count: int) -> None:
    """Fill `shop.later` and `shop.earlier`, whose lanes are counted from their own ends."""
    jobs, machines = shop.front.times.shape
    update_heads(shop.front, order, jobs, first + count - 1)
    update_heads(shop.back, order, jobs, jobs - first - 1)
    for lane in range(count):
        work = shop.front.times[order[first + lane]]
        for machine in range(machines):
            cell = machine * LANES + lane
            shop.later.moving[np.uintp(cell)] = work[machine]
            shop.earlier.moving[np.uintp((machines - 1) * LANES + count - 1 - cell)] = work[machine]
    _sweep(shop.front, shop.back, shop.later, order, first, count)
    _sweep(shop.back, shop.front, shop.earlier, order, jobs - first - count, count)


@compiled
def _sweep(near: End, far: End, batch: Batch, order: Array, first: int, count: int) -> None:
    """Lane k tries the job at `first + k` at every position further from the near end."""
    jobs, machines = near.times.shape
    for machine in range(machines):
        store(batch.heads, machine * LANES, splat(batch.heads, near.heads[first, machine]))
    lanes = lane_numbers(batch.heads)
    best = no_move = splat(lanes, np.iinfo(batch.heads.dtype).max)
    targets = splat(lanes, 0)
    for position in range(first, jobs):
        work, tails = (
            near.times[job_at(near, order, jobs, position)],
            far.heads[jobs - 1 - position],
        )
        if position < first + count:
            here = splat(lanes, position - first)
            keep = where_equal(lanes, here, splat(lanes, 0), splat(lanes, -1))
            makespans = where_less(lanes, here, _step(batch, work, tails, keep), no_move)
        else:
            makespans = _step(batch, work, tails, splat(lanes, -1))
        # Of equally good moves the longest is kept, to cross plateaus quickly.
        targets = where_less(best, makespans, targets, splat(lanes, position))
        best = where_less(best, makespans, best, makespans)
    store(batch.makespans, 0, best)
    store(batch.targets, 0, targets)


@inlined
def _step(batch: Batch, work: Array, tails: Array, keep: Vector) -> Any:
    """Add a job to the heads, and return the makespans with each lane's own job right after it.

    A lane takes its own job out by masking the times, for a job without work changes no head.
    """
    head = finish = makespan = splat(keep, 0)
    for machine in range(len(work)):
        cell = machine * LANES
        head = add(maximum(head, load(batch.heads, cell)), masked(splat(keep, work[machine]), keep))
        store(batch.heads, cell, head)
        finish = add(maximum(finish, head), load(batch.moving, cell))
        makespan = maximum(makespan, add(finish, splat(keep, mirrored(tails, machine))))
    return makespan
