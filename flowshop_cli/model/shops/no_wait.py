import numpy as np

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.shop import SequencedJobs, Shop
from flowshop_cli.model.traits import PERMUTATION_SHOP, Trait

# Jobs squared times machines, for the delays between all pairs in a few hundredths of a second.
_MOST_CELLS_FOR_BOUND = 10_000_000
_EXACT = 2**40  # so that SciPy's floats hold every sum


class NoWait(Shop):
    name = "no-wait"
    summary = "A job's operations follow each other at once, so it starts when they all can."
    traits = PERMUTATION_SHOP | Trait.FORWARD_RECURRENCE | Trait.REVERSIBLE
    follows_at_once = 0, 1

    def completion(self, jobs: SequencedJobs) -> Integers:
        alone = jobs.times.cumsum(axis=1)
        needed = jobs.setups - (alone - jobs.times)
        needed[1:] += alone[:-1]
        offsets = needed.max(axis=1).cumsum(axis=0)
        held = np.maximum.accumulate(np.maximum(jobs.release - offsets, 0))
        completion: Integers = alone + (offsets + held)[:, None]
        return completion

    def makespan_bound(self, instance: Instance) -> int:
        """An order is a tour. Giving each place a successor, in any cycles, costs no more."""
        if instance.jobs * instance.times.size > _MOST_CELLS_FOR_BOUND or instance.horizon > _EXACT:
            return 0
        from scipy.optimize import linear_sum_assignment

        delays = tour_delays(instance)
        chosen = linear_sum_assignment(np.where(np.eye(len(delays)), np.inf, delays))
        return int(delays[chosen].sum() + max(instance.release_dates.min() - delays[0].max(), 0))

    def tour(self, instance: Instance) -> Integers | None:
        return tour_delays(instance) if instance.release is None else None


def tour_delays(instance: Instance) -> Integers:
    """At [a + 1, b + 1], how long after job a job b can start. Place 0 is the start and the end."""
    alone = instance.times.cumsum(axis=1)
    delays = np.zeros((instance.jobs + 1, instance.jobs + 1), np.int64)
    delays[1:, 0] = alone[:, -1]
    delays[0, 1:] = (instance.earliest_starts.T - (alone - instance.times)).max(axis=1)
    for machine, started in enumerate((alone - instance.times).T):
        setups = 0 if instance.setups is None else instance.setups[machine]
        np.maximum(delays[1:, 1:], alone[:, machine, None] + setups - started, out=delays[1:, 1:])
    return delays


SHOP = NoWait()
