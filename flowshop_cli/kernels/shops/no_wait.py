"""The no-wait shop. Its makespan is the length of a tour, in which a move costs three lookups."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.choose import EvaluatorRequest, evaluator_by_recurrence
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
from flowshop_cli.kernels.evaluators.ties import better
from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.simd.lanes import Array, Lanes, item
from flowshop_cli.kernels.simd.machine_vectors import MachineVectors
from flowshop_cli.model.shops.no_wait import tour_delays

# Jobs squared times machines, up to which all delays take about a tenth of a second.
_MOST_CELLS, _MOST_JOBS = 60_000_000, 3000


class NoWait(NamedTuple):
    stages: int


RECURRENCE = NoWait


@implements(step, NoWait)
def _step(
    recurrence: NoWait,
    release: Lanes,
    free: MachineVectors,
    times: MachineVectors,
    leaves: MachineVectors,
) -> Lanes:
    """It ends when it would if it could wait, and its operations are pushed up against that."""
    finish = release
    for machine in range(recurrence.stages):
        finish = max(finish, free[machine]) + times[machine]
    end = finish
    for machine in range(recurrence.stages - 1, -1, -1):
        leaves[machine] = end
        end -= times[machine]
    return finish


class Tour(NamedTuple):
    places: Array  # of the order, twice over, each time after place 0


class TourEvaluator(NamedTuple):
    onward: Array  # the delays from each place
    backward: Array  # and to it
    moves: Tour
    many: None = None
    batch: int = 1
    ceiling: int = NO_LIMIT


def evaluator(request: EvaluatorRequest) -> Evaluator:
    instance = request.instance
    fits = instance.jobs <= _MOST_JOBS and instance.jobs * instance.times.size <= _MOST_CELLS
    if not (request.objective.is_makespan and instance.release is None and fits):
        return evaluator_by_recurrence(NoWait(instance.machines), request)
    delays = tour_delays(instance)
    narrow = delays.astype(width_for(int(delays.max())))
    return TourEvaluator(
        narrow, np.ascontiguousarray(narrow.T), Tour(np.zeros(2 * len(delays) + 1, int))
    )


@implements(cost_of, TourEvaluator)
def _length(evaluator: TourEvaluator, order: Array, length: int) -> int:
    total, place, places = 0, 0, len(evaluator.onward)
    for position in range(length):
        following = item(order, position) + 1
        total += item(evaluator.onward, place * places + following)
        place = following
    return total + item(evaluator.backward, place)


@implements(best_insertion, TourEvaluator)
def _best_insertion(
    evaluator: TourEvaluator, order: Array, length: int, tie: int, limit: int
) -> tuple[int, int]:
    places, job = len(evaluator.onward), item(order, length)
    row, place, total, choice = (job + 1) * places, 0, 0, (-1, NO_LIMIT, 0)
    for position in range(length + 1):
        following = item(order, position) + 1 if position < length else 0
        direct = item(evaluator.onward, place * places + following)
        detour = item(evaluator.backward, row + place) + item(evaluator.onward, row + following)
        choice = better(choice, None, job, position, length, detour - direct, tie)
        place, total = following, total + direct
    return choice[0], total + choice[1]


@implements(insertion_costs, TourEvaluator)
def _insertion_costs(evaluator: TourEvaluator, order: Array, length: int, costs: Array) -> None:
    total, new, place = cost_of(evaluator, order, length), order[length] + 1, 0
    for position in range(length + 1):
        following = order[position] + 1 if position < length else 0
        detour = np.int64(evaluator.onward[place, new]) + np.int64(evaluator.onward[new, following])
        costs[position] = total + detour - np.int64(evaluator.onward[place, following])
        place = following


@implements(best_move, Tour, field="moves")
def _best_move(
    evaluator: TourEvaluator, order: Array, first: int, count: int, cost: int, stream: Array
) -> Move:
    """A block of any size, for single jobs seldom fit between others of a good tour."""
    tour, places = evaluator.moves.places, len(evaluator.onward)
    for position in range(len(order)):
        tour[position + 1] = tour[places + position + 1] = item(order, position) + 1
    best = _best_exchange(evaluator, first, cost, (first, first, cost, 1))
    return _best_exchange(evaluator, places - 1, cost, best) if first == len(order) - 1 else best


@compiled
def _best_exchange(evaluator: TourEvaluator, cut: int, cost: int, best: Move) -> Move:
    """Cut the tour here and at two more arcs, and let the parts between change places.

    Every move that gains has a cut whose new arc is shorter than its old one. Only such are tried.
    """
    places = len(evaluator.onward)
    for second in range(cut + 1, cut + places - 1):
        gain = _arc(evaluator, cut, cut + 1) - _arc(evaluator, cut, second + 1)
        if gain > 0:
            gain += _arc(evaluator, second, second + 1)
            for third in range(second + 1, cut + places):
                closing = _arc(evaluator, third, cut + 1) + _arc(evaluator, second, third + 1)
                length = cost - gain - _arc(evaluator, third, third + 1) + closing
                if length < best[2]:
                    best = _as_move(cut, second % places, third % places, length)
    return best


@inlined
def _arc(evaluator: TourEvaluator, start: int, end: int) -> int:
    tour = evaluator.moves.places
    return item(evaluator.onward, item(tour, start) * len(evaluator.onward) + item(tour, end))


@inlined
def _as_move(one: int, other: int, third: int, cost: int) -> Move:
    """Cut k lies before position k. The shorter part moves."""
    low, high = min(one, other, third), max(one, other, third)
    middle = one + other + third - low - high
    if middle - low < high - middle:
        return low, low + high - middle, cost, middle - low
    return middle, low, cost, high - middle
