"""Finding the tables in a grid. A paper stacks them, or sets the halves of one side by side."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from flowshop_cli.claims import titles
from flowshop_cli.claims.sources import MOST_TITLE_ROWS
from flowshop_cli.formats.labels import is_unit
from flowshop_cli.formats.table.grid import Grid


class Block(NamedTuple):
    header: list[str]
    body: Grid
    names: int  # the column of the instances
    heading: str = ""


def titled_blocks(grid: Grid) -> Iterator[Block]:
    """Under each row with a title such as `Instance`."""
    tops = [row for row in _rows_of_words(grid) if _is_header(grid, row)]
    for top, end in pairwise([*tops, grid.height]):
        header, start = _header(grid, top, end)
        body = grid.part(slice(start, end))
        if not (columns := titles.column_of("instance", header)):
            yield _turned(grid.part(slice(top, end)))
            continue
        heading = ",".join(filter(None, grid.row(top - 1))) if top else ""
        # Each half has as many columns before its names as the first has.
        lefts = [column - columns[0] for column in columns]
        for left, right in pairwise([*lefts, grid.width]):
            part = body.part(columns=slice(left, right))
            yield Block(header[left:right], part, columns[0], heading)


def untitled_blocks(grid: Grid) -> Iterator[Block]:
    """Names such as ta001 in the first column, under any title or none."""
    grid = grid.part(columns=grid.filled.any(axis=0))
    for row in range(1, min(grid.height, MOST_TITLE_ROWS)):
        if re.fullmatch(r"[^\W\d]+[ -]?\d\w*", grid.text(row, 0)) and grid.numeric[row].any():
            if grid.worded[row - 1, 1:].any() and not grid.numeric[row - 1].any():
                yield Block(grid.row(row - 1), grid.part(slice(row, None)), 0)
            return


def _rows_of_words(grid: Grid) -> list[int]:
    """A header has no numbers, unless methods are named by them."""
    wordy = ~grid.numeric.any(axis=1)
    first = np.flatnonzero(wordy | (np.arange(grid.height) < MOST_TITLE_ROWS))
    return [row for row in first.tolist() if grid.filled[row].sum() > 1]


def _is_header(grid: Grid, row: int) -> bool:
    cells = grid.row(row)
    if columns := titles.column_of("instance", cells):
        # An instance may be called `problem`.
        is_first = not grid.numeric[:row].any() and not grid.numeric[row, columns[0] + 1 :].all()
        return is_first or not grid.numeric[row].any()
    first, *others = filter(None, cells)
    return titles.opens_table(first) and all(re.search(r"[^\W\d].*\d", one) for one in others)


def _header(grid: Grid, top: int, end: int) -> tuple[list[str], int]:
    """The titles, with those of two levels joined, and the first row under them."""
    header, below = grid.row(top), top + 1
    names = titles.column_of("instance", header)[:1]
    if below < end and not grid.numeric[below].any():
        lower = grid.row(below)
        if all(map(is_unit, filter(None, lower))):
            return header, below + 1
        if names and not lower[names[0]] and grid.worded[below].sum() > 1:
            return _joined(header, lower), below + 1
    named = list(filter(None, header))
    if top and len(names) == named.count(header[names[0]] if names else "") < len(named):
        upper = grid.row(top - 1)
        if len(set(named)) < len(named) and not upper[names[0]]:
            return _joined(upper, header), below
    return header, below


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """A title that spans columns stands in the first of them."""
    joined, group = [], ""
    for above, below in zip(upper, lower, strict=True):
        group = above or (group if below and not titles.opens_table(below) else "")
        joined.append(f"{group} {below}".strip())
    return joined


def _turned(table: Grid) -> Block:
    """From a row per method and a column per instance."""
    table = table.part(columns=table.filled[0]).turn()
    return Block(["instance", *table.row(0)[1:]], table.part(slice(1, None)), 0)
