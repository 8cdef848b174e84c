"""More data of the same jobs beside or below a table, which does not share its rows."""

from dataclasses import replace

import numpy as np

from flowshop_cli.formats.labels import PER_JOB, heads_names, label_key, role_of
from flowshop_cli.formats.table.framing import InputTable
from flowshop_cli.formats.table.treatment import Treatment


def with_side_table_joined(table: InputTable, treatment: Treatment) -> InputTable:
    """Joins a table that stands to the right, after an empty column, and has its own names.

    With the same titles it holds more jobs. Otherwise it holds more data of the same jobs.
    """
    start = _start_of_side_table(table)
    if start is None:
        return table
    grid = table.grid
    if any(treatment.role(grid.column_key(column)) for column in range(start, grid.width)):
        return table
    if table.titles[start:] == table.titles[:start]:
        return _with_halves_stacked(table, start)
    names = [label_key(text) for text in grid.column(0)[1:]]
    side_names = [label_key(text) for text in grid.column(start)[1:]]
    shown = f"column {grid.column_numbers[start]}"
    if side_names == names:
        return table
    if sorted(side_names) != sorted(names) or len(set(names)) < len(names):
        return table.doubting(
            f"{shown} may start another table, with other jobs, and was read row by row with this"
            " one. To read one table alone, use --range."
        )
    row_of = {name: row for row, name in enumerate(side_names, 1)}
    codes = grid.codes.copy()
    codes[1:, start:] = codes[[row_of[name] for name in names], start:]
    joined = replace(grid, codes=codes).part(columns=np.delete(np.arange(grid.width), start))
    units = table.units and [*table.units[:start], *table.units[start + 1 :]]
    roles = table.roles | {shown: "names that join the columns after it"}
    return replace(table, grid=joined, units=units, roles=roles)


def with_last_row_as_column(table: InputTable) -> InputTable:
    """Makes a column of a last row such as `Due,58,73,51`, with a number for each job above."""
    grid = table.grid
    if not table.has_titles or role_of(grid.text(grid.height - 1, 0)) not in PER_JOB:
        return table
    last = grid.codes[-1][grid.filled[-1]]
    above = grid.part(slice(-1), grid.filled[:-1].any(axis=0))
    # A row that is as long as the others belongs to a table with a column for each job.
    if len(last) != above.height or len(last) == above.width:
        return table
    widened = replace(
        above,
        codes=np.column_stack([above.codes, last]),
        column_numbers=np.append(above.column_numbers, 0),
    )
    units = table.units and [*table.units[: above.width], ""]
    return replace(table, grid=widened, units=units)


def _start_of_side_table(table: InputTable) -> int | None:
    grid = table.grid
    titles = table.titles
    if not titles or not (heads_names(titles[0]) or table.body.worded[:, 0].any()):
        return None
    for column in (np.flatnonzero(np.diff(grid.column_numbers) > 1) + 1).tolist():
        may_be_names = titles[column] == titles[0] or heads_names(titles[column])
        is_alike = table.body.worded[0, column] == table.body.worded[0, 0]
        has_same_names = set(table.body.column(column)) == set(table.body.column(0))
        is_names = (may_be_names and is_alike) or (has_same_names and table.body.worded[0, 0])
        if is_names and table.body.filled[:, column + 1 :].any():
            return column
    return None


def _with_halves_stacked(table: InputTable, start: int) -> InputTable:
    left = table.grid.part(columns=slice(start))
    right = table.body.part(columns=slice(start, None))
    stacked = replace(
        left,
        codes=np.vstack([left.codes, right.codes]),
        row_numbers=np.append(left.row_numbers, right.row_numbers),
    )
    roles = table.roles | {f"the columns from {right.column_numbers[0]} on": "more jobs"}
    return replace(table, grid=stacked.part(stacked.filled.any(axis=1)), roles=roles)
