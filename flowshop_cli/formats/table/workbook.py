"""The sheets of an xlsx workbook (ECMA-376), as grids.

openpyxl takes several seconds for a large sheet, and cannot tell a blank from a formula that was
saved without its result.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple
from xml.parsers import expat

from flowshop_cli.formats.files import too_large
from flowshop_cli.formats.limits import MAX_FILE_BYTES
from flowshop_cli.formats.table.grid import Grid, Origin
from flowshop_cli.formats.table.sheet import SheetReader, Style, style_of
from flowshop_cli.model.errors import InputError

Attributes = dict[str, str]

_DAMAGE = (
    zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, OSError, LookupError, ValueError,
    ArithmeticError, RuntimeError,
)  # fmt: skip


class Element(NamedTuple):
    path: tuple[str, ...]  # of tags, from the root to itself
    attributes: Attributes
    text: list[str]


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
            self._strings, self._styles = self._shared_strings(), self._cell_styles()
            self.sheets, self.hidden = self._sheets()

    def grid(self, sheet: str) -> Grid:
        source = self._source + f", sheet '{sheet}'" * (len(self.sheets) > 1)
        reader = SheetReader(self._strings, self._styles, source)
        with self._refusing_damage():
            self._parse(self.sheets[sheet], reader.start, reader.end, reader.add_text)
        return Grid.of(Origin(source, "workbook", lettered=True), reader.rows)

    def _sheets(self) -> tuple[dict[str, str], set[str]]:
        """Each worksheet's member by its name, and the names of those that are hidden."""
        targets = {
            one.attributes["Id"]: posixpath.join("/xl", one.attributes["Target"])
            for one in self._elements("xl/_rels/workbook.xml.rels")
            if one.attributes.get("Type", "").endswith("/worksheet")
        }
        sheets, hidden = {}, set()
        for path, attributes, _ in self._elements("xl/workbook.xml"):
            link = next((value for key, value in attributes.items() if key.endswith(":id")), None)
            if path[-1] == "sheet" and link in targets:
                sheets[attributes["name"]] = posixpath.normpath(targets[link]).lstrip("/")
                if attributes.get("state", "visible") != "visible":
                    hidden.add(attributes["name"])
        return sheets, hidden

    def _shared_strings(self) -> list[str]:
        strings: list[str] = []
        for path, _, text in self._elements("xl/sharedStrings.xml"):
            if path[-1] == "si":
                strings.append("")
            elif path[-1] == "t" and "rPh" not in path:  # which only spells the pronunciation
                strings[-1] += "".join(text)
        return [re.sub(r"_x00[01][0-9A-F]_", " ", one) for one in strings]

    def _cell_styles(self) -> dict[str, Style]:
        elements = self._elements("xl/styles.xml")
        codes = {
            one.attributes["numFmtId"]: one.attributes["formatCode"]
            for one in elements
            if one.path[-2:] == ("numFmts", "numFmt")
        }
        formats = (
            one.attributes.get("numFmtId", "0")
            for one in elements
            if one.path[-2:] == ("cellXfs", "xf")
        )
        return {str(index): style_of(int(one), codes.get(one)) for index, one in enumerate(formats)}

    def _elements(self, member: str) -> list[Element]:
        """All of a small member, in document order. None if it is missing."""
        found, unclosed = list[Element](), [Element((), {}, [])]

        def start(tag: str, attributes: Attributes) -> None:
            found.append(Element((*unclosed[-1].path[-3:], tag.rpartition(":")[2]), attributes, []))
            unclosed.append(found[-1])

        if member.lower() in self._members:
            self._parse(
                member, start, lambda _: unclosed.pop(), lambda text: unclosed[-1].text.append(text)
            )
        return found

    def _parse(
        self,
        member: str,
        start: Callable[[str, Attributes], object],
        end: Callable[[str], object],
        text: Callable[[str], object],
    ) -> None:
        def refuse_entities(*_: object) -> None:
            raise ValueError(
                "no workbook has a document type, whose entities could grow without end"
            )

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = text, refuse_entities
        with self._archive.open(self._members[member.lower()]) as file:
            while chunk := file.read(2**20):
                parser.Parse(chunk)
        parser.Parse(b"", True)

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
