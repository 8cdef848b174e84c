"""Finding the table in a grid: what stands above and below it, and its titles."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from flowshop_cli.formats import vocabulary
from flowshop_cli.formats.notation import is_count
from flowshop_cli.formats.table.grid import Grid, counts_up
from flowshop_cli.formats.table.treatment import Treatment, advice
from flowshop_cli.model.wording import quote

Size = tuple[int, int]


class Framed(NamedTuple):
    grid: Grid  # with its titles in the first row, if `titled`
    titled: bool
    units: list[str] | None = None  # a row under the titles
    size: Size | None = None  # as a first line states it
    doubts: tuple[str, ...] = ()


def frame(grid: Grid, treatment: Treatment) -> Framed:
    grid = _without_ignored(grid, treatment)
    if not grid.numeric.any():
        raise grid.error(
            "expected a table of times, and found no number", 0 if grid.height else None
        )
    grid, size = _without_size(grid, treatment)
    start = _first_full_row(grid)
    header = _header(grid, start, treatment)
    top = int(grid.numeric.any(axis=1).argmax()) if header is None else header
    if header is None:
        _refuse_unmatched_titles(grid, top)
    rows = list(range(top, _end(grid)))
    if header is not None and len(rows) < 2:
        raise grid.error("expected times under these titles", header)
    has_units = header is not None and len(rows) > 2 and _is_units(grid, top + 1)
    units_row = rows.pop(1) if has_units else None
    columns = grid.filled[rows].any(axis=0)
    units = None if units_row is None else grid.part(columns=columns).row(units_row)
    grid = grid.part(rows, columns)
    if header is None:
        return Framed(grid, False, size=size, doubts=_check_first_row(grid, treatment))
    return Framed(_with_corner(grid), True, units, size)


def _without_ignored(grid: Grid, treatment: Treatment) -> Grid:
    if not treatment:
        return grid
    rows = [treatment.role(grid.row_key(at)) != "ignore" for at in range(grid.height)]
    columns = [treatment.role(grid.column_key(at)) != "ignore" for at in range(grid.width)]
    grid = grid.part(np.array(rows, bool), np.array(columns, bool))
    return grid.part(grid.filled.any(axis=1))


def _without_size(grid: Grid, treatment: Treatment) -> tuple[Grid, Size | None]:
    """A first row such as `20,5`, over a table of that shape."""
    cells = [text for text in grid.row(0) if text]
    if len(cells) < 2 or not all(map(is_count, cells)) or treatment.role(grid.row_key(0)):
        return grid, None
    size, rest = (int(cells[0]), int(cells[1])), grid.numeric[1:]
    shape = int(rest.any(axis=1).sum()), int(rest.any(axis=0).sum())
    if shape not in (size, size[::-1], (size[0], 2 * size[1])):
        return grid, None
    if len(cells) != 2 or grid.filled[1:].sum(axis=1).max() == 2:
        raise grid.error(
            f"this starts with the size of the table below, {cells[0]}x{cells[1]}, so it may not"
            f" hold times. Say which with {advice(grid.row_key(0), 'ignore', 'times')}.",
            0,
        )
    return grid.part(slice(1, None)), size


def _usual(counts: list[int]) -> int:
    return max(Counter(filter(None, counts)).items(), key=lambda item: item[::-1], default=(0, 0))[
        0
    ]


def _first_full_row(grid: Grid) -> int:
    """Titles may hold a number, but not as many as most rows do."""
    counts = grid.numeric.sum(axis=1)
    return int((counts >= _usual(counts.tolist())).argmax())


def _header(grid: Grid, start: int, treatment: Treatment) -> int | None:
    said = {
        row: treatment.role(grid.row_key(row)) for row in range(grid.height if treatment else 0)
    }
    if chosen := [row for row, role in said.items() if role == "names"]:
        return chosen[0]
    if not said.get(start) and _has_numbers_for_titles(grid, start):
        return start
    width, filled = int(grid.filled[start].sum()), grid.filled[:start].sum(axis=1)
    fits = (width - 1 <= filled) & (filled <= width) if grid.origin.spaced else 2 * filled > width
    candidates = [
        row
        for row in np.flatnonzero(fits & (filled >= min(width, 2))).tolist()
        if not said.get(row) and _holds_titles(grid, row) and not (row and _is_units(grid, row))
    ]
    if width == 1 or grid.origin.spaced:
        candidates.reverse()
    # Of equally full rows, one that starts as headers do. Else the first, so that none is lost.
    return max(
        candidates, key=lambda row: (_starts_with_corner(grid, row), filled[row]), default=None
    )


def _starts_with_corner(grid: Grid, row: int) -> bool:
    texts = [text for text in grid.row(row) if text]
    return vocabulary.heads_names(texts[0]) and len(texts) >= grid.filled[row + 1].sum()


def _holds_titles(grid: Grid, row: int) -> bool:
    if grid.numeric[row].any():
        return _starts_with_corner(grid, row) or not grid.filled[row, grid.filled[row + 1].argmax()]
    # `J1,-,-` is a job without times.
    return bool(grid.worded[row].sum() > (grid.blank[row] & grid.filled[row]).sum())


def _has_numbers_for_titles(grid: Grid, row: int) -> bool:
    """Such as `Job,1,2,3` or `,0,1,2`."""
    if row + 1 == grid.height:
        return False
    first = int(grid.filled[row : row + 2].any(axis=0).argmax())
    corner, *titles = grid.row(row)[first:]
    above_is_header = row > 0 and _starts_with_corner(grid, row - 1)
    if corner:
        return (
            vocabulary.heads_names(corner)
            and corner != grid.text(row + 1, first)
            and not above_is_header
        )
    return counts_up([title for title in titles if title], starts=(0, 1)) and not above_is_header


def _is_units(grid: Grid, row: int) -> bool:
    texts = [text for text, blank in zip(grid.row(row), grid.blank[row], strict=True) if not blank]
    return all(map(vocabulary.is_unit, texts))


def _end(grid: Grid) -> int:
    """Before any notes under the table. A lone name may be a job whose times are missing."""
    last = int(np.flatnonzero(grid.numeric.any(axis=1))[-1])
    for row in range(last + 1, grid.height):
        text = " ".join(filter(None, grid.row(row)))
        apart = grid.row_numbers[row] > grid.row_numbers[row - 1] + 1
        prose = grid.filled[row].sum() == 1 and (
            len(text.split()) > 3 or ":" in text or text[0] in "*#("
        )
        if apart or prose or grid.origin.spaced or text.lower() in ("eof", "end"):
            return row
    return grid.height


def _refuse_unmatched_titles(grid: Grid, top: int) -> None:
    """Titles that were taken for prose must not leave due dates to pass for a machine."""
    titles = [text for text in grid.row(top - 1) if text] if top else []
    if len(titles) > 1 and any(
        vocabulary.role_of(one) or vocabulary.is_total(one) for one in titles
    ):
        raise grid.error(
            f"these {len(titles)} titles do not match the {grid.filled[top].sum()} columns below",
            top - 1,
        )


def _check_first_row(grid: Grid, treatment: Treatment) -> tuple[str, ...]:
    """Without titles above it, a row of 1, 2, 3 may be the titles."""
    named = bool(grid.worded[:, 0].any())
    texts, key = grid.row(0)[named:], grid.row_key(0)
    if grid.height == 1 or treatment.role(key):
        return ()
    lacks_name = named and not grid.filled[0, 0]
    if not lacks_name and (len(texts) < 2 or not counts_up(texts, starts=(0, 1))):
        return ()
    what = f"{quote(' '.join(texts))} may be titles"
    if lacks_name or len(texts) > 3 or texts[:3] == ["0", "1", "2"]:
        raise grid.error(f"{what} or times. Say which with {advice(key, 'names', 'times')}.", 0)
    return (f"{what}, and was read as times. If they are titles, use {advice(key, 'names')}.",)


def _with_corner(grid: Grid) -> Grid:
    """Aligned text and R leave out the title over the names, which shifts the others left."""
    short = grid.filled[0, 0] and not grid.filled[0, -1] and grid.filled[1:, -1].all()
    if not short or not (grid.origin.spaced or vocabulary.kind_of(grid.text(0, 0))):
        return grid
    if not grid.worded[1:, 0].all() and not counts_up(grid.column(0)[1:]):
        return grid
    shifted = grid.part(list(range(grid.height)))
    shifted.codes[0] = np.roll(shifted.codes[0], 1)
    return shifted
