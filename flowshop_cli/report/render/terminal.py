"""Tables on a terminal."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from rich.cells import cell_len
from rich.console import Console
from rich.segment import Segment, Segments
from rich.style import Style
from rich.text import Text

from flowshop_cli.report.render.layout import fit
from flowshop_cli.report.table import Cell, Table, printable

_GAP = 2
_BOLD, _DIM = Style(bold=True), Style(dim=True)


def print_table(console: Console, table: Table, room: int) -> None:
    widths, parts = fit(table, room, _GAP, cell_len)
    if table.title:
        print_wrapped(console, table.title, "bold", room)
    for number, part in enumerate(parts):
        drawing = _Drawing(console, table, {column: widths[column] for column in part})
        console.print(Segments([Segment.line()] * (number > 0) + drawing.segments()), crop=False)
    for note in table.notes:
        print_wrapped(console, note, "dim", room)


def print_wrapped(console: Console, text: str, style: str, room: int) -> None:
    for line in _wrapped(console, printable(text), room):
        console.print(Text(line, style), soft_wrap=True)


class _Drawing:
    def __init__(self, console: Console, table: Table, widths: dict[int, int]) -> None:
        self._console, self._table, self._widths = console, table, widths

    def segments(self) -> list[Segment]:
        stroke = "-" if self._console.options.ascii_only else "─"
        length = sum(self._widths.values()) + _GAP * (len(self._widths) - 1)
        rule = [Segment(stroke * length, _DIM), Segment.line()]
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
        texts = (
            _wrapped(self._console, printable(row[column].text), width)
            for column, width in self._widths.items()
        )
        for line in zip_longest(*texts, fillvalue=""):
            plain = ""  # joined, because Rich is slow for each segment
            for (column, width), text in zip(self._widths.items(), line, strict=True):
                padding, numeric = (
                    " " * (width - cell_len(text)),
                    self._table.columns[column].numeric,
                )
                plain += padding * numeric
                if row[column].bold and text:
                    yield from (Segment(plain), Segment(text, _BOLD))
                    plain, text = "", ""
                plain += text + padding * (not numeric) + " " * _GAP
            yield Segment(plain.rstrip() + "\n")


def _wrapped(console: Console, text: str, width: int) -> list[str]:
    if cell_len(text) <= width:
        return [text]
    return [line.plain.rstrip() for line in Text(text).wrap(console, width, overflow="fold")]
