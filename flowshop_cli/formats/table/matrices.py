"""Finding changeover matrices in a grid. A row is the job before, and a column the job after."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats import vocabulary
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.table.fields import Field
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.values import Values
from flowshop_cli.model.calendar import SECONDS_IN
from flowshop_cli.model.wording import quote, some

_START = r"start|initial|first|none|empty|clean|idle|0"


class Matrix(NamedTuple):
    caption: str
    between: NDArray[Any]  # by job
    first: NDArray[Any] | None
    doubts: tuple[str, ...] = ()


def _plain(text: str) -> str:
    return " ".join(text.casefold().split())


def labels_in(grid: Grid, reading: Reading) -> tuple[str, list[str] | None]:
    """What the matrix goes by, and each job's label in it. None for bare numbers."""
    jobs, table = reading.instance.jobs, reading.table
    if grid.height % jobs == 0 and (grid.numeric | grid.blank).all() and grid.width <= jobs:
        return "the jobs' order", None
    keys = dict(table.groups if table else {})
    if not (table and table.by_family):
        keys["job number"] = [str(job) for job in range(1, jobs + 1)]
        keys["job"] = [f"j{job}" for job in range(1, jobs + 1)]
    rows = [set(map(_plain, grid.row(row))) for row in range(min(grid.height, 20))]
    lacking = {
        key: min((set(map(_plain, own)) - row for row in rows), key=len, default={""})
        for key, own in keys.items()
    }
    key = min(keys, key=lambda one: len(lacking[one]) / len(set(keys[one])))
    if lacking[key]:
        missing = some(
            [quote(one) for one in dict.fromkeys(keys[key]) if _plain(one) in lacking[key]], 4
        )
        raise grid.error(
            f"expected a matrix with every {key} above it and beside it, but its titles lack"
            f" {missing}"
        )
    return key, list(map(_plain, keys[key]))


def matrices_in(
    grid: Grid, labels: list[str] | None, reading: Reading, options: ReadOptions
) -> Iterator[Matrix]:
    """They stand one below the other."""
    jobs, unit = reading.instance.jobs, reading.table and reading.table.unit
    if labels is None:
        if grid.width < jobs:
            raise grid.error(f"expected {jobs} setups in each row, found {grid.width}", 0)
        for top in range(0, grid.height, jobs):
            yield Matrix("", _numbers(grid.part(slice(top, top + jobs)), unit, options), None)
        return
    distinct = list(dict.fromkeys(labels))
    texts = [list(map(_plain, grid.row(row))) for row in range(grid.height)]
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
    """By label, of a block whose first row has the titles."""
    side, titles = int(block.filled.any(axis=0).argmax()), list(map(_plain, block.row(0)))
    beside = ["", *map(_plain, block.column(side)[1:])]
    # Aligned text has no cell over the labels.
    shift = int(
        titles[side] in beside[1:] and titles.count(titles[side]) == 1 and block.filled[0, side]
    )
    columns = [titles.index(label, side + 1 - shift) + shift for label in labels]
    for label in labels:
        if beside[1:].count(label) != 1 or max(columns) >= block.width:
            raise block.error(f"expected one full row for {quote(label)} under these titles", 0)
    corner = "" if shift else block.text(0, side)
    for own in filter(None, map(vocabulary.unit_of, [corner, *above])):
        if unit in SECONDS_IN and own in SECONDS_IN and own != unit:
            raise block.error(
                f"these setups are in {own}, and the times in {unit}. Convert them to one unit.", 0
            )
    others = [
        row
        for row in range(1, block.height)
        if beside[row] not in titles and block.numeric[row, columns].any()
    ]
    starts = [row for row in others if re.fullmatch(_START, vocabulary.words(beside[row]))][:1]
    doubts = tuple(
        f"the row {quote(block.text(row, side))} of its setups is not used. If it has a first"
        " job's, call it Start."
        for row in others[:1] * (not starts)
    )
    rows = [*(beside.index(label, 1) for label in labels), *starts]
    numbers = _numbers(block.part(rows, columns), unit, options)
    between = numbers[: len(labels)]
    between = between.T if vocabulary.words(corner) == "to from" else between
    return Matrix(" ".join([corner, *above]), between, numbers[-1] if starts else None, doubts)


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
    return set(labels) <= set(texts) and not leads and not lone


def _numbers(grid: Grid, unit: str | None, options: ReadOptions) -> NDArray[Any]:
    """The diagonal may be blank."""
    blank = grid.blank & ~np.eye(grid.height, grid.width, dtype=bool)
    if blank.any() and not options.allow_blanks:
        message = "this setup is blank. Fill it in or, if it takes no time, use --allow-blanks."
        raise grid.question(message, {"allow_blanks": True}, *map(int, np.argwhere(blank)[0]))
    fields = [Field(at, "", grid.column_key(at), "setup", said=True) for at in range(grid.width)]
    return Values(grid, fields, replace(options, allow_blanks=True), unit, must_follow=True).of(
        fields
    )
