"""Tables on a terminal."""

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from rich.cells import cell_len
from rich.console import Console
from rich.segment import Segment, Segments
from rich.style import Style
from rich.text import Text

from flowshop_cli.report.render.fitting import filled, fit, span, wrapped
from flowshop_cli.report.table import Cell, Table, printable

_GAP = 2
# A wider column holds something like a sequence, which a rule need not follow to its end.
_WIDEST_RULED = 120
_COMMAND_OR_WORD = re.compile(r" *(?:[^ `]*`[^`]*`[^ ]*|[^ ]+)")
_BOLD = Style(bold=True)
_DIM = Style(dim=True)


def print_table(console: Console, table: Table, room: int) -> None:
    fitted = fit(table, room, _GAP, cell_len)
    if table.title:
        print_wrapped(console, table.title, "bold", room)
    stroke = "-" if console.options.ascii_only else "─"
    for number, widths in enumerate(fitted.widths_by_part):
        if number > 0:
            console.print()
        console.print(Segments(_TablePart(table, widths, room).segments(stroke)), crop=False)
    for note in table.notes:
        print_wrapped(console, note, "dim", room)


def print_wrapped(console: Console, text: str, style: str, room: int) -> None:
    for line in prose_lines(printable(text), room):
        console.print(Text(line, style), soft_wrap=True)


def prose_lines(text: str, room: int) -> list[str]:
    """Breaks text between words. A `command` stays whole if a line can hold it, to be copied."""
    if cell_len(text) <= room:
        return [text]
    lines = filled(_COMMAND_OR_WORD.findall(text), room, cell_len)
    return [line for whole in lines for line in wrapped(whole, room, cell_len)]


def hanging_lines(text: str, indent: int, room: int) -> list[str]:
    """Returns the line that follows a label of width `indent`, and the indented lines below it."""
    first, *others = prose_lines(text, room - indent)
    # A word that no line can hold stays by its label, and the terminal wraps it.
    if room - indent < cell_len(first) <= room:
        others.insert(0, first)
        first = ""
    return [first, *(" " * min(indent, room - cell_len(line)) + line for line in others)]


class _TablePart:
    """As many of a table's columns as fit side by side, with their widths by index."""

    def __init__(self, table: Table, widths: dict[int, int], room: int) -> None:
        self._table = table
        self._widths = widths
        self._room = room

    def segments(self, stroke: str) -> list[Segment]:
        ruled = [
            width if width <= _WIDEST_RULED else cell_len(self._table.columns[column].title)
            for column, width in self._widths.items()
        ]
        rule = [Segment(stroke * min(span(ruled, _GAP), self._room), _DIM), Segment.line()]
        blocks = [self._row(self._table.header), rule, *map(self._row, self._table.rows)]
        if self._table.has_total:
            blocks.insert(-1, rule)
        return [segment for block in blocks for segment in block]

    def _row(self, row: Sequence[Cell]) -> list[Segment]:
        lines_by_cell = [
            wrapped(printable(row[column].text), width, cell_len)
            for column, width in self._widths.items()
        ]
        lines = zip_longest(*lines_by_cell, fillvalue="")
        return [segment for texts in lines for segment in self._line(row, texts)]

    def _line(self, row: Sequence[Cell], texts: Sequence[str]) -> Iterator[Segment]:
        """Yields a line. A word wider than its column stays whole, and pushes the rest down."""
        plain = ""  # the text since the last bold one, joined because Rich is slow for each segment
        left = 0  # where the column starts
        cursor = 0  # where the text so far ends
        for (column, width), text in zip(self._widths.items(), texts, strict=True):
            if text:
                size = cell_len(text)
                padding = max(width - size, 0) if self._table.columns[column].numeric else 0
                start = max(min(left + padding, self._room - size), 0)
                if cursor and start < cursor + _GAP:
                    plain = plain.rstrip() + "\n"
                    cursor = 0
                plain += " " * (start - cursor)
                cursor = start + size
                if row[column].bold:
                    yield Segment(plain)
                    yield Segment(text, _BOLD)
                    plain = ""
                else:
                    plain += text
            left += width + _GAP
        yield Segment(plain.rstrip() + "\n")
