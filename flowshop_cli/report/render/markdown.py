"""Tables as GitHub-flavoured Markdown."""

import re
from collections.abc import Iterable

from flowshop_cli.report.table import Cell, Table, printable

# An underscore between letters or digits starts no emphasis, so names like vrf10_5_1 stay plain.
_MARKUP = re.compile(r"[\\`*\[\]<>|$&~#]|(?<![^\W_])_|_(?![^\W_])")


def to_markdown(title: str, facts: list[str], tables: Iterable[Table]) -> str:
    return "\n\n".join([f"# {_escaped(title)}", *map(_escaped, facts), *map(_table, tables)]) + "\n"


def _table(table: Table) -> str:
    rows = [
        [_escaped(column.title) for column in table.columns],
        ["---:" if column.numeric else ":---" for column in table.columns],
        *([_cell(cell) for cell in row] for row in table.rows),
    ]
    body = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    return "\n\n".join([f"## {_escaped(table.title)}", body, *map(_escaped, table.notes)])


def _cell(cell: Cell) -> str:
    return f"**{_escaped(cell.text)}**" if cell.bold else _escaped(cell.text)


def _escaped(text: str) -> str:
    # Not every renderer lets a backslash stop a tag.
    return _MARKUP.sub(lambda match: "\\" + match[0], printable(text)).replace("\\<", "&lt;")
