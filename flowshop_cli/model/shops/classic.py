"""The classic permutation flow shop.

C(k, i) = max(C(k - 1, i) + s(k, i), C(k, i - 1)) + p(k, i)
"""

import numpy as np

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers, exact_sum
from flowshop_cli.model.shop import CLASSIC, SequencedJobs, Shop
from flowshop_cli.model.traits import PERMUTATION_SHOP, Trait


class Classic(Shop):
    """The shop in which jobs wait between machines for as long as they must."""

    name = CLASSIC
    summary = "There is unlimited room between machines."
    traits = PERMUTATION_SHOP | Trait.FORWARD_RECURRENCE | Trait.REVERSIBLE

    def completion(self, jobs: SequencedJobs) -> Integers:
        # Unrolled over the positions, an end is the machine's busy time so far plus its idle time
        # so far. The idle time is a running maximum, which NumPy computes without a Python loop.
        busy = (jobs.times + jobs.setups).cumsum(axis=0)
        start_if_never_idle = busy - jobs.times
        completion = np.empty_like(busy)
        arrival = jobs.release
        for machine in range(busy.shape[1]):
            idle = np.maximum.accumulate(np.maximum(arrival - start_if_never_idle[:, machine], 0))
            arrival = busy[:, machine] + idle
            completion[:, machine] = arrival
        return completion

    def makespan_ceiling(self, instance: Instance) -> int:
        # Each operation on a critical path is the first there of its job or of its machine.
        work = exact_sum(instance.times.max(axis=1)) + exact_sum(instance.times.max(axis=0))
        path = int(instance.release_dates.max()) + work + instance.setup_ceiling
        return min(path, instance.horizon)


SHOP = Classic()
