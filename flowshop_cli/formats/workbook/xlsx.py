"""The sheets of an xlsx workbook (ECMA-376), as grids.

openpyxl takes several seconds for a large sheet, and cannot tell a blank from a formula that was
saved without its result.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from typing import Protocol
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from flowshop_cli.formats.files import too_large
from flowshop_cli.formats.limits import MAX_FILE_BYTES
from flowshop_cli.formats.table.grid import Grid, Origin, Value
from flowshop_cli.formats.workbook.xlsx_cells import (
    Style,
    cell_value,
    sheet_rows,
    string_of,
    style_of,
    unescaped,
    with_runs_packed,
)
from flowshop_cli.model.errors import InputError

_CHUNK_BYTES = 2**16
_MOST_HELD_BYTES = 2**25
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, ParseError, EOFError, OSError, LookupError, ValueError,
    ArithmeticError, RuntimeError,
)  # fmt: skip


class Sheets(Protocol):
    """A workbook of any format: the names of its sheets, and a grid for each."""

    @property
    def sheets(self) -> Collection[str]: ...
    @property
    def hidden(self) -> set[str]: ...
    def grid(self, sheet: str) -> Grid: ...


class _NoXlsxError(InputError):
    """The archive is an ods workbook."""


def open_workbook(data: bytes, source: str) -> Sheets:
    with suppress(_NoXlsxError):
        if data.startswith(b"PK"):
            return Workbook(data, source)
    from flowshop_cli.formats.workbook.xls_and_ods import OtherWorkbook

    return OtherWorkbook(data, source)


class Workbook:
    """An xlsx workbook, which is a zip archive whose members are XML files."""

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
            if "content.xml" in self._members:
                raise _NoXlsxError
            self._main = self._part("", "officeDocument", "xl/workbook.xml")
            if self._main.lower() not in self._members or re.search(
                r"^word/|^ppt/|\.bin$", self._main
            ):
                raise InputError(
                    f"{source} is an archive, but no xlsx workbook. Save it as xlsx or CSV."
                )
            strings = self._part(self._main, "sharedStrings", "xl/sharedStrings.xml")
            self._strings = list(map(string_of, self._stream(strings, ".")))
            self._styles = self._cell_styles(self._part(self._main, "styles", "xl/styles.xml"))
            settings = {
                key: value in ("1", "true")
                for element in self._stream(self._main, ".")
                for key, value in element.items()
            }
            self._uncalculated = settings.get("fullCalcOnLoad", False)
            self._first_day = (
                datetime(1904, 1, 1) if settings.get("date1904") else datetime(1899, 12, 30)
            )
            self.sheets, self.hidden = self._sheets()

    def grid(self, sheet: str) -> Grid:
        source = f"{self._source}, sheet '{sheet}'" if len(self.sheets) > 1 else self._source
        with self._refusing_damage():
            rows = sheet_rows(
                self._stream(self.sheets[sheet], "{*}sheetData"),
                self._value,
                self._uncalculated,
            )
            if self.sheets[sheet].lower() not in self._members:
                raise LookupError
            return Grid.of(Origin(source, "workbook", lettered=True), rows)

    def _value(self, content: str, kind: str | None, style: str | None) -> Value:
        if kind == "str":  # the text that a formula gave
            return unescaped(content)
        return cell_value(self._strings, self._styles, self._first_day, content, kind, style)

    def _sheets(self) -> tuple[dict[str, str], set[str]]:
        """Returns each worksheet's member by its name, and the names of the hidden ones."""
        targets = self._related(self._main, "worksheet")
        sheets = {}
        hidden = set()
        for sheet in self._stream(self._main, "{*}sheets"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
            if link in targets:
                name = unescaped(sheet.attrib["name"])
                sheets[name] = targets[link]
                if sheet.get("state", "visible") != "visible":
                    hidden.add(name)
        return sheets, hidden

    def _related(self, member: str, kind: str) -> dict[str, str]:
        """Returns the members that a member links to as that kind, by the links' ids."""
        folder, name = posixpath.split(member)
        related = {}
        for link in self._stream(posixpath.join(folder, "_rels", f"{name}.rels"), "."):
            if link.get("Type", "").endswith(f"/{kind}"):
                path = posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"]))
                related[link.get("Id", "")] = path.lstrip("/")
        return related

    def _part(self, member: str, kind: str, usual: str) -> str:
        """Finds a part by its link, or else by the name that it usually has."""
        with suppress(*_DAMAGE):
            linked = self._related(member, kind).values()
            return next((path for path in linked if path.lower() in self._members), usual)
        return usual

    def _cell_styles(self, member: str) -> dict[str, Style]:
        custom = self._stream(member, "{*}numFmts")
        codes = {element.get("numFmtId"): element.get("formatCode") for element in custom}
        format_ids = (style.get("numFmtId", "0") for style in self._stream(member, "{*}cellXfs"))
        return {
            str(index): style_of(int(format_id), codes.get(format_id))
            for index, format_id in enumerate(format_ids)
        }

    def _stream(self, member: str, parent: str) -> Iterator[Element]:
        """Yields an element's children and drops each after use. A missing member has none."""
        if member.lower() not in self._members:
            return
        builder = TreeBuilder()
        top = builder.start("top", {})
        parser = XMLParser(target=builder)
        held = 0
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
