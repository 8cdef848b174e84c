"""Keeping the best few of a stream of candidates.

An entry is one integer, with the bits of the candidate's key above and its number below. Keys are
floats that are not negative, so their bits sort as they do. No two entries are equal, and so the
choice does not depend on the order in which they come.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.tree.records import BYTES_APART

NUMBER_BITS = 32
NUMBER_MASK = 2**NUMBER_BITS - 1
# A shortlist's counts: its number of entries, and whether it has ever dropped any.
COUNT, TRIMMED = range(2)
_INFINITY_BITS = 0x7F800000


class Shortlist(NamedTuple):
    """The best candidates so far. It may hold more than are wanted, until it is trimmed."""

    entries: Array
    scratch: Array
    counts: Array
    threshold: Array  # one float: a key must be below it to have a chance
    threshold_bits: Array  # the same memory, as an integer


def new_shortlists(count: int, capacity: int) -> Shortlist:
    """Returns `count` empty shortlists in one, with a row for each in every array."""
    threshold = np.full((count, BYTES_APART // np.float32().itemsize), np.inf, np.float32)
    return Shortlist(
        entries=np.empty((count, capacity), np.int64),
        scratch=np.empty((count, capacity), np.int64),
        counts=np.zeros((count, BYTES_APART // np.int64().itemsize), np.int64),
        threshold=threshold,
        threshold_bits=threshold.view(np.int32),
    )


@inlined
def shortlist_of(shortlists: Shortlist, row: int) -> Shortlist:
    entries, scratch, counts, threshold, bits = shortlists
    return Shortlist(entries[row], scratch[row], counts[row], threshold[row], bits[row])


@inlined
def clear(shortlist: Shortlist) -> None:
    shortlist.counts[COUNT] = 0
    shortlist.threshold_bits[0] = _INFINITY_BITS


@compiled
def trim(shortlist: Shortlist, size: int) -> None:
    """Keeps the `size` least entries, in the order in which they came."""
    entries = shortlist.entries
    count = shortlist.counts[COUNT]
    if count <= size:
        return
    for index in range(count):
        shortlist.scratch[index] = entries[index]
    last = _select(shortlist.scratch, count, size - 1)
    # Every entry is written and only some are counted, which spares a branch that is hard to guess.
    kept = np.uintp(0)
    for index in range(count):
        entry = entries[index]
        entries[kept] = entry
        kept += np.uintp(entry <= last)
    shortlist.counts[COUNT] = size
    shortlist.counts[TRIMMED] = 1
    shortlist.threshold_bits[0] = max(last >> NUMBER_BITS, 0)


@inlined
def _select(values: Array, count: int, rank: int) -> int:
    """Returns the value of that rank, by quickselect with a partition that does not branch."""
    low = 0
    high = count
    while True:
        # Entries come in runs, so the pivot is taken from an uneven place.
        middle = low + (high - low) * 23 // 61
        pivot = values[middle]
        values[middle] = values[high - 1]
        below = np.uintp(low)
        for index in range(np.uintp(low), np.uintp(high - 1)):
            value = values[index]
            values[index] = values[below]
            values[below] = value
            below += np.uintp(value < pivot)
        split = int(np.intp(below))
        if split == rank:
            return int(pivot)
        values[high - 1] = values[split]
        if rank < split:
            high = split
        else:
            low = split + 1
