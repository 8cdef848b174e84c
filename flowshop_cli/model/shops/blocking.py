import numpy as np

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.shop import SequencedJobs, Shop
from flowshop_cli.model.traits import PERMUTATION_SHOP, Trait


class Blocking(Shop):
    name = "blocking"
    summary = "There is no room between machines: a job holds one until it enters the next."
    traits = PERMUTATION_SHOP | Trait.FORWARD_RECURRENCE | Trait.REVERSIBLE
    blocks = True

    def completion(self, jobs: SequencedJobs) -> Integers:
        alone = jobs.times.cumsum(axis=1)
        started, completion = alone - jobs.times, np.empty_like(alone)
        free = np.zeros_like(alone[0])
        for position, release in enumerate(jobs.release):
            ready = np.maximum(free + jobs.setups[position] - started[position], release)
            waited = np.maximum.accumulate(ready)
            completion[position] = alone[position] + waited
            free[:-1], free[-1] = started[position, 1:] + waited[1:], completion[position, -1]
        return completion

    def longest_path(self, instance: Instance) -> int:
        """Along it, position plus machine rises with each operation, and never falls."""
        operations = instance.jobs + instance.machines - 1
        return operations * int(instance.times.max()) + instance.setup_ceiling


SHOP = Blocking()
