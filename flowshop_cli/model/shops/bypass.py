import numpy as np

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.shop import SequencedJobs, Shop
from flowshop_cli.model.shops import classic
from flowshop_cli.model.traits import PERMUTATION_SHOP, Trait


class Bypass(Shop):
    name = "bypass"
    summary = "A time of 0 means that the job does not visit that machine, and so may overtake."
    traits = PERMUTATION_SHOP | Trait.FORWARD_RECURRENCE | Trait.REVERSIBLE
    skips_zero_times = True

    def completion(self, jobs: SequencedJobs) -> Integers:
        """The classic recurrence, among each machine's visitors."""
        busy, visits = (jobs.times + jobs.setups).cumsum(axis=0), self.visits(jobs.times)
        started, ready, completion = busy - jobs.times, jobs.release, np.empty_like(busy)
        for machine in range(busy.shape[1]):
            waited = np.maximum.accumulate(
                np.maximum(ready - started[:, machine], 0) * visits[:, machine]
            )
            ready = np.where(visits[:, machine], busy[:, machine] + waited, ready)
            completion[:, machine] = ready
        return completion

    def longest_path(self, instance: Instance) -> int:
        return classic.SHOP.longest_path(instance)


SHOP = Bypass()
