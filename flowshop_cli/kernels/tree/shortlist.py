"""Keeping the best few of a stream of candidates.

A candidate is one integer: its key's bits above, its number below. So no two are equal, and the
choice does not depend on how they are found.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.simd.lanes import Array

COUNT, TRIMMED = range(2)
NUMBER_MASK = 2**32 - 1
_INFINITY_BITS = 0x7F800000


class Shortlist(NamedTuple):
    entries: Array
    spare: Array
    counts: Array  # how many entries there are, and whether any was ever dropped
    threshold: Array  # one float: a key must be below it to have a chance
    threshold_bits: Array  # the same memory


def new_shortlists(count: int, capacity: int) -> Shortlist:
    """Each array has a row for each of them."""
    threshold = np.full((count, 32), np.inf, np.float32)  # a cache line of its own
    entries, spare = (np.empty((count, capacity), np.int64) for _ in range(2))
    counts = np.zeros((count, 16), np.int64)
    return Shortlist(entries, spare, counts, threshold, threshold.view(np.int32))


@inlined
def one_of(lists: Shortlist, row: int) -> Shortlist:
    entries, spare, counts, threshold, bits = lists
    return Shortlist(entries[row], spare[row], counts[row], threshold[row], bits[row])


@inlined
def clear(shortlist: Shortlist) -> None:
    shortlist.counts[COUNT], shortlist.threshold_bits[0] = 0, _INFINITY_BITS


@compiled
def trim(shortlist: Shortlist, size: int) -> None:
    """Keep the `size` least entries, in the order in which they came."""
    entries, count = shortlist.entries, shortlist.counts[COUNT]
    if count <= size:
        return
    for index in range(count):
        shortlist.spare[index] = entries[index]
    last, kept = _select(shortlist.spare, count, size - 1), np.uintp(0)
    for index in range(count):
        entry = entries[kept] = entries[index]
        kept += np.uintp(entry <= last)
    shortlist.counts[COUNT], shortlist.counts[TRIMMED] = size, 1
    shortlist.threshold_bits[0] = max(last >> 32, 0)


@inlined
def _select(values: Array, count: int, rank: int) -> int:
    """Quickselect, with a partition that does not branch."""
    low, high = 0, count
    while True:
        # Entries come in runs, so the pivot is taken from an uneven place.
        middle = low + (high - low) * 23 // 61
        pivot, values[middle] = values[middle], values[high - 1]
        below = np.uintp(low)
        for index in range(np.uintp(low), np.uintp(high - 1)):
            value, values[index] = values[index], values[below]
            values[below] = value
            below += np.uintp(value < pivot)
        split = int(np.intp(below))
        if split == rank:
            return int(pivot)
        values[high - 1] = values[split]
        low, high = (low, split) if rank < split else (split + 1, high)
