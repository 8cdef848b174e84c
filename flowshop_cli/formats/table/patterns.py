"""Patterns that processing times would seldom show by chance. They need no language.

Each function takes the numbers with a row per job, and yields the places that show its pattern.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_SAMPLE = 50  # numbers in a line, which leave no room for chance
_CHANCE = 0.01
_OUTER = 3  # lines at either end, where summaries stand
_FAR = 4
_MOST_FOR_SUBSETS = 12


def rankings(numbers: Floats) -> Iterator[int]:
    """Columns that are an order of 1..n, or of 0..n - 1."""
    if len(numbers) > 3 or (len(numbers) == 3 and np.median(numbers) > 6):
        yield from np.flatnonzero(_are_orders(numbers.T)).tolist()


def is_routing(numbers: Floats) -> bool:
    return numbers.shape[1] > 1 and numbers.size > 5 and bool(_are_orders(numbers).all())


def out_of_scale(numbers: Floats) -> Iterator[tuple[int, bool]]:
    """Columns, and whether each is the larger."""
    counts = np.count_nonzero(numbers, axis=0)
    means = numbers.sum(axis=0) / np.maximum(counts, 1)
    if min(len(numbers), len(used := means[counts > 0])) < 2 or numbers.size < 6:
        return
    # Of an even number, the middle one that makes the fewest stand out.
    low, high = np.sort(used)[[(len(used) - 1) // 2, len(used) // 2]]
    large, small = (2 * _FAR * low, 0) if len(used) == 2 else (_FAR * high, low / (_FAR + 1))
    for column in np.flatnonzero((counts > 1) & ((means >= large) | (means <= small))).tolist():
        yield column, means[column] >= large


def round_numbers(numbers: Floats) -> Iterator[int]:
    """Columns of them, among others that have few."""
    numbers, found = numbers[:_SAMPLE], set()
    counts = np.count_nonzero(numbers, axis=0)
    for step in 5, 10, 12, 100, 1000:
        rounds = np.count_nonzero((numbers % step == 0) & (numbers > 0), axis=0)
        elsewhere = (rounds.sum() - rounds) / np.maximum(counts.sum() - counts, 1)
        rare = ((1 / step) ** counts < _CHANCE / 5) & (elsewhere**counts < 5 * _CHANCE)
        found |= set(np.flatnonzero((rounds == counts) & rare & (elsewhere < 0.6)).tolist())
    yield from sorted(found) if numbers.shape[1] > 1 else ()


def small_counts(numbers: Floats) -> Iterator[int]:
    """Rows of a few small whole numbers, among much larger ones."""
    jobs, machines = numbers.shape
    counting = ((numbers >= 1) & (numbers <= 9) & (numbers % 1 == 0)).all(axis=1)
    for row in np.flatnonzero(counting)[: 2 * _OUTER].tolist() if min(jobs, machines) > 1 else ():
        others = np.delete(numbers, row, axis=0)
        share = (np.count_nonzero(others <= numbers[row].max()) + 1) / (others.size + 2)
        places = 1 if row in (0, jobs - 1) else jobs
        if share**machines * places < 2 * _CHANCE and np.median(others) > 3 * numbers[row].mean():
            yield row


def summaries(numbers: Floats) -> Iterator[tuple[int, str]]:
    """Rows that are the sum or the mean of others, and which of the two."""
    numbers, rows = numbers[:, :_SAMPLE], list(range(len(numbers)))
    for _ in range(2 * _OUTER):
        if len(rows) < 3 or not (found := _summary(numbers[rows]) or _subtotal(numbers[rows])):
            return
        yield rows.pop(found[0]), found[1]


def _summary(numbers: Floats) -> tuple[int, str] | None:
    """Of all the others or, near an end, of all on its inner side."""
    count, places = len(numbers), np.arange(len(numbers))
    before, steps = numbers.cumsum(axis=0) - numbers, _steps(numbers)
    after, outer = numbers.sum(axis=0) - before - numbers, np.minimum(places, places[::-1]) < _OUTER
    for sums, terms, where in (
        (before + after, np.full(count, count - 1), True),
        (before, places, places >= count - _OUTER),
        (after, places[::-1], places < _OUTER),
    ):
        odds = np.where(outer, 1, count) * _chance(numbers, steps)
        possible = where & (terms > 1) & (odds < _CHANCE) & numbers.any(axis=1)
        for what, expected, rounding in (
            ("sum", sums, steps * (steps < 1)),
            ("mean", sums / np.maximum(terms, 1)[:, None], steps),
            ("sum", sums / 60, steps * (steps < 1)),  # of minutes, in hours
        ):
            close = abs(expected - numbers) <= rounding[:, None] / 2 + 1e-9 * numbers
            for row in np.flatnonzero(close.all(axis=1) & possible)[::-1].tolist():
                return row, what
    return None


def _subtotal(numbers: Floats) -> tuple[int, str] | None:
    """A sum of any two or more of a few others."""
    rows = np.flatnonzero(numbers.any(axis=1))
    if not 3 <= len(rows) <= _MOST_FOR_SUBSETS:
        return None
    subsets = np.arange(2 ** len(rows))[:, None] >> np.arange(len(rows)) & 1
    sums, chances = subsets @ numbers[rows], _chance(numbers, _steps(numbers)) * subsets.size / 2
    for index, row in enumerate(rows.tolist()):
        equal = np.isclose(sums, numbers[row], rtol=1e-9).all(axis=1)
        if (
            chances[row] < _CHANCE
            and (equal & (subsets[:, index] == 0) & (subsets.sum(axis=1) > 1)).any()
        ):
            return row, "sum"
    return None


def _chance(numbers: Floats, steps: Floats) -> Floats:
    """For each row, about that of hitting all of its numbers, to their last digits."""
    spreads = np.maximum(2.5 * numbers.std(axis=0), 1e-9)
    chances: Floats = np.minimum(steps[:, None] / spreads, 1).prod(axis=1)
    return chances


def _steps(numbers: Floats) -> Floats:
    """Of each row's last digit."""
    steps = np.full(len(numbers), 1e-6)
    for places in range(5, -1, -1):
        steps[(abs(numbers - numbers.round(places)) < 1e-9).all(axis=1)] = 10.0**-places
    return steps


def _are_orders(lines: Floats) -> NDArray[np.bool_]:
    ranked = np.sort(lines, axis=1)
    orders: NDArray[np.bool_] = np.isin(ranked[:, 0], (0, 1)) & (np.diff(ranked, axis=1) == 1).all(
        axis=1
    )
    return orders
