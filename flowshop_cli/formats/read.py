"""Reading instances from a file in any known layout.

The readers load on first use: a command that names a benchmark starts faster without them.
"""

from collections.abc import Callable, Mapping
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from flowshop_cli.formats.decoding import GUESSED_ENCODING, decode, encoding_of
from flowshop_cli.formats.files import is_file, is_workbook, read_bytes
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.questions import Reader, read_or_ask
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.text.foreign import refuse_foreign_bytes
from flowshop_cli.model.errors import InputError
from flowshop_cli.wording import quote

if TYPE_CHECKING:
    from flowshop_cli.formats.table.grid import Grid


def read_file(path: Path, options: ReadOptions) -> list[Reading]:
    return parse(read_bytes(path), str(path), options)


def parse(data: bytes, source: str, options: ReadOptions) -> list[Reading]:
    """Returns every instance in `data`. Those without a name take the file's."""
    refuse_foreign_bytes(data, source)
    if is_workbook(data):
        from flowshop_cli.formats.workbook.read import read_sheets
        from flowshop_cli.formats.workbook.xlsx import open_workbook

        book = open_workbook(data, source)
        grid_of = cache(book.grid)
        sheets = {name.lower(): partial(grid_of, name) for name in book.sheets}
        return read_fully(partial(read_sheets, book, grid_of, source), source, options, sheets)
    from flowshop_cli.formats.text.read import text_reader

    reader = text_reader(decode(data, source, options.encoding), source)
    readings = read_fully(reader, source, options)
    if options.encoding is None and encoding_of(data) == GUESSED_ENCODING:
        return [reading.adding(doubts=_encoding_doubts(reading)) for reading in readings]
    return readings


def read_fully(
    read: Reader,
    source: str,
    options: ReadOptions,
    sheets: Mapping[str, Callable[[], "Grid"]] | None = None,
) -> list[Reading]:
    """Adds to a reader what every layout shares: names, changeovers, a calendar and questions."""

    @cache
    def grid_named(name: str) -> "Grid | None":
        if sheets and name.lower() in sheets:
            return sheets[name.lower()]()
        path = options.base / name
        return _only_grid(path, options) if is_file(path) else None

    def read_with(given: ReadOptions) -> list[Reading]:
        readings = read(given)
        for number, reading in enumerate(readings, 1):
            suffix = f"#{number}" if len(readings) > 1 else ""
            reading.instance.name = reading.instance.name or Path(source).stem + suffix
        if given.setups_from:
            from flowshop_cli.formats.table.changeovers import with_changeovers

            readings = [with_changeovers(reading, grid_named, given) for reading in readings]
        if given.start_date:
            readings = [_with_calendar(reading, source, given) for reading in readings]
        return readings

    return read_or_ask(read_with, source, options)


def _only_grid(path: Path, options: ReadOptions) -> "Grid":
    from flowshop_cli.formats.text.read import any_grid
    from flowshop_cli.formats.workbook.xlsx import open_workbook

    data = read_bytes(path)
    refuse_foreign_bytes(data, str(path))
    if not is_workbook(data):
        return any_grid(decode(data, str(path), options.encoding), str(path), options)
    book = open_workbook(data, str(path))
    visible = [book.grid(name) for name in book.sheets if name not in book.hidden]
    grids = [grid for grid in visible if grid.numeric.any()]
    if len(grids) != 1:
        raise InputError(
            f"{path} has {len(grids)} sheets with numbers, and a file of setups needs one"
        )
    return grids[0]


def _with_calendar(reading: Reading, source: str, options: ReadOptions) -> Reading:
    from flowshop_cli.formats.table.dated import calendar_for

    if reading.instance.calendar:
        return reading
    return reading.with_data(calendar=calendar_for(options, None, source))


def _encoding_doubts(reading: Reading) -> list[str]:
    for name in (*(reading.instance.job_names or ()), *(reading.instance.machine_names or ())):
        if not name.isascii():
            garbled = f"If a name such as {quote(name)} is garbled, use --encoding."
            return [f"read as Windows-1252. {garbled}"]
    return []
