"""The jobs of a tree search, laid out side by side, and sets of them as bits.

Each job has a column. A block of `LANES` columns fills a vector, so a node's children are worked
out a block at a time. A set of columns is an array with a word of bits for each block.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.simd.lanes import LANES, Array, aligned_copy, aligned_zeros, item

# A column is in the block `column >> BLOCK_SHIFT`, in the lane `column & LANE_MASK`.
LANE_MASK = LANES - 1
BLOCK_SHIFT = LANE_MASK.bit_length()
_NO_TWIN = -1


class Columns(NamedTuple):
    """The jobs' data by column, and which job is in which column.

    Twins, which are identical jobs, are placed in input order: only the first free one is offered.
    """

    times: Array  # by block, machine and lane
    features: Array  # what the guide needs to know of each job, by block, feature and lane
    jobs: Array  # the job in each column
    column_of: Array  # the column of each job
    next_twin: Array  # by job
    offered: Array  # the columns that the root offers
    live: Array  # one number: how many of the first columns some node may still need
    interchangeable: bool  # whether `times` and `features` say all about a job

    def copied(self) -> "Columns":
        """Returns columns that can be rearranged without changing these."""
        return self._replace(
            times=aligned_copy(self.times, self.times.dtype),
            features=aligned_copy(self.features, self.features.dtype),
            jobs=self.jobs.copy(),
            column_of=self.column_of.copy(),
            live=self.live.copy(),
        )


def new_columns(
    times: Array, features: Array, dtype: DTypeLike, interchangeable: bool = True
) -> Columns:
    """Lays out the jobs in input order. `times` and `features` have a row for each job.

    Jobs with setups are not `interchangeable`: they have no twins, and keep their columns.
    """
    jobs = len(times)
    next_twin = np.full(jobs, _NO_TWIN)
    offered = np.arange(jobs + -jobs % LANES) < jobs
    if interchangeable:
        latest_with: dict[bytes, int] = {}
        for job in range(jobs):
            data = times[job].tobytes() + features[job].tobytes()
            if data in latest_with:
                next_twin[latest_with[data]] = job
                offered[job] = False
            latest_with[data] = job
    return Columns(
        times=by_column(times, dtype),
        features=by_column(features, np.float32),
        jobs=np.arange(jobs),
        column_of=np.arange(jobs),
        next_twin=next_twin,
        offered=np.packbits(offered, bitorder="little").view("<u4").astype(np.uint32),
        live=np.array([jobs]),
        interchangeable=interchangeable,
    )


def by_column(by_job: Array, dtype: DTypeLike) -> Array:
    """Turns an array by (..., job, number) into one by (..., block, number, lane)."""
    *outer, jobs, numbers = by_job.shape
    blocks = -(-jobs // LANES)
    table = aligned_zeros((*outer, blocks, numbers, LANES), dtype)
    for block in range(blocks):
        members = by_job[..., block * LANES : (block + 1) * LANES, :].swapaxes(-1, -2)
        table[..., block, :, : members.shape[-1]] = members
    return table


@inlined
def live_blocks(columns: Columns) -> int:
    return int((columns.live[0] + LANE_MASK) >> BLOCK_SHIFT)


@inlined
def offer_after(columns: Columns, offered: Array, job: int, remaining: Array) -> None:
    """Sets `remaining` to the columns that are offered once `job` is placed."""
    for block in range(live_blocks(columns)):
        remaining[block] = offered[block]
    _set(remaining, item(columns.column_of, job), 0)
    twin = item(columns.next_twin, job)
    if twin >= 0:
        _set(remaining, item(columns.column_of, twin), 1)


@compiled
def count_needed(columns: Columns, needed: Array) -> int:
    """Adds the later twins of the `needed` columns to that set, and returns its size."""
    count = 0
    for job in range(len(columns.jobs)):
        column = columns.column_of[job]
        twin = columns.next_twin[job]
        if column < columns.live[0] and is_set(needed, column):
            count += 1
            if twin >= 0:
                _set(needed, columns.column_of[twin], 1)
    return count


@compiled
def move_column(columns: Columns, source: int, target: int) -> None:
    """Moves a job to a column whose own job is no longer needed."""
    job = columns.jobs[source]
    dropped = columns.jobs[target]
    columns.jobs[target] = job
    columns.column_of[job] = target
    columns.jobs[source] = dropped
    columns.column_of[dropped] = source

    old_block = source >> BLOCK_SHIFT
    old_lane = source & LANE_MASK
    block = target >> BLOCK_SHIFT
    lane = target & LANE_MASK
    for machine in range(columns.times.shape[1]):
        columns.times[block, machine, lane] = columns.times[old_block, machine, old_lane]
    for feature in range(columns.features.shape[1]):
        columns.features[block, feature, lane] = columns.features[old_block, feature, old_lane]


@inlined
def move_bit(bits: Array, source: int, target: int) -> None:
    _set(bits, target, is_set(bits, source))
    _set(bits, source, 0)


@inlined
def is_set(bits: Array, column: int) -> int:
    return item(bits, column >> BLOCK_SHIFT) >> (column & LANE_MASK) & 1


@inlined
def _set(bits: Array, column: int, bit: int) -> None:
    block = column >> BLOCK_SHIFT
    lane = column & LANE_MASK
    others = item(bits, block) & ~(1 << lane)
    bits[np.uintp(block)] = others | bit << lane
