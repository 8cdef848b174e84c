"""Refusing an ods or xls workbook that is too large, before calamine opens it.

Calamine expands every sheet into a full rectangle as it opens a file, and aborts the process if
memory runs out. A few hundred bytes can describe billions of cells, so they are counted here first.
"""

import io
import struct
import zipfile
from collections.abc import Iterator
from xml.parsers import expat

from olefile import OleFileIO
from python_calamine import PasswordError

from flowshop_cli.formats.files import too_large
from flowshop_cli.formats.limits import MAX_FILE_BYTES, check_table
from flowshop_cli.model.errors import InputError

# So many cells are quick to expand. A long, narrow sheet is then refused only if it is read.
_HARMLESS_CELLS = 2_000_000
# One whole xls sheet, for which calamine takes 1 GB. An ods holds more only by repeats.
_MOST_CELLS = 65_536 * 256

_ODS_CELLS = {"table:table-cell", "table:covered-table-cell"}
_ODS_CONTENTS = {"table:formula", "office:value-type", "office:value"} | {
    f"office:{kind}-value" for kind in ("string", "date", "time", "boolean")
}

# The types of records in an xls file ([MS-XLS] 2.3).
_BEGIN, _END, _PASSWORD, _SHEET, _DIMENSIONS, _NUMBERS = 0x809, 0x0A, 0x2F, 0x85, 0x200, 0xBD
_XLS_CELLS = {0x06, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E, _NUMBERS}


def check_expansion(data: bytes, source: str) -> None:
    """Raises an `InputError` if the workbook is too large, and other errors if it is damaged."""
    if data.startswith(b"PK"):
        _OdsCounter(source).count(data)
    else:
        _count_xls(data, _Extent(source))


class _Extent:
    """The rectangles from A1 to the last cell of each sheet, which must fit in memory together."""

    def __init__(self, source: str) -> None:
        self.source = source
        self._earlier_cells = self._rows = self._columns = 0

    def start_sheet(self) -> None:
        self._earlier_cells += self._rows * self._columns
        self._rows = self._columns = 0

    def reach(self, row: int, column: int) -> None:
        """Takes note of a cell that holds something. Rows and columns count from 1."""
        if row > self._rows or column > self._columns:
            self._rows = max(self._rows, row)
            self._columns = max(self._columns, column)
            cells = self._earlier_cells + self._rows * self._columns
            if cells > _HARMLESS_CELLS:
                check_table(self._rows, self._columns, self.source)
                self.check_total(cells)

    def check_total(self, cells: int) -> None:
        if cells > _MOST_CELLS:
            raise InputError(
                f"{self.source}: its sheets span more than the limit of {_MOST_CELLS:,} cells."
                " Delete any cells far from the table, or save it as xlsx."
            )


class _OdsCounter:
    """Follows the repeat counts of rows, cells and spaces through an ods file's XML."""

    def __init__(self, source: str) -> None:
        self._extent = _Extent(source)
        self._row = self._column = 0  # the last that the current row and cell cover
        self._row_repeats = self._cell_repeats = 0
        self._passed_cells = self._text_bytes = 0

    def count(self, data: bytes) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = lambda text: self._add_text(len(text.encode()))
        with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open("content.xml") as content:
            parser.ParseFile(content)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _ODS_CELLS:
            self._start_cell(attributes)
        elif tag == "table:table-row":
            self._row_repeats = _repeats(attributes, "table:number-rows-repeated")
            self._row += self._row_repeats
            self._column = self._cell_repeats = 0
        elif tag == "table:table":
            self._extent.start_sheet()
            self._row = 0
        elif tag == "text:s":
            self._add_text(_repeats(attributes, "text:c"))

    def _start_cell(self, attributes: dict[str, str]) -> None:
        self._cell_repeats = _repeats(attributes, "table:number-columns-repeated")
        self._column += self._cell_repeats
        if not _ODS_CONTENTS.isdisjoint(attributes):
            self._extent.reach(self._row, self._column)
            for key in "office:string-value", "office:date-value", "office:time-value":
                if key in attributes:
                    self._add_text(len(attributes[key].encode()))
            if "table:formula" in attributes:
                self._add_text(len(attributes["table:formula"].encode()))

    def _end(self, tag: str) -> None:
        if tag == "table:table-row":
            # Calamine also expands empty cells, all but the run that ends a row.
            self._passed_cells += self._column - self._cell_repeats
            self._extent.check_total(self._passed_cells)
            self._cell_repeats = 0

    def _add_text(self, size: int) -> None:
        self._text_bytes += size * self._row_repeats * self._cell_repeats
        if self._text_bytes > MAX_FILE_BYTES:
            raise too_large(f"unpacked, {self._extent.source}")


def _repeats(attributes: dict[str, str], key: str) -> int:
    return max(int(attributes[key]), 1) if key in attributes else 1


def _count_xls(data: bytes, extent: _Extent) -> None:
    with OleFileIO(io.BytesIO(data)) as archive:
        names = [name for name in ("Workbook", "Book") if archive.exists(name)]
        if not names:  # as in an xlsx with a password, which calamine recognises
            return
        stream = archive.openstream(names[0]).read()
    for kind, body in _records(stream, 0):
        if kind == _PASSWORD:
            raise PasswordError
        if kind == _SHEET:
            extent.start_sheet()
            _count_xls_sheet(stream, int.from_bytes(body[:4], "little"), extent)


def _count_xls_sheet(stream: bytes, start: int, extent: _Extent) -> None:
    for kind, body in _records(stream, start):
        if kind in _XLS_CELLS:
            row, column = struct.unpack_from("<HH", body)
            if kind == _NUMBERS:
                column = int.from_bytes(body[-2:], "little")
            extent.reach(row + 1, column + 1)
        elif kind == _DIMENSIONS:
            # Calamine reserves room for the stated size, whatever the sheet holds.
            layout = "<HHHH" if len(body) == 10 else "<IIHH"
            first_row, rows, _, columns = struct.unpack_from(layout, body)
            if 0 < rows < first_row:
                raise ValueError("the sheet ends before it starts")
            _Extent(extent.source).reach(rows, columns)


def _records(stream: bytes, place: int) -> Iterator[tuple[int, bytes]]:
    """Yields the type and body of each record in one part of an xls, without embedded charts."""
    depth = 0
    while place + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, place)
        place += 4 + size
        if kind == _BEGIN:
            depth += 1
        elif kind == _END:
            depth -= 1
            if depth <= 0:
                return
        elif depth <= 1:
            yield kind, stream[place - size : place]
