"""Reading instances from a file in any known layout.

The readers load on first use: a command that names a benchmark starts faster without them.
"""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from flowshop_cli.formats.decoding import GUESSED_ENCODING, decode, encoding_of
from flowshop_cli.formats.files import is_file, is_workbook, read_bytes
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.questions import asking_once
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.text.foreign import refuse_foreign_bytes
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.wording import quote

Reader = Callable[[ReadOptions], list[Reading]]


def read_file(path: Path, options: ReadOptions) -> list[Reading]:
    return parse(read_bytes(path), str(path), options)


def parse(data: bytes, source: str, options: ReadOptions) -> list[Reading]:
    """Every instance in `data`. Those without a name take the file's, numbered if several."""
    refuse_foreign_bytes(data, source)
    if is_workbook(data):
        from flowshop_cli.formats.table.read import read_sheets
        from flowshop_cli.formats.table.workbook import open_workbook

        book = open_workbook(data, source)
        grid_of = cache(book.grid)
        sheets = {name.lower(): lambda name=name: grid_of(name) for name in book.sheets}
        return completed(
            lambda given: read_sheets(book, grid_of, source, given), source, options, sheets
        )
    from flowshop_cli.formats.text.read import text_reader

    readings = completed(
        text_reader(decode(data, source, options.encoding), source), source, options
    )
    guessed = options.encoding is None and encoding_of(data) == GUESSED_ENCODING
    return list(map(_doubting_names, readings)) if guessed else readings


def completed(
    read: Reader, source: str, options: ReadOptions, sheets: dict[str, Any] | None = None
) -> list[Reading]:
    """With names, and with what the options add to any layout."""

    @cache
    def grid_named(name: str) -> Any:
        if sheet := (sheets or {}).get(name.lower()):
            return sheet()
        return _first_grid(path, options) if is_file(path := options.base / name) else None

    def whole(given: ReadOptions) -> list[Reading]:
        readings = read(given)
        for number, reading in enumerate(readings, 1):
            suffix = f"#{number}" if len(readings) > 1 else ""
            reading.instance.name = reading.instance.name or Path(source).stem + suffix
        if given.setups_from:
            from flowshop_cli.formats.table.changeovers import with_changeovers

            readings = [with_changeovers(one, grid_named, given) for one in readings]
        if given.start_date:
            readings = [_with_calendar(one, source, given) for one in readings]
        return readings

    return asking_once(whole, source, options)


def _first_grid(path: Path, options: ReadOptions) -> Any:
    from flowshop_cli.formats.table.workbook import open_workbook
    from flowshop_cli.formats.text.read import any_grid

    refuse_foreign_bytes(data := read_bytes(path), str(path))
    if not is_workbook(data):
        return any_grid(decode(data, str(path), options.encoding), str(path), options)
    book = open_workbook(data, str(path))
    grids = [
        grid
        for name in book.sheets
        if name not in book.hidden and (grid := book.grid(name)).numeric.any()
    ]
    if len(grids) != 1:
        raise InputError(
            f"{path} has {len(grids)} sheets with numbers, and a file of setups needs one"
        )
    return grids[0]


def _with_calendar(reading: Reading, source: str, options: ReadOptions) -> Reading:
    from flowshop_cli.formats.table.dated import calendar_for

    if reading.instance.calendar:
        return reading
    calendar = calendar_for(options, None, source)
    return reading._replace(instance=reading.instance.replaced(calendar=calendar))


def _doubting_names(reading: Reading) -> Reading:
    names = (*(reading.instance.job_names or ()), *(reading.instance.machine_names or ()))
    doubts = [
        f"read as Windows-1252. If a name such as {quote(name)} is garbled, use --encoding."
        for name in names
        if not name.isascii()
    ]
    return reading._replace(doubts=(*reading.doubts, *doubts[:1]))
