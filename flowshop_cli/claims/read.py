"""The values that a table claims."""

import logging
import re
from collections.abc import Collection, Iterator
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from flowshop_cli.claims import titles
from flowshop_cli.claims.blocks import Block, titled_blocks, untitled_blocks
from flowshop_cli.claims.layout import Layout, Series, layout_of
from flowshop_cli.claims.numbers import number_in, spelled_out
from flowshop_cli.claims.sources import grids_of
from flowshop_cli.formats.notation import file_mark, is_count
from flowshop_cli.formats.options import Mark
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.wording import quote, some

# Our own CSV has it, so that a spreadsheet does not run a label as a formula.
_GUARD = re.compile(r"^'(?=\s*[=+@-])")


class Claim(NamedTuple):
    """Its texts are as typed, and empty where the table has no such column."""

    instance: str
    method: str
    value: Number | None  # None for a failed run
    decimals: int  # as printed
    sequence: str
    replicate: int | None
    objective: str
    shop: str
    place: str  # such as "paper.csv, line 7, column 3"


def read_claims(
    path: Path, decimal: Mark | None = None, methods: Collection[str] = ()
) -> list[Claim]:
    """From a row per value, or a column per method. Blank cells and dashes claim nothing."""
    tables = [(block, layout_of(block, methods)) for block in _blocks(path)]
    claims = [claim for table in tables for claim in _Rows(*table, decimal).claims()]
    left_out = [*dict.fromkeys(quote(one) for _, layout in tables for one in layout.left_out)]
    if not claims:
        reason = f": {some(left_out)} cannot be a method's values" * bool(left_out)
        raise InputError(f"{path} has no values{reason}")
    if left_out:
        has_sequences = any(titles.sequence_of(one.strip("'")) is not None for one in left_out)
        hint = " To have a method's sequences read, title them like 'NEH sequence'." * has_sequences
        logging.getLogger("flowshop").warning(
            f"{path}: left out as no method's values: {some(left_out, 20)}.{hint}"
        )
    return claims


def _blocks(path: Path) -> list[Block]:
    """Of all sheets, or of the first reading of a text that shows a header."""
    grids, blocks = [], list[Block]()
    for grid in grids_of(path, pasted=True):
        grids.append(grid)
        blocks += titled_blocks(grid)
        if blocks and not grid.origin.lettered:
            break
    if blocks := blocks or [block for grid in grids for block in untitled_blocks(grid)][:1]:
        return blocks
    raise InputError(
        f"{path}, line 1: expected a header with the columns 'instance', 'method' and 'value', or"
        " with 'instance' and a column per method"
    )


class _Rows:
    def __init__(self, block: Block, layout: Layout, decimal: Mark | None) -> None:
        self._block, self._body, self._layout = block, block.body, layout
        self._problem = titles.problem_in(block.heading)
        self._mark = decimal or self._decimal_mark()

    def claims(self) -> Iterator[Claim]:
        name, is_long = "", "method" in self._layout.columns
        untitled = [at for at, title in enumerate(self._block.header) if not title]
        last = max(set(range(self._body.width)) - set(untitled))
        for row in range(self._body.height):
            if self._is_aside(row):
                name = ""
                continue
            if self._body.filled[row, last + 1 :].any():
                raise self._body.error("this row has more cells than the header", row)
            # A long table may name an instance once for all of its methods.
            name = self._text(row, self._block.names) or name * is_long
            for series in self._layout.series:
                if claim := self._claim(row, series, name):
                    yield claim

    def _is_aside(self, row: int) -> bool:
        """A mean, a heading or a footnote."""
        body, names = self._body, self._block.names
        first = next(filter(None, body.row(row)), "")
        if self._role(row, "status"):
            return False
        if not any(number_in(body, row, one.column) for one in self._layout.series):
            return titles.is_note(first) or titles.is_summary(first)
        return titles.is_summary(body.text(row, names) or first)

    def _claim(self, row: int, series: Series, name: str) -> Claim | None:
        body, failed = self._body, self._role(row, "status").lower() == "failed"
        if body.blank[row, series.column] and not failed:
            return None
        if not name:
            raise body.error("expected the name of an instance, found an empty cell", row)
        method = _GUARD.sub("", series.method) or self._role(row, "method")
        if not method and "method" in self._layout.columns:
            raise body.error("expected the name of a method, found an empty cell", row)
        value, decimals = (None, 0) if failed else self._value(row, series.column, name)
        has_sequence = series.sequences is not None and not body.blank[row, series.sequences]
        return Claim(
            name,
            method,
            value,
            decimals,
            self._text(row, series.sequences) if has_sequence else "",
            self._replicate(row),
            self._role(row, "objective") or self._problem.get("objective", ""),
            self._role(row, "shop") or self._problem.get("shop", ""),
            str(body.error("", row, series.column)).removesuffix(": "),
        )

    def _value(self, row: int, column: int, name: str) -> tuple[Number, int]:
        number, text = number_in(self._body, row, column), self._body.text(row, column)
        try:
            value = Decimal(spelled_out(number, self._mark, text, name))
            if value < 0:
                raise ValueError(f"{text} is negative. Give the values themselves, not gaps.")
        except ValueError as error:
            raise self._body.error(str(error), row, column) from None
        decimals = max(0, -int(value.as_tuple().exponent))
        return int(value) if value == int(value) else float(value), decimals

    def _replicate(self, row: int) -> int | None:
        column = self._layout.columns.get("replicate")
        if column is None or self._body.blank[row, column]:
            return None
        text = self._body.text(row, column)
        if not is_count(whole := re.sub(r"[.,]0+$", "", text)):
            raise self._body.error(f"expected a run's number, found {quote(text)}", row, column)
        return int(whole)

    def _role(self, row: int, role: str) -> str:
        return self._text(row, self._layout.columns.get(role))

    def _text(self, row: int, column: int | None) -> str:
        return "" if column is None else _GUARD.sub("", self._body.text(row, column))

    def _decimal_mark(self) -> Mark | None:
        """By the values or else, since 1,278 says nothing, by the times and gaps beside them."""
        body, series = self._body, self._layout.series
        cells = ((row, one.column) for one in series for row in range(body.height))
        values = list(filter(None, (number_in(body, *cell) for cell in cells)))
        beside = [
            number
            for at, title in enumerate(self._block.header)
            if titles.is_measure(title)
            for code in set(body.codes[:, at].tolist())
            if (number := body.contents.numbers[code]) and not number.doubtful
        ]
        usual = body.origin.mark
        return file_mark(values, None, None) or file_mark(values + beside, None, usual)
