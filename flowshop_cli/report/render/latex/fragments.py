"""Each table as floats for `\\input` in a two-column paper that loads booktabs."""

import math
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from flowshop_cli.report.render.fitting import filled, fit, span, wrapped
from flowshop_cli.report.render.latex.labels import (
    LatexLabels,
    as_printed,
    in_group,
    name_and_settings,
)
from flowshop_cli.report.render.latex.tabular import COLUMN_GAP, part_title, tabulars
from flowshop_cli.report.render.latex.text import breakable, escaped, is_spelled_out
from flowshop_cli.report.table import Cell, Table, printable

_HEADING = r"% Needs \usepackage{booktabs}. Put it in a paper with \input."
# Not \footnotesize, so that what is measured here holds whatever the paper's own size and spacing.
_FONT = r"\linespread{1}\fontsize{8}{9.5}\selectfont"
# The least that article, IEEEtran and elsarticle give: 222 pt, 468 pt and a height of 550 pt.
# Widths are in digits of 4.25 pt, and heights in lines, after the rules and the skips.
_COLUMN_WIDTH = 52
_PAGE_WIDTH = 110
_PAGE_HEIGHT = 52
# A caption is in the paper's own type, of up to 12 pt.
_CAPTION_SCALE = 1.6
# Floats wait in memory for a page, and TeX gives up after a hundred steps without one.
_MOST_WAITING = 24
_LONGEST_NAME = 80

# The widths of Computer Modern, in digits and rounded up. Times is narrower.
_WIDTHS = {
    char: width
    for chars, width in [
        ("il.,:;!'|[]", 0.56),
        (" fjI()rst", 0.79),
        ("cez", 0.9),
        ("0123456789ago/*$-", 1.0),
        ("bdhknpquvxyJS?", 1.12),
        ("MW", 2.06),
    ]
    for char in chars
}
_OTHER_WIDTH = 1.67
_BOLD_SCALE = 1.16
_UP_TO_A_COMMA = re.compile(r" *[^ ,]*,?")
_OGONEKS = "ĄąĘęĮįŲų"
_NOT_IN_OT1 = re.compile(rf"\\textquotedbl\{{\}}|[đĐðÐþÞ{_OGONEKS}]")


class _Float(NamedTuple):
    """As much of a table as fits one page."""

    is_wide: bool  # across both of the paper's columns
    alignment: str
    header: list[str]
    body: list[str]


def to_fragments(tables: list[Table], labels: LatexLabels) -> dict[str, str]:
    """Returns the text of each file, by its name."""
    files: dict[str, str] = {}
    for table in tables:
        name = stem = _safe_name(table.full_name)
        number = 1
        while f"{name}.tex" in files:
            number += 1
            name = f"{stem}-{number}"
        files[f"{name}.tex"] = "\n".join([_HEADING, *_fragment(table, name, labels), ""])
    return files


def _safe_name(name: str) -> str:
    r"""Returns a name that suits a file on any system, and a `\label`."""
    return re.sub("[^a-z0-9]+", "-", name.lower())[:_LONGEST_NAME].strip("-") or "table"


def _fragment(table: Table, name: str, labels: LatexLabels) -> Iterator[str]:
    title = table.title
    if not all(word in title for word in table.problem.split()):
        title += f" ({table.problem})"
    notes = " ".join(table.notes)
    # Each float repeats the notes, unless they would crowd out its rows.
    repeated = notes if _height(notes, _COLUMN_WIDTH) <= _PAGE_HEIGHT // 2 else ""
    floats = list(_floats(table, title, repeated, labels))
    if len(floats) > 1:
        yield rf"\extrafloats{{{min(len(floats), _MOST_WAITING)}}}"
    for number, page in enumerate(floats, 1):
        label = name if number == 1 else f"{name}.{number}"
        yield from _environment(page, part_title(title, number, len(floats)), label, repeated)
        if number % _MOST_WAITING == 0:
            yield r"\clearpage"
    if notes != repeated:
        yield rf"\par{{{_FONT}\raggedright Notes to Table~\ref{{tab:{name}}}. {_prose(notes)}\par}}"


def _floats(table: Table, title: str, notes: str, labels: LatexLabels) -> Iterator[_Float]:
    """Splits a table by its columns into parts, and each part by its rows into pages."""
    fitted = fit(_to_measure(table, labels), _PAGE_WIDTH, COLUMN_GAP, _width)
    parts = tabulars(table, fitted, partial(_cell, labels))
    for widths, header, rows in parts:
        is_wide = len(parts) > 1 or span(list(widths.values()), COLUMN_GAP) > _COLUMN_WIDTH
        room = _PAGE_WIDTH if is_wide else _COLUMN_WIDTH
        if table.has_total and rows:
            rows[-1][0] = r"\midrule " + rows[-1][0]
        caption = _height(f"Table 99: {title} (99 of 99)", int(room / _CAPTION_SCALE))
        taken = math.ceil(caption * _CAPTION_SCALE) + len(header) + _height(notes, room)
        alignment = "".join("r" if table.columns[column].numeric else "l" for column in widths)
        for body in _pages(rows, max(_PAGE_HEIGHT - taken, 1)):
            yield _Float(is_wide, alignment, header, body)


def _environment(page: _Float, caption: str, label: str, notes: str) -> Iterator[str]:
    kind = "table*" if page.is_wide else "table"
    yield rf"\begin{{{kind}}}[tp]"
    yield rf"\caption{{{_prose(caption)}}}\label{{tab:{label}}}"
    yield rf"\smallskip\centering{_FONT}\setlength{{\tabcolsep}}{{4pt}}"
    yield rf"\begin{{tabular}}{{@{{}}{page.alignment}@{{}}}}"
    yield from (r"\toprule", *page.header, r"\midrule", *page.body, r"\bottomrule")
    yield r"\end{tabular}"
    if notes:
        yield rf"\par\smallskip\raggedright {_prose(notes)}\par"
    yield rf"\end{{{kind}}}"


def _pages(rows: list[list[str]], most_lines: int) -> list[list[str]]:
    """Returns pages of even heights, so that the last is not a stray row.

    A row is cut only if it is higher than a page.
    """
    total = sum(map(len, rows))
    even_height = total / max(math.ceil(total / most_lines), 1)
    pages: list[list[str]] = [[]]
    for row in rows:
        for start in range(0, len(row), most_lines):
            piece = row[start : start + most_lines]
            if len(pages[-1]) >= even_height or len(pages[-1]) + len(piece) > most_lines:
                pages.append([])
            pages[-1] += piece
    return pages


def _cell(labels: LatexLabels, cell: Cell, width: int) -> list[str]:
    """Wraps a cell here and not in TeX, so that each float's height is known."""
    if cell.text not in labels:
        return _text_lines(cell.text, width)
    name, settings = name_and_settings(cell.text, labels[cell.text])
    if not settings or _width(cell.text) <= width:
        return [in_group(labels[cell.text])]
    return [in_group(name), *_text_lines(settings.strip(), width)]


def _text_lines(text: str, width: int) -> list[str]:
    lines = _broken(unicodedata.normalize("NFC", printable(text)), width)
    return [_for_any_font(escaped(line)) for line in lines]


def _broken(text: str, width: int) -> Iterator[str]:
    """Yields lines. A word wider than its column breaks at commas, or else anywhere."""
    for line in wrapped(text, width, _width):
        for piece in filled(_UP_TO_A_COMMA.findall(line), width, _width):
            if _width(piece) <= width:
                yield piece
            else:
                yield from filled(piece, width, _width)


def _prose(text: str) -> str:
    return _for_any_font(breakable(text, int(_COLUMN_WIDTH / _CAPTION_SCALE), _width))


def _for_any_font(latex: str) -> str:
    """Switches to T1 for the characters that OT1, the default encoding of fonts, lacks."""
    return _NOT_IN_OT1.sub(r"{\\fontencoding{T1}\\selectfont \g<0>}", latex)


def _height(text: str, width: int) -> int:
    return len(list(_broken(text, width))) if text else 0


def _to_measure(table: Table, labels: LatexLabels) -> Table:
    """Returns the table as printed, with digits added to bold cells for their wider type."""

    def widened(cell: Cell) -> Cell:
        extra = math.ceil(_width(cell.text) * (_BOLD_SCALE - 1)) if cell.bold else 0
        return Cell(cell.text + "0" * extra)

    printed = as_printed(table, labels)
    return replace(printed, rows=[list(map(widened, row)) for row in printed.rows])


def _width(text: str) -> int:
    return math.ceil(sum(map(_character_width, text)))


@cache
def _character_width(char: str) -> float:
    if any(map(is_spelled_out, unicodedata.normalize("NFC", printable(char)))):
        return sum(map(_character_width, f"[U+{ord(char):04X}]"))
    return _WIDTHS.get(char, _OTHER_WIDTH if char.isascii() else _WIDTHS["W"])
