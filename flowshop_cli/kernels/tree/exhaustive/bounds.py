"""The lower bound that prunes the exhaustive search.

It needs a shop with one machine at each stage, whose jobs never end sooner than in the classic
shop. Functions take `lags` as an argument of its own so that Numba compiles away the case that
does not apply: it is None unless a later job can delay an earlier one, as in the no-idle shop.
"""

from flowshop_cli.kernels.evaluators.recurrence import step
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
from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.simd.bits import bit_count, lowest_bit
from flowshop_cli.kernels.simd.lanes import HALF, Array, Lanes, item, positive_part, splat
from flowshop_cli.kernels.simd.machine_vectors import MachineVectors, broadcast, per_lane
from flowshop_cli.kernels.simd.shuffles import smallest
from flowshop_cli.kernels.tree.exhaustive.memory import JOB, PATH_FIELDS, Tables, Worker
from flowshop_cli.kernels.tree.exhaustive.set_tables import GREATEST, LEAST


@inlined
def lower_bound(tables: Tables, worker: Worker, depth: int, free: int, partial: PartialCost) -> int:
    """Returns a cost that no lane can beat with any sequence of the `free` jobs.

    The makespan is bounded by each machine's work ahead. Each free job ends no sooner than if it
    came next and could always wait between machines.
    """
    weights = tables.weights
    machines = tables.recurrence.stages
    zero = splat(partial.total, 0)
    heads = per_lane(worker.heads, depth * machines * HALF, 1, zero)
    ahead = broadcast(tables.work_ahead, free * machines, 1, zero)
    soonest = _delayed_end(tables.lags, heads, 2 * free + LEAST, zero)
    latest = _delayed_end(tables.lags, heads, 2 * free + GREATEST, zero)
    leeway = latest - soonest
    partial = cost_after_delays(tables.lags, tables, worker, depth, soonest, leeway, partial)

    makespan = max(partial.makespan, soonest + ahead[machines - 1])
    for machine in range(machines):
        makespan = max(makespan, heads[machine] + ahead[machine])

    if tables.counts_earliness:
        by_lags = latest + ahead[machines - 1]
        latest = _latest_end(tables.lags, tables, worker, heads, free, by_lags)
    uncounted = free if weights.counts_due_dates or weights.counts_flow else 0
    while uncounted:
        job = lowest_bit(uncounted)
        uncounted &= uncounted - 1
        terms = job_terms(weights, job, zero)
        finish = terms[RELEASE]
        for machine in range(machines):
            time = item(tables.times, job * machines + machine)
            if time:
                finish = max(finish, heads[machine]) + time
        finish = max(finish, soonest + item(tables.times, (job + 1) * machines - 1))
        partial = _add_job_within(weights, partial, finish, latest, terms)
    bound = PartialCost(partial.total, makespan, partial.max_tardiness)
    return smallest(total_cost(weights, bound))


@inlined
def cost_after_delays(
    lags: Array | None,
    tables: Tables,
    worker: Worker,
    depth: int,
    end: Lanes,
    leeway: Lanes,
    partial: PartialCost,
) -> PartialCost:
    """Returns the least cost of the placed jobs, which is `partial` unless they can be delayed.

    If they can, the last machine works through them without a gap, up to `end` or at most `leeway`
    later.
    """
    if lags is None:
        return partial
    machines = tables.recurrence.stages
    prefix_length = tables.prefixes.shape[1]
    delayed = empty_cost(end)
    for position in range(depth - 1, prefix_length - 1, -1):
        job = item(worker.path, PATH_FIELDS * position + JOB)
        terms = job_terms(tables.weights, job, end)
        delayed = _add_job_within(tables.weights, delayed, end, end + leeway, terms)
        end -= item(tables.times, (job + 1) * machines - 1)
    for position in range(prefix_length - 1, -1, -1):
        lanes_terms = per_lane(worker.prefix_terms, position * JOB_TERMS * HALF, 1, end)
        delayed = _add_job_within(tables.weights, delayed, end, end + leeway, lanes_terms)
        end -= per_lane(worker.prefix_times, position * machines * HALF, 1, end)[machines - 1]
    return delayed


@inlined
def _delayed_end(lags: Array | None, heads: MachineVectors, row: int, zero: Lanes) -> Lanes:
    """Returns when the placed jobs end if the free ones need that row of lags; without lags, 0."""
    if lags is None:
        return zero
    machines = lags.shape[2]
    lag = broadcast(lags, row * machines, 1, zero)
    end = heads[machines - 1]
    for machine in range(1, machines):
        end += positive_part(heads[machine - 1] + lag[machine], heads[machine])
    return end


@inlined
def _latest_end(
    lags: Array | None,
    tables: Tables,
    worker: Worker,
    heads: MachineVectors,
    free: int,
    by_lags: Lanes,
) -> Lanes:
    """Returns a time after which no free job ends. With lags that is `by_lags`.

    Otherwise each machine is taken, at each position, to fall free as late as any job can make it.
    """
    if lags is not None:
        return by_lags
    machines = tables.recurrence.stages
    end = splat(by_lags, 0)
    before = per_lane(worker.scratch, 0, 1, end)
    after = per_lane(worker.scratch, machines * HALF, 1, end)
    leaves = per_lane(worker.scratch, 2 * machines * HALF, 1, end)
    for machine in range(machines):
        after[machine] = heads[machine]
    for _ in range(bit_count(free)):
        for machine in range(machines):
            before[machine] = after[machine]
        untried = free
        while untried:
            job = lowest_bit(untried)
            untried &= untried - 1
            ready = before + broadcast(tables.longest_setups, job * machines, 1, end)
            times = broadcast(tables.times, job * machines, 1, end)
            release = job_terms(tables.weights, job, end)[RELEASE]
            end = max(end, step(tables.recurrence, release, ready, times, leaves))
            for machine in range(machines):
                after[machine] = max(after[machine], leaves[machine])
    return end


@inlined
def _add_job_within(
    weights: Weights, partial: PartialCost, soonest: Lanes, latest: Lanes, terms: MachineVectors
) -> PartialCost:
    """Adds the least that a job can cost if it ends between the two times.

    Its earliness is taken at the latest, and all else at the soonest.
    """
    partial = add_job(weights, partial, soonest, terms)
    spared = positive_part(terms[DUE], soonest) - positive_part(terms[DUE], latest)
    total = partial.total - spared * terms[EARLY]
    return PartialCost(total, partial.makespan, partial.max_tardiness)
