"""A table, apart from how it is drawn."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import compress
from typing import NamedTuple

Facts = list[tuple[str, str]]  # a label and its text


class Cell(NamedTuple):
    """The text in one place of a table, and the number behind it if it shows one."""

    text: str
    bold: bool = False
    number: float | None = None  # unrounded, for spreadsheets


NO_NUMBER = Cell("-")


class Column(NamedTuple):
    """A column's title, and how it is set. Numeric ones align right and never wrap."""

    title: str
    numeric: bool = True
    attached: bool = False  # whether it stays by the column before it when a table is split


@dataclass(frozen=True)
class Table:
    """A table that is built once, and can be rendered in every format."""

    title: str
    columns: list[Column]
    rows: Iterable[Sequence[Cell]]  # a list or `LazyRows`: they are read more than once
    notes: list[str] = field(default_factory=list)
    key_columns: int = 1  # how many of the first columns each part of a split table repeats
    has_total: bool = False  # whether the last row sums up the others
    name: str = ""  # to ask for it by, and for its sheet in a workbook
    problem: str = ""  # which problem it is about, if a report has several

    @property
    def header(self) -> list[Cell]:
        return [Cell(column.title) for column in self.columns]

    @property
    def full_name(self) -> str:
        return f"{self.name} {self.problem}".strip()


class LazyRows:
    """Rows that are made as they are read, for tables with millions of cells."""

    def __init__(self, make: Callable[[], Iterator[Sequence[Cell]]]) -> None:
        self._make = make

    def __iter__(self) -> Iterator[Sequence[Cell]]:
        return self._make()


def cells(*values: object) -> list[Cell]:
    """Returns a cell for each value. Text stays text, even if it spells a number."""
    return [
        number(value) if value is None or isinstance(value, int | float) else Cell(str(value))
        for value in values
    ]


def number(value: float | None, decimals: int | None = None) -> Cell:
    if value is None:
        return NO_NUMBER
    return Cell(exact(value) if decimals is None else f"{value:.{decimals}f}", False, value)


def best_in_bold(
    values: Sequence[float | None], texts: Sequence[str], may_win: Sequence[bool] | None = None
) -> list[Cell]:
    """Returns cells with the least in bold, as decided by the values and not their rounded texts.

    Only those that `may_win` compete, and by default all do.
    """
    may_win = may_win or [True] * len(values)
    least = min((value for value in compress(values, may_win) if value is not None), default=None)
    return [
        NO_NUMBER if value is None else Cell(text, eligible and value == least, value)
        for value, text, eligible in zip(values, texts, may_win, strict=True)
    ]


def exact(value: float | None) -> str:
    """Returns a number with every digit, and never with an exponent."""
    if isinstance(value, int):
        return str(value)
    return "-" if value is None else f"{Decimal(repr(value)):f}".removesuffix(".0")


def rounded(value: float | None, decimals: int = 2) -> str:
    return "-" if value is None else f"{value:.{decimals}f}"


def printable(text: str) -> str:
    """Spells out the control characters in a user's text, so that it cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(
        ascii(char)[1:-1] if unicodedata.category(char) in ("Cc", "Cs", "Zl", "Zp") else char
        for char in text
    )
