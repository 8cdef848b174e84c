"""The depth-first search behind each batch of prefixes."""

import numpy as np

from flowshop_cli.kernels.evaluators.recurrence import step
from flowshop_cli.kernels.evaluators.weights import (
    JOB_TERMS,
    PARTIAL_COST_SIZE,
    RELEASE,
    PartialCost,
    add_job,
    empty_cost,
    job_terms,
    load_partial_cost,
    store_partial_cost,
    total_cost,
)
from flowshop_cli.kernels.jit import inlined, kernel
from flowshop_cli.kernels.simd.bits import bits_of, lowest_bit
from flowshop_cli.kernels.simd.lanes import HALF, Array, item, load_half, splat
from flowshop_cli.kernels.simd.machine_vectors import broadcast, per_lane, scattered
from flowshop_cli.kernels.simd.shuffles import smallest
from flowshop_cli.kernels.tree.exhaustive.bounds import cost_after_delays, lower_bound
from flowshop_cli.kernels.tree.exhaustive.memory import (
    BETWEEN_BATCHES,
    FREE,
    JOB,
    PATH_FIELDS,
    UNTRIED,
    Tables,
    Worker,
)
from flowshop_cli.kernels.tree.setups import NO_JOB_BEFORE, advance_setups

_LEAST_JOBS_TO_BOUND = 3  # fewer free jobs are tried sooner than bounded


@kernel
def search(tables: Tables, worker: Worker, stride: int, steps: int) -> int:
    """Places up to `steps` jobs, in every `stride`-th batch, and returns the steps left."""
    state = worker.state[0]
    batches, prefix_length, _ = tables.prefixes.shape
    jobs = len(worker.best)
    depth = state.depth
    while steps > 0 and state.batch < batches:
        steps -= 1
        if depth == BETWEEN_BATCHES:
            _begin_batch(tables, worker, tables.prefixes[state.batch])
            depth = prefix_length
            steps = max(steps - HALF * prefix_length, 0)
        untried = item(worker.path, PATH_FIELDS * depth + UNTRIED)
        if untried:
            worker.path[np.uintp(depth), UNTRIED] = untried & (untried - 1)
            if _place(tables, worker, depth, lowest_bit(untried), jobs - depth - 1):
                depth += 1
        elif depth > prefix_length:
            depth -= 1
        else:
            state.batch += stride
            depth = BETWEEN_BATCHES
    state.depth = depth
    return steps


@inlined
def _place(tables: Tables, worker: Worker, depth: int, job: int, jobs_left: int) -> bool:
    """Places a job in every lane, and returns whether to search on below it."""
    machines = tables.recurrence.stages
    row_size = machines * HALF
    zero = splat(load_half(worker.heads, 0), 0)
    terms = job_terms(tables.weights, job, zero)
    times = broadcast(tables.times, job * machines, 1, zero)
    offsets = worker.setup_offsets[np.uintp(depth)]
    setups = scattered(worker.setups, job * row_size, offsets, zero)
    machine_free = per_lane(worker.heads, depth * row_size, 1, zero)
    leaves = per_lane(worker.heads, (depth + 1) * row_size, 1, zero)
    finish = step(tables.recurrence, terms[RELEASE], machine_free + setups, times, leaves)
    stored = per_lane(worker.partial_costs, depth * PARTIAL_COST_SIZE * HALF, 1, zero)
    partial = add_job(tables.weights, load_partial_cost(stored), finish, terms)
    worker.path[np.uintp(depth), JOB] = job
    free = item(worker.path, PATH_FIELDS * depth + FREE) ^ (1 << job)

    if jobs_left == 0:
        whole = cost_after_delays(tables.lags, tables, worker, depth + 1, finish, zero, partial)
        _keep_best(tables, worker, whole)
        return False
    if (
        jobs_left >= _LEAST_JOBS_TO_BOUND
        and lower_bound(tables, worker, depth + 1, free, partial) >= worker.state[0].upper
    ):
        return False
    _open_node(worker, depth + 1, free, partial)
    next_offsets = worker.setup_offsets[np.uintp(depth + 1)]
    advance_setups(worker.setups, tables.visits, job, offsets, next_offsets)
    return True


@inlined
def _open_node(worker: Worker, depth: int, free: int, partial: PartialCost) -> None:
    stored = per_lane(worker.partial_costs, depth * PARTIAL_COST_SIZE * HALF, 1, partial.total)
    store_partial_cost(stored, partial)
    worker.path[np.uintp(depth), FREE] = free
    worker.path[np.uintp(depth), UNTRIED] = free


@inlined
def _keep_best(tables: Tables, worker: Worker, whole: PartialCost) -> None:
    """Keeps the best of the lanes' complete sequences, if it beats the upper bound."""
    state = worker.state[0]
    costs = total_cost(tables.weights, whole)
    if bits_of(costs < state.upper):
        state.best_cost = smallest(costs)
        state.upper = state.best_cost
        lane = lowest_bit(bits_of(costs == state.best_cost))
        prefixes = tables.prefixes[state.batch]
        for position in range(len(worker.best)):
            if position < len(prefixes):
                worker.best[position] = prefixes[position, lane]
            else:
                worker.best[position] = worker.path[position, JOB]


@inlined
def _begin_batch(tables: Tables, worker: Worker, prefixes: Array) -> None:
    """Takes each lane's prefix through the shop, and opens the node behind them."""
    jobs, machines = tables.times.shape
    row_size = machines * HALF
    zero = splat(load_half(worker.heads, 0), 0)
    partial = empty_cost(zero)
    free = (1 << jobs) - 1
    for position in range(len(prefixes)):
        for lane, job in enumerate(prefixes[position]):
            for machine in range(machines):
                worker.prefix_times[position, machine, lane] = tables.times[job, machine]
            for term in range(JOB_TERMS):
                worker.prefix_terms[position, term, lane] = tables.weights.jobs[job, term]
        _gather_setups(worker.setups, tables, worker, prefixes, position)
        setups = per_lane(worker.setups, (jobs + 1) * jobs * row_size, 1, zero)  # the added row
        times = per_lane(worker.prefix_times, position * row_size, 1, zero)
        terms = per_lane(worker.prefix_terms, position * JOB_TERMS * HALF, 1, zero)
        machine_free = per_lane(worker.heads, position * row_size, 1, zero)
        leaves = per_lane(worker.heads, (position + 1) * row_size, 1, zero)
        finish = step(tables.recurrence, terms[RELEASE], machine_free + setups, times, leaves)
        partial = add_job(tables.weights, partial, finish, terms)
        free ^= 1 << prefixes[position, 0]
    _open_node(worker, len(prefixes), free, partial)
    _gather_setups(worker.setups, tables, worker, prefixes, len(prefixes))


@inlined
def _gather_setups(
    setups: Array | None, tables: Tables, worker: Worker, prefixes: Array, position: int
) -> None:
    """Fills the added row of setups, in which each lane follows its own prefix up to `position`.

    Behind the prefixes any job may come next. Within them each lane's job is known, and its
    setups take the place of job 0's.
    """
    if setups is not None:
        jobs, machines = tables.times.shape
        added_row = jobs + 1
        for machine in range(machines):
            worker.setup_offsets[position, machine] = added_row * setups[0].size + machine * HALF
            for lane in range(HALF):
                row = NO_JOB_BEFORE
                for earlier in prefixes[:position, lane]:
                    if tables.visits[earlier, machine]:
                        row = earlier + 1
                if position < len(prefixes):
                    job = prefixes[position, lane]
                    setups[added_row, 0, machine, lane] = setups[row, job, machine, 0]
                else:
                    for other in range(jobs):
                        setups[added_row, other, machine, lane] = setups[row, other, machine, 0]
