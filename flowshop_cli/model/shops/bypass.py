"""The flow shop with missing operations.

The classic recurrence holds among the jobs that visit a machine. For the others,
C(k, i) = C(k, i - 1).
"""

import numpy as np

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.shop import SequencedJobs, Shop
from flowshop_cli.model.shops import classic
from flowshop_cli.model.traits import PERMUTATION_SHOP, Trait


class Bypass(Shop):
    """The shop in which a job skips the machines on which it has no work."""

    name = "bypass"
    summary = "A time of 0 means that the job does not visit that machine, and so may overtake."
    traits = PERMUTATION_SHOP | Trait.FORWARD_RECURRENCE | Trait.REVERSIBLE
    skips_zero_times = True

    def completion(self, jobs: SequencedJobs) -> Integers:
        # This is unrolled as in the classic shop, but only a visitor can make a machine idle.
        visits = self.visits(jobs.times)
        busy = (jobs.times + jobs.setups).cumsum(axis=0)
        start_if_never_idle = busy - jobs.times
        completion = np.empty_like(busy)
        arrival = jobs.release
        for machine in range(busy.shape[1]):
            late_by = np.maximum(arrival - start_if_never_idle[:, machine], 0)
            idle = np.maximum.accumulate(late_by * visits[:, machine])
            arrival = np.where(visits[:, machine], busy[:, machine] + idle, arrival)
            completion[:, machine] = arrival
        return completion

    def makespan_ceiling(self, instance: Instance) -> int:
        return classic.SHOP.makespan_ceiling(instance)


SHOP = Bypass()
