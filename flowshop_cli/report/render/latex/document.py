"""Tables as a LaTeX document that needs only LaTeX's base packages and booktabs."""

from functools import partial
from types import MappingProxyType

from flowshop_cli.report.render.fitting import fit
from flowshop_cli.report.render.latex.labels import LatexLabels, as_printed, in_group
from flowshop_cli.report.render.latex.tabular import COLUMN_GAP, Tabular, part_title, tabulars
from flowshop_cli.report.render.latex.text import breakable, escaped, is_spelled_out
from flowshop_cli.report.table import Cell, Table

_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage[a4paper,margin=2cm]{geometry}
\usepackage{array,booktabs,longtable}
\setlength{\tabcolsep}{4pt}
\setlength{\LTcapwidth}{\linewidth}
\setlength{\parindent}{0pt}
\begin{document}"""
# Widths are in digits of the small font.
_LINE_WIDTH = 96
_SPELLED_OUT_WIDTH = 10  # of a character that is shown by its code
_EM_PER_DIGIT = 0.55
_MOST_CHARACTERS = 2000  # in a cell, because a row must fit a page


def to_latex(
    title: str, facts: list[str], tables: list[Table], labels: LatexLabels = MappingProxyType({})
) -> str:
    parts = [_PREAMBLE, rf"\section*{{{escaped(title)}}}", *map(escaped, facts)]
    parts += [_table(table, labels) for table in tables]
    return "\n\n".join([*parts, r"\end{document}"]) + "\n"


def _table(table: Table, labels: LatexLabels) -> str:
    printed = as_printed(table, labels)
    fitted = fit(printed, _LINE_WIDTH, COLUMN_GAP, _width)
    parts = tabulars(table, fitted, partial(_cell, labels))
    lines = [r"\begingroup\small"]
    for number, part in enumerate(parts, 1):
        lines += _longtable(part, part_title(table.title, number, len(parts)), printed)
    notes = " ".join(map(escaped, table.notes))
    lines.append(rf"\nopagebreak\vspace{{-\medskipamount}}{{\raggedright {notes}\par}}")
    lines.append(r"\endgroup")
    return "\n".join(lines)


def _longtable(part: Tabular, caption: str, printed: Table) -> list[str]:
    columns = "".join(_column_type(printed, column, width) for column, width in part.widths.items())
    head = [r"\toprule", *part.header, r"\midrule"]
    body = [line for row in part.rows for line in row]
    if printed.has_total:
        body.insert(-1, r"\midrule")
    return [
        rf"\begin{{longtable}}{{{columns}}}",
        rf"\caption{{{escaped(caption)}}} \\",
        *head,
        r"\endfirsthead",
        *head,
        r"\endhead",
        r"\bottomrule",
        r"\endfoot",
        *body,
        r"\end{longtable}",
    ]


def _column_type(printed: Table, column: int, width: int) -> str:
    """Returns `l` or `r`, or a paragraph of that width if some of its text must wrap."""
    numeric = printed.columns[column].numeric
    if all(_width(row[column].text) <= width for row in (printed.header, *printed.rows)):
        return "r" if numeric else "l"
    side = "raggedleft" if numeric else "raggedright"
    return rf">{{\{side}\arraybackslash}}p{{{width * _EM_PER_DIGIT:.1f}em}}"


def _cell(labels: LatexLabels, cell: Cell, width: int) -> list[str]:
    """Returns one line, which TeX wraps."""
    if cell.text in labels:
        return [in_group(labels[cell.text])]
    text = cell.text if len(cell.text) <= _MOST_CHARACTERS else "too long for a page: see runs.csv"
    return [breakable(text, width, _width)]


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(_SPELLED_OUT_WIDTH if is_spelled_out(char) else 1 for char in text)
