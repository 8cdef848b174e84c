"""Tables as a LaTeX document that needs only LaTeX's base packages and booktabs."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType

from flowshop_cli.report.render.fitting import Measure, fit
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
_COMMAND, _MARKUP = re.compile(r"\\(?:[A-Za-z]+|.)"), re.compile(r"[$^_{}]")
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


Written = Mapping[str, str]  # the LaTeX that a user wants for a cell's or a title's exact text


def to_latex(
    title: str, facts: list[str], tables: list[Table], written: Written = MappingProxyType({})
) -> str:
    parts = [_PREAMBLE, rf"\section*{{{escaped(title)}}}", *map(escaped, facts)]
    parts += [_table(table, written) for table in tables]
    return "\n\n".join([*parts, r"\end{document}"]) + "\n"


def escaped(text: str) -> str:
    """A character that pdfLaTeX would stop at is spelled out by its code."""
    characters = unicodedata.normalize("NFC", printable(text))
    return _LIGATURE.sub(r"\1{}", "".join(map(_character, characters)))


def breakable(text: str, width: int, measure: Measure) -> str:
    """Escaped, and a word that is too wide may break anywhere."""
    return " ".join(
        r"\hspace{0pt}".join(map(escaped, word)) if measure(word) > width else escaped(word)
        for word in text.split(" ")
    )


def styled(cell: Cell, latex: str) -> str:
    if cell.number is not None and latex.startswith("-"):
        latex = "$-$" + latex[1:]
    return rf"\textbf{{{latex}}}" if cell.bold else latex


def own(latex: str) -> str:
    """In a group, so that a switch of font stays in its cell and no `[` follows a row's end."""
    return f"{{{latex}}}"


def own_part(text: str, latex: str) -> tuple[str, str]:
    """The user's LaTeX, and the plain settings in brackets after it, which may be wrapped."""
    tails = (text[at:] for at in range(len(text)) if text.startswith(" (", at))
    settings = next((one for one in tails if latex.endswith(escaped(one))), "")
    return latex.removesuffix(escaped(settings)), settings


def as_printed(table: Table, written: Written) -> Table:
    """To measure by: the user's LaTeX becomes one word that is about as wide as its print."""
    if not written:
        return table
    parts = {text: own_part(text, latex) for text, latex in written.items()}
    words = {
        text: _MARKUP.sub("", _COMMAND.sub("M", latex)).replace(" ", "-") + settings
        for text, (latex, settings) in parts.items()
    }
    columns = [one._replace(title=words.get(one.title, one.title)) for one in table.columns]
    rows = [[one._replace(text=words.get(one.text, one.text)) for one in row] for row in table.rows]
    return replace(table, columns=columns, rows=rows)


def part_title(title: str, number: int, parts: int) -> str:
    return title + f" ({number} of {parts})" * (parts > 1)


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


def _table(table: Table, written: Written) -> str:
    widths, parts = fit(as_printed(table, written), _ROOM, _GAP, _length)
    lines = [r"\begingroup\small"]
    for number, part in enumerate(parts, 1):
        caption = part_title(table.title, number, len(parts))
        lines += _part(table, caption, {column: widths[column] for column in part}, written)
    notes = " ".join(map(escaped, table.notes))
    return "\n".join(
        [
            *lines,
            rf"\nopagebreak\vspace{{-\medskipamount}}{{\raggedright {notes}\par}}",
            r"\endgroup",
        ]
    )


def _part(table: Table, caption: str, widths: dict[int, int], written: Written) -> Iterator[str]:
    def line(row: Sequence[Cell]) -> str:
        texts = (_cell(row[column], width, written) for column, width in widths.items())
        return " & ".join(texts) + r" \\"

    header = [Cell(column.title) for column in table.columns]
    rows = [line(row) for row in table.rows]
    if table.has_total:
        rows.insert(-1, r"\midrule")
    printed = as_printed(table, written)
    columns = "".join(_column(printed, column, width) for column, width in widths.items())
    head = "\n".join([r"\toprule", line(header), r"\midrule"])
    yield rf"\begin{{longtable}}{{{columns}}}"
    yield from (rf"\caption{{{escaped(caption)}}} \\", head, r"\endfirsthead", head, r"\endhead")
    yield from (r"\bottomrule", r"\endfoot", *rows, r"\end{longtable}")


def _column(table: Table, column: int, width: int) -> str:
    title, numeric = table.columns[column].title, table.columns[column].numeric
    if all(_length(text) <= width for text in (title, *(row[column].text for row in table.rows))):
        return "r" if numeric else "l"
    side = "raggedleft" if numeric else "raggedright"
    return rf">{{\{side}\arraybackslash}}p{{{width * _EM_PER_CHARACTER:.1f}em}}"


def _cell(cell: Cell, width: int, written: Written) -> str:
    if cell.text in written:
        return styled(cell, own(written[cell.text]))
    text = cell.text if len(cell.text) <= _MOST_CHARACTERS else "too long for a page: see runs.csv"
    return styled(cell, breakable(text, width, _length))
