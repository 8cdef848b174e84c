"""Which rows of a grid hold the titles of its columns."""

from dataclasses import replace

import numpy as np

from flowshop_cli.formats.labels import heads_names, is_total, is_unit, kind_of, role_of
from flowshop_cli.formats.table.grid import Grid, counts_up, usual
from flowshop_cli.formats.table.treatment import Treatment
from flowshop_cli.vocabulary import IN_BRACKETS, matches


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
    width = int(grid.filled[start].sum())
    filled = grid.filled[:start].sum(axis=1)
    fits = (width - 1 <= filled) & (filled <= width) if grid.origin.spaced else 2 * filled > width
    candidates = [
        row
        for row in np.flatnonzero(fits & (filled >= min(width, 2))).tolist()
        if not said.get(row) and _holds_titles(grid, row) and not (row and is_units(grid, row))
    ]
    if width == 1 or grid.origin.spaced:
        candidates.reverse()
    if not candidates:
        return _row_with_few_titles(grid)
    # Of equally full rows, take one that starts as headers do. Else the first, so none is lost.
    return max(candidates, key=lambda row: (_has_corner(grid, row), filled[row]))


def two_levels(grid: Grid, header: int) -> tuple[int, list[str]] | None:
    """Returns the other row and the whole titles, if these are spread over two rows."""
    other = _level_of_merged_cells(grid, header)
    if other is None:
        if not _holds_subtitles(grid, header + 1):
            return None
        # In brackets, a subtitle reads as a remark or a unit and leaves its title's meaning alone.
        remarks = [_in_brackets(text) for text in grid.row(header + 1)]
        return header + 1, joined_titles(grid.row(header), remarks)
    upper, lower = map(grid.row, sorted([header, other]))
    distinct = [below or above for above, below in zip(upper, lower, strict=True)]
    named = list(filter(None, distinct))
    return other, distinct if len(set(named)) == len(named) else joined_titles(upper, lower)


def joined_titles(upper: list[str], lower: list[str]) -> list[str]:
    """Joins two levels of titles. One that spans several columns stands in the first of them."""
    joined = []
    group = ""
    for above, below in zip(upper, lower, strict=True):
        if above or not below:
            group = above
        joined.append(f"{group} {below}".strip())
    return joined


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


def gives_a_role(title: str) -> bool:
    return bool(role_of(title)) or is_total(title)


def _row_with_few_titles(grid: Grid) -> int | None:
    """Finds a row such as `,,,Due` right above the numbers, where machines have no titles."""
    top = int(grid.numeric.any(axis=1).argmax())
    first_number = int(grid.numeric[top].argmax())
    if top > 1 and is_units(grid, top - 1):
        top -= 1
    if top == 0 or grid.origin.spaced or is_units(grid, top - 1):
        return None
    titled = np.flatnonzero(grid.filled[top - 1])
    is_adjacent = grid.row_numbers[top] == grid.row_numbers[top - 1] + 1
    if not is_adjacent or not grid.filled[top:, titled].any(axis=0).all():
        return None
    last_title = grid.text(top - 1, titled[-1])
    # A caption starts at the left of the table, or over its first numbers.
    if titled[-1] > first_number:
        return top - 1
    is_title = gives_a_role(last_title) or matches(last_title, "no_machine")
    return top - 1 if titled[-1] == first_number and is_title else None


def _level_of_merged_cells(grid: Grid, header: int) -> int | None:
    above = header - 1
    below = header + 1
    untitled = ~grid.filled[header] & grid.filled[below:].any(axis=0)
    if below + 1 < grid.height:
        texts = [text for text in grid.row(below) if text]
        machines = sum(kind_of(text) == "machines" for text in grid.row(below)[:20])
        adds_titles = grid.filled[below, untitled].any() or machines > 1
        is_indented = grid.filled[below].argmax() > grid.filled[header].argmax()
        has_no_times = counts_up(texts, (0, 1)) or not grid.numeric[below].any()
        if adds_titles and is_indented and has_no_times:
            return None if is_units(grid, below) else below
    has_few_titles = 2 * grid.filled[header].sum() <= untitled.sum()
    if (
        header
        and not has_few_titles
        and grid.filled[above].sum() > 1
        and not grid.numeric[above].any()
    ):
        return above if grid.filled[above, untitled].any() else None
    return None


def _holds_subtitles(grid: Grid, row: int) -> bool:
    """Tells a row of words under the titles from a job that lacks its times, which has a name."""
    if row + 1 >= grid.height or grid.numeric[row].any() or is_units(grid, row):
        return False
    first = int(grid.filled[row + 1].argmax())
    if not (grid.worded[row] & grid.numeric[row + 1]).any():
        return False
    if not grid.filled[row, first] or heads_names(grid.text(row, first)):
        return True
    return all(IN_BRACKETS.fullmatch(text) for text in grid.row(row) if text)


def _in_brackets(text: str) -> str:
    return text if not text or IN_BRACKETS.fullmatch(text) else f"({text})"


def _has_corner(grid: Grid, row: int) -> bool:
    texts = [text for text in grid.row(row) if text]
    return heads_names(texts[0]) and len(texts) >= grid.filled[row + 1].sum()


def _holds_titles(grid: Grid, row: int) -> bool:
    if grid.numeric[row].any():
        return _has_corner(grid, row) or not grid.filled[row, grid.filled[row + 1].argmax()]
    # `J1,-,-` is a job without times.
    return bool(grid.worded[row].sum() > (grid.blank[row] & grid.filled[row]).sum())


def _has_numbers_for_titles(grid: Grid, row: int) -> bool:
    """Recognises titles such as `Job,1,2,3` or `,0,1,2`."""
    if row + 1 == grid.height or not grid.numeric[row].any():
        return False
    if row > 0 and _has_corner(grid, row - 1) and grid.filled[row - 1].sum() >= grid.width:
        return False
    first = int(grid.filled[row : row + 2].any(axis=0).argmax())
    corner, *titles = grid.row(row)[first:]
    if not corner:
        return counts_up([title for title in titles if title], starts=(0, 1))
    is_size = any(map(heads_names, titles[:3]))  # `Jobs,4,Machines,3`
    return _has_corner(grid, row) and corner != grid.text(row + 1, first) and not is_size
