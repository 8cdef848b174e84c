"""Finding changeover matrices in a grid. A row is the job before, and a column the job after."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats.labels import label_key, unit_of
from flowshop_cli.formats.limits import check_table
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.table.fields import Field
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.values import Values
from flowshop_cli.model.calendar import SECONDS_IN
from flowshop_cli.vocabulary import matches
from flowshop_cli.wording import quote, some


class Matrix(NamedTuple):
    """The setups of one machine, or of all."""

    caption: str
    between: NDArray[Any]  # by job
    first: NDArray[Any] | None
    doubts: tuple[str, ...] = ()


def as_matrix(grid: Grid) -> Grid:
    """Turns a list of from, to and a time into its matrix. Other grids stay as they are."""
    pairs = grid.part(slice(1, None), grid.filled.any(axis=0))
    if pairs.width != 3 or not pairs.height or not pairs.worded[:, :2].all():
        return grid
    labels, at = np.unique(pairs.codes[:, :2], return_inverse=True)
    at = at.reshape(-1, 2) + 1
    if matches(grid.row(0)[0], "job_after"):
        at = at[:, ::-1]
    if len(np.unique(at, axis=0)) < len(at):
        raise grid.error("this list has a changeover twice. Give each machine a list of its own.")
    check_table(len(labels), len(labels), grid.origin.source)
    codes = np.zeros((len(labels) + 1,) * 2, np.int32)
    codes[0, 1:] = codes[1:, 0] = labels
    codes[tuple(at.T)] = pairs.codes[:, 2]
    nowhere = np.zeros(len(codes), np.int64)
    return replace(grid, codes=codes, row_numbers=nowhere, column_numbers=nowhere)


def labels_in(grid: Grid, reading: Reading) -> tuple[str, list[str] | None]:
    """Returns the column that the matrix goes by, and each job's label, if it has labels."""
    jobs = reading.instance.jobs
    table = reading.table
    if grid.height % jobs == 0 and (grid.numeric | grid.blank).all() and grid.width <= jobs:
        return "the jobs' order", None
    keys = dict(table.groups if table else {})
    if not (table and table.by_family):
        keys["job number"] = [str(job) for job in range(1, jobs + 1)]
        keys["job"] = [f"j{job}" for job in range(1, jobs + 1)]
    rows = [set(map(label_key, grid.row(row))) for row in range(min(grid.height, 20))]
    lacking = {
        key: min((set(map(label_key, own)) - row for row in rows), key=len, default={""})
        for key, own in keys.items()
    }
    key = min(keys, key=lambda name: len(lacking[name]) / len(set(keys[name])))
    if lacking[key]:
        labels = dict.fromkeys(keys[key])
        missing = some([quote(label) for label in labels if label_key(label) in lacking[key]], 4)
        raise grid.error(
            f"expected a matrix with every {key} above it and beside it, but its titles lack"
            f" {missing}"
        )
    return key, list(map(label_key, keys[key]))


def matrices_in(
    grid: Grid, labels: list[str] | None, reading: Reading, options: ReadOptions
) -> Iterator[Matrix]:
    """Yields the grid's matrices, which stand one below the other, with a row for each job."""
    jobs = reading.instance.jobs
    unit = reading.table.unit if reading.table else None
    if labels is None:
        if grid.width < jobs:
            raise grid.error(f"expected {jobs} setups in each row, found {grid.width}", 0)
        for top in range(0, grid.height, jobs):
            yield Matrix("", _numbers(grid.part(slice(top, top + jobs)), unit, options), None)
        return
    distinct = list(dict.fromkeys(labels))
    texts = [list(map(label_key, grid.row(row))) for row in range(grid.height)]
    headers = [row for row, own in enumerate(texts) if _is_header(own, distinct, grid, row)]
    if not headers:
        raise grid.error("expected a matrix with the same labels above it and beside it")
    of_job = np.array(list(map(distinct.index, labels)))
    for header, stop in zip(headers, [*headers[1:], grid.height], strict=True):
        above = grid.row(header - 1) if header and grid.numeric[header - 1].sum() < 2 else []
        found = _labelled(grid.part(slice(header, stop)), above, distinct, unit, options)
        first = None if found.first is None else found.first[of_job]
        yield found._replace(between=found.between[np.ix_(of_job, of_job)], first=first)


def _labelled(
    block: Grid, above: list[str], labels: list[str], unit: str | None, options: ReadOptions
) -> Matrix:
    """Reads a block whose first row has the titles, into a matrix with a row for each label."""
    titles = list(map(label_key, block.row(0)))
    sides = {
        at: ["", *map(label_key, block.column(at)[1:])]
        for at in {*range(min(block.width, 3)), block.width - 1}
    }
    side = max(
        sorted(sides),
        key=lambda at: (block.worded[1:, at].any(), len(set(labels) & set(sides[at]))),
    )
    beside = sides[side]
    # Aligned text has no cell over the labels.
    shift = int(block.origin.spaced and not block.filled[0, -1] and side == 0)
    titles = [""] * shift + titles[: block.width - shift]
    corner = "" if shift else block.text(0, side)
    titles[side] = ""
    for label in labels:
        if beside.count(label) != 1 or titles.count(label) != 1:
            raise block.error(f"expected one row and one column for {quote(label)}", 0)
    columns = list(map(titles.index, labels))
    others = [
        row
        for row, label in enumerate(beside)
        if label not in titles and block.numeric[row, columns].any()
    ]
    starts = [row for row in others if matches(beside[row], "first_setup")][:1]
    part = block.part([*map(beside.index, labels), *starts], columns)
    doubts = list(_doubts(part, corner, above, unit))
    if others and not starts:
        doubts.append(
            f"the row {quote(block.text(others[0], side))} of its setups is not used. If it has a"
            " first job's, call it Start."
        )
    numbers = _numbers(part, unit, options)
    between = numbers[: len(labels)]
    between = between.T if matches(corner, "job_after") else between
    return Matrix(
        " ".join([corner, *above]).strip() if above else corner,
        between,
        numbers[-1] if starts else None,
        tuple(doubts),
    )


def _doubts(cells: Grid, corner: str, above: list[str], unit: str | None) -> Iterator[str]:
    stated = {unit_of(text) or "" for text in (corner, *above)} & SECONDS_IN.keys()
    if unit in SECONDS_IN and stated - {unit}:
        message = f"these setups are in {min(stated - {unit})}, and the times in {unit}"
        raise cells.error(f"{message}. Convert them to one unit.")
    if unit == "seconds" and not stated and ":" not in "".join(cells.row(0)):
        yield "its setups have no unit, and were read as seconds like its times."
    is_known = matches(corner, "job_before") or matches(corner, "job_after")
    if re.search(r"[/\\]", corner) and not is_known:
        yield (
            f"under {quote(corner)}, a row of its setups was read as the job before. Write From/To"
            " there to confirm that, or To/From."
        )


def _is_header(texts: list[str], labels: list[str], grid: Grid, row: int) -> bool:
    """A row of setups can hold the jobs' numbers, but then it begins with one too."""
    first = int(grid.filled[row].argmax())
    leads = (
        grid.numeric[row, first]
        and grid.filled[row].sum() > len(labels)
        and not (row and grid.filled[row - 1 :, :first].any())
        and row > 0
    )
    lone = len(labels) == 1 and grid.numeric[row].any() and not grid.numeric[row, first]
    is_first_setups = row > 0 and matches(grid.text(row, first), "first_setup")
    return set(labels) <= set(texts) and not (leads or lone or is_first_setups)


def _numbers(grid: Grid, unit: str | None, options: ReadOptions) -> NDArray[Any]:
    """The diagonal may be blank."""
    blank = grid.blank & ~np.eye(grid.height, grid.width, dtype=bool)
    if blank.any() and not options.allow_blanks:
        message = "a setup is missing. Fill it in or, if it takes no time, use --allow-blanks."
        row, column = np.argwhere(blank)[0].tolist()
        raise grid.question(message, {"allow_blanks": True}, row, column)
    fields = [Field(at, "", grid.column_key(at), "setup", said=True) for at in range(grid.width)]
    values = Values(grid, fields, replace(options, allow_blanks=True), unit, must_follow=True)
    return values.of(fields)
