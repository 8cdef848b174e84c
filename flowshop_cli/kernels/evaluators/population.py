"""The costs of many sequences under a forward recurrence, with a sequence in each lane."""

from typing import Any, NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.heads import NO_JOB, Heads
from flowshop_cli.kernels.evaluators.interface import costs_of, implements
from flowshop_cli.kernels.evaluators.recurrence import state_size, step
from flowshop_cli.kernels.evaluators.weights import (
    RELEASE,
    PartialCost,
    Weights,
    add_job,
    empty_cost,
    total_cost,
)
from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.simd.lanes import (
    GROUP,
    Array,
    aligned_copy,
    aligned_zeros,
    item,
    load_group,
    splat,
    store,
)
from flowshop_cli.kernels.simd.machine_vectors import per_lane
from flowshop_cli.kernels.simd.shuffles import transpose
from flowshop_cli.model.instance import Instance


class SequencesOnLanes(NamedTuple):
    """The buffers for stepping through a different sequence in each lane."""

    by_job: Array  # a row per job: its times, then its terms up to the last in which jobs differ
    by_lane: Array  # all the times and terms, with a vector for each, of the lanes' current jobs
    setups: Array  # by machine and lane
    state: Array  # the recurrence's, with a vector for each of its times
    starts: Array  # the flat offset of each lane's sequence
    jobs: Array  # each lane's current job
    pairs: Array  # each lane's row of the setup table


def sequences_on_lanes(
    forward: Heads, instance: Instance, weights: Weights, lanes: int
) -> SequencesOnLanes:
    dtype = forward.table.dtype
    size = state_size(forward.recurrence)
    table = np.hstack([instance.times, weights.jobs, np.zeros((instance.jobs, GROUP), np.int64)])
    # The last columns are often the same for all jobs. They are filled in once, and never fetched.
    varying = 1 + np.flatnonzero((table != table[0]).any(axis=0)).max(initial=0)
    return SequencesOnLanes(
        by_job=aligned_copy(table[:, : varying + -varying % GROUP], dtype),
        by_lane=aligned_copy(np.repeat(table[0, :, None], lanes, axis=1), dtype),
        setups=aligned_zeros((size + GROUP, lanes), dtype),
        state=aligned_zeros((size, lanes), dtype),
        starts=np.zeros(lanes, np.int64),
        jobs=np.zeros(lanes, np.int64),
        pairs=np.zeros(lanes, np.int64),
    )


@implements(costs_of, SequencesOnLanes, field="population")
def _costs_of(evaluator: Any, sequences: Array, rows: Array, costs: Array) -> None:
    work = evaluator.population
    jobs = sequences.shape[1]
    zero = splat(load_group(work.state, 0), 0)
    state = per_lane(work.state, 0, 1, zero)
    for first in range(0, len(rows), GROUP):
        for index in range(len(work.state)):
            state[index] = zero
        for lane in range(GROUP):
            work.starts[lane] = rows[min(first + lane, len(rows) - 1)] * jobs
            work.jobs[lane] = NO_JOB
        partial = empty_cost(zero)
        for position in range(jobs):
            partial = add_position(
                work, evaluator.forward, evaluator.weights, partial, sequences, position
            )
        store(work.state, 0, total_cost(evaluator.weights, partial))
        for lane in range(min(GROUP, len(rows) - first)):
            costs[rows[first + lane]] = item(work.state, lane)


@inlined
def add_position(
    work: SequencesOnLanes,
    forward: Heads,
    weights: Weights,
    partial: PartialCost,
    sequences: Array,
    position: int,
) -> PartialCost:
    """Takes each lane's job at that position through the shop, and returns the partial cost."""
    like = partial.total
    _fetch(work, forward.setups, sequences, position)
    state = per_lane(work.state, 0, 1, like)
    times = per_lane(work.by_lane, 0, 1, like)
    terms = per_lane(work.by_lane, forward.recurrence.stages * len(like), 1, like)
    machine_free = state + per_lane(work.setups, 0, 1, like)
    finish = step(forward.recurrence, terms[RELEASE], machine_free, times, state)
    return add_job(weights, partial, finish, terms)


@inlined
def _fetch(work: SequencesOnLanes, setups: Array | None, sequences: Array, position: int) -> None:
    """Turns the rows of the lanes' next jobs, and of their setups, into a vector per column."""
    for lane in range(len(work.jobs)):
        job = item(sequences, work.starts[lane] + position)
        work.pairs[lane] = (work.jobs[lane] + 1) * (len(work.by_job) + 1) + job + 1
        work.jobs[lane] = job
    transpose(work.by_job, work.jobs, work.by_lane)
    if setups is not None:
        transpose(setups, work.pairs, work.setups)
