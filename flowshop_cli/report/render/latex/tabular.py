"""The rows of a table in LaTeX, whichever environment they go into."""

from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import NamedTuple

from flowshop_cli.report.render.fitting import Fit
from flowshop_cli.report.table import Cell, Table

COLUMN_GAP = 2  # in digits

# It takes a cell and its column's width, and returns the LaTeX of each of the cell's lines.
CellWriter = Callable[[Cell, int], list[str]]


class Tabular(NamedTuple):
    """As many of a table's columns as fit side by side. A row is a list of lines of LaTeX."""

    widths: dict[int, int]  # by the index of the table's column
    header: list[str]
    rows: list[list[str]]


def tabulars(table: Table, fitted: Fit, write_cell: CellWriter) -> list[Tabular]:
    """Returns a tabular for each of the parts into which a table had to be split."""
    return [
        Tabular(
            widths,
            _row(table.header, widths, write_cell),
            [_row(row, widths, write_cell) for row in table.rows],
        )
        for widths in fitted.widths_by_part
    ]


def part_title(title: str, number: int, parts: int) -> str:
    return f"{title} ({number} of {parts})" if parts > 1 else title


def _row(row: Sequence[Cell], widths: dict[int, int], write_cell: CellWriter) -> list[str]:
    cells = [
        [_styled(row[column], line) for line in write_cell(row[column], width)]
        for column, width in widths.items()
    ]
    return [" & ".join(line) + r" \\" for line in zip_longest(*cells, fillvalue="")]


def _styled(cell: Cell, latex: str) -> str:
    if cell.number is not None and latex.startswith("-"):
        latex = "$-$" + latex[1:]
    return rf"\textbf{{{latex}}}" if cell.bold else latex
