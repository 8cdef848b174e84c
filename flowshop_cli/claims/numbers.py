"""The numbers of a table of results."""

import re

from flowshop_cli.claims.markup import plain
from flowshop_cli.formats.notation import Written, written
from flowshop_cli.formats.options import Mark
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.model.wording import quote

# A footnote's mark, a spread, or a gap or time in brackets.
_APPENDED = re.compile(r"(?<=\d) ?(?:[*†‡ᵃᵇᶜ]+|(?:±|\+/-) ?[\d.,]+|\([-+\d.,% s]+\)\*?)$")

DOUBT = "may have decimals or a thousands separator"


def number_in(grid: Grid, row: int, column: int) -> Written | None:
    """Also one that is set in bold or has a mark."""
    number = grid.contents.numbers[int(grid.codes[row, column])]
    if number or not grid.worded[row, column]:
        return number
    return written(_APPENDED.sub("", plain(grid.text(row, column)[:200])))


def spelled_out(number: Written | None, mark: Mark | None, text: str, name: str) -> str:
    """As Python reads it. A ValueError says why the cell `text` gives `name` no value."""
    if number is None or number.clock:
        raise ValueError(f"expected a number such as 1278 or 12.5 for {name}, found {quote(text)}")
    if number.doubtful and mark is None:
        raise ValueError(f"{text} {DOUBT}. Leave out the separator, or add a 0 to the decimals.")
    return number.under(mark)
