import numpy as np

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.pair_bound import two_machine_makespans
from flowshop_cli.model.shop import SequencedJobs, Shop
from flowshop_cli.model.traits import PERMUTATION_SHOP, Trait


class NoIdle(Shop):
    name = "no-idle"
    summary = "A machine that has started works without a gap until its last job."
    traits = PERMUTATION_SHOP | Trait.FORWARD_RECURRENCE
    allows_setups, delays_earlier_jobs = False, True
    follows_at_once = 1, 0

    def completion(self, jobs: SequencedJobs) -> Integers:
        """Each machine starts a lag after the one before it: the least that leaves it no gap."""
        busy = jobs.times.cumsum(axis=0)
        ready = np.concatenate([jobs.release[:, None], busy[:, :-1]], axis=1)
        completion: Integers = busy + (ready - (busy - jobs.times)).max(axis=0).cumsum(axis=0)
        return completion

    def least_lags(self, instance: Instance) -> Integers:
        """No lag is less than under Johnson's rule for its two machines."""
        first, second = instance.times.T[:-1], instance.times.T[1:]
        lags: Integers = two_machine_makespans(first, second, 0 * first) - second.sum(axis=1)
        return lags

    def makespan_bound(self, instance: Instance) -> int:
        lags = self.least_lags(instance).sum()
        return int(instance.release_dates.min() + lags + instance.times[:, -1].sum())


SHOP = NoIdle()
