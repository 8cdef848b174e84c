"""Bounds that follow from the instance alone.

Those here need only that a job keeps the order of its operations, and that a machine does one at
a time. So they hold in every shop, which may add its own.
"""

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
        for criterion, coefficient in objective.rates(instance).items()
    )


def makespan_bound(instance: Instance) -> int:
    """Taillard's, that of two machines, and the shop's own."""
    alone, visit_all = _completion_alone(instance), instance.visits.all(axis=1)
    pairs = 0
    if visit_all.any():
        pairs = pair_bound(instance.times[visit_all], *_least_around(instance, alone))
    return max(taillard_bound(instance), pairs, instance.kind.makespan_bound(instance))


def taillard_bound(instance: Instance) -> int:
    """The longest job, or a machine's load with the least time around it (Taillard 1993)."""
    alone = _completion_alone(instance)
    before, after = _least_around(instance, alone)
    load = instance.times.sum(axis=0) + _least_setups(instance)
    return int(max((before + load + after).max(), alone[:, -1].max()))


def makespan_ceiling(instance: Instance) -> int:
    """No order of any of the jobs takes longer."""
    path = instance.kind.longest_path(instance) + int(instance.release_dates.max())
    return min(path, instance.horizon)


def cost_ceiling(instance: Instance, objective: Objective) -> int:
    """No order of any of the jobs costs more, and no date or rate in its cost is larger."""
    latest = max(makespan_ceiling(instance), 1)
    if instance.due is not None and objective.needs_due_dates:
        latest = max(latest, int(instance.due.max()))
    return max(
        latest,
        sum(
            rate
            * max(total_weight(name, instance), 1)
            * (latest, instance.scale)[name == "late-jobs"]
            for name, rate in objective.rates(instance).items()
        ),
    )


def _criterion_bound(criterion: str, instance: Instance) -> int:
    if criterion == "makespan":
        return makespan_bound(instance)
    if criterion.endswith("earliness"):
        return 0
    alone = _completion_alone(instance)
    unhindered = measure(criterion, instance, list(range(instance.jobs)), alone[:, -1])
    if criterion == "flowtime":
        return max(unhindered, _shortest_first_flowtime(instance, alone))
    if criterion == "max-tardiness":
        return max(unhindered, _earliest_due_first_lateness(instance, alone))
    return unhindered


def _completion_alone(instance: Instance) -> Integers:
    """When each job would leave each machine if it had the shop to itself."""
    return np.asarray(instance.times.cumsum(axis=1) + instance.release_dates[:, None])


def _least_around(instance: Instance, alone: Integers) -> tuple[Integers, Integers]:
    """Per machine, the least time before its first operation and after its last."""
    visits = instance.visits
    before, after = (
        times.min(axis=0, where=visits, initial=instance.horizon) * visits.any(axis=0)
        for times in (alone - instance.times, alone[:, -1:] - alone)
    )
    if instance.ready is not None:
        before = np.maximum(before, instance.ready * visits.any(axis=0))
    return before, after


def _least_setups(instance: Instance) -> Integers | int:
    """Per machine, the shortest setup into every visitor but one: the first needs none."""
    if instance.setups is None:
        return 0
    visits = instance.visits.T
    others = ~np.eye(instance.jobs, dtype=bool) & visits[:, :, None]
    incoming = instance.setups.min(axis=1, where=others, initial=instance.horizon) * visits
    total: Integers = incoming.sum(axis=1) - incoming.max(axis=1)
    return total


def _shortest_first_flowtime(instance: Instance, alone: Integers) -> int:
    """On any one machine, nothing finishes its visitors sooner than shortest first."""
    visits, (before, _) = instance.visits, _least_around(instance, alone)
    # The others sort first, with their time of 0.
    leaving = before * np.sort(visits, axis=0) + np.sort(instance.times, axis=0).cumsum(axis=0)
    ends = leaving + alone[:, -1:] - alone * visits
    return max(map(exact_sum, ends.T)) - exact_sum(instance.release_dates)


def _earliest_due_first_lateness(instance: Instance, alone: Integers) -> int:
    """On any one machine, the rule of Jackson (1955), with the time to come off each due date."""
    assert instance.due is not None
    due = instance.due[:, None] - (alone[:, -1:] - alone)
    order = due.argsort(axis=0), np.arange(instance.machines)
    leaving = _least_around(instance, alone)[0] + instance.times[order].cumsum(axis=0)
    return int((leaving - due[order]).max(where=instance.visits[order], initial=0))
