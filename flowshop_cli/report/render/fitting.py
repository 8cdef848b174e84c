"""Fitting a table to a width: text wraps, and columns that still do not fit go to a next part."""

import re
from collections.abc import Callable, Iterable
from itertools import takewhile
from typing import NamedTuple

from flowshop_cli.report.table import Table, printable

Measure = Callable[[str], int]

_NARROWEST_TEXT = 10
_WIDEST_TITLE = 16
_WORD = re.compile(r" *[^ ]+")


class Fit(NamedTuple):
    widths: list[int]
    parts: list[list[int]]  # the columns of each, starting with the keys


def fit(table: Table, room: int, gap: int, measure: Measure = len) -> Fit:
    """No number is ever wrapped or cut. A column is narrower than a word only as a last resort."""
    titles = [measure(printable(column.title)) for column in table.columns]
    contents = [0] * len(titles)
    for row in table.rows:
        contents = [
            max(width, measure(printable(cell.text)))
            for width, cell in zip(contents, row, strict=True)
        ]
    if span(full := list(map(max, contents, titles)), gap) <= room:
        return Fit(full, [list(range(len(full)))])
    least = [
        max(content * column.numeric, min(width, _NARROWEST_TEXT))
        for column, content, width in zip(table.columns, contents, full, strict=True)
    ]
    whole_words = list(map(max, least, _widest_words(table, room, measure)))
    widths = [
        max(min(content, room), min(title, _WIDEST_TITLE), words)
        for content, title, words in zip(contents, titles, whole_words, strict=True)
    ]
    keys = list(range(table.key_columns))
    if span(whole_words[: len(keys)], gap) > room:
        # A table that asks to stay in one piece but cannot: its leading names are the keys.
        keys = list(takewhile(lambda at: not table.columns[at].numeric, keys)) or keys[:1]
    groups = _groups(table, len(keys))
    for floors in whole_words, least:
        for columns in [keys + group for group in groups or [[]]]:
            _narrow(widths, floors, columns, room - gap * (len(columns) - 1))
    parts = [keys]
    for group in groups:
        if span([widths[one] for one in parts[-1] + group], gap) > room and parts[-1] != keys:
            parts.append(keys)
        parts[-1] = parts[-1] + group
    return Fit(widths, parts)


def span(widths: list[int], gap: int) -> int:
    return sum(widths) + gap * (len(widths) - 1)


def wrapped(text: str, width: int, measure: Measure = len) -> list[str]:
    """Broken at spaces only, so a word that is too wide has a line to itself."""
    return [text] if measure(text) <= width else filled(_WORD.findall(text), width, measure)


def filled(pieces: Iterable[str], width: int, measure: Measure) -> list[str]:
    """Lines of as many pieces as fit. A piece brings the spaces before it."""
    lines = [""]
    for piece in pieces:
        if lines[-1] and measure(lines[-1] + piece) > width:
            lines.append(piece.lstrip(" "))
        else:
            lines[-1] += piece
    return lines


def _widest_words(table: Table, room: int, measure: Measure) -> list[int]:
    """A word that no line can hold, such as a long sequence, takes no room from the others."""
    texts = [{column.title} for column in table.columns]
    worded = [at for at, column in enumerate(table.columns) if not column.numeric]
    for row in table.rows:
        for at in worded:
            texts[at].add(row[at].text)
    sizes = (
        (measure(word) for text in one for word in printable(text).split(" ")) for one in texts
    )
    return [max((size for size in one if size <= room), default=0) for one in sizes]


def _groups(table: Table, keys: int) -> list[list[int]]:
    groups: list[list[int]] = []
    for index in range(keys, len(table.columns)):
        if not (groups and table.columns[index].attached):
            groups.append([])
        groups[-1].append(index)
    return groups


def _narrow(widths: list[int], floors: list[int], columns: list[int], room: int) -> None:
    """Take from the widest columns until these columns fit together."""
    while sum(widths[column] for column in columns) > room:
        if not (spare := [column for column in columns if widths[column] > floors[column]]):
            return
        widths[max(spare, key=widths.__getitem__)] -= 1
