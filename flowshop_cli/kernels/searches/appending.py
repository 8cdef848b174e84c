"""What appending each unscheduled job would do, for the heuristics that build from the start."""

from typing import NamedTuple

from flowshop_cli.kernels.jit import inlined, kernel
from flowshop_cli.kernels.simd.lanes import GROUP, Array, Lanes, load_group, splat, store


class Outlook(NamedTuple):
    """The effect of each unscheduled job, and of an artificial job that follows it.

    The artificial job has the mean times of the other unscheduled jobs.
    """

    waste: Array  # the weighted time in which machines are idle or blocked
    end: Array
    next_waste: Array
    next_end: Array


@kernel
def look_ahead(
    times: Array,
    loads: Array,
    count: int,
    machine_free: Array,
    weights: Array,
    blocking: bool,
    departures: Array,
    found: Outlook,
) -> None:
    """Fills `found`, and `departures` with the time at which each job would leave each machine.

    `times` and `departures` have a row per machine, and their first `count` columns are the
    unscheduled jobs. `machine_free` ends with a zero, and `departures` with a row of zeros, which
    stand for the exit that never blocks.
    """
    machines, width = times.shape
    for first in range(0, count, GROUP):
        end = waste = next_end = next_waste = splat(load_group(times, 0), 0)
        for machine in range(machines):
            work = load_group(times, machine * width + first)
            free = splat(end, machine_free[machine])
            end = _departure(end, free, work, splat(end, machine_free[machine + 1]), blocking)
            waste += (end - free - work) * weights[machine]
            store(departures, machine * width + first, end)
        for machine in range(machines):
            others = splat(end, loads[machine]) - load_group(times, machine * width + first)
            work = others / float(max(count - 1, 1))
            free = load_group(departures, machine * width + first)
            next_free = load_group(departures, (machine + 1) * width + first)
            next_end = _departure(next_end, free, work, next_free, blocking)
            next_waste += (next_end - free - work) * weights[machine]
        store(found.waste, first, waste)
        store(found.end, first, end)
        store(found.next_waste, first, next_waste)
        store(found.next_end, first, next_end)


@inlined
def _departure(ready: Lanes, free: Lanes, work: Lanes, next_free: Lanes, blocking: bool) -> Lanes:
    end = max(ready, free) + work
    return max(end, next_free) if blocking else end
