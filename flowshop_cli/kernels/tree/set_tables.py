"""What bounds need to know of each set of jobs. A row's number has the set as its bits."""

import numpy as np

from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.model.instance import Instance


def work_ahead(instance: Instance) -> Array:
    """By set and machine: its load, and the least time that a visitor needs after it."""
    times = instance.times
    tails = times[:, ::-1].cumsum(axis=1)[:, ::-1] - times
    tails = np.where(instance.visits, tails, unvisited := instance.horizon + 1)
    loads = np.zeros((2**instance.jobs, instance.machines), np.int64)
    least = loads + unvisited
    for job in range(instance.jobs):
        without, having = slice(2**job), slice(2**job, 2 ** (job + 1))
        loads[having] = loads[without] + times[job]
        least[having] = np.minimum(least[without], tails[job])
    ahead: Array = loads + least * (least < unvisited)
    return ahead


def lag_ranges(instance: Instance) -> Array:
    """By set, the least and the greatest lag of each machine behind the one before it.

    Johnson's rule gives the least, and its reverse the greatest.
    """
    sets, times = np.arange(2**instance.jobs), instance.times.T
    lags = np.zeros((instance.machines, 2, len(sets)), np.int64)
    for (least, most), first, second in zip(lags[1:], times, times[1:], strict=False):
        johnson = np.lexsort((np.where(first <= second, first, -second), first > second))
        for lag, backwards in (least, johnson[::-1]), (most, johnson):
            for job in backwards:
                np.copyto(
                    lag, first[job] + np.maximum(lag - second[job], 0), where=sets >> job & 1 > 0
                )
    return np.ascontiguousarray(lags.T)
