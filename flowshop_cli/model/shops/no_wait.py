"""The no-wait flow shop, in which W(k, i) is a job's work on the machines up to i.

start(k) = the release date or, if that is later, max over i of C(k - 1, i) + s(k, i) - W(k, i - 1)
C(k, i) = start(k) + W(k, i)
"""

import numpy as np

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.shop import SequencedJobs, Shop, Successor
from flowshop_cli.model.traits import PERMUTATION_SHOP, Trait

# Jobs squared times machines, for the delays between all pairs in a few hundredths of a second.
_MOST_CELLS_FOR_BOUND = 10_000_000
# SciPy's floats hold every sum of delays up to this horizon exactly.
_LONGEST_HORIZON_FOR_BOUND = 2**40


class NoWait(Shop):
    """The shop in which a job starts late enough never to wait for a machine."""

    name = "no-wait"
    summary = "A job's operations follow each other at once, so it starts when they all can."
    traits = PERMUTATION_SHOP | Trait.FORWARD_RECURRENCE | Trait.REVERSIBLE
    follows_at_once = Successor.OF_JOB

    def completion(self, jobs: SequencedJobs) -> Integers:
        work_after = jobs.times.cumsum(axis=1)
        # How long after the job before it each machine allows a job to start.
        delays = jobs.setups - (work_after - jobs.times)
        delays[1:] += work_after[:-1]
        start_if_all_released = delays.max(axis=1).cumsum(axis=0)
        held_back = np.maximum.accumulate(np.maximum(jobs.release - start_if_all_released, 0))
        completion: Integers = work_after + (start_if_all_released + held_back)[:, None]
        return completion

    def makespan_ceiling(self, instance: Instance) -> int:
        return instance.horizon

    def makespan_bound(self, instance: Instance) -> int:
        """Returns the assignment bound: a sequence is a tour, and subtours can only cost less."""
        if instance.jobs * instance.times.size > _MOST_CELLS_FOR_BOUND:
            return 0
        if instance.horizon > _LONGEST_HORIZON_FOR_BOUND:
            return 0
        from scipy.optimize import linear_sum_assignment

        delays = tour_delays(instance)
        chosen = linear_sum_assignment(np.where(np.eye(len(delays)), np.inf, delays))
        return int(delays[chosen].sum() + max(instance.release_dates.min() - delays[0].max(), 0))

    def tour(self, instance: Instance) -> Integers | None:
        return tour_delays(instance) if instance.release is None else None


def tour_delays(instance: Instance) -> Integers:
    """Returns, at [a + 1, b + 1], how long after the start of job a job b can start.

    Row 0 stands for the start of the schedule, and column 0 for its end.
    """
    work_after = instance.times.cumsum(axis=1)
    work_before = work_after - instance.times
    delays = np.zeros((instance.jobs + 1, instance.jobs + 1), np.int64)
    delays[1:, 0] = work_after[:, -1]
    delays[0, 1:] = (instance.earliest_starts.T - work_before).max(axis=1)
    between_jobs = delays[1:, 1:]
    for machine in range(instance.machines):
        setups = 0 if instance.setups is None else instance.setups[machine]
        needed = work_after[:, machine, None] + setups - work_before[:, machine]
        np.maximum(between_jobs, needed, out=between_jobs)
    return delays


SHOP = NoWait()
