"""Objectives that depend on every job's end, with an insertion position in each lane.

An insertion shifts every later job, so tails do not help. What does: the heads before a position
are reused, 16 positions advance together, and they are dropped once none can win.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.scorers.heads import (
    End,
    Visitors,
    pass_job,
    setup_time,
    setups_between,
    update_heads,
    value_of,
)
from flowshop_cli.kernels.scorers.many_costs import Orders, orders_on_lanes
from flowshop_cli.kernels.scorers.rates import (
    EARLY,
    Rates,
    Tally,
    cost_of_tally,
    no_jobs,
    rates_of,
    tallied,
    terms_of,
)
from flowshop_cli.kernels.scorers.rule import step
from flowshop_cli.kernels.scorers.seam import (
    NO_LIMIT,
    best_insertion,
    cost_of,
    implements,
    insertion_costs,
)
from flowshop_cli.kernels.scorers.ties import better
from flowshop_cli.kernels.simd.lanes import (
    GROUP,
    HALF,
    Array,
    Lanes,
    aligned_zeros,
    item,
    lane_numbers,
    load_half,
    load_one,
    splat,
    store,
    where,
)
from flowshop_cli.kernels.simd.rows import either, first_of, own, shared
from flowshop_cli.kernels.simd.shuffles import smallest
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective

_TOTAL, _LATEST, _WORST = range(3)


class SumScorer(NamedTuple):
    front: End
    rates: Rates
    delays_only: bool  # whether an insertion can only raise the other jobs' costs
    tallies: Array  # row k: of the first k jobs
    inserted: Array  # the new job's row of heads, at one position
    heads: Array  # per machine, the lanes' heads
    gaps: Array | None  # and their setups, if those follow visitors
    costs: Array  # of the lanes
    many: Orders | None
    moves: tuple[object, ...] | None = None
    batch: int = 1
    ceiling: int = NO_LIMIT


def sum_scorer(front: End, instance: Instance, objective: Objective) -> SumScorer:
    """`front` must be as wide as the costs."""
    rates, dtype = rates_of(instance, objective), front.heads.dtype
    neighbours = front.visitors is None
    return SumScorer(
        front,
        rates,
        front.setups is None and not rates.jobs[:, EARLY].any(),
        np.zeros((instance.jobs + 1, 3), dtype),
        aligned_zeros(front.heads.shape[1], dtype),
        aligned_zeros((instance.machines, HALF), dtype),
        None if neighbours else aligned_zeros((instance.machines, HALF), dtype),
        aligned_zeros(HALF, dtype),
        orders_on_lanes(instance, rates, dtype, GROUP) if neighbours else None,
    )


@implements(cost_of, SumScorer)
def _cost(scorer: SumScorer, order: Array, length: int) -> int:
    update(scorer, order, length)
    tally = tally_at(scorer, length, load_one(scorer.costs, 0))
    return smallest(cost_of_tally(scorer.rates, tally))


@implements(best_insertion, SumScorer)
def _best_insertion(
    scorer: SumScorer, order: Array, length: int, tie: int, limit: int
) -> tuple[int, int]:
    update(scorer, order, length)
    choice = (-1, limit, 0)
    for first in range(0, length + 1, HALF):
        if _try_positions(scorer, order, length, first, choice[1]):
            for position in range(first, min(first + HALF, length + 1)):
                cost = item(scorer.costs, position - first)
                choice = better(choice, scorer.front, order[length], position, length, cost, tie)
    return choice[0], choice[1]


@implements(insertion_costs, SumScorer)
def _insertion_costs(scorer: SumScorer, order: Array, length: int, costs: Array) -> None:
    update(scorer, order, length)
    for position in range(length + 1):
        if position % HALF == 0:
            _try_positions(scorer, order, length, position, NO_LIMIT)
        costs[position] = scorer.costs[position % HALF]


@compiled
def update(scorer: SumScorer, order: Array, length: int) -> None:
    update_heads(scorer.front, order, length, length)
    heads, one = scorer.front.heads, load_one(scorer.costs, 0)
    tally = no_jobs(one)
    for row in range(1, length + 1):
        finish = load_one(heads, (row + 1) * heads.shape[1] - 1)
        tally = tallied(scorer.rates, tally, finish, terms_of(scorer.rates, order[row - 1], one))
        store(scorer.tallies, 3 * row + _TOTAL, tally.total)
        store(scorer.tallies, 3 * row + _LATEST, tally.latest)
        store(scorer.tallies, 3 * row + _WORST, tally.worst)


@inlined
def tally_at(scorer: SumScorer, row: int, like: Lanes) -> Tally:
    kept = shared(scorer.tallies, 3 * row, 1, like)
    return Tally(kept[_TOTAL], kept[_LATEST], kept[_WORST])


@compiled
def _try_positions(scorer: SumScorer, order: Array, length: int, first: int, limit: int) -> bool:
    """Fill `scorer.costs` for 16 positions from `first`, unless all of them exceed `limit`."""
    front, rates, job = scorer.front, scorer.rates, order[length]
    lanes = lane_numbers(load_half(scorer.costs, 0))
    tally = no_jobs(lanes)
    for position in range(first, length + 1):
        lane = position - first
        if lane < HALF:
            # This lane starts here, and so for now do those that have yet to.
            pass_job(front, position, item(front.jobs, position), job, scorer.inserted, 0)
            finish = splat(lanes, item(scorer.inserted, len(scorer.inserted) - 1))
            before = tally_at(scorer, position, lanes)
            fresh = tallied(rates, before, finish, terms_of(rates, job, lanes))
            tally = Tally(
                where(lanes < lane, tally.total, fresh.total),
                where(lanes < lane, tally.latest, fresh.latest),
                where(lanes < lane, tally.worst, fresh.worst),
            )
        # Looking across the lanes takes a while, so it is done at every other job.
        elif lane % 2 == 0 and _least_cost(scorer, tally, position, length) > limit:
            return False
        if position < length:
            finish = _pass_lanes(scorer, position, job, lanes, lane)
            tally = tallied(rates, tally, finish, terms_of(rates, item(order, position), lanes))
    store(scorer.costs, 0, cost_of_tally(rates, tally))
    return True


@inlined
def _pass_lanes(scorer: SumScorer, position: int, new: int, lanes: Lanes, starting: int) -> Lanes:
    """Add the job at `position` in every lane. From lane `starting` on, it follows the new job."""
    front, heads = scorer.front, own(scorer.heads, 0, 1, lanes)
    before, job = item(front.jobs, position), item(front.jobs, position + 1)
    release = splat(lanes, value_of(front.release, job))
    times = shared(front.times, job * front.times.shape[1], 1, lanes)
    _gather(front.visitors, scorer.gaps, front, position, new, lanes + (position - starting))
    gaps = own(scorer.gaps, 0, 1, lanes)
    free = heads + first_of(gaps, setups_between(front, before, job, 1, lanes))
    if starting >= HALF:
        return step(front.rule, release, free, times, heads)
    setups = first_of(gaps, setups_between(front, new, job, 1, lanes))
    fresh = shared(scorer.inserted, 0, 1, lanes) + setups
    return step(front.rule, release, either(lanes < starting, free, fresh), times, heads)


@inlined
def _gather(
    visitors: Visitors | None, gaps: Array | None, front: End, row: int, new: int, places: Lanes
) -> None:
    """The setups for the job after that row, where each lane has the new job at its place."""
    if visitors is not None and gaps is not None:
        job = item(front.jobs, row + 1)
        for machine, visited in enumerate(visitors.visits[job]):
            last = visitors.last[row, machine]
            usual = setup_time(front.setups, item(front.jobs, last), job, machine)
            after_new = setup_time(front.setups, new, job, machine)
            after_new = after_new if visitors.visits[new, machine] else usual
            setups = where(places < last, splat(places, usual), after_new)
            store(gaps, machine * HALF, setups * visited)


@inlined
def _least_cost(scorer: SumScorer, tally: Tally, position: int, length: int) -> int:
    """That any of the lanes can end with."""
    rates, total, to_come = scorer.rates, tally.total, 0
    whole = tally_at(scorer, length if scorer.delays_only else 0, total)
    if scorer.delays_only:
        to_come = item(scorer.tallies, 3 * length) - item(scorer.tallies, 3 * position)
        to_come += rates.makespan * item(scorer.tallies, 3 * length + _LATEST)
    if rates.worst:
        total += max(tally.worst, whole.worst) * rates.worst
    return smallest(total) + to_come
