"""Tables on a terminal."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, repeat, zip_longest
from operator import le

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
_BOLD, _DIM = Style(bold=True), Style(dim=True)


def print_table(console: Console, table: Table, room: int) -> None:
    widths, parts = fit(table, room, _GAP, cell_len)
    if table.title:
        print_wrapped(console, table.title, "bold", room)
    for number, part in enumerate(parts):
        drawing = _Drawing(console, table, {column: widths[column] for column in part}, room)
        console.print(Segments([Segment.line()] * (number > 0) + drawing.segments()), crop=False)
    for note in table.notes:
        print_wrapped(console, note, "dim", room)


def print_wrapped(console: Console, text: str, style: str, room: int) -> None:
    for line in prose_lines(printable(text), room):
        console.print(Text(line, style), soft_wrap=True)


def prose_lines(text: str, room: int) -> list[str]:
    """Broken between words, but not within a `command` that a line can hold, to be copied."""
    if cell_len(text) <= room:
        return [text]
    lines = filled(_COMMAND_OR_WORD.findall(text), room, cell_len)
    return [line for whole in lines for line in wrapped(whole, room, cell_len)]


def hanging_lines(text: str, indent: int, room: int) -> list[str]:
    """What follows a label of that width, and then the lines below it."""
    first, *others = prose_lines(text, room - indent)
    # A word that no line can hold stays by its label, and the terminal wraps it.
    if room - indent < cell_len(first) <= room:
        first, others = "", [first, *others]
    return [first, *(" " * min(indent, room - cell_len(line)) + line for line in others)]


class _Drawing:
    def __init__(self, console: Console, table: Table, widths: dict[int, int], room: int) -> None:
        self._console, self._table, self._widths, self._room = console, table, widths, room

    def segments(self) -> list[Segment]:
        stroke = "-" if self._console.options.ascii_only else "─"
        ruled = [
            width if width <= _WIDEST_RULED else cell_len(self._table.columns[column].title)
            for column, width in self._widths.items()
        ]
        rule = [Segment(stroke * min(span(ruled, _GAP), self._room), _DIM), Segment.line()]
        header = [Cell(column.title) for column in self._table.columns]
        blocks = [
            list(self._row(header)),
            rule,
            *(list(self._row(row)) for row in self._table.rows),
        ]
        if self._table.has_total:
            blocks.insert(-1, rule)
        return [segment for block in blocks for segment in block]

    def _row(self, row: Sequence[Cell]) -> Iterator[Segment]:
        texts = [printable(row[column].text) for column in self._widths]
        if all(map(le, map(cell_len, texts), self._widths.values())):
            return self._line(row, texts)
        lines = map(wrapped, texts, self._widths.values(), repeat(cell_len))
        return chain(*(self._line(row, line) for line in zip_longest(*lines, fillvalue="")))

    def _line(self, row: Sequence[Cell], texts: Sequence[str]) -> Iterator[Segment]:
        """A word wider than its column stays whole, and what it displaces goes a line down."""
        plain = ""  # joined, because Rich is slow for each segment
        left, cursor = 0, 0
        for (column, width), text in zip(self._widths.items(), texts, strict=True):
            if text:
                size = cell_len(text)
                start = left + max(width - size, 0) * self._table.columns[column].numeric
                start = max(min(start, self._room - size), 0)
                if cursor and start < cursor + _GAP:
                    plain, cursor = plain.rstrip() + "\n", 0
                plain += " " * (start - cursor)
                cursor = start + size
                if row[column].bold:
                    yield from (Segment(plain), Segment(text, _BOLD))
                    plain, text = "", ""
                plain += text
            left += width + _GAP
        yield Segment(plain.rstrip() + "\n")
