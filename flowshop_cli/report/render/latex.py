"""Tables as a LaTeX document that needs only LaTeX's base packages and booktabs."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from flowshop_cli.report.render.layout import fit
from flowshop_cli.report.table import Cell, Table, printable

_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage[a4paper,margin=2cm]{geometry}
\usepackage{array,booktabs,longtable}
\setlength{\tabcolsep}{4pt}
\setlength{\LTcapwidth}{\linewidth}
\setlength{\parindent}{0pt}
\begin{document}"""
# A line in digits of the small font, each a little over half an em.
_ROOM, _GAP, _EM_PER_CHARACTER = 96, 2, 0.55
# A row must fit a page.
_MOST_CHARACTERS = 2000

_SPECIALS = {char: "\\" + char for char in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    # After a row's end, these would be taken for its options.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}
_LIGATURE = re.compile(r"([-,'])(?=\1)")
_GREEK = re.compile(r"GREEK (SMALL) LETTER (?!OMICRON|FINAL)(\w+)|GREEK CAPITAL LETTER (\w+)")
_GREEK_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega".split()  # noqa: SIM905
_KNOWN_LETTERS = "ßæÆøØłŁđĐðÐþÞœŒı·°±×µ€£§–—‘’“”…"  # noqa: RUF001
_KNOWN_ACCENTS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328"


def to_latex(title: str, facts: list[str], tables: list[Table]) -> str:
    parts = [_PREAMBLE, rf"\section*{{{escaped(title)}}}", *map(escaped, facts)]
    return "\n\n".join([*parts, *map(_table, tables), r"\end{document}"]) + "\n"


def escaped(text: str) -> str:
    """A character that pdfLaTeX would stop at is spelled out by its code."""
    characters = unicodedata.normalize("NFC", printable(text))
    return _LIGATURE.sub(r"\1{}", "".join(map(_character, characters)))


def _character(char: str) -> str:
    if char.isascii():
        return _SPECIALS.get(char, char)
    accent = unicodedata.normalize("NFD", char)[1:2]
    if char in _KNOWN_LETTERS or (char < "\u0180" and accent and accent in _KNOWN_ACCENTS):
        return char
    if match := _GREEK.fullmatch(unicodedata.name(char, "").replace("LAMDA", "LAMBDA")):
        name = match[2].lower() if match[1] else match[3].capitalize()
        if char <= "\u03c9" and char >= "\u0391" and (match[1] or name in _GREEK_CAPITALS):
            return rf"\ensuremath{{\{name}}}"
    return f"{{[}}U+{ord(char):04X}{{]}}"


def _length(text: str) -> int:
    """In print, where a character's code takes the room of several."""
    if text.isascii():
        return len(text)
    return sum(10 if "U+" in _character(char) else 1 for char in text)


def _table(table: Table) -> str:
    widths, parts = fit(table, _ROOM, _GAP, _length)
    lines = [r"\begingroup\small"]
    for number, part in enumerate(parts, 1):
        caption = table.title + f" ({number} of {len(parts)})" * (len(parts) > 1)
        lines += _part(table, caption, {column: widths[column] for column in part})
    notes = " ".join(map(escaped, table.notes))
    return "\n".join(
        [
            *lines,
            rf"\nopagebreak\vspace{{-\medskipamount}}{{\raggedright {notes}\par}}",
            r"\endgroup",
        ]
    )


def _part(table: Table, caption: str, widths: dict[int, int]) -> Iterator[str]:
    def line(row: Sequence[Cell]) -> str:
        return " & ".join(_cell(row[column], width) for column, width in widths.items()) + r" \\"

    header = [Cell(column.title) for column in table.columns]
    rows = [line(row) for row in table.rows]
    if table.has_total:
        rows.insert(-1, r"\midrule")
    columns = "".join(_column(table, column, width) for column, width in widths.items())
    head = "\n".join([r"\toprule", line(header), r"\midrule"])
    yield rf"\begin{{longtable}}{{{columns}}}"
    yield from (rf"\caption{{{escaped(caption)}}} \\", head, r"\endfirsthead", head, r"\endhead")
    yield from (r"\bottomrule", r"\endfoot", *rows, r"\end{longtable}")


def _column(table: Table, column: int, width: int) -> str:
    title, numeric, _ = table.columns[column]
    if all(_length(text) <= width for text in (title, *(row[column].text for row in table.rows))):
        return "r" if numeric else "l"
    side = "raggedleft" if numeric else "raggedright"
    return rf">{{\{side}\arraybackslash}}p{{{width * _EM_PER_CHARACTER:.1f}em}}"


def _cell(cell: Cell, width: int) -> str:
    text = cell.text if len(cell.text) <= _MOST_CHARACTERS else "too long for a page: see runs.csv"
    if cell.number is not None and text.startswith("-"):
        written = "$-$" + text[1:]
    else:
        # A word wider than its column may break anywhere.
        written = " ".join(
            r"\hspace{0pt}".join(map(escaped, word)) if _length(word) > width else escaped(word)
            for word in text.split(" ")
        )
    return rf"\textbf{{{written}}}" if cell.bold else written
