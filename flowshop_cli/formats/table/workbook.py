"""The sheets of an xlsx workbook (ECMA-376), as grids.

openpyxl takes several seconds for a large sheet, and cannot tell a blank from a formula that was
saved without its result.
"""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from flowshop_cli.formats.files import too_large
from flowshop_cli.formats.limits import MAX_FILE_BYTES
from flowshop_cli.formats.table.grid import Grid, Origin
from flowshop_cli.formats.table.sheet import (
    Style,
    sheet_rows,
    string_of,
    style_of,
    with_runs_packed,
)
from flowshop_cli.model.errors import InputError

_CHUNK_BYTES = 2**16
_MOST_HELD_BYTES = 2**25
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, ParseError, EOFError, OSError, LookupError, ValueError,
    ArithmeticError, RuntimeError,
)  # fmt: skip


class Workbook:
    def __init__(self, data: bytes, source: str) -> None:
        self._source = source
        with self._refusing_damage():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            # The reader of a member stops at the size that it declares.
            if sum(member.file_size for member in self._archive.infolist()) > MAX_FILE_BYTES:
                raise too_large(f"unpacked, {source}")
            self._members = {
                name.lower().replace("\\", "/"): name for name in self._archive.namelist()
            }
            if "xl/workbook.xml" not in self._members:
                raise InputError(
                    f"{source} is an archive, but no xlsx workbook. Save it as xlsx or CSV."
                )
            self._strings = list(map(string_of, self._stream("xl/sharedStrings.xml", ".")))
            self._styles = self._cell_styles()
            settings = self._stream("xl/workbook.xml", ".")
            self._uncalculated = any(one.get("fullCalcOnLoad") in ("1", "true") for one in settings)
            self.sheets, self.hidden = self._sheets()

    def grid(self, sheet: str) -> Grid:
        source = self._source + f", sheet '{sheet}'" * (len(self.sheets) > 1)
        with self._refusing_damage():
            rows = sheet_rows(
                self._stream(self.sheets[sheet], "{*}sheetData"),
                self._strings,
                self._styles,
                self._uncalculated,
            )
            if self.sheets[sheet].lower() not in self._members:
                raise LookupError
            return Grid.of(Origin(source, "workbook", lettered=True), rows)

    def _sheets(self) -> tuple[dict[str, str], set[str]]:
        """Each worksheet's member by its name, and the names of those that are hidden."""
        targets = {
            one.get("Id"): posixpath.join("/xl", one.attrib["Target"])
            for one in self._stream("xl/_rels/workbook.xml.rels", ".")
            if one.get("Type", "").endswith("/worksheet")
        }
        sheets, hidden = {}, set()
        for sheet in self._stream("xl/workbook.xml", "{*}sheets"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
            if link in targets:
                sheets[sheet.attrib["name"]] = posixpath.normpath(targets[link]).lstrip("/")
                if sheet.get("state", "visible") != "visible":
                    hidden.add(sheet.attrib["name"])
        return sheets, hidden

    def _cell_styles(self) -> dict[str, Style]:
        own = self._stream("xl/styles.xml", "{*}numFmts")
        codes = {one.get("numFmtId"): one.get("formatCode") for one in own}
        formats = (one.get("numFmtId", "0") for one in self._stream("xl/styles.xml", "{*}cellXfs"))
        return {str(index): style_of(int(one), codes.get(one)) for index, one in enumerate(formats)}

    def _stream(self, member: str, parent: str) -> Iterator[Element]:
        """An element's children, each dropped once it is used. None if the member is missing."""
        if member.lower() not in self._members:
            return
        builder = TreeBuilder()
        top, parser, held = builder.start("top", {}), XMLParser(target=builder), 0
        with self._archive.open(self._members[member.lower()]) as file:
            while chunk := file.read(_CHUNK_BYTES):
                held += len(chunk)
                # A document type could define entities that grow without end.
                if b"<!DOCTYPE" in chunk or held > _MOST_HELD_BYTES:
                    raise ValueError
                parser.feed(with_runs_packed(chunk))
                children = top.find(f"*/{parent}")
                if children is not None and len(children) > 1:
                    yield from children[:-1]  # the last may not be whole yet
                    del children[:-1]
                    held = 0
        parser.close()
        yield from top.iterfind(f"*/{parent}/*")

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except _DAMAGE:
            raise InputError(
                f"{self._source} is a damaged workbook. Open it in a spreadsheet and save it again."
            ) from None
