"""What the exhaustive search's bounds need to know of each set of jobs.

A set is an integer with a bit for each job, and is the number of its row in these tables.
"""

import numpy as np

from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.model.instance import Instance

LEAST, GREATEST = range(2)


def work_ahead(instance: Instance) -> Array:
    """Returns, by set and machine, its load plus the least time that a job needs after it."""
    times = instance.times
    unvisited = instance.horizon + 1
    tails = times[:, ::-1].cumsum(axis=1)[:, ::-1] - times
    tails = np.where(instance.visits, tails, unvisited)
    loads = np.zeros((2**instance.jobs, instance.machines), np.int64)
    least_tails = np.full_like(loads, unvisited)
    for job in range(instance.jobs):
        without_job = slice(2**job)
        with_job = slice(2**job, 2 ** (job + 1))
        loads[with_job] = loads[without_job] + times[job]
        least_tails[with_job] = np.minimum(least_tails[without_job], tails[job])
    ahead: Array = loads + np.where(least_tails < unvisited, least_tails, 0)
    return ahead


def lag_ranges(instance: Instance) -> Array:
    """Returns, by set, the LEAST and the GREATEST lag of each machine behind the one before it.

    The lag is how much later a machine must start so as to work through the set without a gap.
    Johnson's sequence gives the least, and its reverse the greatest.
    """
    sets = np.arange(2**instance.jobs)
    lags = np.zeros((instance.machines, 2, len(sets)), np.int64)
    for machine in range(1, instance.machines):
        first = instance.times[:, machine - 1]
        second = instance.times[:, machine]
        johnson = np.lexsort((np.where(first <= second, first, -second), first > second))
        for extreme, sequence in (LEAST, johnson), (GREATEST, johnson[::-1]):
            lag = lags[machine, extreme]
            for job in sequence[::-1]:
                has_job = (sets >> job & 1) == 1
                np.copyto(lag, first[job] + np.maximum(lag - second[job], 0), where=has_job)
    return np.ascontiguousarray(lags.T)
