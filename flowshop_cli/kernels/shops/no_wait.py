"""The no-wait shop. Its makespan is the length of a tour, in which a move costs three lookups."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.scorers.choose import Request, scorer_by_rule
from flowshop_cli.kernels.scorers.heads import width_for
from flowshop_cli.kernels.scorers.rule import step
from flowshop_cli.kernels.scorers.seam import (
    NO_LIMIT,
    Move,
    Scorer,
    best_insertion,
    best_move,
    cost_of,
    implements,
    insertion_costs,
)
from flowshop_cli.kernels.scorers.ties import better
from flowshop_cli.kernels.simd.lanes import Array, Lanes, item
from flowshop_cli.kernels.simd.rows import Rows
from flowshop_cli.model.shops.no_wait import tour_delays

# Jobs squared times machines, up to which all delays take about a tenth of a second.
_MOST_CELLS, _MOST_JOBS = 60_000_000, 3000


class NoWait(NamedTuple):
    machines: int


RULE = NoWait


@implements(step, NoWait)
def _step(rule: NoWait, release: Lanes, free: Rows, times: Rows, leaves: Rows) -> Lanes:
    """It ends when it would if it could wait, and its operations are pushed up against that."""
    finish = release
    for machine in range(rule.machines):
        finish = max(finish, free[machine]) + times[machine]
    end = finish
    for machine in range(rule.machines - 1, -1, -1):
        leaves[machine] = end
        end -= times[machine]
    return finish


class Tour(NamedTuple):
    places: Array  # of the order, twice over, each time after place 0


class TourScorer(NamedTuple):
    onward: Array  # the delays from each place
    back: Array  # and to it
    moves: Tour
    many: None = None
    batch: int = 1
    ceiling: int = NO_LIMIT


def scorer(request: Request) -> Scorer:
    instance = request.instance
    fits = instance.jobs <= _MOST_JOBS and instance.jobs * instance.times.size <= _MOST_CELLS
    if not (request.objective.is_makespan and instance.release is None and fits):
        return scorer_by_rule(NoWait(instance.machines), request)
    delays = tour_delays(instance)
    narrow = delays.astype(width_for(int(delays.max())))
    return TourScorer(
        narrow, np.ascontiguousarray(narrow.T), Tour(np.zeros(2 * len(delays) + 1, int))
    )


@implements(cost_of, TourScorer)
def _length(scorer: TourScorer, order: Array, length: int) -> int:
    total, place, places = 0, 0, len(scorer.onward)
    for position in range(length):
        following = item(order, position) + 1
        total += item(scorer.onward, place * places + following)
        place = following
    return total + item(scorer.back, place)


@implements(best_insertion, TourScorer)
def _best_insertion(
    scorer: TourScorer, order: Array, length: int, tie: int, limit: int
) -> tuple[int, int]:
    places, job = len(scorer.onward), item(order, length)
    row, place, total, choice = (job + 1) * places, 0, 0, (-1, NO_LIMIT, 0)
    for position in range(length + 1):
        following = item(order, position) + 1 if position < length else 0
        direct = item(scorer.onward, place * places + following)
        detour = item(scorer.back, row + place) + item(scorer.onward, row + following)
        choice = better(choice, None, job, position, length, detour - direct, tie)
        place, total = following, total + direct
    return choice[0], total + choice[1]


@implements(insertion_costs, TourScorer)
def _insertion_costs(scorer: TourScorer, order: Array, length: int, costs: Array) -> None:
    total, new, place = cost_of(scorer, order, length), order[length] + 1, 0
    for position in range(length + 1):
        following = order[position] + 1 if position < length else 0
        detour = np.int64(scorer.onward[place, new]) + np.int64(scorer.onward[new, following])
        costs[position] = total + detour - np.int64(scorer.onward[place, following])
        place = following


@implements(best_move, Tour, field="moves")
def _best_move(
    scorer: TourScorer, order: Array, first: int, count: int, cost: int, stream: Array
) -> Move:
    """A block of any size, for single jobs seldom fit between others of a good tour."""
    tour, places = scorer.moves.places, len(scorer.onward)
    for position in range(len(order)):
        tour[position + 1] = tour[places + position + 1] = item(order, position) + 1
    best = _best_exchange(scorer, first, cost, (first, first, cost, 1))
    return _best_exchange(scorer, places - 1, cost, best) if first == len(order) - 1 else best


@compiled
def _best_exchange(scorer: TourScorer, cut: int, cost: int, best: Move) -> Move:
    """Cut the tour here and at two more arcs, and let the parts between change places.

    Every move that gains has a cut whose new arc is shorter than its old one. Only such are tried.
    """
    places = len(scorer.onward)
    for second in range(cut + 1, cut + places - 1):
        gain = _arc(scorer, cut, cut + 1) - _arc(scorer, cut, second + 1)
        if gain > 0:
            gain += _arc(scorer, second, second + 1)
            for third in range(second + 1, cut + places):
                closing = _arc(scorer, third, cut + 1) + _arc(scorer, second, third + 1)
                length = cost - gain - _arc(scorer, third, third + 1) + closing
                if length < best[2]:
                    best = _as_move(cut, second % places, third % places, length)
    return best


@inlined
def _arc(scorer: TourScorer, start: int, end: int) -> int:
    tour = scorer.moves.places
    return item(scorer.onward, item(tour, start) * len(scorer.onward) + item(tour, end))


@inlined
def _as_move(one: int, other: int, third: int, cost: int) -> Move:
    """Cut k lies before position k. The shorter part moves."""
    low, high = min(one, other, third), max(one, other, third)
    middle = one + other + third - low - high
    if middle - low < high - middle:
        return low, low + high - middle, cost, middle - low
    return middle, low, cost, high - middle
