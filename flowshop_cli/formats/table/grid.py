"""A rectangle of cells that remembers where each came from."""

import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta
from decimal import Decimal
from functools import cached_property
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from flowshop_cli.formats.limits import check_table
from flowshop_cli.formats.notation import Written, is_count, is_number, with_ascii_digits, written
from flowshop_cli.formats.options import Mark, Role
from flowshop_cli.formats.questions import Answer, Question
from flowshop_cli.formats.table.treatment import advice, treated
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.numbers import MAX_DECIMALS
from flowshop_cli.wording import quote

Mask = NDArray[np.bool_]

_NOISE = 1e-6
_PLACEHOLDER = re.compile(r"[-\u2013\u2014?]*|n/?a|n\.a\.|nan|none|null", re.IGNORECASE)


class Typed(NamedTuple):
    """A number that its source stores as one, so that its point is beyond doubt."""

    text: str


class Midnight(NamedTuple):
    """A date that its source stores as 00:00, which may stand for that moment or the whole day."""

    day: str


Value = str | Typed | Midnight


def typed(number: float) -> Value:
    """Keeps the 15 digits that a spreadsheet shows, which stores 2.3 as 2.2999999999999998."""
    text = f"{number:.0f}" if number.is_integer() and number < 2**53 else f"{number:.15g}"
    # The difference of two clock times or dates has lost many of those digits.
    short = round(number, 3) if is_number(text) else 0
    if short and len(text.partition(".")[2]) > MAX_DECIMALS and abs(number - short) < _NOISE:
        text = f"{short:.15g}"
    return Typed(text) if is_number(text) else text


def value_of(value: object) -> Value:
    """Converts a cell that a library has read."""
    if isinstance(value, float | np.floating):
        return typed(float(value))
    if isinstance(value, Decimal) and value.is_finite():
        return Typed(f"{value:f}")
    if isinstance(value, timedelta):
        return clock_text(value.total_seconds())
    if isinstance(value, time):
        seconds = 3600 * value.hour + 60 * value.minute + value.second + value.microsecond / 1e6
        return clock_text(seconds)
    if isinstance(value, datetime) and str(value).endswith(" 00:00:00"):
        return Midnight(str(value.date()))
    return str(value)


def clock_text(seconds: float) -> str:
    minutes, thousandths = divmod(round(abs(seconds) * 1000), 60_000)
    sign = "-" if seconds < 0 else ""
    text = f"{sign}{minutes // 60}:{minutes % 60:02}"
    return f"{text}:{thousandths / 1000:06.3f}".removesuffix(".000") if thousandths else text


class Origin(NamedTuple):
    """The file or sheet that a grid came from, and what that implies for its cells."""

    source: str
    layout: str
    mark: Mark | None = None  # the decimal mark that is customary there
    lettered: bool = False  # cells are called like C4
    spaced: bool = False  # its cells are words
    hides_errors: bool = False  # a cell such as #DIV/0! reads as blank
    comments: tuple[str, ...] = ()  # the lines that were skipped as such


class Contents:
    """The distinct cells of a table. Each is parsed once, however often it occurs."""

    def __init__(
        self, texts: list[str], numbers: list[Written | None], midnights: set[int]
    ) -> None:
        self.texts = texts
        self.numbers = numbers
        self.midnights = midnights
        self.numeric: Mask = np.array([number is not None for number in numbers])
        self.filled: Mask = np.array(list(map(bool, texts)))
        self.blank: Mask = ~self.numeric
        self.blank[self.blank] = [
            bool(_PLACEHOLDER.fullmatch(texts[code])) for code in np.flatnonzero(self.blank)
        ]

    @classmethod
    def of(cls, values: Iterable[Value]) -> "Contents":
        texts: list[str] = []
        numbers: list[Written | None] = []
        midnights = set()
        for code, value in enumerate(values):
            if isinstance(value, Midnight):
                midnights.add(code)
                value = value.day
            if isinstance(value, Typed):
                texts.append(value.text)
                numbers.append(Written(value.text))
            else:
                numbers.append(written(text := value.strip()))
                texts.append(with_ascii_digits(text) if numbers[-1] else text)
        return cls(texts, numbers, midnights)


@dataclass(frozen=True, eq=False)
class Grid:
    """The cells of a table or of a part of it, with their places in the file."""

    origin: Origin
    contents: Contents
    codes: NDArray[np.int32]  # into the contents, of which the first is the empty cell
    row_numbers: NDArray[np.int64]
    column_numbers: NDArray[np.int64]
    turned: bool = False

    @classmethod
    def of(cls, origin: Origin, rows: Iterable[tuple[int, Sequence[Value]]]) -> "Grid":
        """Builds a grid from rows with their numbers, without those that hold nothing."""
        codes: dict[Value, int] = defaultdict(count(1).__next__, {"": 0})
        numbers: list[int] = []
        coded: list[array[int]] = []
        width = 0
        for number, row in rows:
            if any(row):
                width = max(width, len(row))
                check_table(len(coded) + 1, width, origin.source)
                numbers.append(number)
                coded.append(array("i", map(codes.__getitem__, row)))
        cells = np.zeros((len(coded), width), np.int32)
        for index, row_codes in enumerate(coded):
            cells[index, : len(row_codes)] = row_codes
        grid = cls(origin, Contents.of(codes), cells, np.array(numbers, int), np.arange(width) + 1)
        return grid.part(grid.filled.any(axis=1))

    @property
    def height(self) -> int:
        return int(self.codes.shape[0])

    @property
    def width(self) -> int:
        return int(self.codes.shape[1])

    @cached_property
    def numeric(self) -> Mask:
        return self.contents.numeric[self.codes]

    @cached_property
    def filled(self) -> Mask:
        return self.contents.filled[self.codes]

    @cached_property
    def blank(self) -> Mask:
        """The cells that are empty, or hold a placeholder such as a dash."""
        return self.contents.blank[self.codes]

    @cached_property
    def worded(self) -> Mask:
        return ~self.numeric & ~self.blank

    def text(self, row: int, column: int) -> str:
        return self.contents.texts[int(self.codes[row, column])]

    def row(self, row: int) -> list[str]:
        return [self.contents.texts[code] for code in self.codes[row].tolist()]

    def column(self, column: int) -> list[str]:
        return [self.contents.texts[code] for code in self.codes[:, column].tolist()]

    def shown_row(self, row: int) -> str:
        return quote(" ".join(filter(None, self.row(row))), 20)

    def with_row(self, row: int, texts: list[str]) -> "Grid":
        """Returns a copy in which that row holds these texts."""
        old = self.contents
        numbers = [*old.numbers, *map(written, texts)]
        codes = self.codes.copy()
        codes[row] = np.arange(len(old.texts), len(numbers))
        contents = Contents([*old.texts, *texts], numbers, old.midnights)
        return replace(self, contents=contents, codes=codes)

    def part(
        self, rows: ArrayLike | slice = slice(None), columns: ArrayLike | slice = slice(None)
    ) -> "Grid":
        return replace(
            self,
            codes=self.codes[rows][:, columns],  # type: ignore[index]
            row_numbers=self.row_numbers[rows],  # type: ignore[index]
            column_numbers=self.column_numbers[columns],  # type: ignore[index]
        )

    def turn(self) -> "Grid":
        return Grid(
            self.origin,
            self.contents,
            self.codes.T,
            self.column_numbers,
            self.row_numbers,
            not self.turned,
        )

    def row_key(self, row: int) -> str:
        """Returns what `--treat` calls it. In a turned grid, a row is a column of the file."""
        return f"{'column' if self.turned else 'row'}{self.row_numbers[row]}"

    def column_key(self, column: int) -> str:
        return f"{'row' if self.turned else 'column'}{self.column_numbers[column]}"

    def within(self, area: tuple[slice, slice] | None) -> "Grid":
        if area is None:
            return self
        rows, columns = area
        grid = self.part(
            (rows.start <= self.row_numbers) & (self.row_numbers < rows.stop),
            (columns.start <= self.column_numbers) & (self.column_numbers < columns.stop),
        )
        return grid.part(grid.filled.any(axis=1))

    def error(self, message: str, row: int | None = None, column: int | None = None) -> InputError:
        return InputError(f"{self.place(row, column)}: {message}")

    def question(
        self,
        message: str,
        likeliest: Answer,
        row: int | None = None,
        column: int | None = None,
        rivals: Sequence[Answer] = (),
    ) -> Question:
        return Question(f"{self.place(row, column)}: {message}", likeliest, rivals)

    def ask_role(
        self,
        doubt: str,
        key: str,
        roles: Sequence[Role],
        row: int | None = None,
        column: int | None = None,
        is_split: bool = True,
    ) -> Question:
        """The likeliest role comes first. The others rival it if the evidence `is_split`."""
        message = f"{doubt}. Say which with {advice(key, *roles)}."
        first, *others = (treated(key, role) for role in roles)
        return self.question(message, first, row, column, others if is_split else ())

    def place(self, row: int | None = None, column: int | None = None) -> str:
        # The number 0 stands for no place, as where cells were rearranged.
        down = 0 if row is None else int(self.row_numbers[row])
        across = 0 if column is None else int(self.column_numbers[column])
        if self.turned:
            down, across = across, down
        if self.origin.lettered and down and across:
            return f"{self.origin.source}, cell {_letters(across)}{down}"
        parts = [self.origin.source]
        if down:
            has_rows = self.origin.lettered or self.origin.layout == "DataFrame"
            parts.append(f"row {down}" if has_rows else f"line {down}")
        if across:
            parts.append(f"column {across}")
        return ", ".join(parts)


def usual(counts: NDArray[np.intp]) -> int:
    """Returns the commonest count above zero, and of several the largest."""
    frequencies = Counter(filter(None, counts.tolist()))
    return int(max(frequencies, key=lambda count: (frequencies[count], count), default=0))


def counts_up(texts: Sequence[str], starts: Iterable[int] | None = None) -> bool:
    """Returns whether these are consecutive whole numbers, from one of `starts` if given."""
    first = texts[0] if texts else ""
    if not is_count(first) or (starts is not None and int(first) not in starts):
        return False
    return all(is_count(text) and int(text) == at for at, text in enumerate(texts, int(first)))


def _letters(column: int) -> str:
    rest, last = divmod(column - 1, 26)
    return (_letters(rest) if rest else "") + chr(ord("A") + last)
