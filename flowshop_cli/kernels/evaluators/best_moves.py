"""The bookkeeping for moving a batch of jobs at once, with one job in each lane.

A batch is always the same jobs, wherever they stand in the sequence, so that their times and their
setups from and to any other job lie side by side in memory.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import Move
from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.rng import below
from flowshop_cli.kernels.simd.lanes import (
    LANES,
    Array,
    Lanes,
    aligned_zeros,
    item,
    load,
    load_like,
    splat,
    store,
    where,
)
from flowshop_cli.model.instance import Instance

_MOST_TAILS = 2**24  # with more numbers than this, memory makes it slower than one job at a time


class BestMoves(NamedTuple):
    """Where each lane's job stands, and its best move so far."""

    sources: Array
    makespans: Array
    targets: Array


def new_best_moves(dtype: type[np.integer]) -> BestMoves:
    return BestMoves(*(aligned_zeros(LANES, dtype) for _ in BestMoves._fields))


def batches_pay(instance: Instance) -> bool:
    """Returns whether the instance is small enough for each lane to have tails of its own."""
    return instance.times.size * LANES <= _MOST_TAILS


def by_batch_and_lane(by_job: Array) -> Array:
    """Returns the array with its first axis split: into batches in front, and lanes at the end."""
    jobs = len(by_job)
    batches = (jobs + LANES - 1) // LANES
    table = aligned_zeros((batches, *by_job.shape[1:], LANES), by_job.dtype)
    for batch in range(batches):
        members = by_job[batch * jobs // batches : (batch + 1) * jobs // batches]
        table[batch, ..., : len(members)] = np.moveaxis(members, 0, -1)
    return table


@inlined
def begin_batch(found: BestMoves, sequence: Array, first: int, count: int) -> int:
    """Finds `count` jobs from job `first` on in the sequence, and returns their batch's number."""
    jobs = len(sequence)
    for position in range(jobs):
        job = item(sequence, position)
        if first <= job < first + count:
            found.sources[job - first] = position
    sources = load(found.sources, 0)
    store(found.makespans, 0, splat(sources, np.iinfo(found.sources.dtype).max))
    store(found.targets, 0, sources)
    batches = (jobs + LANES - 1) // LANES
    return (first * batches + jobs - 1) // jobs


@inlined
def keep_better(found: BestMoves, makespans: Lanes, position: int, pivot: int) -> None:
    """Keeps each lane's move to just before `position` if it is the best so far.

    Of equally good moves, the last one up to `pivot` is kept. Leaving a job where it stands does
    not count, so that sideways moves get their turn.
    """
    sources = load_like(found.sources, 0, makespans)
    best = load_like(found.makespans, 0, makespans)
    best_targets = load_like(found.targets, 0, makespans)
    targets = where(sources < position, splat(sources, position - 1), position)
    stays = targets == sources
    makespans = where(stays, best, makespans)
    targets = where(stays, best_targets, targets)
    worse = best < makespans if position <= pivot else best <= makespans
    store(found.targets, 0, where(worse, best_targets, targets))
    store(found.makespans, 0, min(best, makespans))


@inlined
def best_of_batch(found: BestMoves, count: int, stream: Array) -> Move:
    """Returns the best lane's move. The scan starts at a random lane, so ties fall at random."""
    lane = best = below(stream, count)
    for _ in range(count):
        lane = lane + 1 if lane + 1 < count else 0
        if item(found.makespans, lane) < item(found.makespans, best):
            best = lane
    return item(found.sources, best), item(found.targets, best), item(found.makespans, best), 1
