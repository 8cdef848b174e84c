"""A pandas DataFrame as a table. pandas itself is never imported."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from flowshop_cli.formats.limits import check_table
from flowshop_cli.formats.options import ReadOptions, Role
from flowshop_cli.formats.read import read_fully
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.table.grid import Grid, Origin, Value, typed, value_of
from flowshop_cli.formats.table.interpret import interpret

_SOURCE = "DataFrame"


def read_frame(frame: Any, options: ReadOptions) -> Reading:
    """Its titles count as row 1, and an index that says anything as column 1."""
    check_table(len(frame), len(frame.columns), _SOURCE)
    titled = list(frame.columns) != list(range(len(frame.columns)))
    # Sorting or filtering leaves an unnamed index of numbers behind, which names nothing.
    indexed = frame.index.name is not None or frame.index.dtype.kind not in "iu"
    treat: dict[str, Role] = {"row1": "names"} if titled else {}
    treat |= {"column1": "names"} if indexed else {}
    # A bare frame has a row per job, as an array does.
    rows = options.rows or (None if titled or indexed else "jobs")
    grid = Grid.of(Origin(_SOURCE, _SOURCE), enumerate(_rows(frame, titled, indexed), 1))
    if grid.height and not titled:
        treat[grid.row_key(0)] = "times"
    options = replace(options, rows=rows, treat=treat | dict(options.treat))
    return read_fully(lambda given: [interpret(grid, given)], _SOURCE, options)[0]


def _rows(frame: Any, titled: bool, indexed: bool) -> Iterator[list[Value]]:
    columns = [_cells(frame.iloc[:, column]) for column in range(len(frame.columns))]
    titles = [_label(title) for title in frame.columns]
    if indexed:
        columns.insert(0, list(map(_label, frame.index)))
        titles.insert(0, str(frame.index.name or ""))
    if titled:
        yield titles
    yield from map(list, zip(*columns, strict=True))


def _label(label: object) -> Value:
    return " ".join(map(str, label)) if isinstance(label, tuple) else str(label)


def _cells(column: Any) -> list[Value]:
    # As a Python float, a float32's 0.1 would be 0.10000000149.
    narrow = str(column.dtype).lower() in ("float16", "float32")
    values = column.astype(str).tolist() if narrow else column.tolist()
    return [
        "" if missing else typed(float(value)) if narrow else value_of(value)
        for value, missing in zip(values, column.isna().tolist(), strict=True)
    ]
