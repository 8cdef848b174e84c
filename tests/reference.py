"""Slow, plain definitions that share no code with the package."""

from collections import defaultdict
from itertools import pairwise, permutations

import numpy as np


def completions(times, order):
    """The completion times of each job of the order, by machine."""
    rows, previous = [], [0] * len(times[0])
    for job in order:
        row = []
        for machine, work in enumerate(times[job]):
            row.append(max(previous[machine], row[-1] if row else 0) + work)
        rows.append(previous := row)
    return rows


def makespan(times, order):
    return completions(times, order)[-1][-1]


def optimum(times, objective="makespan"):
    """Every prefix is extended by every job that it lacks. Nothing is pruned."""
    times = np.array(times, np.int64)
    free, flowtime = np.zeros((times.shape[1], 1), np.int64), np.zeros(1, np.int64)
    lacking = np.ones((1, len(times)), bool)
    while lacking.any():
        prefixes, jobs = lacking.nonzero()
        free, lacking, done = free[:, prefixes], lacking[prefixes], 0
        lacking[np.arange(len(jobs)), jobs] = False
        for machine, work in enumerate(times.T):
            done = free[machine] = np.maximum(free[machine], done) + work[jobs]
        flowtime = flowtime[prefixes] + done
    return int((done if objective == "makespan" else flowtime).min())


def inserted(order, position, job):
    return [*order[:position], job, *order[position:]]


def best_position(times, order, job, rule):
    def delay(position):
        old, new = completions(times, order), completions(times, inserted(order, position, job))
        following = min(position + 1, len(order))
        return sum(new[following]) - sum(old[following - 1]) if order else 0

    costs = [makespan(times, inserted(order, at, job)) for at in range(len(order) + 1)]
    tied = [position for position, cost in enumerate(costs) if cost == min(costs)]
    return min(tied, key=delay) if rule == "idle" else tied[0 if rule == "first" else -1]


def neh(times, rule="first"):
    order = []
    for job in sorted(range(len(times)), key=lambda job: (-sum(times[job]), job)):
        order.insert(best_position(times, order, job, rule), job)
    return order


def value(shop, order, objective):
    """`objective` maps criteria to their weights."""
    done = dict(zip(order, ends(shop, order), strict=True))
    late = {job: max(done[job] - shop["due"][job], 0) for job in order}
    early = {job: max(shop["due"][job] - done[job], 0) for job in order}
    flow = {job: done[job] - shop.get("release", [0] * 999)[job] for job in order}
    criteria = {
        "makespan": max(done.values()),
        "flowtime": sum(flow.values()),
        "weighted-flowtime": sum(shop["weights"][job] * flow[job] for job in order),
        "tardiness": sum(late.values()),
        "late-jobs": sum(map(bool, late.values())),
        "max-tardiness": max(late.values()),
        "earliness": sum(early.values()),
        "weighted-tardiness": sum(shop["weights"][job] * late[job] for job in order),
        "weighted-earliness": sum(shop["earliness_weights"][job] * early[job] for job in order),
    }
    return sum(weight * criteria[name] for name, weight in objective.items())


def least_value(shop, objective):
    return min(value(shop, order, objective) for order in permutations(range(len(shop["times"]))))


def insert_all(shop, jobs, objective):
    order = []
    for job in jobs:
        options = (inserted(order, position, job) for position in range(len(order) + 1))
        order = min(options, key=lambda option: value(shop, option, objective))
    return order


def constraints(shop, order):
    """Triples (earlier, later, gap) between the starts of operations, as the shop's rule reads.

    An operation is (job, machine), and None is the time 0.
    """
    kind, times, last_on = shop.get("shop", "classic"), shop["times"], {}
    for job in order:
        route = [at for at, time in enumerate(times[job]) if time or kind != "bypass"]
        for machine in route:
            yield None, (job, machine), shop["release"][job] if "release" in shop else 0
        for machine, following in pairwise(route):
            yield (job, machine), (job, following), times[job][machine]
            if kind == "no-wait":
                yield (job, following), (job, machine), -times[job][machine]
        for machine in route:
            if (before := last_on.get(machine)) is not None:
                setup = shop["setups"][machine][before][job] if "setups" in shop else 0
                yield (before, machine), (job, machine), times[before][machine] + setup
                if kind == "blocking" and machine + 1 < len(times[job]):
                    yield (before, machine + 1), (job, machine), setup
                if kind == "no-idle":
                    yield (job, machine), (before, machine), -times[before][machine]
            else:
                first = shop["first_setups"][machine][job] if "first_setups" in shop else 0
                yield (
                    None,
                    (job, machine),
                    first + (shop["ready"][machine] if "ready" in shop else 0),
                )
            last_on[machine] = job


def earliest_starts(shop, order):
    """The least solution: raise a start wherever a constraint fails, until none does."""
    rules, starts = list(constraints(shop, order)), defaultdict(int)
    starts.update({later: 0 for _, later, _ in rules})
    while any(starts[later] < starts[earlier] + gap for earlier, later, gap in rules):
        for earlier, later, gap in rules:
            starts[later] = max(starts[later], starts[earlier] + gap)
        rules.reverse()
    return {operation: start for operation, start in starts.items() if operation}


def ends(shop, order):
    """When each job of the order is done. `shop` holds an Instance's arguments, as lists."""
    done = {job: shop["release"][job] if "release" in shop else 0 for job in order}
    for (job, machine), start in earliest_starts(shop, order).items():
        done[job] = max(done[job], start + shop["times"][job][machine])
    return list(done.values())
