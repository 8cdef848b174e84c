"""The no-idle flow shop, in which W(k, i) is machine i's work on the jobs up to position k.

lag(i) = max over k of W(k, i - 1) - W(k - 1, i)
C(k, i) = lag(1) + ... + lag(i) + W(k, i)

A lag is how long after the machine before it a machine starts. For the first machine, the release
dates take the place of W(k, i - 1).
"""

import numpy as np

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.pair_bound import two_machine_makespans
from flowshop_cli.model.shop import SequencedJobs, Shop, Successor
from flowshop_cli.model.traits import PERMUTATION_SHOP, Trait


class NoIdle(Shop):
    """The shop in which a machine starts late enough never to wait for a job."""

    name = "no-idle"
    summary = "A machine that has started works without a gap until its last job."
    traits = PERMUTATION_SHOP | Trait.FORWARD_RECURRENCE
    allows_setups = False
    delays_earlier_jobs = True
    follows_at_once = Successor.ON_MACHINE

    def completion(self, jobs: SequencedJobs) -> Integers:
        busy = jobs.times.cumsum(axis=0)
        arrival = np.concatenate([jobs.release[:, None], busy[:, :-1]], axis=1)
        lags = (arrival - (busy - jobs.times)).max(axis=0)
        completion: Integers = busy + lags.cumsum(axis=0)
        return completion

    def makespan_ceiling(self, instance: Instance) -> int:
        return instance.horizon

    def least_lags(self, instance: Instance) -> Integers:
        # No lag is less than it is under Johnson's rule for its two machines.
        first = instance.times.T[:-1]
        second = instance.times.T[1:]
        makespans = two_machine_makespans(first, second, np.zeros_like(first))
        lags: Integers = makespans - second.sum(axis=1)
        return lags

    def makespan_bound(self, instance: Instance) -> int:
        lags = self.least_lags(instance).sum()
        return int(instance.release_dates.min() + lags + instance.times[:, -1].sum())


SHOP = NoIdle()
