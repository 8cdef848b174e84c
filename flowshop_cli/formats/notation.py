"""Numbers as people write them."""

import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

from flowshop_cli.formats.options import Mark
from flowshop_cli.formats.questions import Question
from flowshop_cli.model.numbers import MAX_DECIMALS, MAX_TOTAL

_PLAIN = re.compile(r"[+-]?([0-9]{1,40}(\.[0-9]{0,40})?|\.[0-9]{1,40})([eE][+-]?[0-9]{1,2})?")
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(
    r"([+-]?[1-9][0-9]{0,2}([ '\u2019\u202f\u2009.,])[0-9]{3}(?:\2[0-9]{3}){0,9})"
    r"(?:(?!\2)([.,])([0-9]{1,40}))?"
)
_CLOCK = re.compile(r"([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]{1,9})?))?")
_MARKS: dict[str | None, Mark] = {".": "point", ",": "comma"}
# Digits of any script, with the full-width and Arabic marks that go with them.
_OTHER_DIGITS = re.compile(r"(?<!\w)\d[\d.,:/\uff0c-\uff0f\uff1a\u066b-]*")
_ARABIC_POINT = "\u066b"


class Written(NamedTuple):
    """A number, and what its spelling says about the others in its file."""

    plain: str  # as Python reads it
    mark: Mark | None = None  # the decimal mark that it uses or implies
    doubtful: bool = False  # such as 1.234, whose mark may separate thousands
    clock: bool = False  # such as 1:30, and then `plain` is in seconds
    unit: str | None = None  # such as the minutes of `40 min`

    def under(self, mark: Mark | None) -> str:
        """Returns the number that is meant if the file has this decimal mark."""
        return self.plain.replace(".", "") if self.doubtful and mark != self.mark else self.plain


class TooManyDecimalsError(ValueError):
    """A number that has to be rounded before it can be a time."""


def is_number(word: str) -> bool:
    """Returns whether it is a number as Python writes them, without separators."""
    return bool(_PLAIN.fullmatch(word))


def is_count(word: str) -> bool:
    return len(word) <= 18 and word.isascii() and word.isdigit()


def with_ascii_digits(text: str) -> str:
    """Respells numbers that are written in full-width digits, or in those of another script."""

    def respelled(number: re.Match[str]) -> str:
        narrow = unicodedata.normalize("NFKC", number[0]).replace(_ARABIC_POINT, ".")
        return "".join(str(unicodedata.decimal(char, char)) for char in narrow)

    return text if text.isascii() else _OTHER_DIGITS.sub(respelled, text)


def written(text: str) -> Written | None:
    """Parses a cell or a word. Returns None if it is no number."""
    if is_count(text):
        return Written(text)
    text = with_ascii_digits(text).replace("\u2212", "-")
    if _PLAIN.fullmatch(plain := text.replace(",", ".")):
        mark = _MARKS.get("," if "," in text else "." if "." in text else None)
        return Written(plain, mark, bool(_EITHER.fullmatch(text)))
    if match := _GROUPED.fullmatch(text):
        whole, separator, point, decimals = match.groups()
        implied = _MARKS.get(point or {".": ",", ",": "."}.get(separator))
        return Written(f"{whole.replace(separator, '')}.{decimals or ''}", implied)
    if match := _CLOCK.fullmatch(text):
        seconds = 3600 * int(match[1]) + 60 * int(match[2]) + Decimal(match[3] or 0)
        return Written(str(seconds), clock=True)
    return None


def exact_number(plain: str, missing: int | None = None) -> int | Decimal:
    """A ValueError says why a number is no time. Only the marker `missing` may be negative."""
    value = Decimal(plain)
    if value < 0 and value != missing:
        raise ValueError(f"expected a number of at least 0, found {plain}")
    if value > MAX_TOTAL:
        raise ValueError(f"{plain} is above the limit of {MAX_TOTAL:.0e}")
    whole, denominator = value.as_integer_ratio()
    if 10**MAX_DECIMALS % denominator:
        # A program that prints 0.1 + 0.2 as 0.30000000000000004 means 0.3.
        value = Decimal(f"{value:.15g}") if len(value.as_tuple().digits) > 15 else value
        if 10**MAX_DECIMALS % value.as_integer_ratio()[1]:
            raise TooManyDecimalsError(
                f"{plain} has more than {MAX_DECIMALS} decimals, so round it"
            )
    return whole if denominator == 1 else value


def file_mark(numbers: list[Written], chosen: Mark | None, usual: Mark | None) -> Mark | None:
    """Finds the decimal mark by the user's word, by the numbers that leave no doubt, or by custom.

    Custom only ever reads a doubtful number as a decimal.
    """
    certain = {number.mark for number in numbers if number.mark and not number.doubtful}
    if chosen:
        return chosen
    if certain:
        return certain.pop() if len(certain) == 1 else None
    return usual if all(number.mark == usual for number in numbers if number.doubtful) else None


def ask_for_mark(place: str, text: str, among_large: bool = False) -> Question:
    """A doubtful number is likelier a decimal, unless it stands among large numbers."""
    first, second = ("point", "comma") if ("." in text) != among_large else ("comma", "point")
    message = (
        f"{place}: {text} may have decimals or a thousands separator. Say which mark the file's"
        f" decimals have, with --decimal {first} or --decimal {second}."
    )
    return Question(message, {"decimal": first}, [{"decimal": second}])
