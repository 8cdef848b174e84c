"""NEH with Liu, Jin and Price's (2017) choice among tied positions.

The problem's own evaluator says which positions tie. The choice among them looks at the classic
shop's heads and tails, in floats, which are exact for times of any ordinary size.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import Evaluator, insertion_costs
from flowshop_cli.kernels.jit import compiled, kernel
from flowshop_cli.kernels.sequences import move
from flowshop_cli.kernels.simd.lanes import Array

# The paper weights uneven slack by 3.4. Whole numbers in that proportion keep the sums exact.
_DELAY_WEIGHT = 10
_UNEVENNESS_WEIGHT = 34


class Slacks(NamedTuple):
    """The buffers for comparing tied positions."""

    times: Array
    tails: Array  # by position and machine
    heads: Array  # of the jobs before the position
    new: Array  # the heads with the new job at the position
    best: Array  # and with it at the best position so far
    costs: Array  # by position


def new_slacks(times: Array) -> Slacks:
    jobs, machines = times.shape
    return Slacks(
        times.astype(float),
        tails=np.zeros((jobs + 1, machines)),
        heads=np.zeros(machines),
        new=np.zeros(machines),
        best=np.zeros(machines),
        costs=np.zeros(jobs + 1, np.int64),
    )


@kernel
def insert_jobs(
    evaluator: Evaluator, sequence: Array, length: int, stop: int, work: Slacks
) -> tuple[int, int]:
    """Does what `insertion.insert_jobs` does, with this tie-break."""
    cost = 0
    while length < stop and cost <= evaluator.ceiling:
        insertion_costs(evaluator, sequence, length, work.costs)
        position = _choose(work, sequence, length)
        move(sequence, length, position)
        cost = work.costs[position]
        length += 1
    return length, cost


@compiled
def _choose(work: Slacks, sequence: Array, length: int) -> int:
    """Returns the best of the positions with the least cost."""
    machines = len(work.heads)
    least = work.costs[0]
    for machine in range(machines):
        work.heads[machine] = 0
        work.tails[length, machine] = 0
    for position in range(length - 1, -1, -1):
        least = min(least, work.costs[position + 1])
        tail = 0.0
        for machine in range(machines - 1, -1, -1):
            time = work.times[sequence[position], machine]
            tail = max(tail, work.tails[position + 1, machine]) + time
            work.tails[position, machine] = tail
    chosen = -1
    for position in range(length + 1):
        if work.costs[position] == least:
            _step(work.heads, work.times[sequence[length]], work.new)
            if chosen < 0 or _is_better(work.new, work.best, work.tails[position]):
                chosen = position
                _step(work.heads, work.times[sequence[length]], work.best)
        _step(work.heads, work.times[sequence[position]], work.heads)
        _step(work.best, work.times[sequence[position]], work.best)
    return chosen


@compiled
def _step(machine_free: Array, times: Array, leaves: Array) -> None:
    finish = 0.0
    for machine in range(len(machine_free)):
        finish = max(finish, machine_free[machine]) + times[machine]
        leaves[machine] = finish


@compiled
def _is_better(new: Array, best: Array, tails: Array) -> bool:
    """Compares two rows of heads by their delay and by how uneven the machines' slack is.

    A machine's delay is weighted by its rank, so that those with little slack count most.
    """
    machines = len(new)
    delay = 0.0
    for machine in range(machines):
        path = new[machine] + tails[machine]
        rank = 0
        for other in range(machines):
            difference = new[other] + tails[other] - path
            rank += (difference < 0) | ((difference == 0) & (other > machine))
        delay += rank * (new[machine] - best[machine])
    unevenness = _unevenness(new, tails) - _unevenness(best, tails)
    return _DELAY_WEIGHT * machines**2 * delay + _UNEVENNESS_WEIGHT * unevenness < 0


@compiled
def _unevenness(heads: Array, tails: Array) -> float:
    """Returns the mean deviation of head plus tail, times the square of the number of machines."""
    total = deviations = 0.0
    for machine in range(len(heads)):
        total += heads[machine] + tails[machine]
    for machine in range(len(heads)):
        deviations += abs(len(heads) * (heads[machine] + tails[machine]) - total)
    return deviations
