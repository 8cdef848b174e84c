"""The plain makespan shop, and inserting one job into it."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.heads import End, both_ends, mirrored, update_heads
from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.lanes import LANES, Array, aligned_zeros
from flowshop_cli.kernels.shop import LAST, LEAST_IDLE, best_insertion, cost_of, implements

WIDTHS = (np.uint16, np.uint32, np.int64)


class Batch(NamedTuple):
    """One end's buffers for moving a job in each lane."""

    moving: Array  # per machine, the times of the lanes' jobs
    heads: Array  # per machine, the heads without each lane's job
    makespans: Array  # each lane's best move away from this end
    targets: Array  # and its position, counted from this end


class MakespanShop(NamedTuple):
    front: End
    back: End
    later: Batch
    earlier: Batch
    batch: int
    ceiling: int


def makespan_shop(times: Array, makespan: int) -> MakespanShop:
    """A shop in the narrowest integers that hold an order of this makespan.

    No value in an insertion exceeds the makespan plus the job's total time. A bound from the
    data alone would be far higher and rule out 16 bits on large instances.
    """
    jobs, machines = times.shape
    longest_job = int(times.sum(axis=1).max())
    for dtype in WIDTHS:
        # The largest value stays free to mean "no move".
        ceiling = int(np.iinfo(dtype).max) - 1 - longest_job
        if makespan <= ceiling and jobs <= np.iinfo(dtype).max:
            break
    later, earlier = (
        Batch(*(aligned_zeros(rows * LANES, dtype) for rows in (machines, machines, 1, 1)))
        for _ in range(2)
    )
    return MakespanShop(*both_ends(times, dtype), later, earlier, LANES, ceiling)


@implements(cost_of, MakespanShop)
def _makespan(shop: MakespanShop, order: Array, length: int) -> np.int64:
    update_heads(shop.front, order, length, length)
    return np.int64(shop.front.heads[length, -1])


@implements(best_insertion, MakespanShop)
def _best_insertion(
    shop: MakespanShop, order: Array, length: int, tie: int, limit: int
) -> tuple[int, int]:
    update_heads(shop.front, order, length, length)
    update_heads(shop.back, order, length, length)
    work = shop.front.times[order[length]]
    best, least_idle = -1, 0
    for position in range(length + 1):
        heads, tails = shop.front.heads[position], shop.back.heads[length - position]
        makespan = _makespan_between(heads, work, tails, limit)
        if makespan > limit:
            continue
        idle = _added_idle(shop.front, work, position, length) if tie == LEAST_IDLE else 0
        if best < 0 or makespan < limit or tie == LAST or idle < least_idle:
            best, limit, least_idle = position, makespan, idle
    return best, limit


@inlined
def _makespan_between(heads: Array, work: Array, tails: Array, limit: int) -> int:
    """The makespan with a job between these heads and tails, or any value above `limit`."""
    finish = makespan = np.int64(0)
    for machine in range(len(work)):
        finish = max(finish, np.int64(heads[machine])) + np.int64(work[machine])
        makespan = max(makespan, finish + mirrored(tails, machine))
        if makespan > limit:
            break
    return int(makespan)


@compiled
def _added_idle(front: End, work: Array, position: int, length: int) -> int:
    """Fernandez-Viagas and Framinan's (2014) estimate of the idle time that an insertion adds.

    It is how much later the next job leaves the machines; at the end, how much later they fall
    free. The job's own time, the same at every position, is taken off.
    """
    has_next = position < length
    before, old = front.heads[position], front.heads[position + has_next]
    next_work = front.times[front.jobs[position]]
    finish = next_finish = idle = np.int64(0)
    for machine in range(len(work)):
        finish = max(finish, np.int64(before[machine])) + np.int64(work[machine])
        next_finish = max(next_finish, finish) + np.int64(next_work[machine]) * has_next
        idle += next_finish - np.int64(old[machine]) - np.int64(work[machine])
    return int(idle)
