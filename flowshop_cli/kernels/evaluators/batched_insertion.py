"""Every relocation of a block of up to 32 jobs, one job in each lane, for any rule.

Each lane has the heads and tails of the order without its job. A block is always the same jobs,
wherever they stand, so that their setups from and to any other job lie side by side.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.heads import NO_JOB, Heads, setups_between, value_of, width_for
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

MOST_TAILS = 2**24  # beyond which memory is slower than one job at a time


class BestMoves(NamedTuple):
    """Of each lane's job: where it stands, and its best move so far."""

    places: Array
    makespans: Array
    targets: Array


def new_best_moves(dtype: type[np.integer]) -> BestMoves:
    return BestMoves(*(aligned_zeros(LANES, dtype) for _ in BestMoves._fields))


class BatchedInsertion(NamedTuple):
    moving: Array  # by block, machine and lane: the times, and lastly the release dates
    incoming: Array | None  # by block, other job + 1, machine and lane: the setups from that job
    outgoing: Array | None  # and to it
    floor: int  # the latest release date
    tails: Array  # by position, machine and lane; lastly the makespan that release dates force
    heads: Array  # two such rows, which take turns
    found: BestMoves


def with_batched_insertion(
    evaluator: MakespanEvaluator, instance: Instance, makespan: int
) -> MakespanEvaluator:
    """In 16 bits if that makespan fits, however long other orders are: their sums are capped."""
    forward, (jobs, machines) = evaluator.forward, instance.times.shape
    if forward.visitors is not None or instance.times.size * LANES > MOST_TAILS:
        return evaluator
    longest_setup = 0 if forward.setups is None else int(forward.setups.max())
    narrow = max(makespan, longest_setup, jobs, int(instance.times.max())) < 2**16 - 1
    narrow &= (floor := int(instance.release_dates.max())) < 2**16 - 1
    dtype = np.uint16 if narrow else width_for(max(instance.horizon + 1, jobs, 2**16))
    tables: list[Array | None] = [None, None]
    if forward.setups is not None:
        setups = forward.setups[..., :machines].astype(np.uint8 if longest_setup < 2**8 else dtype)
        tables = [in_lanes(setups.swapaxes(0, 1)[1:]), in_lanes(setups[1:])]
    blocks = BatchedInsertion(
        in_lanes(np.column_stack([instance.times, instance.release_dates]).astype(dtype)),
        tables[0],
        tables[1],
        floor,
        aligned_zeros((jobs + 1, machines + 1, LANES), dtype),
        aligned_zeros((2, machines + 1, LANES), dtype),
        new_best_moves(dtype),
    )
    return evaluator._replace(moves=blocks, batch=LANES, ceiling=2**16 - 2 if narrow else NO_LIMIT)


def in_lanes(by_job: Array) -> Array:
    """The first axis becomes a block at the front and a lane at the back."""
    jobs, blocks = len(by_job), -(-len(by_job) // LANES)
    table = aligned_zeros((blocks, *by_job.shape[1:], LANES), by_job.dtype)
    for block in range(blocks):
        members = by_job[block * jobs // blocks : (block + 1) * jobs // blocks]
        table[block, ..., : len(members)] = np.moveaxis(members, 0, -1)
    return table


@implements(best_move, BatchedInsertion, field="moves")
def _best_move(
    evaluator: MakespanEvaluator, order: Array, first: int, count: int, cost: int, stream: Array
) -> Move:
    blocks: BatchedInsertion = evaluator.moves  # type: ignore[assignment]
    try_block(evaluator.forward, blocks, order, first, count, below(stream, len(order) + 1))
    return best_of_block(blocks.found, count, stream)


@inlined
def find_block(found: BestMoves, order: Array, first: int, count: int) -> int:
    """Begin the moves of these jobs, and return their block's number."""
    jobs = len(order)
    for position in range(jobs):
        if first <= item(order, position) < first + count:
            found.places[item(order, position) - first] = position
    places = load(found.places, 0)
    store(found.makespans, 0, splat(places, np.iinfo(found.places.dtype).max))
    store(found.targets, 0, places)
    return (first * ((jobs + LANES - 1) // LANES) + jobs - 1) // jobs


@inlined
def keep_better(found: BestMoves, makespans: Lanes, position: int, pivot: int) -> None:
    """For moves to just before that position. Of equal ones, the last up to `pivot` is kept.

    Leaving a job where it stands does not count, so that sideways moves get their turn.
    """
    places, best = load_like(found.places, 0, makespans), load_like(found.makespans, 0, makespans)
    targets = load_like(found.targets, 0, makespans)
    target = where(places < position, splat(places, position - 1), position)
    makespans = where(target == places, best, makespans)
    target = where(target == places, targets, target)
    worse = best < makespans if position <= pivot else best <= makespans
    store(found.targets, 0, where(worse, targets, target))
    store(found.makespans, 0, min(best, makespans))


@inlined
def best_of_block(found: BestMoves, count: int, stream: Array) -> Move:
    """Starting anywhere makes ties fall at random."""
    lane = best = below(stream, count)
    for _ in range(count):
        lane = lane + 1 if lane + 1 < count else 0
        if item(found.makespans, lane) < item(found.makespans, best):
            best = lane
    return item(found.places, best), item(found.targets, best), item(found.makespans, best), 1


@compiled
def try_block(
    forward: Heads, blocks: BatchedInsertion, order: Array, first: int, count: int, pivot: int
) -> None:
    jobs, block = len(order), find_block(blocks.found, order, first, count)
    for position in range(jobs - 1, -1, -1):
        behind = position + 1
        _pass(forward, blocks, order, first, count, position, -1, blocks.tails, behind, position)
    for cell in range(0, blocks.heads[0].size, LANES):
        store(blocks.heads, cell, splat(load(blocks.heads, 0), 0))
    for position in range(jobs + 1):
        makespans, turn = _makespans_at(forward, blocks, order, block, position), position & 1
        keep_better(blocks.found, makespans, position, pivot)
        if position < jobs:
            _pass(forward, blocks, order, first, count, position, 1, blocks.heads, turn, 1 - turn)


@inlined
def _makespans_at(
    forward: Heads, blocks: BatchedInsertion, order: Array, block: int, position: int
) -> Lanes:
    """With each lane's job just before that position."""
    like = saturating(load(blocks.found.places, 0))
    machines, row = forward.recurrence.stages, blocks.heads[0].size
    table, last = block * (len(order) + 1) + 1, machines * LANES
    incoming = per_lane(blocks.incoming, (table + _job(order, position - 1)) * last, 1, like)
    outgoing = per_lane(blocks.outgoing, (table + _job(order, position)) * last, 1, like)
    free = per_lane(blocks.heads, (position & 1) * row, 1, like) + incoming
    crossing = paths(per_lane(blocks.tails, position * row, 1, like) + outgoing)
    release = load_like(blocks.moving, block * row + last, like)
    step(forward.recurrence, release, free, per_lane(blocks.moving, block * row, 1, like), crossing)
    held = load_like(blocks.tails, position * row + last, like)
    return max(longest(crossing), max(held, splat(like, blocks.floor)))


@inlined
def _pass(
    forward: Heads,
    blocks: BatchedInsertion,
    order: Array,
    first: int,
    count: int,
    position: int,
    direction: int,
    rows: Array,
    source: int,
    target: int,
) -> None:
    """From one of the rows to another, through the job at `position`, but for its own lane."""
    places, machines, row = (
        saturating(load(blocks.found.places, 0)),
        forward.recurrence.stages,
        rows[0].size,
    )
    job, before = item(order, position), _job(order, position - direction)
    start, release = 0 if direction > 0 else machines - 1, value_of(forward.release, job)
    old = per_lane(rows, source * row + start * LANES, direction, places)
    new = per_lane(rows, target * row + start * LANES, direction, places)
    times = broadcast(forward.times, job * forward.times.shape[1] + start, direction, places)
    setups = setups_between(forward, before, job, direction, places)
    arrival = splat(places, release if direction > 0 else 0)
    held = load_like(rows, source * row + machines * LANES, places)
    if first <= job < first + count or _bridges(forward.setups, before, first, count):
        earlier = _job(order, position - 2 * direction)
        bridge = setups_between(forward, earlier, job, direction, places)
        free = old + select(places == position - direction, bridge, setups)
        finish = step(
            forward.recurrence, arrival, free, times, masked_store(places == position, old, new)
        )
        held = where(places == position, held, max(held, finish + release))
    else:
        held = max(held, step(forward.recurrence, arrival, old + setups, times, new) + release)
    store(rows, target * row + machines * LANES, held)


@inlined
def _bridges(setups: Array | None, before: int, first: int, count: int) -> bool:
    """Whether a lane lacks the job before, and so has another setup."""
    return setups is not None and first <= before < first + count


@inlined
def _job(order: Array, position: int) -> int:
    return item(order, position) if 0 <= position < len(order) else NO_JOB
