"""The counters that a search keeps between its slices."""

import numpy as np

# Processors fetch cache lines in pairs. Threads slow each other down if they write to one pair.
BYTES_APART = 128


def thread_record(*fields: str) -> np.dtype[np.void]:
    """Returns a record type of 64-bit integers, padded so that each thread can have its own."""
    padding = BYTES_APART // np.dtype(np.int64).itemsize - len(fields)
    return np.dtype([*((name, np.int64) for name in fields), ("padding", np.int64, padding)])
