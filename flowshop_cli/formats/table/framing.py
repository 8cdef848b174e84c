"""Finding the table in a grid, between what stands above and below it."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from flowshop_cli.formats.labels import (
    kind_under,
)
from flowshop_cli.formats.notation import is_count
from flowshop_cli.formats.table import titles
from flowshop_cli.formats.table.grid import Grid, usual
from flowshop_cli.formats.table.treatment import Treatment, advice
from flowshop_cli.model.wording import quote

Size = tuple[int, int]


class Framed(NamedTuple):
    grid: Grid  # with its titles in the first row, if `titled`
    titled: bool
    units: list[str] | None = None  # a row under the titles
    size: Size | None = None  # as a first line states it
    left_out: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()

    @property
    def titles(self) -> list[str]:
        return self.grid.row(0) if self.titled else []

    @property
    def body(self) -> Grid:
        return self.grid.part(slice(self.titled, None))


def frame(grid: Grid, treatment: Treatment) -> Framed:
    grid = _without_ignored(grid, treatment)
    if not grid.numeric.any():
        first_line = 0 if grid.height else None
        raise grid.error("expected a table of times, and found no number", first_line)
    grid, size = _without_size(grid, treatment)
    header, end = titles.title_row(grid, treatment), _end(grid, treatment)
    notes = tuple(
        quote(" ".join(filter(None, grid.row(row))), 20) for row in range(end, grid.height)
    )
    if header is None:
        top = int(grid.numeric.any(axis=1).argmax())
        titles.refuse_unmatched_titles(grid, top)
        table = grid.part(slice(top, end), grid.filled[top:end].any(axis=0))
        doubts = titles.doubts_about_first_row(table, treatment)
        framed = Framed(table, titled=False, doubts=doubts)
    else:
        framed = _under_titles(grid, header, end)
    if grid.origin.spaced:
        _refuse_uneven_lines(framed.body)
    return framed._replace(size=size, left_out=notes)


def _under_titles(grid: Grid, header: int, end: int) -> Framed:
    rows = list(range(header, end))
    if len(rows) < 2:
        raise grid.error("expected times under these titles", header)
    if (other := titles.second_level(grid, header)) is not None:
        upper, lower = sorted([header, other])
        codes = grid.codes.copy()
        codes[header] = np.where(grid.filled[lower], codes[lower], codes[upper])
        grid, rows = replace(grid, codes=codes), [row for row in rows if row != other]
    units = rows.pop(1) if len(rows) > 2 and titles.is_units(grid, rows[1]) else None
    grid = grid.part(columns=grid.filled[rows].any(axis=0))
    table = titles.with_corner(grid.part(rows))
    return Framed(table, titled=True, units=None if units is None else grid.row(units))


def _without_ignored(grid: Grid, treatment: Treatment) -> Grid:
    if not treatment:
        return grid
    rows = [treatment.role(grid.row_key(at)) != "ignore" for at in range(grid.height)]
    columns = [treatment.role(grid.column_key(at)) != "ignore" for at in range(grid.width)]
    grid = grid.part(np.array(rows, bool), np.array(columns, bool))
    return grid.part(grid.filled.any(axis=1))


def _without_size(grid: Grid, treatment: Treatment) -> tuple[Grid, Size | None]:
    """Such as `20,5` or `Jobs,20,Machines,5` on one line or two, over a table of that shape."""
    length = 1 if grid.numeric[0].sum() != 1 else min(2, grid.height)
    cells = [text for row in range(length) for text in grid.row(row) if text]
    counts = [text for text in cells if not kind_under(text)]
    if len(counts) < 2 or not all(map(is_count, counts)) or treatment.role(grid.row_key(0)):
        return grid, None
    labels = [kind_under(text) for text in cells if text not in counts]
    if len(labels) not in (0, 2):
        return grid, None
    first, second, rest = int(counts[0]), int(counts[1]), grid.numeric[length:]
    size = (second, first) if labels[:1] == ["machines"] else (first, second)
    shape = int(rest.any(axis=1).sum()), int(rest.any(axis=0).sum())
    if shape not in (size, size[::-1], (size[0], 2 * size[1])) or not rest.any():
        return grid, None
    like_the_rest = grid.filled[length:].sum(axis=1).max() == grid.filled[0].sum() and not labels
    if len(counts) != 2 or like_the_rest:
        doubt = (
            f"this starts with the size of the table below, {first}x{second}, so it may not hold"
            " times"
        )
        raise grid.which(doubt, grid.row_key(0), "ignore", "times", row=0)
    return grid.part(slice(length, None)), size


def _end(grid: Grid, treatment: Treatment) -> int:
    """Before any notes under the table. A row of words may also be a job that lacks its times."""
    last = int(np.flatnonzero(grid.numeric.any(axis=1))[-1])
    for row in range(last + 1, grid.height):
        text, count = " ".join(filter(None, grid.row(row))), grid.filled[row].sum()
        apart = grid.row_numbers[row] > grid.row_numbers[row - 1] + 1
        marked = ":" in text or text[0] in "*#(" or text.endswith(".")
        short = count == 1 or 2 * count <= grid.filled[last].sum()
        if treatment.role(grid.row_key(row), next(filter(None, grid.row(row)))) == "ready":
            continue
        if (short and (apart or marked)) or text.lower() in ("eof", "end"):
            return row
        if grid.origin.spaced and count != grid.filled[last].sum():
            return row
    return grid.height


def _refuse_uneven_lines(body: Grid) -> None:
    """Between spaces, a missing cell leaves no trace of its place."""
    counts = body.filled.sum(axis=1)
    if (uneven := counts != (expected := usual(counts))).any():
        row = int(uneven.argmax())
        raise body.error(
            f"expected {expected} entries as on the other lines, found {counts[row]}. If this line"
            f" is no part of the table, use {advice(body.row_key(row), 'ignore')}.",
            row,
        )
