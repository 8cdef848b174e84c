"""The baselines as their definitions read, in fractions. `cost` scores any order of some jobs."""

from fractions import Fraction
from statistics import mean, pstdev, stdev

from tests.reference import completions, inserted


def priority(row, name):
    m, half = len(row), len(row) // 2
    if name in ("avg-dev", "ljp"):
        skew = (
            mean((time - mean(row)) ** 3 for time in row) / pstdev(row) ** 3 if pstdev(row) else 0
        )
        return round(mean(row) + (stdev(row) if m > 1 else 0) + abs(skew) * (name == "ljp"), 9), 0
    if name == "kk1":
        w = (m - 1) * (m - 2) // 2
        a, b = (sum((w + i) * p for i, p in enumerate(route)) for route in (row[::-1], row))
        return min(a, b), a - b
    lean = sum(
        Fraction(4 * h - 3, 4 * half - 3) * (row[half - h] - row[m - half + h - 1])
        for h in range(1, half + 1)
    )
    return sum(row) - abs(lean) * (name == "kk2"), lean


def by_priority(times, name):
    return sorted(range(len(times)), key=lambda job: -priority(times[job], name)[0])


def tied_positions(cost, order, job):
    costs = [cost(inserted(order, at, job)) for at in range(len(order) + 1)]
    return [at for at, cost in enumerate(costs) if cost == min(costs)]


def insert(times, cost, order, job, rule="first"):
    best, *others = tied = tied_positions(cost, order, job)
    if rule in ("kk1", "kk2") and priority(times[job], rule)[1] > 0:
        best = tied[-1]
    for at in others * (rule == "ljp"):
        m, mirrored = len(times[0]), [row[::-1] for row in times]
        tails = completions(mirrored, order[at:][::-1])[-1][::-1] if order[at:] else [0] * m
        new, old = (
            completions(times, inserted(order[:at], position, job))[-1] for position in (at, best)
        )
        ranked = sorted(range(m), key=lambda i: (new[i] + tails[i], -i))

        def score(front):
            slack = [-Fraction(f + q) for f, q in zip(front, tails, strict=True)]  # noqa: B023
            uneven = mean(abs(spare - mean(slack)) for spare in slack)
            return sum(w * front[i] for w, i in enumerate(ranked)) + Fraction(17, 5) * uneven  # noqa: B023

        best = at if score(new) < score(old) else best
    return inserted(order, best, job)


def neh(times, cost, jobs, rule="first", kept=0, reach=None):
    order = jobs[:kept]
    for job in jobs[kept:]:
        order = insert(times, cost, order, job, rule)
        at = order.index(job)
        for near in [] if reach is None else order[max(at - reach, 0) : at + reach + 1]:
            order = insert(times, cost, [other for other in order if other != near], near)
    return order


def leaves(front, work, blocking):
    ends = []
    for i, time in enumerate(work):
        ends.append(max(ends[-1] if i else 0, front[i]) + time)
        if blocking and i + 1 < len(work):
            ends[-1] = max(ends[-1], front[i + 1])
    return ends


def index(times, name, front, job, free):
    n, m, blocking = len(times), len(front), name in ("pf", "wpf", "pw")
    k, shift = n - len(free), name == "ff"

    def waste(before, after, work):
        below = [i - shift + Fraction(k * (m - i + shift), max(n - 2, 1)) for i in range(1, m + 1)]
        weights = [1 if name == "pf" else m / divisor if divisor else 0 for divisor in below]
        return sum(w * (a - b - p) for w, a, b, p in zip(weights, after, before, work, strict=True))

    others = [times[other] for other in free if other != job] or [[0] * m]
    usual = [Fraction(sum(column), len(others)) for column in zip(*others, strict=True)]
    own = leaves(front, times[job], blocking)
    then, wasted = leaves(own, usual, blocking), waste(front, own, times[job])
    return {
        "pw": [(n - k - 2) * wasted + waste(own, then, usual)],
        "lr": [(n - k - 2) * wasted + own[-1] + then[-1], wasted],
        "ff": [Fraction(n - k - 2, 4) * wasted + own[-1], wasted],
    }.get(name, [wasted])


def append(times, name, first=None):
    free, order, front = list(range(len(times))), [], [0] * len(times[0])
    while free:
        job = min(free, key=lambda candidate: index(times, name, front, candidate, free))
        job = job if order or first is None else first
        order.append(free.pop(free.index(job)))
        front = leaves(front, times[job], name in ("pf", "wpf", "pw"))
    return order


def best_firsts(times, name, count):
    jobs, empty = list(range(len(times))), [0] * len(times[0])
    return sorted(jobs, key=lambda job: index(times, name, empty, job, jobs))[:count]


def best_start(times, cost, name, count):
    return min((append(times, name, job) for job in best_firsts(times, name, count)), key=cost)


def mm(times, alpha):
    free = list(range(len(times)))
    order = [free.pop(min(free, key=lambda job: times[job][0]))]
    last = [free.pop(free.index(min(free, key=lambda job: times[job][-1])))] if free else []

    def misfit(job):
        pairs = zip(times[job], times[order[-1]][1:], strict=False)
        return alpha * sum(abs(a - b) for a, b in pairs) + (1 - alpha) * sum(times[job])

    while free:
        order.append(free.pop(free.index(min(free, key=misfit))))
    return order + last


def rz(times, cost):
    m, jobs = len(times[0]), range(len(times))
    seeds = (
        sorted(jobs, key=lambda job, k=k: sum((m - i) * times[job][i] for i in range(k, m)))
        for k in range(m)
    )
    order = seed = min(seeds, key=cost)
    for job in seed:
        moved = insert(times, cost, [other for other in order if other != job], job)
        order = moved if cost(moved) < cost(order) else order
    return order
