"""LaTeX's and Markdown's tables as grids of plain text."""

import re
from collections.abc import Iterator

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
_BAR = re.compile(r"(?<!\\)[|│┃]")


def is_latex(text: str) -> bool:
    return bool(re.search(r"&[^&\n]*(?:\\\\|\\tabularnewline)", text[: 2**16]))


def is_markdown(text: str) -> bool:
    return bool(re.search(r"^ *[|│┃]|\| *:?-+:? *\||--- *\|", text[: 2**16], re.MULTILINE))


def latex_grid(text: str, source: str) -> Grid:
    return Grid.of(Origin(source, "LaTeX"), _latex_rows(_COMMENT.sub("", text)))


def markdown_grid(text: str, source: str) -> Grid:
    rows = (
        (number, [_without_emphasis(cell) for cell in _BAR.split(line.strip().removeprefix("|"))])
        for number, line in enumerate(text.split("\n"), 1)
        if _BAR.search(line) and re.search(r"\w", line)
    )
    return Grid.of(Origin(source, "Markdown"), rows)


def plain(cell: str) -> str:
    """Without the markup of either."""
    return _without_emphasis(_without_commands(cell))


def _latex_rows(text: str) -> Iterator[tuple[int, list[str]]]:
    line = 1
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
    return re.sub(r"\\([_*|])", r"\1", _EMPHASIS.sub(r"\2", cell)).strip()
