"""Swaps and block moves for the sums: 16 drawn at random from one position on, one in each lane.

Most gains lie near, and a near move costs a pass over the rest of the order, not one for every
16 positions. So a round of these is no proof of a local optimum, but it is far quicker.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.orders import SWAP, rearrange
from flowshop_cli.kernels.rng import below
from flowshop_cli.kernels.scorers.heads import setups_between
from flowshop_cli.kernels.scorers.many_costs import Orders, fetch, orders_on_lanes
from flowshop_cli.kernels.scorers.rates import (
    DUE,
    EARLY,
    LATE,
    RELEASE,
    Tally,
    cost_of_tally,
    tallied,
    terms_of,
)
from flowshop_cli.kernels.scorers.rule import step
from flowshop_cli.kernels.scorers.seam import NO_LIMIT, Move, best_move, implements
from flowshop_cli.kernels.scorers.single_moves import best_single_move
from flowshop_cli.kernels.scorers.sums import SumScorer, tally_at, update
from flowshop_cli.kernels.simd.bits import bits_of
from flowshop_cli.kernels.simd.lanes import HALF, Array, as_floats, item, load_half, splat, store
from flowshop_cli.kernels.simd.rows import own, shared
from flowshop_cli.model.instance import Instance

_REACHES = 8, 16, 32, 2**31  # how far the moves of one try may go
_ANYWHERE = 8  # jobs in a round that try every position instead
_SIZES = SWAP, SWAP, 1, 1, 1, 1, 2, 3  # of the block that moves
# A front's delay is taken as this share of the machines' mean, and the rest of their least.
_SHARE_OF_MEAN = 0.6


class Windows(NamedTuple):
    work: Orders
    orders: Array  # a row per lane, of which only the window is written
    moves: Array  # each lane's source, target and size
    slopes: Array  # by position: what a delay of all jobs from there on costs


def with_windows(scorer: SumScorer, instance: Instance) -> SumScorer:
    if scorer.front.visitors is not None:
        return scorer
    work = orders_on_lanes(instance, scorer.rates, scorer.costs.dtype, HALF)
    work.starts[:] = np.arange(HALF) * instance.jobs
    shapes = (HALF, instance.jobs), (HALF, 3), instance.jobs
    return scorer._replace(moves=Windows(work, *(np.zeros(shape, np.int64) for shape in shapes)))


@implements(best_move, Windows, field="moves")
def _best_move(
    scorer: SumScorer, order: Array, first: int, count: int, cost: int, stream: Array
) -> Move:
    windows: Windows = scorer.moves  # type: ignore[assignment]
    if below(stream, len(order)) < _ANYWHERE:
        return best_single_move(scorer, order, first, cost, stream)
    reach = min(_REACHES[below(stream, len(_REACHES))], len(order) - 1 - first)
    if reach == 0:
        return first, first, cost, 1
    # One more job, so that all lanes go on from the same one.
    stop = min(first + reach + 2, len(order))
    for lane in range(HALF):
        _draw(windows, lane, order, first, stop, 1 + below(stream, reach), stream)
    if not _try_moves(scorer, windows, order, first, stop):
        return first, first, NO_LIMIT, 1
    best = 0
    for lane in range(HALF):
        best = lane if scorer.costs[lane] < scorer.costs[best] else best
    move = windows.moves[best]
    return move[0], move[1], item(scorer.costs, best), move[2]


@inlined
def _draw(
    windows: Windows, lane: int, order: Array, first: int, stop: int, distance: int, stream: Array
) -> None:
    size = min(_SIZES[below(stream, len(_SIZES))], distance)
    source, target = first, first + distance - max(size - 1, 0)
    if below(stream, 2):
        source, target = target, source
    own_order, move = windows.orders[lane], windows.moves[lane]
    for position in range(np.uintp(first), np.uintp(stop)):
        own_order[position] = order[position]
    rearrange(own_order, source, target, size)
    move[0], move[1], move[2] = source, target, size


@compiled
def _try_moves(scorer: SumScorer, windows: Windows, order: Array, first: int, stop: int) -> bool:
    """Fill `scorer.costs`, unless none of the moves looks like a gain."""
    front, rates, work, zero = (
        scorer.front,
        scorer.rates,
        windows.work,
        splat(load_half(scorer.costs, 0), 0),
    )
    update(scorer, order, len(order))
    _find_slopes(scorer, windows.slopes, order, stop)
    heads, tally = own(work.heads, 0, 1, zero), tally_at(scorer, first, zero)
    for machine in range(front.rule.machines):
        heads[machine] = splat(zero, front.heads[first, machine])
    for lane in range(HALF):
        work.jobs[lane] = front.jobs[first]
    terms, free = (
        own(work.numbers, front.rule.machines * HALF, 1, zero),
        heads + own(work.setups, 0, 1, zero),
    )
    for position in range(first, stop):
        fetch(work, front.setups, windows.orders, position)
        finish = step(front.rule, terms[RELEASE], free, own(work.numbers, 0, 1, zero), heads)
        tally = tallied(rates, tally, finish, terms)
    for position in range(stop, len(order)):
        if (position - stop) % 4 == 0 and _is_hopeless(scorer, windows, tally, position):
            return False
        job = item(order, position)
        ready = heads + setups_between(front, item(order, position - 1), job, 1, zero)
        times, same = (
            shared(front.times, job * front.times.shape[1], 1, zero),
            terms_of(rates, job, zero),
        )
        tally = tallied(rates, tally, step(front.rule, same[RELEASE], ready, times, heads), same)
    store(scorer.costs, 0, cost_of_tally(rates, tally))
    return True


@inlined
def _find_slopes(scorer: SumScorer, slopes: Array, order: Array, first: int) -> None:
    rates, heads = scorer.rates, scorer.front.heads
    slope = rates.makespan
    for position in range(len(order) - 1, first - 1, -1):
        terms = 4 * item(order, position)
        late = item(heads, (position + 2) * heads.shape[1] - 1) > item(rates.jobs, terms + DUE)
        slope += item(rates.jobs, terms + LATE) if late else -item(rates.jobs, terms + EARLY)
        slope += rates.flowtime
        slopes[position] = slope


@inlined
def _is_hopeless(scorer: SumScorer, windows: Windows, tally: Tally, position: int) -> bool:
    """By an estimate, for a bound drops too few. Objectives with steps or a maximum have none."""
    front, total, machines = scorer.front, tally.total, scorer.front.rule.machines
    heads = own(windows.work.heads, 0, 1, total)
    old = shared(front.heads, position * front.heads.shape[1], 1, total)
    least = summed = as_floats(heads[0] - old[0])
    for machine in range(1, machines):
        delay = as_floats(heads[machine] - old[machine])
        least, summed = min(least, delay), summed + delay
    delay = least * (1 - _SHARE_OF_MEAN) + summed * (_SHARE_OF_MEAN / machines)
    so_far = as_floats(total - tally_at(scorer, position, total).total)
    gains = bits_of(so_far + delay * windows.slopes[position] <= 0)
    return gains | scorer.rates.late_job | scorer.rates.worst == 0
