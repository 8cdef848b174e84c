"""Job orders: checked as permutations, and read as people write them."""

import re
from collections import Counter
from collections.abc import Iterable
from operator import index

import numpy as np

from flowshop_cli.model.errors import InputError
from flowshop_cli.model.numbers import Integers

Order = Iterable[int] | Integers


def check_sequence(sequence: Order, jobs: int, first: int = 0) -> list[int]:
    """Return a permutation of the jobs counted from `first` as 0-based row indices."""
    try:
        entries = sequence.tolist() if isinstance(sequence, np.ndarray) else sequence
        order = [index(job) for job in entries]
    except TypeError:
        raise InputError("a sequence must be a list of whole job numbers") from None
    expected = range(first, first + jobs)
    if sorted(order) != list(expected):
        faults = {
            "unknown": [job for job in order if job not in expected],
            "repeated": [job for job, count in Counter(order).items() if count > 1],
            "missing": sorted(set(expected) - set(order)),
        }
        found = "; ".join(f"{fault}: {_some(which)}" for fault, which in faults.items() if which)
        raise InputError(
            f"the sequence must name each job from {first} to {expected[-1]} once ({found})"
        )
    return [job - first for job in order]


def parse_sequence(text: str, jobs: int) -> list[int]:
    """Read job numbers from 1, such as `3,1,2`, `3 1 2`, `3-1-2` or `[3, 1, 2]`."""
    words = [word for word in re.split(r"[\s,;]+|(?<=\d)-(?=\d)", text.strip("[]() ")) if word]
    for word in words:
        if not re.fullmatch(r"[0-9]{1,18}", word):
            raise InputError(f"'{word}' in the sequence is not a job number")
    return check_sequence(map(int, words), jobs, first=1)


def numbered(sequence: Iterable[int], separator: str = " ") -> str:
    """Row indices as people read them, counted from 1."""
    return separator.join(str(job + 1) for job in sequence)


def _some(jobs: list[int], most: int = 8) -> str:
    more = f" and {len(jobs) - most} more" if len(jobs) > most else ""
    return ", ".join(map(str, jobs[:most])) + more
