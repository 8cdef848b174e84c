"""Every reinsertion of up to 32 jobs at once, for the makespan under a reversible recurrence.

Each lane holds one job of the batch, and the heads and tails of the sequence without that job.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.best_moves import (
    BestMoves,
    batches_pay,
    begin_batch,
    best_of_batch,
    by_batch_and_lane,
    keep_better,
    new_best_moves,
)
from flowshop_cli.kernels.evaluators.heads import (
    BACKWARD,
    FORWARD,
    NO_JOB,
    Heads,
    item_or_zero,
    setups_between,
    width_for,
)
from flowshop_cli.kernels.evaluators.interface import NO_LIMIT, Move, best_move, implements
from flowshop_cli.kernels.evaluators.makespan import MakespanEvaluator
from flowshop_cli.kernels.evaluators.recurrence import step
from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.rng import below
from flowshop_cli.kernels.simd.lanes import (
    LANES,
    Array,
    Lanes,
    aligned_zeros,
    item,
    load,
    load_like,
    saturating,
    splat,
    store,
    where,
)
from flowshop_cli.kernels.simd.machine_vectors import (
    broadcast,
    longest,
    masked_store,
    paths,
    per_lane,
    select,
)
from flowshop_cli.model.instance import Instance

_SATURATED = int(np.iinfo(np.uint16).max)  # where sums of 16 bits stop


class BatchedInsertion(NamedTuple):
    """The tables and buffers for moving a job in each lane."""

    moving: Array  # by batch, machine and lane: the jobs' times, and lastly their release dates
    incoming: Array | None  # by batch, other job + 1, machine and lane: the setups from that job
    outgoing: Array | None  # and those to it
    latest_release: int
    tails: Array  # by position, machine and lane; lastly the makespan that release dates force
    heads: Array  # two such rows, which take turns
    found: BestMoves


def with_batched_insertion(
    evaluator: MakespanEvaluator, instance: Instance, makespan: int
) -> MakespanEvaluator:
    """Returns the evaluator with these moves, where they apply.

    They work in 16 bits if `makespan` fits them. Longer sequences do no harm, for sums saturate.
    """
    setups = evaluator.forward.setups
    if evaluator.forward.visitors is not None or not batches_pay(instance):
        return evaluator
    jobs, machines = instance.times.shape
    longest_setup = 0 if setups is None else int(setups.max())
    latest_release = int(instance.release_dates.max())
    highest = max(makespan, longest_setup, latest_release, jobs, int(instance.times.max()))
    dtype: type[np.integer]
    if highest < _SATURATED:
        dtype = np.uint16
        ceiling = _SATURATED - 1
    else:
        dtype = width_for(max(instance.horizon + 1, jobs, _SATURATED + 1))
        ceiling = NO_LIMIT
    incoming = outgoing = None
    if setups is not None:
        fits_a_byte = longest_setup <= np.iinfo(np.uint8).max
        setups = setups[..., :machines].astype(np.uint8 if fits_a_byte else dtype)
        incoming = by_batch_and_lane(setups.swapaxes(0, 1)[1:])
        outgoing = by_batch_and_lane(setups[1:])
    moves = BatchedInsertion(
        by_batch_and_lane(np.column_stack([instance.times, instance.release_dates]).astype(dtype)),
        incoming,
        outgoing,
        latest_release,
        tails=aligned_zeros((jobs + 1, machines + 1, LANES), dtype),
        heads=aligned_zeros((2, machines + 1, LANES), dtype),
        found=new_best_moves(dtype),
    )
    return evaluator._replace(moves=moves, batch=LANES, ceiling=ceiling)


@implements(best_move, BatchedInsertion, field="moves")
def _best_move(
    evaluator: MakespanEvaluator, sequence: Array, first: int, count: int, cost: int, stream: Array
) -> Move:
    moves: BatchedInsertion = evaluator.moves  # type: ignore[assignment]
    pivot = below(stream, len(sequence) + 1)
    _try_batch(evaluator.forward, moves, sequence, first, count, pivot)
    return best_of_batch(moves.found, count, stream)


@compiled
def _try_batch(
    forward: Heads, moves: BatchedInsertion, sequence: Array, first: int, count: int, pivot: int
) -> None:
    """Computes all tails, and then the heads and the makespans from position to position."""
    jobs = len(sequence)
    batch = begin_batch(moves.found, sequence, first, count)
    members = first, first + count
    for position in range(jobs - 1, -1, -1):
        behind = position + 1
        _pass(forward, moves, sequence, members, position, BACKWARD, moves.tails, behind, position)
    for offset in range(0, moves.heads[0].size, LANES):
        store(moves.heads, offset, splat(load(moves.heads, 0), 0))
    for position in range(jobs + 1):
        makespans = _makespans_at(forward, moves, sequence, batch, position)
        keep_better(moves.found, makespans, position, pivot)
        if position < jobs:
            row = position & 1
            _pass(forward, moves, sequence, members, position, FORWARD, moves.heads, row, 1 - row)


@inlined
def _makespans_at(
    forward: Heads, moves: BatchedInsertion, sequence: Array, batch: int, position: int
) -> Lanes:
    """Returns the makespans with each lane's job just before that position."""
    like = saturating(load(moves.found.sources, 0))
    row_size = moves.heads[0].size
    all_machines = forward.recurrence.stages * LANES
    first_job = batch * (len(sequence) + 1) + 1  # the row of job 0 in the tables of setups
    from_before = (first_job + _job_at(sequence, position - 1)) * all_machines
    to_next = (first_job + _job_at(sequence, position)) * all_machines

    heads = per_lane(moves.heads, (position & 1) * row_size, 1, like)
    tails = per_lane(moves.tails, position * row_size, 1, like)
    machine_free = heads + per_lane(moves.incoming, from_before, 1, like)
    crossing = paths(tails + per_lane(moves.outgoing, to_next, 1, like))
    times = per_lane(moves.moving, batch * row_size, 1, like)
    release = load_like(moves.moving, batch * row_size + all_machines, like)
    step(forward.recurrence, release, machine_free, times, crossing)

    release_bound = load_like(moves.tails, position * row_size + all_machines, like)
    return max(longest(crossing), max(release_bound, splat(like, moves.latest_release)))


@inlined
def _pass(
    forward: Heads,
    moves: BatchedInsertion,
    sequence: Array,
    members: tuple[int, int],
    position: int,
    direction: int,
    rows: Array,
    source: int,
    target: int,
) -> None:
    """Computes row `target` from row `source`, by adding the job at `position`.

    The lane whose own job that is leaves it out. `members` is the range of the batch's jobs.
    """
    sources = saturating(load(moves.found.sources, 0))
    stages = forward.recurrence.stages
    row_size = rows[0].size
    job = item(sequence, position)
    before = _job_at(sequence, position - direction)
    start = 0 if direction > 0 else stages - 1
    release = item_or_zero(forward.release, job)

    old = per_lane(rows, source * row_size + start * LANES, direction, sources)
    new = per_lane(rows, target * row_size + start * LANES, direction, sources)
    times = broadcast(forward.times, job * forward.times.shape[1] + start, direction, sources)
    setups = setups_between(forward, before, job, direction, sources)
    arrival = splat(sources, release if direction > 0 else 0)
    bound = load_like(rows, source * row_size + stages * LANES, sources)
    if members[0] <= job < members[1] or _setup_differs(forward.setups, before, members):
        earlier = _job_at(sequence, position - 2 * direction)
        bridging = setups_between(forward, earlier, job, direction, sources)
        machine_free = old + select(sources == position - direction, bridging, setups)
        leaves = masked_store(sources == position, old, new)
        finish = step(forward.recurrence, arrival, machine_free, times, leaves)
        bound = where(sources == position, bound, max(bound, finish + release))
    else:
        finish = step(forward.recurrence, arrival, old + setups, times, new)
        bound = max(bound, finish + release)
    store(rows, target * row_size + stages * LANES, bound)


@inlined
def _setup_differs(setups: Array | None, before: int, members: tuple[int, int]) -> bool:
    """Returns whether some lane lacks the job before, and so needs another setup."""
    return setups is not None and members[0] <= before < members[1]


@inlined
def _job_at(sequence: Array, position: int) -> int:
    return item(sequence, position) if 0 <= position < len(sequence) else NO_JOB
