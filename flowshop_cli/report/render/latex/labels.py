"""The LaTeX that a user gives for a method's name, which is set without escaping."""

import re
from collections.abc import Mapping
from dataclasses import replace

from flowshop_cli.report.render.latex.text import escaped
from flowshop_cli.report.table import Table

LatexLabels = Mapping[str, str]  # by the exact text of a cell or of a column's title

_COMMAND = re.compile(r"\\(?:[A-Za-z]+|.)")
_MARKUP = re.compile(r"[$^_{}]")


def in_group(latex: str) -> str:
    """Braces it, so that a switch of font stays in its cell and no `[` follows a row's end."""
    return f"{{{latex}}}"


def name_and_settings(text: str, latex: str) -> tuple[str, str]:
    """Splits a label into the user's LaTeX and the plain " (settings)", which may be wrapped."""
    for start in range(len(text)):
        settings = text[start:]
        if settings.startswith(" (") and latex.endswith(escaped(settings)):
            return latex.removesuffix(escaped(settings)), settings
    return latex, ""


def as_printed(table: Table, labels: LatexLabels) -> Table:
    """Returns a table to measure, in which each label is a word about as wide as its print."""
    if not labels:
        return table
    words = {}
    for text, latex in labels.items():
        name, settings = name_and_settings(text, latex)
        words[text] = _MARKUP.sub("", _COMMAND.sub("M", name)).replace(" ", "-") + settings
    columns = [
        column._replace(title=words.get(column.title, column.title)) for column in table.columns
    ]
    rows = [
        [cell._replace(text=words.get(cell.text, cell.text)) for cell in row] for row in table.rows
    ]
    return replace(table, columns=columns, rows=rows)
