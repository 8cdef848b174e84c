"""Finding the table in a grid, and accounting for all that stands around it."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from flowshop_cli.formats.labels import kind_under
from flowshop_cli.formats.notation import is_count
from flowshop_cli.formats.options import Rows
from flowshop_cli.formats.reading import LEFT_OUT
from flowshop_cli.formats.table import titles
from flowshop_cli.formats.table.grid import Grid, counts_up, usual
from flowshop_cli.formats.table.treatment import Treatment, advice, treated
from flowshop_cli.wording import quote

Size = tuple[int, int]


@dataclass(frozen=True)
class InputTable:
    """A table of times without its surroundings, and what has been found out about it so far."""

    grid: Grid
    has_titles: bool  # in its first row
    has_names: bool = False  # in its first column
    units: list[str] | None = None  # from a row under the titles
    size: Size | None = None  # as a line above it states
    roles: dict[str, str] = field(default_factory=dict)  # of the lines that the grid has lost
    doubts: tuple[str, ...] = ()

    @property
    def titles(self) -> list[str]:
        return self.grid.row(0) if self.has_titles else []

    @property
    def body(self) -> Grid:
        return self.grid.part(slice(1, None)) if self.has_titles else self.grid

    @property
    def has_few_titles(self) -> bool:
        return self.has_titles and 2 * int(self.grid.filled[0].sum()) <= self.grid.width

    def doubting(self, *doubts: str) -> "InputTable":
        return replace(self, doubts=(*self.doubts, *doubts))


def frame(whole: Grid, treatment: Treatment) -> InputTable:
    """Every row and column of the grid ends up in the table or among its `roles`."""
    grid = _without_ignored(whole, treatment)
    if not grid.numeric.any():
        first_line = 0 if grid.height else None
        raise grid.error("expected a table of times, and found no number", first_line)
    size_rows, size = _stated_size(grid, treatment)
    row_roles = dict.fromkeys(grid.row_numbers[size_rows].tolist(), "size")
    grid = grid.part(np.delete(np.arange(grid.height), size_rows)) if size_rows else grid
    header = titles.title_row(grid, treatment)
    end = _end(grid, treatment)
    if header is not None and header + 1 >= end:
        raise grid.error("expected times under these titles", header)
    grid = grid.part(slice(end))
    if header is None:
        table = _without_titles(grid, treatment)
    else:
        table = _under_titles(grid, header, row_roles)
    if grid.origin.spaced:
        _refuse_uneven_lines(table.body)
    return replace(table, size=size, roles=_roles_around(table.grid, whole, row_roles))


def _roles_around(table: Grid, whole: Grid, row_roles: dict[int, str]) -> dict[str, str]:
    in_table = np.isin(whole.row_numbers, table.row_numbers)
    roles = {quote(comment, 20): LEFT_OUT for comment in whole.origin.comments}
    roles |= {
        whole.shown_row(row): row_roles.get(int(whole.row_numbers[row]), LEFT_OUT)
        for row in np.flatnonzero(~in_table).tolist()
    }
    for column in np.flatnonzero(~np.isin(whole.column_numbers, table.column_numbers)).tolist():
        if whole.filled[in_table, column].any():
            roles[f"column {whole.column_numbers[column]}"] = LEFT_OUT
    return roles


def _under_titles(grid: Grid, header: int, row_roles: dict[int, str]) -> InputTable:
    """It adds any second row of titles, and any row of units, to `row_roles`."""
    rows = list(range(header, grid.height))
    if levels := titles.two_levels(grid, header):
        other, whole_titles = levels
        row_roles[int(grid.row_numbers[other])] = "titles"
        grid = grid.with_row(header, whole_titles)
        rows = [row for row in rows if row != other]
    units = rows.pop(1) if len(rows) > 2 and titles.is_units(grid, rows[1]) else None
    grid = grid.part(columns=grid.filled[rows].any(axis=0))
    table = InputTable(titles.with_corner(grid.part(rows)), has_titles=True)
    if units is None:
        return table
    row_roles[int(grid.row_numbers[units])] = "units"
    return replace(table, units=grid.row(units))


def _without_titles(grid: Grid, treatment: Treatment) -> InputTable:
    top = int(grid.numeric.any(axis=1).argmax())
    body = grid.part(slice(top, None), grid.filled[top:].any(axis=0))
    table = InputTable(body, has_titles=False, doubts=_doubts_about_first_row(body, treatment))
    # Titles that were taken for prose must not leave due dates to pass for a machine.
    above = [text for text in grid.row(top - 1) if text] if top else []
    if not any(map(titles.gives_a_role, above)):
        return table
    if len(above) > 1:
        columns = grid.filled[top].sum()
        raise grid.error(f"these {len(above)} titles do not match the {columns} columns", top - 1)
    return table.doubting(
        f"{quote(above[0])} stands over no one column, so all were read as machines. Give a column"
        f" its role as in {advice(body.column_key(body.width - 1), 'due')}."
    )


def _doubts_about_first_row(grid: Grid, treatment: Treatment) -> tuple[str, ...]:
    """A first row of 1, 2, 3 or of 10, 20, 30 may be the titles."""
    key = grid.row_key(0)
    if grid.height == 1 or treatment.role(key):
        return ()
    has_names = bool(grid.worded[:, 0].any())
    texts = grid.row(0)[1:] if has_names else grid.row(0)
    numbers = [int(text) for text in texts if is_count(text)]
    steps = {later - earlier for earlier, later in pairwise([0, *numbers])}
    counting = counts_up(texts, starts=(0, 1)) or (len(numbers) == len(texts) > 2 and steps == {10})
    lacks_name = has_names and not grid.filled[0, 0]
    if not lacks_name and not (counting and len(texts) > 1):
        return ()
    what = f"{quote(' '.join(texts))} may be titles"
    if lacks_name or len(texts) > 3 or texts[0] == "0":
        raise grid.ask_role(f"{what} or times", key, ["names", "times"], row=0)
    return (f"{what}, and was read as times. If they are titles, use {advice(key, 'names')}.",)


def _without_ignored(grid: Grid, treatment: Treatment) -> Grid:
    if not treatment:
        return grid
    rows = [treatment.role(grid.row_key(row)) != "ignore" for row in range(grid.height)]
    columns = [treatment.role(grid.column_key(column)) != "ignore" for column in range(grid.width)]
    grid = grid.part(np.array(rows, bool), np.array(columns, bool))
    return grid.part(grid.filled.any(axis=1))


def _stated_size(grid: Grid, treatment: Treatment) -> tuple[list[int], Size | None]:
    """Finds `20,5`, `Jobs,20,Machines,5` or a lone `20` over a table of that shape.

    Returns the one or two rows that it takes, and the size if both of its numbers are there.
    """
    top = int(grid.numeric.any(axis=1).argmax())
    if treatment.role(grid.row_key(top)) or top + 1 == grid.height:
        return [], None
    has_one_number = grid.numeric[top : top + 2].sum(axis=1) == 1
    rows = [top, top + 1] if has_one_number.all() else [top]
    numbers, kinds = _counts_in([text for row in rows for text in grid.row(row) if text])
    below = grid.part(slice(rows[-1] + 1, None))
    if not numbers or not below.height:
        return [], None
    if len(numbers) == 1:
        is_count_of_lines = numbers[0] in _shape(below) and below.numeric[0].sum() > 1
        return rows if is_count_of_lines else [], None
    size = (numbers[1], numbers[0]) if kinds[:1] == ["machines"] else (numbers[0], numbers[1])
    if _shape(below) not in (size, size[::-1], (size[0], 2 * size[1])) or not any(size):
        return [], None
    if _is_size_line(grid, top, below, size, is_plain=len(numbers) == 2, is_labelled=bool(kinds)):
        return rows, size
    return [], None


def _counts_in(cells: list[str]) -> tuple[list[int], list[Rows]]:
    """Returns the whole numbers and their labels, if either all have a label or none has."""
    kinds = [kind for text in cells if (kind := kind_under(text))]
    counts = [text for text in cells if not kind_under(text)]
    if all(map(is_count, counts)) and len(kinds) in (0, len(counts)):
        return list(map(int, counts)), kinds
    return [], []


def _shape(grid: Grid) -> Size:
    return int(grid.numeric.any(axis=1).sum()), int(grid.numeric.any(axis=0).sum())


def _is_size_line(
    grid: Grid, row: int, below: Grid, size: Size, is_plain: bool, is_labelled: bool
) -> bool:
    """Decides on a line that starts with the size of what is below it, and may still be a job."""
    has_titles_above = grid.worded[:row].sum(axis=1).max(initial=0) > 1
    has_usual_numbers = grid.numeric[row].sum() == below.numeric.sum(axis=1).max()
    if has_titles_above or (row > 0 and has_usual_numbers and not is_labelled):
        return False
    has_usual_cells = grid.filled[row].sum() == below.filled.sum(axis=1).max()
    if is_plain and (is_labelled or not has_usual_cells):
        return True
    doubt = f"this starts with the size of the table below, {size[0]}x{size[1]}, so may be no job"
    question = grid.ask_role(doubt, grid.row_key(row), ["ignore", "times"], row=row)
    question.when_stored = treated(grid.row_key(row), "times") if row else None
    raise question


def _end(grid: Grid, treatment: Treatment) -> int:
    """Returns the first row of notes under the table. A row of words may also be a job."""
    last = int(np.flatnonzero(grid.numeric.any(axis=1))[-1])
    for row in range(last + 1, grid.height):
        cells = list(filter(None, grid.row(row)))
        if treatment.role(grid.row_key(row), cells[0]) == "ready":
            continue
        text = " ".join(cells)
        is_apart = grid.row_numbers[row] > grid.row_numbers[row - 1] + 1
        is_marked = ":" in text or text[0] in "*#(" or text.endswith(".")
        is_short = len(cells) == 1 or 2 * len(cells) <= grid.filled[last].sum()
        if (is_short and (is_apart or is_marked)) or text.lower() in ("eof", "end"):
            return row
        if grid.origin.spaced and len(cells) != grid.filled[last].sum():
            return row
    return grid.height


def _refuse_uneven_lines(body: Grid) -> None:
    """A cell that is missing between spaces leaves no trace of its place."""
    counts = body.filled.sum(axis=1)
    expected = usual(counts)
    for row in np.flatnonzero(counts != expected).tolist():
        raise body.error(
            f"expected {expected} entries as on the other lines, found {counts[row]}. If this line"
            f" is no part of the table, use {advice(body.row_key(row), 'ignore')}.",
            row,
        )
