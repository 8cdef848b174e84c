"""A text file as numbered lines, for layouts to walk through."""

import re
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.model.errors import InputError
from flowshop_cli.model.numbers import MAX_DECIMALS, MAX_TOTAL

_NUMBER = re.compile(r"[+-]?([0-9]{1,40}(\.[0-9]{0,40})?|\.[0-9]{1,40})([eE][+-]?[0-9]{1,2})?")
_NOT_PLAIN = re.compile(r"[^0-9 \t]")
_COMMENT = re.compile(r"(?:^|\s)(?:#|//).*|^\s*%.*")


class Line(NamedTuple):
    number: int
    text: str

    @property
    def words(self) -> list[str]:
        return self.text.split()

    @property
    def is_numeric(self) -> bool:
        """Whether it starts as a row of numbers does. Later words may still be mistyped."""
        return is_number(self.text.split(maxsplit=1)[0])

    @property
    def quoted(self) -> str:
        return quote(" ".join(self.text[:200].split()))


class Lines:
    """The lines that hold something, without comments, and a place among them."""

    def __init__(self, text: str, source: str) -> None:
        self.source = source
        stripped = (_without_comment(line).strip() for line in text.split("\n"))
        self.all = [Line(number, line) for number, line in enumerate(stripped, 1) if line]
        self._taken = 0

    def __bool__(self) -> bool:
        return self._taken < len(self.all)

    def peek(self, ahead: int = 0) -> Line | None:
        index = self._taken + ahead
        return self.all[index] if index < len(self.all) else None

    def take(self, expected: str) -> Line:
        line = self.peek()
        if line is None:
            raise self.error(self.all[-1], f"the file ends here, but expected {expected}")
        self._taken += 1
        return line

    def take_if(self, pattern: str) -> re.Match[str] | None:
        """Take the next line if all of it matches, in any letter case."""
        line = self.peek()
        match = re.fullmatch(pattern, line.text, re.IGNORECASE) if line else None
        self._taken += bool(match)
        return match

    def take_rows(self, count: int, width: int, what: str) -> list[Line]:
        """Take rows of `width` words. `what` names row {} in an error."""
        rows = []
        for index in range(1, count + 1):
            expected = f"{plural(width, 'number')} for {what.format(index)} of {count}"
            line = self.take(expected)
            if len(line.words) != width:
                numeric = all(map(is_number, line.words))
                found = len(line.words) if numeric else line.quoted
                raise self.error(line, f"expected {expected}, found {found}")
            rows.append(line)
        return rows

    def numbers(self, rows: list[Line], missing: int | None = None) -> NDArray[Any]:
        """Rows of equal width as exact numbers. Only the marker `missing` may be negative."""
        text = " ".join(row.text for row in rows)
        if not _NOT_PLAIN.search(text):
            plain = np.fromstring(text, np.int64, sep=" ")
            if plain.max() <= MAX_TOTAL:
                return plain.reshape(len(rows), -1)
        parsed: dict[str, int | Decimal] = {}
        for row in rows:
            for word in row.words:
                if word not in parsed:
                    parsed[word] = self._number(word, row, missing)
        whole = all(isinstance(value, int) for value in parsed.values())
        values = [[parsed[word] for word in row.words] for row in rows]
        return np.array(values, np.int64 if whole else object)

    def error(self, line: Line, message: str) -> InputError:
        return InputError(f"{self.source}, line {line.number}: {message}")

    def _number(self, word: str, line: Line, missing: int | None) -> int | Decimal:
        if not is_number(word):
            raise self.error(line, f"expected a number, found {quote(word)}")
        value = Decimal(word)
        if value < 0 and value != missing:
            raise self.error(line, f"expected a number of at least 0, found {word}")
        if value > MAX_TOTAL:
            raise self.error(line, f"{word} is above the limit of {MAX_TOTAL:.0e}")
        if 10**MAX_DECIMALS % value.as_integer_ratio()[1]:
            raise self.error(line, f"{word} has more than {MAX_DECIMALS} decimals, so round it")
        return int(value) if value == int(value) else value


def is_number(word: str) -> bool:
    return bool(_NUMBER.fullmatch(word))


def quote(text: str, most: int = 40) -> str:
    return f"'{text}'" if len(text) <= most else f"'{text[:most]}...'"


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}" + "s" * (count != 1)


def _without_comment(line: str) -> str:
    return _COMMENT.sub("", line) if "#" in line or "/" in line or "%" in line else line
