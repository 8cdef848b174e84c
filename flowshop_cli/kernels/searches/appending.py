"""What appending each free job would do, for the rules that build an order from the front."""

from typing import NamedTuple

from flowshop_cli.kernels.jit import inlined, kernel
from flowshop_cli.kernels.simd.lanes import GROUP, Array, Lanes, load_group, splat, store


class Outlook(NamedTuple):
    """For each free job, and for a job with the mean times of the others that follows it."""

    waste: Array  # the weighted time in which machines are idle or blocked
    end: Array
    next_waste: Array
    next_end: Array


@kernel
def look_ahead(
    times: Array,
    loads: Array,
    count: int,
    forward: Array,
    weights: Array,
    blocking: bool,
    fronts: Array,
    found: Outlook,
) -> None:
    """`times` and `fronts` have a row per machine, and the first `count` columns are the free jobs.

    `front` ends with a zero, and `fronts` with a row of them.
    """
    machines, width = times.shape
    for first in range(0, count, GROUP):
        end = waste = next_end = next_waste = splat(load_group(times, 0), 0)
        for machine in range(machines):
            work, free = load_group(times, machine * width + first), splat(end, forward[machine])
            end = _leaves(end, free, work, splat(end, forward[machine + 1]), blocking)
            waste += (end - free - work) * weights[machine]
            store(fronts, machine * width + first, end)
        for machine in range(machines):
            others = splat(end, loads[machine]) - load_group(times, machine * width + first)
            work, free = (
                others / float(max(count - 1, 1)),
                load_group(fronts, machine * width + first),
            )
            ahead = load_group(fronts, (machine + 1) * width + first)
            next_end = _leaves(next_end, free, work, ahead, blocking)
            next_waste += (next_end - free - work) * weights[machine]
        store(found.waste, first, waste)
        store(found.end, first, end)
        store(found.next_waste, first, next_waste)
        store(found.next_end, first, next_end)


@inlined
def _leaves(ready: Lanes, free: Lanes, work: Lanes, next_free: Lanes, blocking: bool) -> Lanes:
    end = max(ready, free) + work
    return max(end, next_free) if blocking else end
