"""What a layout is given and what it returns."""

from collections.abc import Iterator
from typing import Protocol

from flowshop_cli.formats.options import ReadOptions, Rows
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.text.lines import Line, Lines


class Layout(Protocol):
    """A module with these two functions. List it in `read.LAYOUTS`."""

    def recognises(self, lines: Lines) -> bool: ...

    def read(self, lines: Lines, options: ReadOptions) -> Iterator[Reading]: ...


def require_rows(lines: Lines, line: Line, options: ReadOptions, rows: Rows) -> None:
    """Refuse a `--rows` that the layout itself contradicts."""
    if options.rows not in (None, rows):
        raise lines.error(
            line, f"this layout has a row per {rows[:-1]}, so --rows {options.rows} does not fit"
        )
