"""Lower bounds that follow from the instance alone, each with the traits that it needs."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers, exact_sum
from flowshop_cli.model.pair_bound import pair_bound
from flowshop_cli.model.traits import PERMUTATION_SHOP, Trait


class LowerBound(NamedTuple):
    """A bound on one criterion, which holds only in the shops that have the traits it `needs`."""

    compute: Callable[[Instance], int]
    needs: Trait


def makespan_bound(instance: Instance) -> int:
    """Returns the best of Taillard's bound, the two-machine bound and the shop's own."""
    best = max(taillard_bound(instance), instance.shop_model.makespan_bound(instance))
    visits_all = instance.visits.all(axis=1)
    if visits_all.any():
        heads, tails = _least_heads_and_tails(instance)
        best = max(best, pair_bound(instance.times[visits_all], heads, tails))
    return best


def taillard_bound(instance: Instance) -> int:
    """Returns the longest job, or a machine's load with its least head and tail (Taillard 1993)."""
    heads, tails = _least_heads_and_tails(instance)
    loads = instance.times.sum(axis=0) + _least_setups(instance)
    return int(max((heads + loads + tails).max(), completion_alone(instance)[:, -1].max()))


def shortest_first_bound(instance: Instance) -> int:
    """Returns a bound on the flowtime: no machine completes its jobs sooner than shortest first."""
    visits = instance.visits
    alone = completion_alone(instance)
    heads, _ = _least_heads_and_tails(instance)
    # The jobs that skip a machine sort first there, with their time of 0.
    leaving = heads * np.sort(visits, axis=0) + np.sort(instance.times, axis=0).cumsum(axis=0)
    completion = leaving + alone[:, -1:] - alone * visits
    return max(map(exact_sum, completion.T)) - exact_sum(instance.release_dates)


def earliest_due_date_bound(instance: Instance) -> int:
    """Returns a bound on the maximum tardiness, by Jackson's (1955) rule on each machine.

    On a machine, a job is due earlier by the work that it still has to do after it.
    """
    assert instance.due is not None
    alone = completion_alone(instance)
    heads, _ = _least_heads_and_tails(instance)
    due = instance.due[:, None] - (alone[:, -1:] - alone)
    by_due_date = due.argsort(axis=0), np.arange(instance.machines)
    leaving = heads + instance.times[by_due_date].cumsum(axis=0)
    return int((leaving - due[by_due_date]).max(where=instance.visits[by_due_date], initial=0))


_SINGLE_MACHINE = Trait.FIXED_TIMES | Trait.ONE_MACHINE_PER_STAGE

MAKESPAN_BOUND = LowerBound(makespan_bound, needs=PERMUTATION_SHOP)
FLOWTIME_BOUND = LowerBound(shortest_first_bound, needs=_SINGLE_MACHINE)
MAX_TARDINESS_BOUND = LowerBound(earliest_due_date_bound, needs=_SINGLE_MACHINE)


def makespan_ceiling(instance: Instance) -> int:
    """Returns a time that no sequence of any of the jobs exceeds."""
    return instance.shop_model.makespan_ceiling(instance)


def completion_alone(instance: Instance) -> Integers:
    """Returns when each job would end on each machine if it had the shop to itself."""
    return np.asarray(instance.times.cumsum(axis=1) + instance.release_dates[:, None])


def _least_heads_and_tails(instance: Instance) -> tuple[Integers, Integers]:
    """Returns the least time before each machine's first operation, and that after its last."""
    visits = instance.visits
    is_used = visits.any(axis=0)
    alone = completion_alone(instance)
    heads = (alone - instance.times).min(axis=0, where=visits, initial=instance.horizon)
    tails = (alone[:, -1:] - alone).min(axis=0, where=visits, initial=instance.horizon)
    if instance.ready is not None:
        heads = np.maximum(heads, instance.ready)
    return np.where(is_used, heads, 0), np.where(is_used, tails, 0)


def _least_setups(instance: Instance) -> Integers | int:
    """Returns each machine's sum of the shortest setups into its jobs. Its first job needs none."""
    if instance.setups is None:
        return 0
    visits = instance.visits.T
    predecessors = ~np.eye(instance.jobs, dtype=bool) & visits[:, :, None]
    incoming = instance.setups.min(axis=1, where=predecessors, initial=instance.horizon) * visits
    total: Integers = incoming.sum(axis=1) - incoming.max(axis=1)
    return total
