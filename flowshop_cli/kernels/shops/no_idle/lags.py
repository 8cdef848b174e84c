"""The no-idle shop's evaluator, by the lags between the starts of neighbouring machines.

Each pair of neighbouring machines is a classic shop of its own. With a and b for a job's times on
the first and the second of them, one more job gives

    head' = max(head - a, 0) + b    how much longer the second machine works than the first
    tail' = max(tail - b, 0) + a    the mirror image: how much later it must start

The tail of the whole sequence is the pair's lag. The last machine starts after the sum of all lags
and then works through, which gives every job's completion time. Release dates are one more pair.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.heads import width_for
from flowshop_cli.kernels.evaluators.interface import (
    NO_LIMIT,
    best_insertion,
    cost_of,
    implements,
    insertion_costs,
)
from flowshop_cli.kernels.evaluators.tie_breaks import consider, no_choice
from flowshop_cli.kernels.evaluators.weights import (
    Weights,
    add_job,
    empty_cost,
    job_terms,
    total_cost,
    weights_for,
)
from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.simd.bits import ALL_LANES, total_of
from flowshop_cli.kernels.simd.lanes import (
    GROUP,
    HALF,
    Array,
    Lanes,
    aligned_copy,
    aligned_zeros,
    item,
    lane_numbers,
    load_group,
    load_half,
    positive_part,
    splat,
    store,
    where,
)
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.problem import Problem

_FIRST, _SECOND = range(2)  # the machines of a pair
_BEYOND_16_BITS = 2**16


class LagEvaluator(NamedTuple):
    """An evaluator for any objective, with a pair of machines in each lane."""

    times: Array  # by job, machine of the pair, and pair. Pairs without work pad the last group
    differences: Array  # for each job, the sum over the pairs of a - b
    last_times: Array  # each job's time on the last machine
    heads: Array  # by pair
    tails: Array  # by position and pair
    starts: Array  # of the last machine, with the new job at each position
    costs: Array  # first the new job's completion time at each position, and then the cost
    weights: Weights | None  # None for the makespan
    moves: tuple[object, ...] | None = None  # the buffers of a `best_move` for many jobs at once
    batch: int = 1
    ceiling: int = NO_LIMIT


def pair_times(instance: Instance) -> Array:
    """Returns the times by job, machine of the pair, and pair."""
    first = instance.times[:, :-1]
    second = instance.times[:, 1:]
    if instance.release is not None:
        first = np.column_stack([first, instance.release])
        second = np.column_stack([second, instance.release + instance.times[:, 0]])
    return np.stack([first, second], axis=1)


def lag_evaluator(problem: Problem) -> LagEvaluator:
    instance = problem.instance
    is_makespan = problem.objective.is_makespan
    times = pair_times(instance)
    padded = np.pad(times, ((0, 0), (0, 0), (0, -times.shape[2] % GROUP)))
    lag_dtype = width_for(max(2 * instance.horizon, _BEYOND_16_BITS))
    cost_dtype = np.int64 if is_makespan else problem.cost_dtype()
    return LagEvaluator(
        times=aligned_copy(padded, lag_dtype),
        differences=(times[:, _FIRST] - times[:, _SECOND]).sum(axis=1),
        last_times=instance.times[:, -1].copy(),
        heads=aligned_zeros(padded.shape[2], lag_dtype),
        tails=aligned_zeros((instance.jobs + 1, padded.shape[2]), lag_dtype),
        starts=np.zeros(instance.jobs + HALF, cost_dtype),
        costs=np.zeros(instance.jobs + HALF, cost_dtype),
        weights=None if is_makespan else weights_for(instance, problem.objective),
    )


@inlined
def extended(head: Lanes, near: Lanes, far: Lanes) -> Lanes:
    """Returns a head or a tail after one more job, with its two times in that direction's order."""
    return positive_part(head, near) + far


@implements(cost_of, LagEvaluator)
def _cost(evaluator: LagEvaluator, sequence: Array, length: int) -> int:
    _try_positions(evaluator, sequence, length - 1, length - 1)
    return item(evaluator.costs, length - 1)


@implements(best_insertion, LagEvaluator)
def _best_insertion(
    evaluator: LagEvaluator, sequence: Array, length: int, tie_break: int, limit: int
) -> tuple[int, int]:
    _try_positions(evaluator, sequence, length, 0)
    choice = no_choice(limit)
    for position in range(length + 1):
        cost = item(evaluator.costs, position)
        choice = consider(choice, None, sequence[length], position, length, cost, tie_break)
    return choice.position, choice.cost


@implements(insertion_costs, LagEvaluator)
def _insertion_costs(evaluator: LagEvaluator, sequence: Array, length: int, costs: Array) -> None:
    _try_positions(evaluator, sequence, length, 0)
    for position in range(length + 1):
        costs[position] = evaluator.costs[position]


@compiled
def _try_positions(evaluator: LagEvaluator, sequence: Array, length: int, first: int) -> None:
    """Fills `evaluator.costs` for job `sequence[length]` at each position from `first` on."""
    width = len(evaluator.heads)
    new_job = item(sequence, length)
    _find_tails(evaluator, sequence, length, first)
    difference = 0  # of the jobs before the position
    load = item(evaluator.last_times, new_job)  # of the last machine, up to the new job's end
    for position in range(length + 1):
        job = item(sequence, position)
        start = difference
        for pair in range(0, width, GROUP):
            head = load_group(evaluator.heads, pair)
            tail = load_group(evaluator.tails, position * width + pair)
            start += total_of(max(head, _tail_with(evaluator, tail, new_job, pair)), ALL_LANES)
            store(evaluator.heads, pair, _head_with(evaluator, head, job, pair))
        evaluator.starts[position] = start
        evaluator.costs[position] = start + load
        difference += item(evaluator.differences, job)
        load += item(evaluator.last_times, job)
    load -= item(evaluator.last_times, new_job)  # which the loop has counted a second time
    _find_costs(evaluator.weights, evaluator, sequence, length, first, load)


@inlined
def _times(evaluator: LagEvaluator, job: int, machine: int, pair: int) -> Lanes:
    return load_group(evaluator.times, (2 * job + machine) * len(evaluator.heads) + pair)


@inlined
def _head_with(evaluator: LagEvaluator, head: Lanes, job: int, pair: int) -> Lanes:
    return extended(
        head, _times(evaluator, job, _FIRST, pair), _times(evaluator, job, _SECOND, pair)
    )


@inlined
def _tail_with(evaluator: LagEvaluator, tail: Lanes, job: int, pair: int) -> Lanes:
    return extended(
        tail, _times(evaluator, job, _SECOND, pair), _times(evaluator, job, _FIRST, pair)
    )


@inlined
def _find_tails(evaluator: LagEvaluator, sequence: Array, length: int, first: int) -> None:
    """Computes the tails back to position `first`, and clears the heads."""
    width = len(evaluator.heads)
    for pair in range(0, width, GROUP):
        tail = splat(load_group(evaluator.heads, 0), 0)
        store(evaluator.heads, pair, tail)
        store(evaluator.tails, length * width + pair, tail)
        for position in range(length - 1, first - 1, -1):
            tail = _tail_with(evaluator, tail, item(sequence, position), pair)
            store(evaluator.tails, position * width + pair, tail)


@inlined
def _find_costs(
    weights: Weights | None,
    evaluator: LagEvaluator,
    sequence: Array,
    length: int,
    first: int,
    load: int,
) -> None:
    """Turns the last machine's starts into costs, for 16 positions at a time."""
    if weights is None:
        for position in range(first, length + 1):
            evaluator.costs[position] = evaluator.starts[position] + load
        return
    new_job = item(sequence, length)
    for lowest in range(first, length + 1, HALF):
        finish = load_half(evaluator.starts, lowest)
        positions = lane_numbers(finish) + lowest
        new_finish = load_half(evaluator.costs, lowest)
        terms = job_terms(weights, new_job, finish)
        partial = add_job(weights, empty_cost(finish), new_finish, terms)
        for position in range(length):
            job = item(sequence, position)
            finish += item(evaluator.last_times, job)
            delayed = finish + item(evaluator.last_times, new_job)
            end = where(positions <= position, delayed, finish)
            partial = add_job(weights, partial, end, job_terms(weights, job, finish))
        store(evaluator.costs, lowest, total_cost(weights, partial))
