"""Sequences of jobs: checked as permutations, and read as people write them."""

import csv
import re
import reprlib
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from operator import index

import numpy as np

from flowshop_cli.model.errors import InputError, did_you_mean
from flowshop_cli.model.numbers import Integers
from flowshop_cli.wording import quote, some

SequenceLike = Iterable[int] | Integers


def check_sequence(sequence: SequenceLike, jobs: int, first: int = 0) -> list[int]:
    """Checks for a permutation of the jobs counted from `first`, and returns it counted from 0."""
    try:
        entries = sequence.tolist() if isinstance(sequence, np.ndarray) else sequence
        order = [index(job) for job in entries]
    except TypeError:
        raise InputError("a sequence must be a list of whole job numbers") from None
    _refuse_faults(
        order, range(first, first + jobs), f"each job from {first} to {first + jobs - 1}"
    )
    return [job - first for job in order]


def check_partial(
    sequence: SequenceLike, jobs: int, what: str = "the order", more: Sequence[int] = ()
) -> list[int]:
    """Checks for some of the 0-based rows, none twice, and returns them followed by `more`."""
    try:
        if isinstance(sequence, Set | Mapping):
            raise TypeError
        entries = sequence.tolist() if isinstance(sequence, np.ndarray) else sequence
        order = list(map(index, entries))
    except TypeError:
        raise InputError(f"{what} must be a list of whole job numbers") from None
    try:
        order += map(index, more)
    except TypeError:
        raise InputError(f"a job is a whole number, not {reprlib.repr(more[0])}") from None
    if order and not 0 <= min(order) <= max(order) < jobs:
        wrong = some([str(job) for job in order if not 0 <= job < jobs])
        raise InputError(f"{what} names {wrong}, but jobs are the rows from 0 to {jobs - 1}")
    if len(set(order)) < len(order):
        twice = some([str(job) for job, count in Counter(order).items() if count > 1])
        raise InputError(f"{what} would have job {twice} twice")
    return order


def parse_sequence(
    text: str, jobs: int, names: Sequence[str] | None = None, by_id: bool = False
) -> list[int]:
    """Reads job numbers from 1, such as `3,1,2`, `3 1 2`, `3-1-2` or `[3, 1, 2]`, or job names.

    The jobs' names may be numbers too. A text that is a whole sequence of row numbers is then read
    as those, unless `by_id` is set.
    """
    if by_id and names is not None:
        if all(map(str.isdigit, names)):
            text = re.sub(r"(?<=\d)-(?=\d)", ",", text.strip("[]() "))
        return _by_names(text, names)
    words = [word for word in re.split(r"[\s,;]+|(?<=\d)-(?=\d)", text.strip("[]() ")) if word]
    try:
        for word in words:
            if not re.fullmatch(r"[0-9]{1,18}", word):
                raise InputError(f"{quote(word)} in the sequence is not a job number")
        return check_sequence(map(int, words), jobs, first=1)
    except InputError:
        if names is None or (all(map(str.isdigit, words)) and set(words).isdisjoint(names)):
            raise
    return _by_names(text, names)


def numbered(sequence: Iterable[int], separator: str = " ") -> str:
    """Returns the sequence as people read it, with the jobs counted from 1."""
    return separator.join(str(job + 1) for job in sequence)


def named(sequence: Iterable[int], names: Sequence[str]) -> str:
    """Returns the jobs' names as `parse_sequence` reads them."""
    return ", ".join(_quoted_if_needed(names[job]) for job in sequence)


def _quoted_if_needed(name: str) -> str:
    if "," in name or '"' in name:
        return '"' + name.replace('"', '""') + '"'
    return name


def _by_names(text: str, names: Sequence[str]) -> list[int]:
    jobs_called: dict[str, list[int]] = {}
    # Letter case matters only where it tells two jobs apart.
    key = str.casefold if len(set(map(str.casefold, names))) == len(set(names)) else str
    for job, name in enumerate(names):
        jobs_called.setdefault(key(name), []).append(job)
    cells = next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True), [])
    words = [cell.strip() for cell in cells if cell.strip()]
    if len(words) == 1 and len(names) > 1:
        words = re.split(r"\s*;\s*" if ";" in text else r"\s+", words[0])
    order = []
    for word in words:
        match jobs_called.get(key(word), []):
            case [job]:
                order.append(job)
            case []:
                hint = did_you_mean(word, names)
                raise InputError(
                    f"no job is called {quote(word)}.{hint} Give all names or all numbers."
                )
            case _:
                raise InputError(f"several jobs are called {quote(word)}, so give job numbers")
    _refuse_faults(order, range(len(names)), "each job", lambda job: quote(names[job]))
    return order


def _refuse_faults(
    order: list[int], expected: range, which: str, shown: Callable[[int], str] = str
) -> None:
    """Refuses a sequence that does not have each of the `expected` jobs once."""
    if sorted(order) == list(expected):
        return
    faults = {
        "unknown": [job for job in order if job not in expected],
        "repeated": [job for job, count in Counter(order).items() if count > 1],
        "missing": sorted(set(expected) - set(order)),
    }
    found = "; ".join(
        f"{fault}: {some(list(map(shown, jobs)))}" for fault, jobs in faults.items() if jobs
    )
    raise InputError(f"the sequence must name {which} once ({found})")
