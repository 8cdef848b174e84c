"""The cells of one worksheet, from the events of an XML parser."""

import re
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Literal

from flowshop_cli.formats.limits import check_table
from flowshop_cli.formats.table.grid import Value, clock_text, typed

Style = Literal["number", "duration", "date"]

_BUILT_IN_DURATIONS = {18, 19, 20, 21, 32, 33, 45, 46, 47}
_BUILT_IN_DATES = {14, 15, 16, 17, 22, *range(27, 37), *range(50, 59)}
_FIRST_DAY = datetime(1899, 12, 30)
_MOST_COLUMNS = 16_384


def style_of(format_id: int, code: str | None) -> Style:
    """A spreadsheet keeps 1:30 as a fraction of a day, and only its format tells."""
    if code is None:
        known_date = format_id in _BUILT_IN_DATES
        return (
            "duration" if format_id in _BUILT_IN_DURATIONS else "date" if known_date else "number"
        )
    letters = set(
        re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard', "", code.lower())
    )
    if letters & set("dy") or ("m" in letters and not letters & set("hs:[")):
        return "date"
    return "duration" if letters & set("hms") else "number"


class SheetReader:
    def __init__(self, strings: list[str], styles: dict[str, Style], source: str) -> None:
        self.rows: list[tuple[int, list[Value]]] = []
        self._strings, self._styles, self._source = strings, styles, source
        self._row_number, self._row, self._column = 0, list[Value](), 0
        self._cell: dict[str, str] = {}
        self._content = self._formula = self._text = ""
        self._width, self._phonetic = 0, False
        self._value = lru_cache(maxsize=2**16)(self._convert)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._text = ""
        if tag == "v":
            return
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self._cell, self._content, self._formula = attributes, "", ""
        elif tag == "row":
            self._row_number = int(attributes.get("r", self._row_number + 1))
            self._row, self._column = [], 0
        elif tag == "rPh":
            self._phonetic = True

    def add_text(self, text: str) -> None:
        self._text += text

    def end(self, tag: str) -> None:
        if len(tag) > 1:
            tag = tag.rpartition(":")[2]
        if tag == "v" or (tag == "t" and not self._phonetic):
            self._content += self._text
        elif tag == "c":
            self._end_cell()
        elif tag == "f":
            self._formula = f"={self._text}"
        elif tag == "rPh":
            self._phonetic = False
        elif tag == "row" and self._row:
            self.rows.append((self._row_number, self._row))
            self._width = max(self._width, len(self._row))
            check_table(len(self.rows), self._width, self._source)

    def _end_cell(self) -> None:
        cell, row = self._cell, self._row
        self._column = (
            _column_number(cell["r"].rstrip("0123456789")) if "r" in cell else self._column + 1
        )
        if self._content:
            value = self._value(self._content, cell.get("t"), cell.get("s"))
        elif self._formula and cell.get("t") != "str":
            value = self._formula
        else:
            return
        if self._column != len(row) + 1:
            if not len(row) < self._column <= _MOST_COLUMNS:
                raise ValueError("cells are out of order")
            row += [""] * (self._column - 1 - len(row))
        row.append(value)

    def _convert(self, content: str, kind: str | None, style: str | None) -> Value:
        if kind == "s":
            return self._strings[int(content)]
        if kind == "b":
            return "TRUE" if content == "1" else "FALSE"
        if kind not in (None, "n"):
            return content
        match self._styles.get(style or "0"):
            case "duration":
                return clock_text(float(content) * 86_400)
            case "date":
                return f"{_FIRST_DAY + timedelta(min(max(float(content), 0), 2e6)):%Y-%m-%d}"
        return content if content.isdigit() else typed(float(content))


@lru_cache(maxsize=_MOST_COLUMNS)
def _column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[:4][::-1]))
