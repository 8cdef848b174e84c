"""Rows and columns that are called totals. One that does not add up is not passed over."""

import numpy as np

from flowshop_cli.formats.labels import is_total, kind_of, suggested_role
from flowshop_cli.formats.options import ReadOptions, Role
from flowshop_cli.formats.table.fields import Field
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.patterns import Floats, last_digits
from flowshop_cli.formats.table.treatment import Treatment, advice, treated
from flowshop_cli.formats.table.values import Values
from flowshop_cli.model.errors import InputError
from flowshop_cli.vocabulary import matches
from flowshop_cli.wording import quote

PARALLEL = ": it may count parallel machines, and flowshop solves for one at each stage"

_OUTER_ROWS = 6


def total_rows(grid: Grid, treatment: Treatment) -> list[int]:
    """Returns the rows that are labelled as totals, and asks about others that may be no job."""
    found = []
    for row, column in np.argwhere(grid.worded[:, :2]).tolist():
        label = grid.text(row, column)
        is_outer = row < _OUTER_ROWS or row >= grid.height - _OUTER_ROWS
        is_comment = label.startswith(("# ", "//"))
        if not (is_outer or is_comment or "total" in label.lower()):
            continue
        if treatment.role(grid.row_key(row), label) or row in found:
            continue
        if is_total(label):
            found.append(row)
        elif is_comment or (matches(label, "no_job") and not kind_of(label)):
            roles: list[Role] = ["ignore", "times"]
            if suggested_role(label) == "ready":
                roles.insert(0, "ready")
            doubt = f"{quote(label)} may not be a job"
            doubt += PARALLEL if matches(label, "machine_count") else ""
            raise grid.ask_role(doubt, label, roles, row=row, is_split=is_comment)
    return found


def check_totals(
    grid: Grid, jobs: list[int], totals: list[int], fields: list[Field], options: ReadOptions
) -> None:
    """`jobs` and `totals` are rows of the grid. Blank totals are formulas that never ran."""
    machines = [field for field in fields if field.role == "times"]
    for row in totals:
        if stated := [field for field in machines if grid.numeric[row, field.column]]:
            wrong = _first_wrong(_floats(grid.part([*jobs, row]), stated, options).T)
            if wrong is not None:
                raise _wrong_total(grid, row, stated[wrong].column, grid.row_key(row))
    if any(field.role in ("quantity", "setup") for field in fields):
        return  # a job's total may or may not count them
    for total in (field for field in fields if field.role is None):
        if rows := [row for row in jobs if grid.numeric[row, total.column]]:
            columns = [*machines, total._replace(role="times")]
            wrong = _first_wrong(_floats(grid.part(rows), columns, options))
            if wrong is not None:
                raise _wrong_total(grid, rows[wrong], total.column, total.key)


def _floats(grid: Grid, fields: list[Field], options: ReadOptions) -> Floats:
    return Values(grid, fields, options).of(fields).astype(float)


def _first_wrong(numbers: Floats) -> int | None:
    """Each row ends in its total, which may have been taken before the decimals were rounded."""
    step = last_digits(numbers).min()
    rounding = 0 if step == 1 else step / 2 * numbers.shape[1]
    wrong = ~np.isclose(numbers[:, :-1].sum(axis=1), numbers[:, -1], rtol=1e-12, atol=rounding)
    return int(wrong.argmax()) if wrong.any() else None


def _wrong_total(grid: Grid, row: int, column: int, key: str) -> InputError:
    message = (
        f"the total {grid.text(row, column)} is not the sum of the times that were read. Correct"
        f" it, or use {advice(key, 'ignore', 'times')}."
    )
    return grid.question(message, treated(key, "ignore"), row, column, [treated(key, "times")])
