"""The jobs of a tree search, laid out a lane each, and sets of them as bits."""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.simd.lanes import LANES, Array, aligned_copy, aligned_zeros, item


class Columns(NamedTuple):
    """Identical jobs are placed in input order, so only the first free one is on offer."""

    times: Array  # by block of lanes, machine and lane
    traits: Array  # the same for what the guide needs to know of each job, as floats
    jobs: Array  # in each column
    column_of: Array  # each job
    next_twin: Array  # of each job; -1 for none
    roots: Array  # the jobs on offer at the root, as bits
    live: Array  # one number: how many columns some node may still need

    def copied(self) -> "Columns":
        return Columns(*(aligned_copy(array, array.dtype) for array in self))


def new_columns(times: Array, traits: Array, dtype: DTypeLike, alike: bool = True) -> Columns:
    """`alike` is whether jobs with the same times and traits can stand for each other."""
    jobs = len(times)
    next_twin, on_offer = np.full(jobs, -1), np.ones(jobs + -jobs % LANES, bool)
    latest: dict[bytes, int] = {}
    for job in range(jobs * alike):
        if (twin := latest.get(row := times[job].tobytes() + traits[job].tobytes())) is not None:
            next_twin[twin], on_offer[job] = job, False
        latest[row] = job
    on_offer[jobs:] = False
    return Columns(
        by_column(times, dtype),
        by_column(traits, np.float32),
        np.arange(jobs),
        np.arange(jobs),
        next_twin,
        np.packbits(on_offer, bitorder="little").view("<u4").astype(np.uint32),
        np.array([jobs]),
    )


def by_column(by_job: Array, dtype: DTypeLike) -> Array:
    """The axis before the last, of jobs, becomes blocks there and lanes at the end."""
    *outer, jobs, numbers = by_job.shape
    table = aligned_zeros((*outer, -(-jobs // LANES), numbers, LANES), dtype)
    for block in range(table.shape[-3]):
        members = by_job[..., block * LANES : (block + 1) * LANES, :].swapaxes(-1, -2)
        table[..., block, :, : members.shape[-1]] = members
    return table


@inlined
def live_blocks(columns: Columns) -> int:
    return int((columns.live[0] + LANES - 1) >> 5)


@inlined
def place(columns: Columns, offered: Array, job: int, remaining: Array) -> None:
    """The jobs on offer once `job` is placed."""
    for block in range(live_blocks(columns)):
        remaining[block] = offered[block]
    _set(remaining, item(columns.column_of, job), 0)
    twin = item(columns.next_twin, job)
    if twin >= 0:
        _set(remaining, item(columns.column_of, twin), 1)


@compiled
def count_needed(columns: Columns, needed: Array) -> int:
    """Add to the columns on offer in some node those of their later twins, and count them."""
    count = 0
    for job in range(len(columns.jobs)):
        column, twin = columns.column_of[job], columns.next_twin[job]
        if column < columns.live[0] and is_set(needed, column):
            count += 1
            if twin >= 0:
                _set(needed, columns.column_of[twin], 1)
    return count


@compiled
def fill_gap(columns: Columns, gap: int, column: int) -> None:
    """Move a job's column to one that is no longer needed."""
    job, dropped = columns.jobs[column], columns.jobs[gap]
    columns.jobs[gap], columns.column_of[job] = job, gap
    columns.jobs[column], columns.column_of[dropped] = dropped, column
    for machine in range(columns.times.shape[1]):
        columns.times[gap >> 5, machine, gap & 31] = columns.times[
            column >> 5, machine, column & 31
        ]
    for trait in range(columns.traits.shape[1]):
        columns.traits[gap >> 5, trait, gap & 31] = columns.traits[column >> 5, trait, column & 31]


@inlined
def move_bit(bits: Array, source: int, target: int) -> None:
    _set(bits, target, is_set(bits, source))
    _set(bits, source, 0)


@inlined
def is_set(bits: Array, column: int) -> int:
    return item(bits, column >> 5) >> (column & 31) & 1


@inlined
def _set(bits: Array, column: int, bit: int) -> None:
    others = item(bits, column >> 5) & ~(1 << (column & 31))
    bits[np.uintp(column >> 5)] = others | bit << (column & 31)
