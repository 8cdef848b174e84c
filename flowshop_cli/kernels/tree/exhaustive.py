"""Every order of a dozen jobs or so, for any shop and objective.

The lanes hold 16 orders of the same first few jobs, and share one depth-first search over the
others. It goes back when no lane can win. Even where bounds are of no use, the lanes make 12 jobs a
matter of seconds.
"""

from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.recurrence import Recurrence, step
from flowshop_cli.kernels.evaluators.weights import (
    DUE,
    EARLY,
    JOB_TERMS,
    RELEASE,
    PartialCost,
    Weights,
    add_job,
    empty_cost,
    job_terms,
    total_cost,
)
from flowshop_cli.kernels.jit import inlined, kernel
from flowshop_cli.kernels.simd.bits import bit_count, bits_of, lowest_bit
from flowshop_cli.kernels.simd.lanes import (
    HALF,
    Array,
    Lanes,
    aligned_zeros,
    item,
    load_half,
    positive_part,
    splat,
)
from flowshop_cli.kernels.simd.machine_vectors import MachineVectors, broadcast, per_lane, scattered
from flowshop_cli.kernels.simd.shuffles import smallest
from flowshop_cli.kernels.tree.set_tables import lag_ranges, work_ahead
from flowshop_cli.model.instance import Instance

_PREFIX = 5  # its 120 orders nearly fill eight vectors
_LEAST_TO_BOUND = 3  # fewer jobs are tried sooner than bounded
STATE = np.dtype(
    [(name, np.int64) for name in ("batch", "depth", "upper", "found")]
    + [("padding", np.int64, 12)]
)


class Tables(NamedTuple):
    """What the threads share."""

    rule: Recurrence
    rates: Weights
    early: bool  # whether earliness counts, so that a delay may be a gain
    times: Array
    visits: Array
    longest_setups: Array | None  # by job and machine
    prefixes: Array  # by batch, position and lane
    ahead: Array
    lags: Array | None  # where a later job can delay an earlier one


class Walk(NamedTuple):
    """One thread's. Each of the first five has a row per depth."""

    heads: Array
    tallies: Array
    numbers: Array  # of the prefix: each lane's times and rates
    path: Array  # the job, the free jobs, and those of them that are yet to be tried
    starts: Array  # where each machine's setups lie
    setups: (
        Array | None
    )  # by job before, job, machine and lane; then after the prefix, and after none
    room: Array  # for three rows of heads
    best: Array
    state: Array


_JOB, _FREE, _UNTRIED = range(3)


def new_tables(
    instance: Instance, rule: Recurrence, rates: Weights, dtype: type[np.integer]
) -> Tables:
    return Tables(
        rule,
        rates,
        bool(rates.jobs[:, EARLY].any()),
        instance.times.astype(dtype),
        instance.visits.copy(),
        instance.setup_table(dtype).max(axis=0) if instance.has_setups_or_ready_times else None,
        _prefixes(instance.jobs),
        work_ahead(instance),
        lag_ranges(instance) if instance.shop_model.delays_earlier_jobs else None,
    )


def _prefixes(jobs: int) -> Array:
    length = min(_PREFIX, jobs - 1)
    sets = np.array(list(combinations(range(jobs), length)), np.uint8)
    orders = np.array(list(permutations(range(length))), int)
    orders = orders[np.minimum(np.arange(len(orders) + -len(orders) % HALF), len(orders) - 1)]
    batches = sets[:, orders].reshape(len(sets) * len(orders) // HALF, HALF, length)
    return np.ascontiguousarray(batches.swapaxes(1, 2))


def new_walk(instance: Instance, tables: Tables, first_batch: int) -> Walk:
    (jobs, machines), dtype, setups = instance.times.shape, tables.times.dtype, None
    if instance.has_setups_or_ready_times:
        setups = aligned_zeros((jobs + 2, jobs, machines, HALF), dtype)
        setups[np.arange(-1, jobs)] = (instance.setup_table(dtype) * instance.visits)[..., None]
    return Walk(
        aligned_zeros((jobs + 1, machines, HALF), dtype),
        aligned_zeros((jobs + 1, 3, HALF), dtype),
        aligned_zeros((jobs + 1, machines + JOB_TERMS, HALF), dtype),
        np.zeros((jobs + 1, 3), np.int64),
        np.zeros((jobs + 1, machines), np.int64),
        setups,
        aligned_zeros((3, machines, HALF), dtype),
        np.zeros(jobs, np.int64),
        np.array([(first_batch, -1, 0, -1, 0)], STATE),
    )


@kernel
def search(tables: Tables, walk: Walk, stride: int, steps: int) -> int:
    """Place up to `steps` jobs, in every `stride`-th batch. Returns the steps left."""
    state, (batches, length, _), jobs = walk.state[0], tables.prefixes.shape, len(walk.best)
    depth = state.depth
    while steps > 0 and state.batch < batches:
        steps -= 1
        if depth < 0:
            _begin_batch(tables, walk, tables.prefixes[state.batch])
            depth, steps = length, max(steps - HALF * length, 0)
        untried = item(walk.path, 3 * depth + _UNTRIED)
        if untried:
            walk.path[np.uintp(depth), _UNTRIED] = untried & untried - 1
            depth += _place(tables, walk, depth, lowest_bit(untried), jobs - depth - 1)
        elif depth > length:
            depth -= 1
        else:
            state.batch, depth = state.batch + stride, -1
    state.depth = depth
    return steps


@inlined
def _place(tables: Tables, walk: Walk, depth: int, job: int, left: int) -> bool:
    """Returns whether to go on below it."""
    machines, zero = tables.rule.stages, splat(load_half(walk.heads, 0), 0)
    row, terms = machines * HALF, job_terms(tables.rates, job, zero)
    setups = scattered(walk.setups, job * row, walk.starts[np.uintp(depth)], zero)
    free, times = (
        per_lane(walk.heads, depth * row, 1, zero),
        broadcast(tables.times, job * machines, 1, zero),
    )
    leaves = per_lane(walk.heads, (depth + 1) * row, 1, zero)
    finish = step(tables.rule, terms[RELEASE], free + setups, times, leaves)
    tally = add_job(tables.rates, _tally_at(walk, depth, zero), finish, terms)
    walk.path[np.uintp(depth), _JOB], others = job, item(walk.path, 3 * depth + _FREE) ^ 1 << job
    if left == 0:
        _keep_best(
            tables, walk, _settled(tables.lags, tables, walk, depth + 1, finish, zero, tally)
        )
        return False
    if (
        left >= _LEAST_TO_BOUND
        and _bound(tables, walk, depth + 1, others, tally) >= walk.state[0].upper
    ):
        return False
    _enter(walk, depth + 1, others, tally)
    _follow(walk.setups, tables, walk, depth, job)
    return True


@inlined
def _bound(tables: Tables, walk: Walk, depth: int, free: int, tally: PartialCost) -> int:
    """Each free job as if it came next and could always wait, and each machine's work."""
    machines, zero = tables.rule.stages, splat(tally.total, 0)
    heads, ahead = (
        per_lane(walk.heads, depth * machines * HALF, 1, zero),
        broadcast(tables.ahead, free * machines, 1, zero),
    )
    soonest, latest = (
        _pushed(tables.lags, heads, 2 * free, zero),
        _pushed(tables.lags, heads, 2 * free + 1, zero),
    )
    tally = _settled(tables.lags, tables, walk, depth, soonest, latest - soonest, tally)
    makespan = max(tally.makespan, soonest + ahead[machines - 1])
    for machine in range(machines):
        makespan = max(makespan, heads[machine] + ahead[machine])
    if tables.early:
        latest = _latest_end(tables.lags, tables, walk, heads, free, latest + ahead[machines - 1])
    counted = free if tables.rates.counts_due_dates or tables.rates.counts_flow else 0
    while counted:
        job, counted = lowest_bit(counted), counted & counted - 1
        terms = job_terms(tables.rates, job, zero)
        finish = terms[RELEASE]
        for machine in range(machines):
            time = item(tables.times, job * machines + machine)
            if time:
                finish = max(finish, heads[machine]) + time
        finish = max(finish, soonest + item(tables.times, (job + 1) * machines - 1))
        tally = _tallied_within(tables.rates, tally, finish, latest, terms)
    return smallest(
        total_cost(tables.rates, PartialCost(tally.total, makespan, tally.max_tardiness))
    )


@inlined
def _pushed(lags: Array | None, heads: MachineVectors, row: int, zero: Lanes) -> Lanes:
    """Where that row of lags pushes the last machine's front."""
    if lags is None:
        return zero
    machines = lags.shape[2]
    lag, front = broadcast(lags, row * machines, 1, zero), heads[machines - 1]
    for machine in range(1, machines):
        front += positive_part(heads[machine - 1] + lag[machine], heads[machine])
    return front


@inlined
def _latest_end(
    lags: Array | None, tables: Tables, walk: Walk, heads: MachineVectors, free: int, by_lags: Lanes
) -> Lanes:
    """Of any free job. At each position, each machine is taken at the worst of them."""
    if lags is not None:
        return by_lags
    machines, end = tables.rule.stages, splat(by_lags, 0)
    before, after = per_lane(walk.room, 0, 1, end), per_lane(walk.room, machines * HALF, 1, end)
    leaves = per_lane(walk.room, 2 * machines * HALF, 1, end)
    for machine in range(machines):
        after[machine] = heads[machine]
    for _ in range(bit_count(free)):
        for machine in range(machines):
            before[machine] = after[machine]
        others = free
        while others:
            job, others = lowest_bit(others), others & others - 1
            ready = before + broadcast(tables.longest_setups, job * machines, 1, end)
            times, release = (
                broadcast(tables.times, job * machines, 1, end),
                job_terms(tables.rates, job, end)[RELEASE],
            )
            end = max(end, step(tables.rule, release, ready, times, leaves))
            for machine in range(machines):
                after[machine] = max(after[machine], leaves[machine])
    return end


@inlined
def _settled(
    lags: Array | None,
    tables: Tables,
    walk: Walk,
    depth: int,
    end: Lanes,
    play: Lanes,
    tally: PartialCost,
) -> PartialCost:
    """With lags, the last machine works through up to that `end`, or up to `play` later."""
    if lags is None:
        return tally
    machines, length, tally = tables.rule.stages, tables.prefixes.shape[1], empty_cost(end)
    for position in range(depth - 1, length - 1, -1):
        job = item(walk.path, 3 * position + _JOB)
        tally = _tallied_within(
            tables.rates, tally, end, end + play, job_terms(tables.rates, job, end)
        )
        end -= item(tables.times, (job + 1) * machines - 1)
    for position in range(length - 1, -1, -1):
        terms = per_lane(
            walk.numbers, (position * (machines + JOB_TERMS) + machines) * HALF, 1, end
        )
        tally = _tallied_within(tables.rates, tally, end, end + play, terms)
        end -= terms[-1]
    return tally


@inlined
def _tallied_within(
    rates: Weights, tally: PartialCost, soonest: Lanes, latest: Lanes, terms: MachineVectors
) -> PartialCost:
    """The least, for a job that ends between the two."""
    tally = add_job(rates, tally, soonest, terms)
    spared = positive_part(terms[DUE], soonest) - positive_part(terms[DUE], latest)
    return PartialCost(tally.total - spared * terms[EARLY], tally.makespan, tally.max_tardiness)


@inlined
def _keep_best(tables: Tables, walk: Walk, tally: PartialCost) -> None:
    state, costs = walk.state[0], total_cost(tables.rates, tally)
    if bits_of(costs < state.upper):
        state.upper = state.found = smallest(costs)
        prefix, lane = tables.prefixes[state.batch], lowest_bit(bits_of(costs == state.found))
        for position in range(len(walk.best)):
            in_prefix = position < len(prefix)
            walk.best[position] = prefix[position, lane] if in_prefix else walk.path[position, _JOB]


@inlined
def _begin_batch(tables: Tables, walk: Walk, prefix: Array) -> None:
    machines, zero = tables.rule.stages, splat(load_half(walk.heads, 0), 0)
    tally, free, row = empty_cost(zero), (1 << len(walk.best)) - 1, machines * HALF
    for position in range(len(prefix)):
        numbers = walk.numbers[position]
        for lane, job in enumerate(prefix[position]):
            for machine in range(machines):
                numbers[machine, lane] = tables.times[job, machine]
            for term in range(JOB_TERMS):
                numbers[machines + term, lane] = tables.rates.jobs[job, term]
        heads, terms = (
            per_lane(walk.heads, position * row, 1, zero),
            per_lane(numbers, row, 1, zero),
        )
        _gather_setups(walk.setups, tables, walk, prefix, position)
        setups = per_lane(walk.setups, len(walk.best) ** 2 * row, 1, zero)
        leaves = per_lane(walk.heads, (position + 1) * row, 1, zero)
        finish = step(
            tables.rule, terms[RELEASE], heads + setups, per_lane(numbers, 0, 1, zero), leaves
        )
        tally, free = add_job(tables.rates, tally, finish, terms), free ^ 1 << prefix[position, 0]
    _enter(walk, len(prefix), free, tally)
    _gather_setups(walk.setups, tables, walk, prefix, len(prefix))


@inlined
def _gather_setups(
    setups: Array | None, tables: Tables, walk: Walk, prefix: Array, position: int
) -> None:
    """For the prefix's jobs at that position, in place of job 0; or behind it, for every job."""
    if setups is not None:
        jobs, behind = len(walk.best), position == len(prefix)
        for machine in range(tables.rule.stages):
            walk.starts[position, machine] = jobs * setups[0].size + machine * HALF
            for lane in range(HALF):
                before = -1
                for earlier in prefix[:position, lane]:
                    before = earlier if tables.visits[earlier, machine] else before
                for place in range(jobs if behind else 1):
                    job = place if behind else prefix[position, lane]
                    setups[jobs, place, machine, lane] = setups[before, job, machine, 0]


@inlined
def _follow(setups: Array | None, tables: Tables, walk: Walk, depth: int, job: int) -> None:
    if setups is not None:
        machines, starts = tables.rule.stages, walk.starts[np.uintp(depth + 1)]
        for machine in range(machines):
            own_start = job * setups[0].size + machine * HALF
            visits = tables.visits[np.uintp(job), machine]
            starts[machine] = own_start if visits else item(walk.starts, depth * machines + machine)


@inlined
def _enter(walk: Walk, depth: int, free: int, tally: PartialCost) -> None:
    kept = per_lane(walk.tallies, 3 * depth * HALF, 1, tally.total)
    kept[0], kept[1], kept[2] = tally
    walk.path[np.uintp(depth), _FREE] = walk.path[np.uintp(depth), _UNTRIED] = free


@inlined
def _tally_at(walk: Walk, depth: int, like: Lanes) -> PartialCost:
    kept = per_lane(walk.tallies, 3 * depth * HALF, 1, like)
    return PartialCost(kept[0], kept[1], kept[2])
