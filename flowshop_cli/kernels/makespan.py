"""The plain makespan shop, and inserting one job into it."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.heads import End, both_ends, pass_group, update_heads
from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.lanes import (
    GROUP,
    LANES,
    Array,
    add,
    aligned_copy,
    aligned_zeros,
    backwards,
    item,
    largest,
    load_group,
    maximum,
    splat,
)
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
    without: Array  # row k masks out lane k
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
        Batch(*(aligned_zeros(shape, dtype) for shape in [(machines, LANES)] * 2 + [LANES] * 2))
        for _ in range(2)
    )
    without = aligned_copy(np.eye(LANES, dtype=np.int64) - 1, dtype)
    return MakespanShop(*both_ends(times, dtype), later, earlier, without, LANES, ceiling)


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
    job, best, least_idle = order[length], -1, 0
    for position in range(length + 1):
        makespan = _makespan_with(shop, job, position, length - position)
        if makespan > limit:
            continue
        idle = _added_idle(shop, job, position, length) if tie == LEAST_IDLE else 0
        if best < 0 or makespan < limit or tie == LAST or idle < least_idle:
            best, limit, least_idle = position, makespan, idle
    return best, limit


@inlined
def _makespan_with(shop: MakespanShop, job: int, before: int, after: int) -> int:
    """The makespan when a job has that many others before it and after it."""
    width = shop.front.times.shape[1]
    waited = paths = splat(load_group(shop.front.heads, 0), 0)
    for group in range(width // GROUP):
        machine = group * GROUP
        free = load_group(shop.front.heads, before * width + machine)
        finish, waited = pass_group(shop.front, job * width + machine, free, waited)
        tails = backwards(load_group(shop.back.heads, (after + 1) * width - GROUP - machine))
        paths = maximum(paths, add(finish, tails))
    makespan: int = largest(paths)
    return makespan


@compiled
def _added_idle(shop: MakespanShop, job: int, position: int, length: int) -> int:
    """Fernandez-Viagas and Framinan's (2014) estimate of the idle time that an insertion adds.

    It is how much later the next job leaves the machines; at the end, how much later they fall
    free. The job's own time, the same at every position, is taken off.
    """
    front, width, has_next = shop.front, shop.front.times.shape[1], position < length
    next_job = front.jobs[position + 1]
    finish = next_finish = idle = 0
    for machine in range(len(shop.later.heads)):
        work = item(front.times, job * width + machine)
        next_work = item(front.times, next_job * width + machine) * has_next
        finish = max(finish, item(front.heads, position * width + machine)) + work
        next_finish = max(next_finish, finish) + next_work
        idle += next_finish - item(front.heads, (position + has_next) * width + machine) - work
    return idle
