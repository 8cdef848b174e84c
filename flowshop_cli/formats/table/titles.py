"""Which row of a grid holds the titles of its columns."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from flowshop_cli.formats.labels import (
    heads_names,
    is_total,
    is_unit,
    kind_of,
    role_of,
)
from flowshop_cli.formats.notation import is_count
from flowshop_cli.formats.table.grid import Grid, counts_up, usual
from flowshop_cli.formats.table.treatment import Treatment, advice
from flowshop_cli.model.wording import quote


def title_row(grid: Grid, treatment: Treatment) -> int | None:
    rows = range(grid.height if treatment else 0)
    said = {row: treatment.role(grid.row_key(row)) for row in rows}
    if chosen := [row for row, role in said.items() if role == "names"]:
        return chosen[0]
    # What stands above the table may hold a number, but not as many as most rows do.
    counts = grid.numeric.sum(axis=1)
    start = int((counts >= usual(counts)).argmax())
    for row in range(max(start - 1, 0), start + 1):
        if not said.get(row) and _has_numbers_for_titles(grid, row):
            return row
    width, filled = int(grid.filled[start].sum()), grid.filled[:start].sum(axis=1)
    fits = (width - 1 <= filled) & (filled <= width) if grid.origin.spaced else 2 * filled > width
    candidates = [
        row
        for row in np.flatnonzero(fits & (filled >= min(width, 2))).tolist()
        if not said.get(row) and _holds_titles(grid, row) and not (row and is_units(grid, row))
    ]
    if width == 1 or grid.origin.spaced:
        candidates.reverse()
    # Of equally full rows, one that starts as headers do. Else the first, so that none is lost.
    return max(candidates, key=lambda row: (_has_corner(grid, row), filled[row]), default=None)


def second_level(grid: Grid, header: int) -> int | None:
    """The other row of titles, if merged cells have spread them over two."""
    above, below = header - 1, header + 1
    lacking = ~grid.filled[header] & grid.filled[below:].any(axis=0)
    machines = sum(
        kind_of(text) == "machines" for text in grid.row(min(below, grid.height - 1))[:20]
    )
    if below + 1 < grid.height and (grid.filled[below, lacking].any() or machines > 1):
        texts = [text for text in grid.row(below) if text]
        indented = grid.filled[below].argmax() > grid.filled[header].argmax()
        if indented and (counts_up(texts, (0, 1)) or not grid.numeric[below].any()):
            return None if is_units(grid, below) else below
    if header and grid.filled[above].sum() > 1 and not grid.numeric[above].any():
        return above if grid.filled[above, lacking].any() else None
    return None


def is_units(grid: Grid, row: int) -> bool:
    texts = [text for text, blank in zip(grid.row(row), grid.blank[row], strict=True) if not blank]
    return all(map(is_unit, texts))


def with_corner(grid: Grid) -> Grid:
    """Aligned text and R leave out the title over the names, which shifts the others left."""
    short = grid.filled[0, 0] and not grid.filled[0, -1] and grid.filled[1:, -1].all()
    if not short or not (grid.origin.spaced or kind_of(grid.text(0, 0))):
        return grid
    if not grid.worded[1:, 0].all() and not counts_up(grid.column(0)[1:]):
        return grid
    return replace(grid, codes=np.vstack([np.roll(grid.codes[0], 1), grid.codes[1:]]))


def refuse_unmatched_titles(grid: Grid, top: int) -> None:
    """Titles that were taken for prose must not leave due dates to pass for a machine."""
    titles = [text for text in grid.row(top - 1) if text] if top else []
    telling = (role_of(one) or is_total(one) for one in titles)
    if len(titles) > 1 and any(telling):
        columns = grid.filled[top].sum()
        raise grid.error(f"these {len(titles)} titles do not match the {columns} columns", top - 1)


def doubts_about_first_row(grid: Grid, treatment: Treatment) -> tuple[str, ...]:
    """Without titles above it, a row of 1, 2, 3 or 10, 20, 30 may be the titles."""
    named = bool(grid.worded[:, 0].any())
    texts, key = grid.row(0)[named:], grid.row_key(0)
    if grid.height == 1 or treatment.role(key):
        return ()
    numbers = [int(text) for text in texts if is_count(text)]
    steps = {later - earlier for earlier, later in pairwise([0, *numbers])}
    counting = counts_up(texts, starts=(0, 1)) or (len(numbers) == len(texts) > 2 and steps == {10})
    lacks_name = named and not grid.filled[0, 0]
    if not lacks_name and not (counting and len(texts) > 1):
        return ()
    what = f"{quote(' '.join(texts))} may be titles"
    if lacks_name or len(texts) > 3 or texts[0] == "0":
        raise grid.which(f"{what} or times", key, "names", "times", row=0)
    return (f"{what}, and was read as times. If they are titles, use {advice(key, 'names')}.",)


def _has_corner(grid: Grid, row: int) -> bool:
    texts = [text for text in grid.row(row) if text]
    return heads_names(texts[0]) and len(texts) >= grid.filled[row + 1].sum()


def _holds_titles(grid: Grid, row: int) -> bool:
    if grid.numeric[row].any():
        return _has_corner(grid, row) or not grid.filled[row, grid.filled[row + 1].argmax()]
    # `J1,-,-` is a job without times.
    return bool(grid.worded[row].sum() > (grid.blank[row] & grid.filled[row]).sum())


def _has_numbers_for_titles(grid: Grid, row: int) -> bool:
    """Such as `Job,1,2,3` or `,0,1,2`."""
    if row + 1 == grid.height or not grid.numeric[row].any():
        return False
    if row > 0 and _has_corner(grid, row - 1) and grid.filled[row - 1].sum() >= grid.width:
        return False
    first = int(grid.filled[row : row + 2].any(axis=0).argmax())
    corner, *titles = grid.row(row)[first:]
    if not corner:
        return counts_up([title for title in titles if title], starts=(0, 1))
    is_size = sum(map(heads_names, titles[:3])) > 0  # `Jobs,4,Machines,3`
    return _has_corner(grid, row) and corner != grid.text(row + 1, first) and not is_size
