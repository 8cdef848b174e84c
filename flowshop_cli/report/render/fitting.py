"""Fitting a table to a width: text wraps, and columns that still do not fit go to a next part."""

import re
from collections.abc import Callable, Iterable
from itertools import takewhile
from typing import NamedTuple

from flowshop_cli.report.table import Table, printable

TextWidth = Callable[[str], int]

_NARROWEST_TEXT = 10
_WIDEST_TITLE = 16
_WORD = re.compile(r" *[^ ]+")


class Fit(NamedTuple):
    """The width of each column of a table, and the parts into which the table is split."""

    widths: list[int]
    parts: list[list[int]]  # the columns of each, starting with the key columns

    @property
    def widths_by_part(self) -> list[dict[int, int]]:
        return [{column: self.widths[column] for column in part} for part in self.parts]


def fit(table: Table, room: int, gap: int, text_width: TextWidth = len) -> Fit:
    """Fits a table into `room`, with `gap` between its columns.

    No number is ever wrapped or cut. A column is narrower than a word only as a last resort.
    """
    titles = [text_width(printable(column.title)) for column in table.columns]
    contents = _widest_cells(table, text_width)
    unwrapped = list(map(max, contents, titles))
    if span(unwrapped, gap) <= room:
        return Fit(unwrapped, [list(range(len(unwrapped)))])

    least = [
        max(content if column.numeric else 0, min(width, _NARROWEST_TEXT))
        for column, content, width in zip(table.columns, contents, unwrapped, strict=True)
    ]
    whole_words = list(map(max, least, _widest_words(table, room, text_width)))
    widths = [
        max(min(content, room), min(title, _WIDEST_TITLE), words)
        for content, title, words in zip(contents, titles, whole_words, strict=True)
    ]
    keys = _key_columns(table, whole_words, room, gap)
    groups = _attached_groups(table, len(keys))
    # Each group must fit beside the keys: with whole words if it can, and else with less.
    for floors in whole_words, least:
        for group in groups or [[]]:
            _narrow(widths, floors, keys + group, room, gap)
    return Fit(widths, _parts(keys, groups, widths, room, gap))


def span(widths: list[int], gap: int) -> int:
    """Returns the width of columns side by side."""
    return sum(widths) + gap * (len(widths) - 1)


def wrapped(text: str, width: int, text_width: TextWidth = len) -> list[str]:
    """Breaks text at spaces only, so a word that is too wide has a line to itself."""
    return [text] if text_width(text) <= width else filled(_WORD.findall(text), width, text_width)


def filled(pieces: Iterable[str], width: int, text_width: TextWidth) -> list[str]:
    """Returns lines of as many pieces as fit. A piece includes the spaces before it."""
    lines = [""]
    for piece in pieces:
        if lines[-1] and text_width(lines[-1] + piece) > width:
            lines.append(piece.lstrip(" "))
        else:
            lines[-1] += piece
    return lines


def _widest_cells(table: Table, text_width: TextWidth) -> list[int]:
    widest = [0] * len(table.columns)
    for row in table.rows:
        widest = [
            max(width, text_width(printable(cell.text)))
            for width, cell in zip(widest, row, strict=True)
        ]
    return widest


def _widest_words(table: Table, room: int, text_width: TextWidth) -> list[int]:
    """Returns the width of each column's longest word, in its title or in a cell of text.

    A word that no line can hold, such as a long sequence, takes no room from the other columns.
    """
    texts = [{column.title} for column in table.columns]
    text_columns = [index for index, column in enumerate(table.columns) if not column.numeric]
    for row in table.rows:
        for index in text_columns:
            texts[index].add(row[index].text)
    widest = []
    for of_column in texts:
        sizes = (text_width(word) for text in of_column for word in printable(text).split(" "))
        widest.append(max((size for size in sizes if size <= room), default=0))
    return widest


def _key_columns(table: Table, widths: list[int], room: int, gap: int) -> list[int]:
    """Returns the columns that every part repeats."""
    keys = list(range(table.key_columns))
    if span(widths[: len(keys)], gap) <= room:
        return keys
    # The table asks to stay in one piece but cannot, so only its leading names are repeated.
    return list(takewhile(lambda index: not table.columns[index].numeric, keys)) or keys[:1]


def _attached_groups(table: Table, first: int) -> list[list[int]]:
    """Returns the columns from `first` on, in groups that must stay in one part."""
    groups: list[list[int]] = []
    for index in range(first, len(table.columns)):
        if not (groups and table.columns[index].attached):
            groups.append([])
        groups[-1].append(index)
    return groups


def _narrow(widths: list[int], floors: list[int], columns: list[int], room: int, gap: int) -> None:
    """Takes from the widest of these columns until they fit together, or all are at their floor."""
    while span([widths[column] for column in columns], gap) > room:
        spare = [column for column in columns if widths[column] > floors[column]]
        if not spare:
            return
        widths[max(spare, key=lambda column: widths[column])] -= 1


def _parts(
    keys: list[int], groups: list[list[int]], widths: list[int], room: int, gap: int
) -> list[list[int]]:
    parts = [keys]
    for group in groups:
        is_too_wide = span([widths[column] for column in parts[-1] + group], gap) > room
        if is_too_wide and parts[-1] != keys:
            parts.append(keys + group)
        else:
            parts[-1] = parts[-1] + group
    return parts
