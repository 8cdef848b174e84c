"""The numbers of a table of results, at the precision that they are printed with."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from flowshop_cli.claims.markup import plain
from flowshop_cli.formats.notation import Written, written
from flowshop_cli.formats.options import Mark
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.model.numbers import Number
from flowshop_cli.wording import quote

# A footnote's mark or another symbol, a spread, or a gap or time in brackets.
_APPENDED = re.compile(
    r"(?<=\d) ?(?:(?:[ᵃᵇᶜ]|[^\w\s.,:/()+-])+|(?:±|\+/-) ?[\d.,]+|\([-+\d.,% s]+\)\*?)$"
)
_DASH_FOR_MINUS = re.compile(r"^[-\u2010-\u2015\u2212] ?(?=\d)")


class Rounded(NamedTuple):
    """A printed value, which stands for all that round to it."""

    value: Number
    decimals: int = 0

    @property
    def margin(self) -> Fraction:
        """How far a number can be from this one and still round to it: half of the last digit."""
        return Fraction(10) ** -self.decimals / 2

    def is_below(self, other: Number) -> bool:
        return self._excess(other) < -self.margin

    def is_above(self, other: Number) -> bool:
        return self._excess(other) > self.margin

    def equals(self, other: Number) -> bool:
        return abs(self._excess(other)) <= self.margin

    def _excess(self, other: Number) -> Fraction:
        """Returns the exact difference. Going through the text makes 0.1 one tenth."""
        return Fraction(str(self.value)) - Fraction(str(other))


def number_in(grid: Grid, row: int, column: int) -> Written | None:
    """Returns a cell's number, even if it is set in bold or has a mark."""
    number = grid.contents.numbers[int(grid.codes[row, column])]
    if number or not grid.worded[row, column]:
        return number
    text = _APPENDED.sub("", plain(grid.text(row, column)[:200]))
    return written(_DASH_FOR_MINUS.sub("-", text))


def whole_number(text: str) -> int | None:
    """Reads a size or a seed, which a spreadsheet may have given decimals or separators."""
    number = written(text[:40])
    if number is None or number.clock:
        return None
    value = Decimal(number.under(None))
    return int(value) if value >= 0 and value == int(value) else None


def spelled_out(number: Written | None, mark: Mark | None, text: str, name: str) -> str:
    """Returns it as Python reads it. A ValueError says why the cell gives `name` no value."""
    if number is None or number.clock:
        raise ValueError(f"expected a number such as 1278 or 12.5 for {name}, found {quote(text)}")
    if number.doubtful and mark is None:
        raise ValueError(
            f"{text} may have decimals or a thousands separator. Leave out the separator, or add a"
            " 0 to the decimals."
        )
    return number.under(mark)


def rounded(plain_number: str) -> Rounded:
    value = Decimal(plain_number)
    decimals = -int(value.as_tuple().exponent)  # below 0 for 1.08E+03
    return Rounded(int(value) if value == int(value) else float(value), decimals)
