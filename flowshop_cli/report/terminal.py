"""Tables on a terminal. One that is too wide is split by columns, so no number is ever cut."""

import sys
from collections.abc import Iterator

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from flowshop_cli.report.table import Cell, Table, printable

_GAP = "  "


def print_table(console: Console, table: Table) -> None:
    header = [Cell(column.title) for column in table.columns]
    rows = [
        [Cell(printable(cell.text), cell.bold) for cell in row] for row in (header, *table.rows)
    ]
    widths = [max(cell_len(cell.text) for cell in column) for column in zip(*rows, strict=True)]
    if table.title:
        console.print(Text(printable(table.title), "bold"))
    room = console.width if console.is_terminal else sys.maxsize
    for number, part in enumerate(_parts(table, widths, room)):
        lines = [_line(table, row, widths, part) for row in rows]
        rule_width = sum(widths[column] + len(_GAP) for column in part) - len(_GAP)
        rule = Text(("-" if console.options.ascii_only else "─") * min(rule_width, room), "dim")
        lines.insert(1, rule)
        if table.has_total:
            lines.insert(-1, rule)
        console.print(Text("\n").join([Text()] * (number > 0) + lines), soft_wrap=True)
    for note in table.notes:
        console.print(Text(printable(note), "dim"), soft_wrap=not console.is_terminal)


def _parts(table: Table, widths: list[int], room: int) -> Iterator[list[int]]:
    groups: list[list[int]] = []
    for index in range(table.key_columns, len(widths)):
        if not table.columns[index].attached:
            groups.append([])
        groups[-1].append(index)
    keys = part = list(range(table.key_columns))
    for group in groups:
        needed = sum(widths[column] + len(_GAP) for column in part + group) - len(_GAP)
        if needed > room and part != keys:
            yield part
            part = keys
        part = part + group
    yield part


def _line(table: Table, row: list[Cell], widths: list[int], part: list[int]) -> Text:
    line = Text()
    for column in part:
        text, bold = row[column]
        padding = " " * (widths[column] - cell_len(text))
        before, after = (padding, "") if table.columns[column].numeric else ("", padding)
        line.append(before).append(text, "bold" if bold else None).append(after + _GAP)
    line.rstrip()
    return line
