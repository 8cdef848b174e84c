"""Bounds that follow from the instance alone."""

import numpy as np

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers, exact_sum
from flowshop_cli.model.objective import Objective, total_weight
from flowshop_cli.model.pair_bound import pair_bound
from flowshop_cli.model.schedule import measure


def lower_bound(instance: Instance, objective: Objective) -> int:
    """A cost that no sequence can beat: the weighted sum of each criterion's own bound."""
    return sum(
        coefficient * _criterion_bound(criterion, instance)
        for criterion, coefficient in objective.coefficients.items()
    )


def makespan_bound(instance: Instance) -> int:
    """The best of one job, one machine with the least time around it (Taillard 1993), and two."""
    alone = _completion_alone(instance)
    before = (alone - instance.times).min(axis=0)
    after = (alone[:, -1:] - alone).min(axis=0)
    load = instance.times.sum(axis=0) + _least_setups(instance)
    pairs = pair_bound(instance.times, before, after)
    return int(max((before + load + after).max(), alone[:, -1].max(), pairs))


def makespan_ceiling(instance: Instance) -> int:
    """No order of any of the jobs takes longer: a path enters each job and each machine once."""
    path = exact_sum(instance.times.max(axis=1)) + exact_sum(instance.times.max(axis=0))
    setups = 0 if instance.setups is None else exact_sum(instance.setups.max(axis=(0, 1)))
    release = 0 if instance.release is None else int(instance.release.max())
    return min(path + setups + release, instance.horizon)


def cost_ceiling(instance: Instance, objective: Objective) -> int:
    """No order of any of the jobs costs more, and no date or rate in its cost is larger."""
    latest = max(makespan_ceiling(instance), 1)
    if instance.due is not None and objective.needs_due_dates:
        latest = max(latest, int(instance.due.max()))
    coefficients = objective.coefficients.items()
    return latest * sum(rate * max(total_weight(name, instance), 1) for name, rate in coefficients)


def _criterion_bound(criterion: str, instance: Instance) -> int:
    if criterion == "makespan":
        return makespan_bound(instance)
    if criterion.endswith("earliness"):
        return 0
    alone = _completion_alone(instance)
    unhindered = measure(criterion, instance, list(range(instance.jobs)), alone[:, -1])
    if criterion == "flowtime":
        return max(unhindered, _shortest_first_flowtime(instance, alone))
    return unhindered


def _completion_alone(instance: Instance) -> Integers:
    """When each job would leave each machine if it had the shop to itself."""
    completion = instance.times.cumsum(axis=1)
    return completion if instance.release is None else completion + instance.release[:, None]


def _least_setups(instance: Instance) -> Integers | int:
    """Per machine, the shortest setup into every job but one: the first needs none."""
    if instance.setups is None:
        return 0
    others = ~np.eye(instance.jobs, dtype=bool)
    incoming = instance.setups.min(axis=1, where=others, initial=instance.horizon)
    total: Integers = incoming.sum(axis=1) - incoming.max(axis=1)
    return total


def _shortest_first_flowtime(instance: Instance, alone: Integers) -> int:
    """On any one machine, nothing finishes the jobs sooner than shortest first."""
    before = (alone - instance.times).min(axis=0)
    leaving = before + np.sort(instance.times, axis=0).cumsum(axis=0)
    ends = leaving + alone[:, -1:] - alone
    released = 0 if instance.release is None else exact_sum(instance.release)
    return max(map(exact_sum, ends.T)) - released
