"""A text file as numbered lines, for layouts to walk through."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import cached_property
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats.notation import (
    ask_for_mark,
    exact_number,
    file_mark,
    with_ascii_digits,
    written,
)
from flowshop_cli.formats.options import Mark, ReadOptions
from flowshop_cli.formats.questions import Answer, Question
from flowshop_cli.formats.reading import LEFT_OUT
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.numbers import MAX_TOTAL
from flowshop_cli.wording import plural, quote

_NOT_WHOLE = re.compile(r"[^0-9 \t]")
# Of at most 15 digits, so that floats hold them exactly.
_SHORT_DECIMALS = re.compile(r"(?:[0-9]{1,9}+(?:\.[0-9]{1,6}+)?+(?:[ \t]++|$))*+")
_COMMENT = re.compile(r"(?:^|\s)(?:#|//).*|^\s*%.*")


class Line(NamedTuple):
    """A line of a text file, with its number there."""

    number: int
    text: str

    @property
    def words(self) -> list[str]:
        return self.text.split()

    @property
    def is_numeric(self) -> bool:
        """Whether it starts as a row of numbers does. Later words may still be mistyped."""
        return written(self.text.split(maxsplit=1)[0]) is not None

    @property
    def quoted(self) -> str:
        return quote(" ".join(self.text[:200].split()))


class Lines:
    """The lines that hold something, without comments, and a place among them."""

    def __init__(self, text: str, source: str, options: ReadOptions | None = None) -> None:
        self.source = source
        self.options = options or ReadOptions()
        self._as_written = text.split("\n")
        # These two are about the instance at hand.
        self.roles: dict[str, str] = {}
        self.doubts: list[str] = []
        stripped = (with_ascii_digits(_without_comment(line)).strip() for line in self._as_written)
        self.all = [Line(number, line) for number, line in enumerate(stripped, 1) if line]
        self._taken = 0

    def __bool__(self) -> bool:
        return self._taken < len(self.all)

    def peek(self, ahead: int = 0) -> Line | None:
        index = self._taken + ahead
        return self.all[index] if index < len(self.all) else None

    def as_written(self, first: int, last: int) -> str:
        """Returns the lines of these numbers, with their comments."""
        return " ".join(self._as_written[max(first - 1, 0) : last]).strip()

    def take(self, expected: str) -> Line:
        line = self.peek()
        if line is None:
            raise self.error(self.all[-1], f"the file ends here, but expected {expected}")
        self._taken += 1
        return line

    def take_if(self, pattern: str) -> re.Match[str] | None:
        """Takes the next line if all of it matches, in any letter case."""
        line = self.peek()
        match = re.fullmatch(pattern, line.text, re.IGNORECASE) if line else None
        if match:
            self._taken += 1
        return match

    def take_rows(self, count: int, width: int, what: str) -> list[Line]:
        """Takes rows of `width` words. `what` names row {} in an error."""
        rows = []
        for index in range(1, count + 1):
            expected = f"{plural(width, 'number')} for {what.format(index)} of {count}"
            line = self.take(expected)
            if len(line.words) != width:
                numeric = all(map(written, line.words))
                found = len(line.words) if numeric else line.quoted
                raise self.error(line, f"expected {expected}, found {found}")
            rows.append(line)
        return rows

    def numbers(self, rows: list[Line], missing: int | None = None) -> NDArray[Any]:
        """Parses rows of equal width exactly. Only the marker `missing` may be negative."""
        text = " ".join(row.text for row in rows)
        if not _NOT_WHOLE.search(text):
            whole = np.fromstring(text, np.int64, sep=" ")
            if whole.max() <= MAX_TOTAL:
                return whole.reshape(len(rows), -1)
        if self.options.decimal != "comma" and _SHORT_DECIMALS.fullmatch(text):
            return np.fromstring(text, np.float64, sep=" ").reshape(len(rows), -1)
        parsed: dict[str, int | Decimal] = {}
        for row in rows:
            for word in row.words:
                if word not in parsed:
                    parsed[word] = self._number(word, row, missing)
        kind = np.int64 if all(isinstance(value, int) for value in parsed.values()) else object
        return np.array([[parsed[word] for word in row.words] for row in rows], kind)

    def leave_out(self, line: Line) -> None:
        if re.search(r"\w", line.text):  # a rule of dashes holds nothing
            self.roles[line.quoted] = LEFT_OUT

    def place(self, line: Line) -> str:
        return f"{self.source}, line {line.number}"

    def error(self, line: Line, message: str) -> InputError:
        return InputError(f"{self.place(line)}: {message}")

    def question(self, line: Line, message: str, likeliest: Answer) -> Question:
        return Question(f"{self.place(line)}: {message}", likeliest)

    def widths(self, count: int, ahead: int = 0) -> list[int]:
        """Counts the words on that many lines from there on, as long as they are of numbers."""
        following = self.all[self._taken + ahead : self._taken + ahead + count]
        return [len(line.words) for line in takewhile(lambda line: line.is_numeric, following)]

    @contextmanager
    def placing(self, start: Line) -> Iterator[None]:
        """Gives an instance's own checks the place where it starts."""
        try:
            yield
        except InputError as error:
            raise self.error(start, f"in the instance that starts here, {error}") from None

    @cached_property
    def _mark(self) -> Mark | None:
        words = {word for line in self.all for word in line.words}
        return file_mark(list(filter(None, map(written, words))), self.options.decimal, "point")

    def _number(self, word: str, line: Line, missing: int | None) -> int | Decimal:
        number = written(word)
        if number is None or number.clock:
            hint = ". Write durations as minutes, or use a CSV table." if number else ""
            raise self.error(line, f"expected a number, found {quote(word)}{hint}")
        if number.doubtful and self._mark is None:
            raise ask_for_mark(self.place(line), word)
        try:
            return exact_number(number.under(self._mark if number.doubtful else None), missing)
        except ValueError as error:
            raise self.error(line, str(error)) from None


def _without_comment(line: str) -> str:
    return _COMMENT.sub("", line) if "#" in line or "/" in line or "%" in line else line
