"""The no-wait shop, in which a job goes from each machine straight on to the next.

The job ends when it would in the classic shop, and its other operations are pushed up against that:

    C[m] = max(r + p[1] + ... + p[m], max over i of F[i] + p[i] + ... + p[m])
    C[i] = C[i + 1] - p[i + 1]

Without release dates, the delay from one job to the next depends on just those two. The makespan is
then the length of a tour through the jobs, and an insertion costs three lookups. City 0 of the tour
is the empty shop, and city j + 1 is job j.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.choose import EvaluatorRequest, evaluator_by_traits
from flowshop_cli.kernels.evaluators.heads import width_for
from flowshop_cli.kernels.evaluators.interface import (
    NO_LIMIT,
    Evaluator,
    Move,
    best_insertion,
    best_move,
    cost_of,
    implements,
    insertion_costs,
)
from flowshop_cli.kernels.evaluators.recurrence import step
from flowshop_cli.kernels.evaluators.tie_breaks import consider, no_choice
from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.simd.lanes import Array, Lanes, item
from flowshop_cli.kernels.simd.machine_vectors import MachineVectors
from flowshop_cli.model.shops.no_wait import tour_delays

# Up to these sizes, computing all delays takes about a tenth of a second.
_MOST_JOBS = 3000
_MOST_CELLS = 60_000_000  # jobs squared times machines


class NoWait(NamedTuple):
    """The recurrence of the no-wait shop."""

    stages: int


RECURRENCE = NoWait


@implements(step, NoWait)
def _step(
    recurrence: NoWait,
    release: Lanes,
    machine_free: MachineVectors,
    times: MachineVectors,
    leaves: MachineVectors,
) -> Lanes:
    finish = release
    for machine in range(recurrence.stages):
        finish = max(finish, machine_free[machine]) + times[machine]
    end = finish
    for machine in range(recurrence.stages - 1, -1, -1):
        leaves[machine] = end
        end -= times[machine]
    return finish


class TourEvaluator(NamedTuple):
    """An evaluator of the makespan as the length of a tour."""

    delays: Array  # from each city to each
    delays_to: Array  # the transpose, so that the delays to one city lie side by side too
    tour: Array  # the cities of a sequence, twice over, so that no scan has to wrap around
    batch: int = 1
    ceiling: int = NO_LIMIT


def evaluator(request: EvaluatorRequest) -> Evaluator:
    instance = request.problem.instance
    is_tour = request.problem.objective.is_makespan and instance.release is None
    fits = instance.jobs <= _MOST_JOBS and instance.jobs * instance.times.size <= _MOST_CELLS
    if not (is_tour and fits):
        return evaluator_by_traits(request)
    delays = tour_delays(instance)
    delays = delays.astype(width_for(int(delays.max())))
    tour = np.zeros(2 * len(delays) + 1, np.int64)
    return TourEvaluator(delays, np.ascontiguousarray(delays.T), tour)


@implements(cost_of, TourEvaluator)
def _length(evaluator: TourEvaluator, sequence: Array, length: int) -> int:
    total = city = 0
    for position in range(length):
        following = item(sequence, position) + 1
        total += _delay(evaluator, city, following)
        city = following
    return total + item(evaluator.delays_to, city)


@implements(best_insertion, TourEvaluator)
def _best_insertion(
    evaluator: TourEvaluator, sequence: Array, length: int, tie_break: int, limit: int
) -> tuple[int, int]:
    """The choice is among the increases in length, for the length is known only at the end."""
    job = item(sequence, length)
    total = city = 0
    choice = no_choice(NO_LIMIT)
    for position in range(length + 1):
        following = item(sequence, position) + 1 if position < length else 0
        direct = _delay(evaluator, city, following)
        increase = _detour(evaluator, city, job + 1, following) - direct
        choice = consider(choice, None, job, position, length, increase, tie_break)
        total += direct
        city = following
    return choice.position, total + choice.cost


@implements(insertion_costs, TourEvaluator)
def _insertion_costs(evaluator: TourEvaluator, sequence: Array, length: int, costs: Array) -> None:
    total = cost_of(evaluator, sequence, length)
    city = 0
    for position in range(length + 1):
        following = item(sequence, position) + 1 if position < length else 0
        detour = _detour(evaluator, city, item(sequence, length) + 1, following)
        costs[position] = total + detour - _delay(evaluator, city, following)
        city = following


@inlined
def _delay(evaluator: TourEvaluator, city: int, following: int) -> int:
    return item(evaluator.delays, city * len(evaluator.delays) + following)


@inlined
def _detour(evaluator: TourEvaluator, city: int, via: int, following: int) -> int:
    row = via * len(evaluator.delays)
    return item(evaluator.delays_to, row + city) + item(evaluator.delays, row + following)


@implements(best_move, TourEvaluator)
def _best_move(
    evaluator: TourEvaluator, sequence: Array, first: int, count: int, cost: int, stream: Array
) -> Move:
    """Moves a block of any size, for single jobs seldom fit between others of a good tour."""
    cities = len(evaluator.delays)
    for position in range(len(sequence)):
        city = item(sequence, position) + 1
        evaluator.tour[position + 1] = city
        evaluator.tour[cities + position + 1] = city
    best = _best_exchange(evaluator, first, cost, (first, first, cost, 1))
    # A tour has one more arc than there are jobs, and the last job takes that one too.
    if first == len(sequence) - 1:
        return _best_exchange(evaluator, cities - 1, cost, best)
    return best


@compiled
def _best_exchange(evaluator: TourEvaluator, cut: int, cost: int, best: Move) -> Move:
    """Cuts the tour here and at two more arcs, and lets the parts between change places (or-opt).

    Every move that gains has a cut whose new arc is shorter than its old one. Only such are tried.
    """
    cities = len(evaluator.delays)
    for second in range(cut + 1, cut + cities - 1):
        gain = _arc(evaluator, cut, cut + 1) - _arc(evaluator, cut, second + 1)
        if gain > 0:
            gain += _arc(evaluator, second, second + 1)
            for third in range(second + 1, cut + cities):
                closing = _arc(evaluator, third, cut + 1) + _arc(evaluator, second, third + 1)
                length = cost - gain - _arc(evaluator, third, third + 1) + closing
                if length < best[2]:
                    best = _as_move(cut, second % cities, third % cities, length)
    return best


@inlined
def _arc(evaluator: TourEvaluator, start: int, end: int) -> int:
    """Returns the delay between the cities at two positions of the tour."""
    return _delay(evaluator, item(evaluator.tour, start), item(evaluator.tour, end))


@inlined
def _as_move(first: int, second: int, third: int, cost: int) -> Move:
    """Returns three cuts as a move of the shorter part. Cut k lies before position k."""
    low = min(first, second, third)
    high = max(first, second, third)
    middle = first + second + third - low - high
    if middle - low < high - middle:
        return low, low + high - middle, cost, middle - low
    return middle, low, cost, high - middle
