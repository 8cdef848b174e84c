"""Rows and columns that add up the others. A total that does not add up is not passed over."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats.labels import (
    is_total,
    kind_of,
    suggested_role,
)
from flowshop_cli.formats.options import ReadOptions, Role
from flowshop_cli.formats.table.fields import Field, ask
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.treatment import Treatment, advice, treated
from flowshop_cli.formats.table.values import Values
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.numbers import MAX_DECIMALS
from flowshop_cli.model.wording import quote
from flowshop_cli.vocabulary import matches, normalised

# With fewer sums than this, they may be chance.
_FEWEST_SUMS = 3
_OUTER_ROWS = 6
PARALLEL = ": it may count parallel machines, and flowshop solves for one at each stage"


def total_rows(grid: Grid, treatment: Treatment) -> list[int]:
    """Those that say so in one of the first columns. Other rows that may be no job are refused."""
    found = []
    for row, column in np.argwhere(grid.worded[:, :2]).tolist():
        label = grid.text(row, column)
        outer = row < _OUTER_ROWS or row >= grid.height - _OUTER_ROWS
        marked = "total" in label.lower() or label.startswith(("# ", "//"))
        if not (outer or marked) or treatment.role(grid.row_key(row), label) or row in found:
            continue
        if is_total(label):
            found.append(row)
        elif label.startswith(("# ", "//")) or (matches(label, "no_job") and not kind_of(label)):
            roles: tuple[Role, ...] = "ignore", "times"
            roles = ("ready", *roles) if suggested_role(label) == "ready" else roles
            parallel = PARALLEL * normalised(label).endswith("machines")
            raise grid.which(f"{quote(label)} may not be a job{parallel}", label, *roles, row=row)
    return found


def check_totals(
    grid: Grid, jobs: list[int], totals: list[int], fields: list[Field], options: ReadOptions
) -> None:
    """`jobs` and `totals` are rows of the grid. Blank totals are formulas that never ran."""
    machines = [field for field in fields if field.role == "times"]
    for row in totals:
        if stated := [field for field in machines if grid.numeric[row, field.column]]:
            numbers = _floats(grid.part([*jobs, row]), stated, options).T
            if (wrong := _first_wrong(numbers, _rounding(numbers))) is not None:
                raise _wrong_total(grid, row, stated[wrong].column, grid.row_key(row))
    # With quantities or setups, a job's total may or may not count them.
    plain = not any(field.role in ("quantity", "setup") for field in fields)
    for field in (field for field in fields if field.role is None and plain):
        if rows := [row for row in jobs if grid.numeric[row, field.column]]:
            numbers = _floats(grid.part(rows), [*machines, field._replace(role="times")], options)
            if (wrong := _first_wrong(numbers, _rounding(numbers))) is not None:
                raise _wrong_total(grid, rows[wrong], field.column, field.key)


def refuse_unlabelled_totals(
    body: Grid, times: NDArray[Any], last: Field, last_job_is_certain: bool
) -> None:
    numbers = times.astype(float)
    if not last.said and not kind_of(last.title) and _ends_in_sums(numbers):
        raise ask(body, last, "is the sum of the times before it")
    if not last_job_is_certain and _ends_in_sums(numbers.T):
        doubt = "these times are the sums of the others, so they may be totals and not a job"
        row = body.height - 1
        raise body.which(doubt, body.row_key(row), "ignore", "times", row=row)


def _ends_in_sums(numbers: NDArray[np.float64]) -> bool:
    enough = numbers.shape[1] > 2 and int(np.count_nonzero(numbers[:, :-1])) > len(numbers)
    return enough and numbers.size >= 2 * _FEWEST_SUMS and _first_wrong(numbers) is None


def _floats(grid: Grid, fields: list[Field], options: ReadOptions) -> NDArray[np.float64]:
    return Values(grid, fields, options).of(fields).astype(float)


def _rounding(numbers: NDArray[np.float64]) -> float:
    """How far a total may be off, if decimals were rounded after it was taken."""
    steps = (10.0**-places for places in range(MAX_DECIMALS + 1))
    step = next(
        (
            one
            for one in steps
            if np.allclose(numbers, np.rint(numbers / one) * one, rtol=1e-13, atol=0)
        ),
        0,
    )
    return 0 if step == 1 else step / 2 * numbers.shape[1]


def _first_wrong(numbers: NDArray[np.float64], tolerance: float = 0) -> int | None:
    """Among rows that end in their total."""
    wrong = ~np.isclose(numbers[:, :-1].sum(axis=1), numbers[:, -1], rtol=1e-12, atol=tolerance)
    return int(wrong.argmax()) if wrong.any() else None


def _wrong_total(grid: Grid, row: int, column: int, key: str) -> InputError:
    return grid.question(
        f"the total {grid.text(row, column)} is not the sum of the times that were read. Correct"
        f" it, or use {advice(key, 'ignore', 'times')}.",
        treated(key, "ignore"),
        row,
        column,
    )
