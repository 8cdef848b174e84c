import numpy as np

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers, exact_sum
from flowshop_cli.model.shop import CLASSIC, SequencedJobs, Shop
from flowshop_cli.model.traits import PERMUTATION_SHOP, Trait


class Classic(Shop):
    name = CLASSIC
    summary = "There is unlimited room between machines."
    traits = PERMUTATION_SHOP | Trait.FORWARD_RECURRENCE | Trait.REVERSIBLE

    def completion(self, jobs: SequencedJobs) -> Integers:
        # C(k) = max(C(k-1) + setup, ready(k)) + time(k), unrolled: the machine's busy time so far
        # plus the longest that it has had to wait.
        busy = (jobs.times + jobs.setups).cumsum(axis=0)
        started, ready, completion = busy - jobs.times, jobs.release, np.empty_like(busy)
        for machine in range(busy.shape[1]):
            waited = np.maximum.accumulate(np.maximum(ready - started[:, machine], 0))
            ready = completion[:, machine] = busy[:, machine] + waited
        return completion

    def longest_path(self, instance: Instance) -> int:
        """It enters each job and each machine once."""
        times = instance.times
        return exact_sum(times.max(axis=1)) + exact_sum(times.max(axis=0)) + instance.setup_ceiling


SHOP = Classic()
