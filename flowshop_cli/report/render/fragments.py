"""Each table as floats for `\\input` in a two-column paper that loads booktabs."""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import count
from typing import NamedTuple

from flowshop_cli.report.render import latex
from flowshop_cli.report.render.fitting import filled, fit, span, wrapped
from flowshop_cli.report.render.latex import Written
from flowshop_cli.report.table import Cell, Table, printable

_HEADING = r"% Needs \usepackage{booktabs}. Put it in a paper with \input."
# Not \footnotesize, so that what is measured here holds whatever the paper's own size and spacing.
_FONT = r"\linespread{1}\fontsize{8}{9.5}\selectfont"
# The least that article, IEEEtran and elsarticle give: 222 pt, 468 pt and a height of 550 pt.
# Widths are in digits of 4.25 pt, and heights in lines, after the rules and the skips.
_COLUMN, _PAGE, _GAP, _LINES = 52, 110, 2, 52
# A caption is in the paper's own type, of up to 12 pt.
_CAPTION_SCALE = 1.6
# Floats wait in memory for a page, and TeX gives up after a hundred steps without one.
_MOST_WAITING = 24
_LONGEST_NAME = 80

# Of Computer Modern, in digits and rounded up. Times is narrower.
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
_OTHER_WIDTH, _BOLD_SCALE = 1.67, 1.16
_PIECE = re.compile(r" *[^ ,]*,?")
_OGONEKS = "ĄąĘęĮįŲų"
_NOT_IN_OT1 = re.compile(rf"\\textquotedbl\{{\}}|[đĐðÐþÞ{_OGONEKS}]")


class _Float(NamedTuple):
    wide: bool
    alignment: str
    header: list[str]
    body: list[str]


def to_fragments(tables: list[Table], written: Written) -> dict[str, str]:
    """Each file's name and text."""
    files: dict[str, str] = {}
    for table in tables:
        stem = _safe(table.full_name)
        names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        name = next(name for name in names if f"{name}.tex" not in files)
        files[f"{name}.tex"] = "\n".join([_HEADING, *_fragment(table, name, written), ""])
    return files


def _safe(name: str) -> str:
    """For a file on any system, and for a label."""
    return re.sub("[^a-z0-9]+", "-", name.lower())[:_LONGEST_NAME].strip("-") or "table"


def _fragment(table: Table, name: str, written: Written) -> Iterator[str]:
    title = (
        table.title
        if all(one in table.title for one in table.problem.split())
        else f"{table.title} ({table.problem})"
    )
    notes = " ".join(table.notes)
    # Each float repeats the notes, unless they would crowd out its rows.
    repeated = notes if _height(notes, _COLUMN) <= _LINES // 2 else ""
    floats = list(_floats(table, title, repeated, written))
    if len(floats) > 1:
        yield rf"\extrafloats{{{min(len(floats), _MOST_WAITING)}}}"
    for number, one in enumerate(floats, 1):
        label = name if number == 1 else f"{name}.{number}"
        yield from _environment(one, latex.part_title(title, number, len(floats)), label, repeated)
        if number % _MOST_WAITING == 0:
            yield r"\clearpage"
    if notes != repeated:
        yield rf"\par{{{_FONT}\raggedright Notes to Table~\ref{{tab:{name}}}. {_prose(notes)}\par}}"


def _floats(table: Table, title: str, notes: str, written: Written) -> Iterator[_Float]:
    widths, parts = fit(_to_measure(table, written), _PAGE, _GAP, _width)
    for part in parts:
        columns = {column: widths[column] for column in part}
        wide = len(parts) > 1 or span(list(columns.values()), _GAP) > _COLUMN
        room = _PAGE if wide else _COLUMN
        header = _lines([Cell(column.title) for column in table.columns], columns, written)
        rows = [_lines(row, columns, written) for row in table.rows]
        if table.has_total and rows:
            rows[-1][0] = r"\midrule " + rows[-1][0]
        caption = _height(f"Table 99: {title} (99 of 99)", int(room / _CAPTION_SCALE))
        taken = math.ceil(caption * _CAPTION_SCALE) + len(header) + _height(notes, room)
        alignment = "".join("r" if table.columns[column].numeric else "l" for column in part)
        for body in _pages(rows, max(_LINES - taken, 1)):
            yield _Float(wide, alignment, header, body)


def _environment(one: _Float, caption: str, label: str, notes: str) -> Iterator[str]:
    kind = "table*" if one.wide else "table"
    yield rf"\begin{{{kind}}}[tp]"
    yield rf"\caption{{{_prose(caption)}}}\label{{tab:{label}}}"
    yield rf"\smallskip\centering{_FONT}\setlength{{\tabcolsep}}{{4pt}}"
    yield rf"\begin{{tabular}}{{@{{}}{one.alignment}@{{}}}}"
    yield from (r"\toprule", *one.header, r"\midrule", *one.body, r"\bottomrule", r"\end{tabular}")
    if notes:
        yield rf"\par\smallskip\raggedright {_prose(notes)}\par"
    yield rf"\end{{{kind}}}"


def _pages(rows: list[list[str]], most: int) -> list[list[str]]:
    """Of even heights, so that the last is not a stray row. Only a row above a page is cut."""
    total = sum(map(len, rows))
    even = total / max(math.ceil(total / most), 1)
    pages: list[list[str]] = [[]]
    for piece in (row[at : at + most] for row in rows for at in range(0, len(row), most)):
        if len(pages[-1]) >= even or len(pages[-1]) + len(piece) > most:
            pages.append([])
        pages[-1] += piece
    return pages


def _lines(row: Sequence[Cell], widths: dict[int, int], written: Written) -> list[str]:
    """Text is wrapped here and not by TeX, so that each float's height is known."""
    cells = [_cell(row[column], width, written) for column, width in widths.items()]
    return [
        " & ".join(lines[at] if at < len(lines) else "" for lines in cells) + r" \\"
        for at in range(max(map(len, cells)))
    ]


def _cell(cell: Cell, width: int, written: Written) -> list[str]:
    text, first = cell.text, []
    if text in written:
        name, text = latex.own_part(text, written[text])
        if not text or _width(cell.text) <= width:
            return [latex.styled(cell, latex.own(written[cell.text]))]
        first = [latex.own(name)]
    lines = _broken(unicodedata.normalize("NFC", printable(text.strip() if first else text)), width)
    return [
        latex.styled(cell, one) for one in [*first, *map(_for_any_font, map(latex.escaped, lines))]
    ]


def _broken(text: str, width: int) -> Iterator[str]:
    """Paper cannot scroll: a word wider than its column breaks at commas, or else anywhere."""
    for line in wrapped(text, width, _width):
        for piece in filled(_PIECE.findall(line), width, _width):
            yield from [piece] if _width(piece) <= width else filled(piece, width, _width)


def _prose(text: str) -> str:
    return _for_any_font(latex.breakable(text, int(_COLUMN / _CAPTION_SCALE), _width))


def _for_any_font(escaped: str) -> str:
    return _NOT_IN_OT1.sub(r"{\\fontencoding{T1}\\selectfont \g<0>}", escaped)


def _height(text: str, width: int) -> int:
    return len(list(_broken(text, width))) if text else 0


def _to_measure(table: Table, written: Written) -> Table:
    """Bold type is wider, for which a cell gets digits added."""

    def widened(cell: Cell) -> Cell:
        extra = math.ceil(_width(cell.text) * (_BOLD_SCALE - 1)) if cell.bold else 0
        return Cell(cell.text + "0" * extra)

    printed = latex.as_printed(table, written)
    return replace(printed, rows=[list(map(widened, row)) for row in printed.rows])


def _width(text: str) -> int:
    return math.ceil(sum(map(_character_width, text)))


@cache
def _character_width(char: str) -> float:
    if "U+" in latex.escaped(char):
        return sum(map(_character_width, f"[U+{ord(char):04X}]"))
    return _WIDTHS.get(char, _OTHER_WIDTH if char.isascii() else _WIDTHS["W"])
