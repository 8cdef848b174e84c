"""LaTeX's and Markdown's tables as grids of plain text."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from flowshop_cli.formats.table.grid import Grid, Origin

_LONGEST_CELL = 10_000
_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_COMMENT = re.compile(r"(?<!\\)%.*")
_ROW_END = re.compile(
    r"\\\\\*?(?:\[[^\]\n]{0,20}\])?|\\tabularnewline|(?=\\(?:begin|end)\{tabular)"
)
_SCAFFOLD = re.compile(
    rf"\\(?:begin|end|caption|label|c(?:mid)?rule|cline|(?:row|cell|text)?color|multirow"
    rf"|(?:top|mid|bottom)rule|hline|addlinespace)\b(?:\[[^\]]*\]|\([lr]*\))*"
    rf"(?:(?<=multirow){_GROUP}(?:{_GROUP}|\*)|(?<=color){_GROUP}|(?<=\]){_GROUP}"
    rf"|(?<!multirow)(?<!color)(?:{_GROUP}|\[[^\]]*\])*)"
)
_SPAN = re.compile(rf"\\multicolumn\{{(\d{{1,2}})\}}{_GROUP}")
_FOOTNOTE = re.compile(
    rf"\^(?:{_GROUP}|\\?[a-z*]+)|\\(?:textsuperscript|tnote|footnote|cite[pt]?){_GROUP}"
)
_SYMBOLS = {r"\,": " ", "~": " ", r"\pm": "±", r"\times": "x", r"\max": "max", r"\ ": " "}
_EMPHASIS = re.compile(r"(\*\*|\*|`|(?<!\w)__?)(?=\S)(.+?)\1(?!\w)|</?(?:b|i|u|strong|em)>")
_LINK = re.compile(r"\[([^\[\]]*)\]\([^()]*\)")
_BAR = re.compile(r"(?<!\\)[|│┃]")
_TABULAR = re.compile(r"\\begin\{(tabular[*x]?|longtable)\}.*?(?:\\end\{\1\}|\Z)", re.DOTALL)
_CAPTION = re.compile(rf"\\caption(?:\[[^\]]*\])?({_GROUP})")


class Captioned(NamedTuple):
    """A table of a document, or a sheet of a workbook."""

    caption: str
    grid: Grid


def is_latex(text: str) -> bool:
    return bool(re.search(r"&[^&\n]*(?:\\\\|\\tabularnewline)", text[: 2**16]))


def is_markdown(text: str) -> bool:
    return bool(re.search(r"^ *[|│┃]|\| *:?-+:? *\||--- *\|", text[: 2**16], re.MULTILINE))


def latex_tables(text: str, source: str) -> list[Captioned]:
    """Returns each `tabular` with the caption before it, or all rows if they are in none."""
    text = _COMMENT.sub("", text)
    origin = Origin(source, "LaTeX")
    tables: list[Captioned] = []
    position = 0
    for match in _TABULAR.finditer(text):
        if re.search(r"\\begin\{tabular", match[0][1:]):
            tables.clear()  # a cell of several lines is a tabular too
            break
        captions = _CAPTION.findall(text, position, match.end())
        rows = _latex_rows(match[0], first_line=text.count("\n", 0, match.start()) + 1)
        caption = _without_commands(captions[-1]) if captions else ""
        tables.append(Captioned(caption, Grid.of(origin, rows)))
        position = text.find(r"\end{table", match.end()) + 1 or match.end()
    return tables or [Captioned("", Grid.of(origin, _latex_rows(text, first_line=1)))]


def markdown_tables(text: str, source: str) -> list[Captioned]:
    """Returns each table with its heading. Only the next heading ends it."""
    tables: list[tuple[str, list[tuple[int, list[str]]]]] = []
    heading = ""
    is_in_table = False
    for number, line in enumerate(text.split("\n"), 1):
        if not re.search(r"\w", line):
            continue
        if not _BAR.search(line):
            heading = line.lstrip("# ") if line.startswith("#") else heading
            is_in_table = is_in_table and not line.startswith("#")
            continue
        if not is_in_table:
            tables.append((heading, []))
            is_in_table = True
        cells = _BAR.split(line.strip().removeprefix("|"))
        tables[-1][1].append((number, list(map(_without_emphasis, cells))))
    return [Captioned(name, Grid.of(Origin(source, "Markdown"), rows)) for name, rows in tables]


def plain(cell: str) -> str:
    """Drops the markup of either."""
    return _without_emphasis(_without_commands(cell))


def _latex_rows(text: str, first_line: int) -> Iterator[tuple[int, list[str]]]:
    line = first_line
    for row in _ROW_END.split(text):
        if "&" in row:
            cells = []
            for cell in re.split(r"(?<!\\)&", row):
                span = _SPAN.search(cell)
                cells += [_without_commands(cell), *[""] * (int(span[1]) - 1 if span else 0)]
            yield line + row.partition("&")[0].count("\n"), cells
        line += row.count("\n")


def _without_commands(cell: str) -> str:
    if len(cell) > _LONGEST_CELL:
        return cell
    cell = _FOOTNOTE.sub("", _SCAFFOLD.sub("", _SPAN.sub("", cell)))
    for command, symbol in _SYMBOLS.items():
        cell = cell.replace(command, symbol)
    cell = re.sub(r"\\([_%&#$])|\\[a-zA-Z]+|[{}$]", r"\1", cell)
    return " ".join(cell.split())


def _without_emphasis(cell: str) -> str:
    if len(cell) > _LONGEST_CELL:
        return cell
    cell = _LINK.sub(r"\1", cell)
    return re.sub(r"\\([_*|])", r"\1", _EMPHASIS.sub(r"\2", cell)).strip()
