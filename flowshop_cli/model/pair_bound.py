"""The two-machine bound of Lageweg, Lenstra and Rinnooy Kan (1978).

Keep two machines, and let those between them only delay each job. Johnson's rule on the times
with that delay added solves this exactly (Mitten 1959).
"""

import math

import numpy as np

from flowshop_cli.model.numbers import MAX_TOTAL, Integers

# Jobs times pairs of machines: about a millisecond.
_MOST_CELLS = 20_000


def pair_bound(times: Integers, heads: Integers, tails: Integers) -> int:
    """Returns the best bound of any pair of machines, or of the busiest if all would take too long.

    `heads` and `tails` have the least time that passes before and after each machine's work.
    """
    busiest_first = np.argsort(-(heads + times.sum(axis=0) + tails), kind="stable")
    most_machines = max(math.isqrt(2 * _MOST_CELLS // len(times)), 2)
    machines = np.sort(busiest_first[:most_machines])
    earlier, later = (machines[index] for index in np.triu_indices(len(machines), 1))
    work_after = times.T.cumsum(axis=0)
    first = times.T[earlier]
    second = times.T[later]
    delay = work_after[later] - second - work_after[earlier]
    makespans = two_machine_makespans(first, second, delay)
    return int((heads[earlier] + makespans + tails[later]).max(initial=0))


def two_machine_makespans(first: Integers, second: Integers, delay: Integers) -> Integers:
    """Returns the least makespan of several two-machine shops, each of which is a row."""
    # Johnson's rule as one key: the jobs that are shorter on the first machine go first.
    keys = np.where(first <= second, first + delay, 3 * MAX_TOTAL - second - delay)
    order = np.arange(len(keys))[:, None], keys.argsort(axis=1)
    paths = first[order].cumsum(axis=1) + delay[order]
    paths += second[order][:, ::-1].cumsum(axis=1)[:, ::-1]
    makespans: Integers = paths.max(axis=1)
    return makespans
