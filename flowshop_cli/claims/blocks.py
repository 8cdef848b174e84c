"""Finding the tables in a grid. A paper stacks them, or sets the halves of one side by side."""

import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from flowshop_cli.claims import titles
from flowshop_cli.claims.cells import number_in
from flowshop_cli.claims.instance_names import is_benchmark_size, names_instances, size_of
from flowshop_cli.claims.markup import Captioned
from flowshop_cli.claims.sources import MOST_TITLE_ROWS, ways_to_read
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.titles import is_units, joined_titles
from flowshop_cli.model.errors import InputError
from flowshop_cli.wording import quote

_NAME = re.compile(r"[^\W\d]+[ -]?\d[\w.]*")  # such as week12, which may be the user's own


class Block(NamedTuple):
    """One table: a title for each column, and the rows under them."""

    header: list[str]
    body: Grid
    caption: str = ""


def blocks_in(path: Path) -> tuple[list[Block], list[str]]:
    """Returns the file's tables of results, and names its other tables, sheets and rows."""
    ways = []
    for way in ways_to_read(path):
        if any(map(_titled_blocks, way)):
            return _blocks_and_rest(way)
        ways.append(way)
    for way in ways:
        if any(map(_untitled_blocks, way)):
            return _blocks_and_rest(way)
    raise InputError(
        f"{path}, line 1: expected a header with the columns 'instance', 'method' and 'value', or"
        " with 'instance' and a column per method. No column names instances, as ta001 does."
    )


def _blocks_and_rest(tables: list[Captioned]) -> tuple[list[Block], list[str]]:
    blocks = []
    rest = []
    for table in tables:
        caption, grid = table
        found = _titled_blocks(table) or _untitled_blocks(table)
        blocks += found
        if found and not found[0].body.turned:
            first_row = min(block.body.row_numbers.min(initial=2**62) for block in found)
            above = np.flatnonzero((grid.row_numbers < first_row) & grid.numeric.any(axis=1))
            rest += [grid.place(row) for row in above.tolist() if grid.row(row) != found[0].header]
        elif not found and grid.height:
            rest.append(f"the table {quote(caption)}" if caption else grid.place(0))
    return blocks, rest


def _titled_blocks(table: Captioned) -> list[Block]:
    """Returns a block under each row with a title such as `Instance`."""
    grid = table.grid
    tops = [row for row in _rows_of_words(grid) if _is_header(grid, row)]
    blocks = []
    for top, end in pairwise([*tops, grid.height]):
        caption = table.caption or _caption_above(grid, top)
        names = titles.columns_titled("instance", grid.row(top))
        if not names:
            blocks.append(_turned(grid.part(slice(top, end)), caption))
            continue
        header, start = _header(grid, top, end, names[0])
        block = Block(header, grid.part(slice(start, end)), caption)
        blocks += _halves(block, titles.columns_titled("instance", header))
    return blocks


def _untitled_blocks(table: Captioned) -> list[Block]:
    """Finds tables by the instances that their cells name, whatever their titles' language."""
    grid = table.grid.part(columns=table.grid.filled.any(axis=0))
    if grid.width < 2:
        return []
    rows = range(min(grid.height, MOST_TITLE_ROWS))
    first = next((row for row in rows if _naming_columns(grid, row)), None)
    if first is None:
        return []
    if not _has_numbers(grid, first):
        is_turned = 2 * len(_naming_columns(grid, first)) >= grid.filled[first, 1:].sum()
        return [_turned(grid.part(slice(first, None)), table.caption)] if is_turned else []
    names = _naming_columns(grid, first)[0]
    top = _header_above(grid, first, names)
    if top is None:
        return [Block([""] * grid.width, grid, table.caption)]
    repeats = (grid.codes[:, names] == grid.codes[top, names]) & ~grid.numeric.any(axis=1)
    tops = [top, *(row for row in _rows_of_words(grid) if row > first and repeats[row])]
    blocks: list[Block] = []
    for top, end in pairwise([*tops, grid.height]):
        header, start = _header(grid, top, end, names)
        block = Block(
            header, grid.part(slice(start, end)), table.caption or _caption_above(grid, top)
        )
        corners = [index for index, title in enumerate(header) if title == header[names]]
        blocks += _halves(block, corners) if header[names] else [block]
    return blocks


def _header_above(grid: Grid, first: int, names: int) -> int | None:
    """Looks up from the first row that names an instance, to the top row of titles."""
    top = first - 1
    while top >= 0 and (_has_numbers(grid, top) or grid.filled[top].sum() < min(2, grid.width - 1)):
        top -= 1  # past rows of instances that we do not know, and headings of groups
    if top < 0:
        return None
    while top > 0 and is_units(grid, top):
        top -= 1
    has_corner_above = top > 0 and not grid.filled[top, names] and grid.worded[top - 1, names]
    return top - 1 if has_corner_above and grid.filled[top - 1].sum() > 1 else top


def _naming_columns(grid: Grid, row: int) -> list[int]:
    cells = grid.row(row)
    columns = [column for column, text in enumerate(cells) if names_instances(text)]
    if columns or not _has_numbers(grid, row):
        return columns
    size = size_of(cells[0], cells[1])
    is_size = size and is_benchmark_size(size)
    has_titles = grid.worded[:row, 1:].any() and not grid.numeric[row - 1].any()
    return [0] if has_titles and (is_size or _NAME.fullmatch(cells[0])) else []


def _has_numbers(grid: Grid, row: int) -> bool:
    return any(number_in(grid, row, column) for column in range(grid.width))


def _halves(block: Block, names: list[int]) -> Iterator[Block]:
    """Each half has as many columns before its names as the first has."""
    lefts = [column - names[0] for column in names] or [0]
    for left, right in pairwise([*lefts, block.body.width]):
        body = block.body.part(columns=slice(left, right))
        yield Block(block.header[left:right], body, block.caption)


def _caption_above(grid: Grid, top: int) -> str:
    return ",".join(filter(None, grid.row(top - 1))) if top else ""


def _rows_of_words(grid: Grid) -> list[int]:
    """A header has no numbers, unless methods are named by them."""
    may_be_header = ~grid.numeric.any(axis=1) | (np.arange(grid.height) < MOST_TITLE_ROWS)
    return np.flatnonzero(may_be_header & (grid.filled.sum(axis=1) > 1)).tolist()


def _is_header(grid: Grid, row: int) -> bool:
    cells = grid.row(row)
    if columns := titles.columns_titled("instance", cells):
        # An instance may be called `problem`.
        is_first = not grid.numeric[:row].any() and not grid.numeric[row, columns[0] + 1 :].all()
        return is_first or not grid.numeric[row].any()
    first, *others = filter(None, cells)
    return titles.opens_table(first) and all(re.search(r"[^\W\d].*\d", text) for text in others)


def _header(grid: Grid, top: int, end: int, names: int) -> tuple[list[str], int]:
    """Returns the titles, with those of two levels joined, and the first row under them."""
    header = grid.row(top)
    below = top + 1
    if below < end and not _has_numbers(grid, below):
        lower = grid.row(below)
        if is_units(grid, below):
            return header, below + 1
        if not lower[names] and grid.worded[below].sum() > 1:
            return joined_titles(header, lower), below + 1
    named = list(filter(None, header))
    is_repeated = len(set(named)) < len(named) and named.count(header[names]) <= 1
    if top and is_repeated and not grid.filled[top - 1, names]:
        return joined_titles(grid.row(top - 1), header), below
    return header, below


def _turned(table: Grid, caption: str) -> Block:
    """Turns a table with a row for each method and a column for each instance."""
    table = table.part(columns=table.filled[0] | (np.arange(table.width) == 0))
    table = table.part(columns=table.filled.any(axis=0)).turn()
    # A second column of labels, such as Best and Mean, is now a second row of titles.
    has_two_levels = table.height > 2 and not _has_numbers(table, 1) and table.worded[1, 1:].all()
    if has_two_levels:
        header = joined_titles(table.row(0)[1:], table.row(1)[1:])
        return Block(["instance", *header], table.part(slice(2, None)), caption)
    return Block(["instance", *table.row(0)[1:]], table.part(slice(1, None)), caption)
