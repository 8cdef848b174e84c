"""NEH with Liu, Jin and Price's (2017) choice among tied positions.

Which positions tie is the problem's own matter. The choice looks at the classic shop's heads and
tails, in floats, which are exact for times of any ordinary size.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import Evaluator, insertion_costs
from flowshop_cli.kernels.jit import compiled, kernel
from flowshop_cli.kernels.orders import move
from flowshop_cli.kernels.simd.lanes import Array


class Slacks(NamedTuple):
    times: Array
    tails: Array  # by position
    heads: Array
    new: Array  # the heads with the new job here
    best: Array  # and with it at the best position so far
    costs: Array


def new_slacks(times: Array) -> Slacks:
    tails, rows = np.zeros((len(times) + 1, times.shape[1])), np.zeros((3, times.shape[1]))
    return Slacks(
        times.astype(float), tails, rows[0], rows[1], rows[2], np.zeros(len(tails), np.int64)
    )


@kernel
def insert_jobs(
    evaluator: Evaluator, order: Array, length: int, stop: int, work: Slacks
) -> tuple[int, int]:
    """As in `insertion`."""
    cost = 0
    while length < stop and cost <= evaluator.ceiling:
        insertion_costs(evaluator, order, length, work.costs)
        position = _choose(work, order, length)
        move(order, length, position)
        length, cost = length + 1, work.costs[position]
    return length, cost


@compiled
def _choose(work: Slacks, order: Array, length: int) -> int:
    machines, least, chosen = len(work.heads), work.costs[0], -1
    for machine in range(machines):
        work.heads[machine] = work.tails[length, machine] = 0
    for position in range(length - 1, -1, -1):
        tail, least = 0.0, min(least, work.costs[position + 1])
        for machine in range(machines - 1, -1, -1):
            tail = (
                max(tail, work.tails[position + 1, machine]) + work.times[order[position], machine]
            )
            work.tails[position, machine] = tail
    for position in range(length + 1):
        if work.costs[position] == least:
            _pass(work.heads, work.times[order[length]], work.new)
            if chosen < 0 or _is_better(work.new, work.best, work.tails[position]):
                chosen = position
                _pass(work.heads, work.times[order[length]], work.best)
        _pass(work.heads, work.times[order[position]], work.heads)
        _pass(work.best, work.times[order[position]], work.best)
    return chosen


@compiled
def _pass(forward: Array, times: Array, after: Array) -> None:
    end = 0.0
    for machine in range(len(forward)):
        end = after[machine] = max(end, forward[machine]) + times[machine]


@compiled
def _is_better(new: Array, best: Array, tails: Array) -> bool:
    """Machines with little slack count most, and uneven slack 3.4 times its mean deviation."""
    machines, later = len(new), 0.0
    for machine in range(machines):
        path, weight = new[machine] + tails[machine], 0
        for other in range(machines):
            shorter = new[other] + tails[other] - path
            weight += (shorter < 0) | ((shorter == 0) & (other > machine))
        later += weight * (new[machine] - best[machine])
    return 10 * machines**2 * later + 34 * (_unevenness(new, tails) - _unevenness(best, tails)) < 0


@compiled
def _unevenness(heads: Array, tails: Array) -> float:
    """The mean deviation, times the square of the machines."""
    total = deviations = 0.0
    for machine in range(len(heads)):
        total += heads[machine] + tails[machine]
    for machine in range(len(heads)):
        deviations += abs(len(heads) * (heads[machine] + tails[machine]) - total)
    return deviations
