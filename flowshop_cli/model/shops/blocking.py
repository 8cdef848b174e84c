"""The blocking flow shop, in which D(k, i) is the time at which a job departs from a machine.

start(k, i) = max(C(k, i - 1), D(k - 1, i) + s(k, i))
C(k, i) = start(k, i) + p(k, i)
D(k, i) = start(k, i + 1), and C(k, i) on the last machine
"""

import numpy as np

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.shop import SequencedJobs, Shop
from flowshop_cli.model.traits import PERMUTATION_SHOP, Trait


class Blocking(Shop):
    """The shop without buffers."""

    name = "blocking"
    summary = "There is no room between machines: a job holds one until it enters the next."
    traits = PERMUTATION_SHOP | Trait.FORWARD_RECURRENCE | Trait.REVERSIBLE
    blocks = True

    def completion(self, jobs: SequencedJobs) -> Integers:
        # Unrolled over the machines, an end is the job's work so far plus its waiting so far.
        work_after = jobs.times.cumsum(axis=1)
        work_before = work_after - jobs.times
        completion = np.empty_like(work_after)
        machine_free = np.zeros_like(work_after[0])
        for position, release in enumerate(jobs.release):
            machine_ready = machine_free + jobs.setups[position]
            waiting = np.maximum.accumulate(
                np.maximum(machine_ready - work_before[position], release)
            )
            completion[position] = work_after[position] + waiting
            machine_free[:-1] = work_before[position, 1:] + waiting[1:]
            machine_free[-1] = completion[position, -1]
        return completion

    def makespan_ceiling(self, instance: Instance) -> int:
        # Along a critical path, position plus machine rises with each operation.
        work = (instance.jobs + instance.machines - 1) * int(instance.times.max())
        path = int(instance.release_dates.max()) + work + instance.setup_ceiling
        return min(path, instance.horizon)


SHOP = Blocking()
