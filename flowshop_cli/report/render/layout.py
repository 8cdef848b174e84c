"""Fitting a table to a width: text wraps, and columns that still do not fit go to a next part."""

from collections.abc import Callable
from typing import NamedTuple

from flowshop_cli.report.table import Table, printable

_NARROWEST_TEXT = 10
_WIDEST_TITLE = 16


class Fit(NamedTuple):
    widths: list[int]
    parts: list[list[int]]  # the columns of each, starting with the keys


def fit(table: Table, room: int, gap: int, measure: Callable[[str], int] = len) -> Fit:
    """No number is ever wrapped or cut."""
    titles = [measure(printable(column.title)) for column in table.columns]
    widths = [0] * len(titles)
    for row in table.rows:
        widths = [
            max(width, measure(printable(cell.text)))
            for width, cell in zip(widths, row, strict=True)
        ]
    if _span(full := list(map(max, widths, titles)), gap) <= room:
        return Fit(full, [list(range(len(full)))])
    widths = [
        max(width, min(title, _WIDEST_TITLE)) for width, title in zip(widths, titles, strict=True)
    ]
    keys = list(range(table.key_columns))
    groups = _groups(table)
    for columns in [keys + group for group in groups or [[]]]:
        _narrow(table, widths, columns, room - gap * (len(columns) - 1))
    parts = [keys]
    for group in groups:
        if _span([widths[one] for one in parts[-1] + group], gap) > room and parts[-1] != keys:
            parts.append(keys)
        parts[-1] = parts[-1] + group
    return Fit(widths, parts)


def _span(widths: list[int], gap: int) -> int:
    return sum(widths) + gap * (len(widths) - 1)


def _groups(table: Table) -> list[list[int]]:
    groups: list[list[int]] = []
    for index in range(table.key_columns, len(table.columns)):
        if not (groups and table.columns[index].attached):
            groups.append([])
        groups[-1].append(index)
    return groups


def _narrow(table: Table, widths: list[int], columns: list[int], room: int) -> None:
    """Take from the widest columns of text until these columns fit together."""
    texts = [column for column in columns if not table.columns[column].numeric]
    for column in texts:
        widths[column] = min(widths[column], max(room, _NARROWEST_TEXT))
    while texts and sum(widths[column] for column in columns) > room:
        widest = max(texts, key=widths.__getitem__)
        if widths[widest] <= _NARROWEST_TEXT:
            return
        widths[widest] -= 1
