"""Reading instances from a file in any known layout."""

from collections.abc import Iterator
from pathlib import Path

from flowshop_cli.formats.decoding import GUESSED_ENCODING, decode, encoding_of
from flowshop_cli.formats.files import is_workbook, read_bytes
from flowshop_cli.formats.limits import check_line_count, check_table_text
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.table.delimited import delimited_grid, delimiter_of
from flowshop_cli.formats.table.interpret import interpret
from flowshop_cli.formats.text import orlib, sized, taillard
from flowshop_cli.formats.text.foreign import refuse_foreign_bytes, refuse_foreign_text
from flowshop_cli.formats.text.header import header_length, read_header
from flowshop_cli.formats.text.labelled import read_without_size
from flowshop_cli.formats.text.layout import Layout
from flowshop_cli.formats.text.lines import Lines
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.wording import quote

# The first that recognises a file reads it. What none of them does is a table.
LAYOUTS: tuple[Layout, ...] = (orlib, taillard, sized)

_HEAD_CHARACTERS = 2**18


def read_file(path: Path, options: ReadOptions) -> list[Reading]:
    return parse(read_bytes(path), str(path), options)


def parse(data: bytes, source: str, options: ReadOptions) -> list[Reading]:
    """Every instance in `data`. Those without a name take the file's, numbered if several."""
    refuse_foreign_bytes(data, source)
    if is_workbook(data):
        readings = _from_workbook(data, source, options)
    else:
        readings = list(_from_text(decode(data, source, options.encoding), source, options))
        if options.encoding is None and encoding_of(data) == GUESSED_ENCODING:
            readings = list(map(_doubting_names, readings))
    for number, reading in enumerate(readings, 1):
        suffix = f"#{number}" if len(readings) > 1 else ""
        reading.instance.name = reading.instance.name or Path(source).stem + suffix
    return readings


def _doubting_names(reading: Reading) -> Reading:
    names = (*(reading.instance.job_names or ()), *(reading.instance.machine_names or ()))
    doubts = [
        f"read as Windows-1252. If a name such as {quote(name)} is garbled, use --encoding."
        for name in names
        if not name.isascii()
    ]
    return reading._replace(doubts=(*reading.doubts, *doubts[:1]))


def _from_text(text: str, source: str, options: ReadOptions) -> Iterator[Reading]:
    refuse_foreign_text(text, source)
    check_line_count(text, source)
    # The start decides how to read the rest, and whether it is too large to.
    head = Lines(text[:_HEAD_CHARACTERS], source)
    if not head and not (head := Lines(text, source)):
        raise InputError(f"{source} is empty")
    delimiter = delimiter_of(text)
    layout = _layout(head, delimiter, options)
    if layout is not None:
        if header_length(head):
            read_header(head)
        yield from layout.read(Lines(text, source, options.decimal), options)
    elif delimiter is not None:
        yield interpret(delimited_grid(text, source, delimiter), options)
    else:
        check_table_text(text, len(head.all[len(head.all) // 2].words), source)
        yield read_without_size(Lines(text, source, options.decimal), options)


def _layout(head: Lines, delimiter: str | None, options: ReadOptions) -> Layout | None:
    layout = next((layout for layout in LAYOUTS if layout.recognises(head)), None)
    if layout is not sized:
        return layout
    if options.treat or delimiter not in (None, "\t"):
        return None
    # With tabs, two numbers are a size in a text file, but may be a job in a table.
    is_table = Path(head.source).suffix.lower() in (".csv", ".tsv")
    return None if delimiter and is_table and "\t" in head.all[0].text else layout


def _from_workbook(data: bytes, source: str, options: ReadOptions) -> list[Reading]:
    """Each visible sheet with numbers is an instance."""
    from flowshop_cli.formats.table.workbook import Workbook

    workbook = Workbook(data, source)
    picked = [name for name in workbook.sheets if name.lower() == (options.pick or "").lower()]
    names = picked or [name for name in workbook.sheets if name not in workbook.hidden]
    grids = {name: grid for name in names if (grid := workbook.grid(name)).numeric.any()}
    # A sheet of notes may hold a version or a year.
    grids = {name: grid for name, grid in grids.items() if grid.numeric.sum() > 1} or grids
    if not grids:
        raise InputError(f"{source} has no {'such ' * bool(picked)}sheet with numbers")
    readings = []
    for name, grid in grids.items():
        try:
            readings.append(interpret(grid, options))
        except InputError as error:
            others = f" To read one sheet alone, use --pick with its name: {', '.join(grids)}."
            raise InputError(
                f"{str(error).rstrip('.')}.{others}" if len(grids) > 1 else error
            ) from None
        if picked or len(grids) > 1:
            readings[-1].instance.name = name
    return readings
