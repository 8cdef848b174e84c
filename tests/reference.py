"""Slow, plain definitions that share no code with the package."""

from itertools import permutations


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


def optimum(times):
    return min(makespan(times, order) for order in permutations(range(len(times))))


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
