"""The cells of one worksheet."""

import re
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import repeat
from typing import Literal
from xml.etree.ElementTree import Element

from flowshop_cli.formats.options import column_number
from flowshop_cli.formats.table.grid import Value, clock_text, typed, value_of

Style = Literal["number", "duration", "day", "moment", "either", "percent", "money"]

_BUILT_IN_DURATIONS = {18, 19, 20, 21, 32, 33, 45, 46, 47, 75, 76, 78, 79, 80}
# Times in China and Taiwan, and dates in Japan and Korea (ECMA-376, 18.8.30).
_BUILT_IN_EITHER = {34, 35, 55, 56}
_BUILT_IN_DATES = {14, 15, 16, 17, 22, *range(27, 37), *range(50, 59), *range(71, 75), 77, 81}
_BUILT_IN_MOMENTS = {22, 77}  # dates that show the time of day
_BUILT_IN_PERCENTS = {9, 10}
_BUILT_IN_MONEY = {5, 6, 7, 8, 42, 44}
_RUN = re.compile(
    rb'<c r="([A-Z]+)[0-9]+"((?: [st]="\w+")*+)><v>[-+.0-9E]++</v></c>'
    rb'(?:<c r="([A-Z]+)[0-9]+"\2><v>[-+.0-9E]++</v></c>)+'
)
_RUN_VALUE = re.compile(rb"<v>([^<]+)")
_MOST_COLUMNS = 16_384
_LONGEST_DURATION = 366  # days, and no date that early is meant


def style_of(format_id: int, code: str | None) -> Style:
    """A spreadsheet keeps 1:30 as a fraction of a day, and only its format tells."""
    if format_id in _BUILT_IN_PERCENTS or (code and "%" in re.sub(r'"[^"]*"', "", code)):
        return "percent"
    if format_id in _BUILT_IN_MONEY or re.search(r"(?<!\[)\$|[€£¥₹]|\[\$[^-\]]", code or ""):
        return "money"
    return _built_in_style(format_id) if code is None else _style_of_code(code)


def _built_in_style(format_id: int) -> Style:
    if format_id in _BUILT_IN_EITHER:
        return "either"
    if format_id in _BUILT_IN_DURATIONS:
        return "duration"
    if format_id in _BUILT_IN_DATES:
        return "moment" if format_id in _BUILT_IN_MOMENTS else "day"
    return "number"


def _style_of_code(code: str) -> Style:
    """Goes by a format's letters, outside quotes and colours. An m is a month or a minute."""
    literal = r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard'
    letters = set(re.sub(literal, "", code.lower()))
    if letters & set("dy") or ("m" in letters and not letters & set("hs:[")):
        return "moment" if "h" in letters else "day"
    return "duration" if letters & set("hms") else "number"


def with_runs_packed(xml: bytes) -> bytes:
    """Neighbouring plain cells become one that lists the others' values.

    Most of a large sheet is such runs, and an element for each value triples the time to read it.
    """

    def packed(run: re.Match[bytes]) -> bytes:
        first, attributes, last = run.groups()
        values = _RUN_VALUE.findall(run[0])
        if _column_number(last.decode()) - _column_number(first.decode()) != len(values) - 1:
            return run[0]
        return b'<c r="%s"%s more="%s"><v>%s</v></c>' % (
            first,
            attributes,
            b" ".join(values[1:]),
            values[0],
        )

    return _RUN.sub(packed, xml)


def string_of(element: Element) -> str:
    """Joins a string's runs of text, without those that only spell the pronunciation."""
    parts = (part.text or "" for path in ("{*}t", "{*}r/{*}t") for part in element.iterfind(path))
    return "".join(map(unescaped, parts))


def unescaped(text: str) -> str:
    """Decodes escapes: `_x0031_` stands for `1` (ECMA-376, 22.9.2.19). Controls become spaces."""
    if "_x" not in text:
        return text

    def character(escape: re.Match[str]) -> str:
        code = int(escape[1], 16)
        return " " if code < ord(" ") else chr(code)

    text = re.sub(r"_x([0-9A-Fa-f]{4})_", character, text)
    # The codes are those of UTF-16, in which some characters take two.
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def sheet_rows(
    rows: Iterable[Element],
    read: Callable[[str, str | None, str | None], Value],
    uncalculated: bool,
) -> Iterator[tuple[int, list[Value]]]:
    """Yields the numbered rows. An `uncalculated` workbook has a 0 for each formula's result."""
    read = lru_cache(maxsize=2**16)(read)
    number = 0
    for row in rows:
        number = int(row.get("r", number + 1))
        column = 0
        values: list[Value] = []
        namespace = row.tag.removesuffix("row")
        value_tag = f"{namespace}v"
        for cell in row.findall(f"{namespace}c"):
            place = cell.get("r")
            column = _column_number(place.rstrip("0123456789")) if place else column + 1
            content = cell.findtext(value_tag)
            if uncalculated and content == "0" and cell.find(f"{namespace}f") is not None:
                content = None
            kind = cell.get("t")
            style = cell.get("s")
            more = cell.get("more", "").split()  # see `with_runs_packed`
            value = read(content, kind, style) if content else _unsaved(cell)
            if not (value or more):
                continue
            if column != len(values) + 1:
                if not len(values) < column <= _MOST_COLUMNS:
                    raise ValueError("cells are out of order")
                values += [""] * (column - 1 - len(values))
            values += [value, *map(read, more, repeat(kind), repeat(style))]
            column += len(more)
        yield number, values


def _unsaved(cell: Element) -> str:
    """A cell without a value may hold its own text, or a formula that never ran."""
    for child in cell:
        if child.tag.endswith("is"):
            return string_of(child)
        if child.tag.endswith("f") and cell.get("t") != "str":
            return f"={child.text or ''}"
    return ""


def cell_value(
    strings: list[str],
    styles: dict[str, Style],
    first_day: datetime,
    content: str,
    kind: str | None,
    style: str | None,
) -> Value:
    if kind == "s":
        return strings[int(content)]
    if kind == "b":
        return "TRUE" if content == "1" else "FALSE"
    if kind not in (None, "n"):
        return content
    match styles.get(style or "0"):
        case "duration":
            return clock_text(float(content) * 86_400)
        case "either" if float(content) < _LONGEST_DURATION:
            return clock_text(float(content) * 86_400)
        case "day" | "moment" | "either" as shown:
            seconds = round(min(max(float(content), 0), 2e6) * 86_400)
            moment = first_day + timedelta(seconds=seconds)
            is_day = shown != "moment" and seconds % 86_400 == 0
            return value_of(moment.date() if is_day else moment)
        case "percent":
            return f"{float(content):.0%}"
        case "money":
            return f"¤{content}"
    return content if content.isdigit() else typed(float(content))


_column_number = lru_cache(maxsize=_MOST_COLUMNS)(column_number)
