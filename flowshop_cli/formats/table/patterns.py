"""Patterns that a table of processing times would seldom show by chance. They need no language.

The numbers have a row for each job. Most functions yield the rows or columns that show a pattern.
"""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

PRECEDENCE = (
    "may name the jobs that must come before others. Precedence between jobs is not modelled, so a"
    " sequence may break it"
)

_SAMPLE = 50  # numbers in a line, which leave no room for chance
_CHANCE = 0.01
_OUTER = 3  # lines at either end, where summaries stand
_FAR = 4
_MOST_FOR_SUBSETS = 12
# The 7 of J7, also as a Chinese numeral, or the C of Job C.
_SERIAL = re.compile(r"[\d一二三四五六七八九十]+|\b[^\W\d_]\b")


class Summary(NamedTuple):
    """A row that is the sum or the mean of other rows."""

    row: int
    kind: str
    is_grand_total: bool  # the last row, and the sum of all before it


def are_permutations(rows: Floats) -> NDArray[np.bool_]:
    """Returns for each row whether it holds 1 to n, or 0 to n - 1, in some order."""
    ranked = np.sort(rows, axis=1)
    found: NDArray[np.bool_] = np.isin(ranked[:, 0], (0, 1)) & (np.diff(ranked) == 1).all(axis=1)
    return found


def rankings(numbers: Floats) -> Iterator[int]:
    if len(numbers) > 3 or (len(numbers) == 3 and np.median(numbers) > 6):
        yield from np.flatnonzero(are_permutations(numbers.T)).tolist()


def is_routing(numbers: Floats) -> bool:
    return numbers.shape[1] > 1 and numbers.size > 5 and bool(are_permutations(numbers).all())


def out_of_scale(numbers: Floats) -> Iterator[tuple[int, bool]]:
    """Yields columns far from the usual one, each with whether it is the larger."""
    counts = np.count_nonzero(numbers, axis=0)
    means = numbers.sum(axis=0) / np.maximum(counts, 1)
    used = np.sort(means[counts > 0])
    if min(len(numbers), len(used)) < 2 or numbers.size < 6:
        return
    if len(used) == 2:
        large = means >= 2 * _FAR * used[0]
        small = np.zeros_like(large)
    else:
        # Of two middle columns, compare with the one that makes the fewest stand out.
        large = means >= _FAR * used[len(used) // 2]
        small = means <= used[(len(used) - 1) // 2] / (_FAR + 1)
    if min(numbers.shape) > 2:
        # Due dates stand at either end, and mostly exceed all of their job's times together.
        ends = [0, -1]
        large[ends] |= (2 * numbers[:, ends] >= numbers.sum(axis=1)[:, None]).mean(axis=0) > 0.7
    for column in np.flatnonzero((counts > 1) & (large | small)).tolist():
        yield column, bool(large[column])


def round_numbers(numbers: Floats) -> list[int]:
    """Returns the columns that hold only round numbers, among others that hold few."""
    numbers = numbers[:_SAMPLE]
    counts = np.count_nonzero(numbers, axis=0)
    found = np.zeros(len(counts), bool)
    for step in 5, 10, 12, 100, 1000:
        rounds = np.count_nonzero((numbers % step == 0) & (numbers > 0), axis=0)
        elsewhere = (rounds.sum() - rounds) / np.maximum(counts.sum() - counts, 1)
        rare = ((1 / step) ** counts < _CHANCE / 5) & (elsewhere**counts < 5 * _CHANCE)
        found |= (rounds == counts) & rare & (elsewhere < 0.6)
    return np.flatnonzero(found).tolist() if len(found) > 1 else []


def small_counts(numbers: Floats) -> Iterator[int]:
    """Yields rows of a few small whole numbers, among much larger ones."""
    jobs, machines = numbers.shape
    if min(jobs, machines) < 2:
        return
    are_small = ((numbers <= 9) & (numbers % 1 == 0)).all(axis=1)
    are_small &= 2 * np.count_nonzero(numbers, axis=1) > machines
    for row in np.flatnonzero(are_small)[: 2 * _OUTER].tolist():
        others = np.delete(numbers, row, axis=0)
        share = (np.count_nonzero(others <= numbers[row].max()) + 1) / (others.size + 2)
        places = 1 if row in (0, jobs - 1) else jobs
        if share**machines * places < 2 * _CHANCE and np.median(others) > 3 * numbers[row].mean():
            yield row


def twin_columns(numbers: Floats, titles: list[str]) -> Iterator[tuple[int, int]]:
    """Yields a column and an earlier one with the same times and a like title."""
    if len(numbers) < 3 or (numbers.shape[1] > 2 and (numbers == numbers[:, :1]).all()):
        return  # in a proportionate flow shop all columns are the same
    latest: dict[int, int] = {}
    for column, times in enumerate(numbers.T):
        earlier = latest.get(key := hash(times.tobytes()))
        if earlier is not None and times.any() and _shared_part(titles[earlier], titles[column]):
            yield column, earlier
        latest[key] = column


def odd_labels(labels: list[str]) -> Iterator[tuple[int, str]]:
    """Yields the few rows that break a series such as J1, J2, J3, each with one of that series."""
    forms = [_SERIAL.sub("#", label.casefold()) for label in labels]
    [(usual, count)] = Counter(forms).most_common(1)
    odd = [row for row, form in enumerate(forms) if form != usual]
    if "#" in usual and len(odd) <= min(_OUTER, count // 2) and count > 2:
        yield from ((row, labels[forms.index(usual)]) for row in odd)


def interval_rows(numbers: Floats, labels: list[str]) -> Iterator[int]:
    """Yields two rows at either end that are named alike, as `from` and `to` of something are."""
    if len(labels) < 4:
        return
    for first in 0, len(labels) - 2:
        start, end = labels[first : first + 2]
        others = [*labels[:first], *labels[first + 2 :]][:_SAMPLE]
        is_pair = _share_a_word(start, end) and _SERIAL.sub("", start) != _SERIAL.sub("", end)
        is_alone = not any(map(_share_a_word, others, [*others[1:], start]))
        if is_pair and is_alone and (numbers[first] <= numbers[first + 1]).all():
            yield from (first, first + 1)


def names_other_jobs(cells: list[str], job_names: list[str] | None) -> bool:
    """Returns whether some cells name other jobs, as a column of predecessors does, and the
    rest are blank or 0."""
    job_names = job_names or [str(job) for job in range(1, len(cells) + 1)]
    known = set(job_names)
    referring = 0
    for cell, own_name in zip(cells, job_names, strict=True):
        if cell in ("", "0", "-"):
            continue
        named = {cell} if cell in known else set(re.split(r"\s*[,;/+&]\s*|\s+", cell))
        if own_name in named or not named <= known:
            return False
        referring += 1
    return 0 < referring < len(cells)


def summaries(numbers: Floats) -> Iterator[Summary]:
    numbers = numbers[:, :_SAMPLE]
    rows = list(range(len(numbers)))
    for _ in range(2 * _OUTER):
        found = None if len(rows) < 3 else _summary(numbers[rows]) or _subtotal(numbers[rows])
        if found is None:
            return
        row = rows.pop(found.row)
        yield Summary(row, found.kind, found.is_grand_total and row == len(numbers) - 1)


def last_digits(numbers: Floats) -> Floats:
    """Returns for each row the value of its last digit, such as 0.1 for 2.5 and 3."""
    steps = np.full(len(numbers), 1e-9)
    for places in range(8, -1, -1):
        are_whole = np.isclose(numbers, numbers.round(places), rtol=1e-13, atol=0).all(axis=1)
        steps[are_whole] = 10.0**-places
    return steps


def _summary(numbers: Floats) -> Summary | None:
    """Finds a summary of all other rows or, near an end, of all rows on its inner side."""
    count = len(numbers)
    rows = np.arange(count)
    steps = last_digits(numbers)
    before = numbers.cumsum(axis=0) - numbers
    after = numbers.sum(axis=0) - before - numbers
    places = np.where(np.minimum(rows, rows[::-1]) < _OUTER, 1, count)
    is_unlikely = (places * _chance(numbers, steps) < _CHANCE) & numbers.any(axis=1)
    # One of several identical jobs is the mean of the others, and still a job.
    is_repeated = (numbers[1:] == numbers[:-1]).all(axis=1)
    is_unlikely &= ~np.append(is_repeated, False) & ~np.insert(is_repeated, 0, False)
    for sums, terms, where in (
        (before + after, np.full(count, count - 1), True),
        (before, rows, rows >= count - _OUTER),
        (after, rows[::-1], rows < _OUTER),
    ):
        for kind, expected, rounding in (
            ("sum", sums, np.where(steps < 1, steps, 0)),
            ("mean", sums / np.maximum(terms, 1)[:, None], steps),
            ("sum", sums / 60, np.where(steps < 1, steps, 0)),  # of minutes, in hours
        ):
            is_close = abs(expected - numbers) <= rounding[:, None] / 2 + 1e-9 * numbers
            found = np.flatnonzero(is_close.all(axis=1) & is_unlikely & where & (terms > 1))
            if found.size:
                row = int(found[-1])
                is_exact = np.allclose(before[row], numbers[row], rtol=1e-12, atol=0)
                return Summary(row, kind, row == count - 1 and is_exact)
    return None


def _subtotal(numbers: Floats) -> Summary | None:
    """Finds a sum of any two or more of a few other rows."""
    rows = np.flatnonzero(numbers.any(axis=1))
    if not 3 <= len(rows) <= _MOST_FOR_SUBSETS:
        return None
    subsets = np.arange(2 ** len(rows))[:, None] >> np.arange(len(rows)) & 1
    sums = subsets @ numbers[rows]
    chances = _chance(numbers, last_digits(numbers)) * subsets.size / 2
    for index, row in enumerate(rows.tolist()):
        are_equal = np.isclose(sums, numbers[row], rtol=1e-9).all(axis=1)
        are_of_others = (subsets[:, index] == 0) & (subsets.sum(axis=1) > 1)
        if chances[row] < _CHANCE and (are_equal & are_of_others).any():
            return Summary(row, "sum", is_grand_total=False)
    return None


def _chance(numbers: Floats, steps: Floats) -> Floats:
    """Estimates for each row the chance of hitting all of its numbers, to their last digits."""
    spreads = np.maximum(2.5 * numbers.std(axis=0), 1e-9)
    chances: Floats = np.minimum(steps[:, None] / spreads, 1).prod(axis=1)
    return chances


def _shared_part(first: str, second: str) -> str:
    """Returns what two labels share at their start or end, if it is half of the shorter one."""
    first, second = (re.sub(r"\s*\(.*\)$", "", label[:100]).casefold() for label in (first, second))
    shorter = min(len(first), len(second))
    for length in range(shorter, (shorter - 1) // 2, -1):
        if first[:length] == second[:length]:
            return first[:length]
        if first[-length:] == second[-length:]:
            return first[-length:]
    return ""


def _share_a_word(first: str, second: str) -> bool:
    # Counting bytes allows for scripts whose words have few characters.
    return len(_shared_part(first, second).encode(errors="replace")) >= 5
