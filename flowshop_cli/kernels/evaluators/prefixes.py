"""The middle rung: any objective under a forward recurrence, with a position in each lane.

An insertion shifts every later job, so tails do not help. Three things do: the heads and the cost
of the prefix before a position are reused, 16 positions advance together, and they are dropped
once none of them can win.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.heads import (
    FORWARD,
    Heads,
    item_or_zero,
    pass_job,
    setups_between,
    times_of,
    update_heads,
)
from flowshop_cli.kernels.evaluators.interface import (
    NO_LIMIT,
    best_insertion,
    cost_of,
    implements,
    insertion_costs,
)
from flowshop_cli.kernels.evaluators.population import SequencesOnLanes, sequences_on_lanes
from flowshop_cli.kernels.evaluators.recurrence import state_size, step
from flowshop_cli.kernels.evaluators.skipped_machines import gather_setups_by_lane
from flowshop_cli.kernels.evaluators.tie_breaks import consider, no_choice
from flowshop_cli.kernels.evaluators.weights import (
    EARLY,
    PARTIAL_COST_SIZE,
    PartialCost,
    Weights,
    add_job,
    empty_cost,
    job_terms,
    load_partial_cost,
    store_partial_cost,
    total_cost,
    weights_for,
)
from flowshop_cli.kernels.jit import compiled, inlined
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
from flowshop_cli.kernels.simd.machine_vectors import broadcast, first_of, per_lane, select
from flowshop_cli.kernels.simd.shuffles import smallest
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective

_TOTAL = PartialCost._fields.index("total")
_MAKESPAN = PartialCost._fields.index("makespan")
_JOBS_BETWEEN_BOUNDS = 2  # for looking across the lanes takes a while


class PrefixEvaluator(NamedTuple):
    """An evaluator that keeps the heads and the cost of each prefix of the last sequence."""

    forward: Heads
    weights: Weights
    delays_only: bool  # whether an insertion can only raise the other jobs' costs
    prefix_costs: Array  # row k: the partial cost of the first k jobs
    inserted: Array  # the new job's row of heads, at one position
    state: Array  # the recurrence's, with a vector for each of its times
    gathered: Array | None  # the lanes' setups, where jobs skip machines
    costs: Array  # of the lanes
    population: SequencesOnLanes | None  # the buffers of `costs_of`
    moves: tuple[object, ...] | None = None  # the buffers of a `best_move` with more kinds of move
    batch: int = 1
    ceiling: int = NO_LIMIT


def prefix_evaluator(forward: Heads, instance: Instance, objective: Objective) -> PrefixEvaluator:
    """Returns an evaluator on these heads, whose integers must be wide enough for the costs."""
    weights = weights_for(instance, objective)
    dtype = forward.table.dtype
    state_shape = state_size(forward.recurrence), HALF
    skips = forward.visitors is not None
    return PrefixEvaluator(
        forward,
        weights,
        delays_only=forward.setups is None and not weights.jobs[:, EARLY].any(),
        prefix_costs=np.zeros((instance.jobs + 1, PARTIAL_COST_SIZE), dtype),
        inserted=aligned_zeros(forward.table.shape[1], dtype),
        state=aligned_zeros(state_shape, dtype),
        gathered=aligned_zeros(state_shape, dtype) if skips else None,
        costs=aligned_zeros(HALF, dtype),
        population=None if skips else sequences_on_lanes(forward, instance, weights, GROUP),
    )


@implements(cost_of, PrefixEvaluator)
def _cost(evaluator: PrefixEvaluator, sequence: Array, length: int) -> int:
    update_prefixes(evaluator, sequence, length)
    partial = prefix_cost(evaluator, length, load_one(evaluator.costs, 0))
    return smallest(total_cost(evaluator.weights, partial))


@implements(best_insertion, PrefixEvaluator)
def _best_insertion(
    evaluator: PrefixEvaluator, sequence: Array, length: int, tie_break: int, limit: int
) -> tuple[int, int]:
    update_prefixes(evaluator, sequence, length)
    job = sequence[length]
    choice = no_choice(limit)
    for first in range(0, length + 1, HALF):
        if _try_positions(evaluator, sequence, length, first, choice.cost):
            for position in range(first, min(first + HALF, length + 1)):
                cost = item(evaluator.costs, position - first)
                choice = consider(choice, evaluator.forward, job, position, length, cost, tie_break)
    return choice.position, choice.cost


@implements(insertion_costs, PrefixEvaluator)
def _insertion_costs(
    evaluator: PrefixEvaluator, sequence: Array, length: int, costs: Array
) -> None:
    update_prefixes(evaluator, sequence, length)
    for position in range(length + 1):
        if position % HALF == 0:
            _try_positions(evaluator, sequence, length, position, NO_LIMIT)
        costs[position] = evaluator.costs[position % HALF]


@compiled
def update_prefixes(evaluator: PrefixEvaluator, sequence: Array, length: int) -> None:
    """Makes the heads and the prefixes' costs hold for `sequence[:length]`."""
    update_heads(evaluator.forward, sequence, length, length)
    table = evaluator.forward.table
    scalar = load_one(evaluator.costs, 0)
    partial = empty_cost(scalar)
    for row in range(1, length + 1):
        finish = load_one(table, (row + 1) * table.shape[1] - 1)
        terms = job_terms(evaluator.weights, sequence[row - 1], scalar)
        partial = add_job(evaluator.weights, partial, finish, terms)
        memory = per_lane(evaluator.prefix_costs, PARTIAL_COST_SIZE * row, 1, scalar)
        store_partial_cost(memory, partial)


@inlined
def prefix_cost(evaluator: PrefixEvaluator, jobs: int, like: Lanes) -> PartialCost:
    """Returns the partial cost of that many first jobs, the same in every lane."""
    return load_partial_cost(broadcast(evaluator.prefix_costs, PARTIAL_COST_SIZE * jobs, 1, like))


@compiled
def _try_positions(
    evaluator: PrefixEvaluator, sequence: Array, length: int, first: int, limit: int
) -> bool:
    """Fills `evaluator.costs` for 16 positions from `first`.

    Returns False instead as soon as it is certain that all of them exceed `limit`.
    """
    weights = evaluator.weights
    new_job = sequence[length]
    lanes = lane_numbers(load_half(evaluator.costs, 0))
    partial = empty_cost(lanes)
    for position in range(first, length + 1):
        lane = position - first
        if lane < HALF:
            partial = _start_lanes(evaluator, partial, position, new_job, lanes, lane)
        elif (
            lane % _JOBS_BETWEEN_BOUNDS == 0
            and _lower_bound(evaluator, partial, position, length) > limit
        ):
            return False
        if position < length:
            finish = _step_lanes(evaluator, position, new_job, lanes, lane)
            terms = job_terms(weights, item(sequence, position), lanes)
            partial = add_job(weights, partial, finish, terms)
    store(evaluator.costs, 0, total_cost(weights, partial))
    return True


@inlined
def _start_lanes(
    evaluator: PrefixEvaluator,
    partial: PartialCost,
    position: int,
    new_job: int,
    lanes: Lanes,
    starting: int,
) -> PartialCost:
    """Inserts the new job at `position` in lane `starting`, and for now in all later lanes."""
    forward = evaluator.forward
    pass_job(forward, position, item(forward.jobs, position), new_job, evaluator.inserted, 0)
    finish = splat(lanes, item(evaluator.inserted, len(evaluator.inserted) - 1))
    terms = job_terms(evaluator.weights, new_job, lanes)
    fresh = add_job(evaluator.weights, prefix_cost(evaluator, position, lanes), finish, terms)
    started = lanes < starting
    return PartialCost(
        where(started, partial.total, fresh.total),
        where(started, partial.makespan, fresh.makespan),
        where(started, partial.max_tardiness, fresh.max_tardiness),
    )


@inlined
def _step_lanes(
    evaluator: PrefixEvaluator, position: int, new_job: int, lanes: Lanes, starting: int
) -> Lanes:
    """Adds the job at `position` in every lane. From lane `starting` on, it follows the new job."""
    forward = evaluator.forward
    before = item(forward.jobs, position)
    job = item(forward.jobs, position + 1)
    release = splat(lanes, item_or_zero(forward.release, job))
    times = times_of(forward, job, lanes)
    positions = lanes + (position - starting)
    gather_setups_by_lane(
        forward.visitors, evaluator.gathered, forward, position, new_job, positions
    )
    gathered = per_lane(evaluator.gathered, 0, 1, lanes)
    state = per_lane(evaluator.state, 0, 1, lanes)
    machine_free = state + first_of(gathered, setups_between(forward, before, job, FORWARD, lanes))
    if starting >= HALF:
        return step(forward.recurrence, release, machine_free, times, state)
    setups = first_of(gathered, setups_between(forward, new_job, job, FORWARD, lanes))
    after_new_job = broadcast(evaluator.inserted, 0, 1, lanes) + setups
    mixed = select(lanes < starting, machine_free, after_new_job)
    return step(forward.recurrence, release, mixed, times, state)


@inlined
def _lower_bound(
    evaluator: PrefixEvaluator, partial: PartialCost, position: int, length: int
) -> int:
    """Returns a cost below which no lane can end.

    If an insertion only delays, the jobs still to come cost at least what they did without it.
    """
    weights = evaluator.weights
    total = partial.total
    whole = prefix_cost(evaluator, length if evaluator.delays_only else 0, total)
    to_come = 0
    if evaluator.delays_only:
        last_row = PARTIAL_COST_SIZE * length
        to_come = item(evaluator.prefix_costs, last_row + _TOTAL)
        to_come -= item(evaluator.prefix_costs, PARTIAL_COST_SIZE * position + _TOTAL)
        to_come += weights.makespan * item(evaluator.prefix_costs, last_row + _MAKESPAN)
    if weights.max_tardiness:
        total += max(partial.max_tardiness, whole.max_tardiness) * weights.max_tardiness
    return smallest(total) + to_come
