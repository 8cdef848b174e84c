"""A table of results, and the values that it claims."""

import logging
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from flowshop_cli.claims import titles
from flowshop_cli.claims.blocks import Block, blocks_in
from flowshop_cli.claims.cells import Rounded, number_in, rounded, spelled_out
from flowshop_cli.claims.columns import ColumnFinder, ColumnRole, ResultColumn
from flowshop_cli.claims.rows import ResultRow, Skipped, rows_of, unguarded
from flowshop_cli.formats.notation import file_mark
from flowshop_cli.formats.options import Mark
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.numbers import Number
from flowshop_cli.wording import some


class Claim(NamedTuple):
    """One number of a table. Its texts are as typed, and empty where there is no such column."""

    instance: str
    method: str
    value: Number | None  # None for a failed run
    decimals: int  # as printed
    sequence: str
    replicate: int | None
    objective: str
    shop: str
    place: str  # such as "paper.csv, line 7, column 3"


class ResultTable:
    """The columns and rows of one block. An odd cell or row is `skipped`, and costs no other."""

    def __init__(
        self,
        block: Block,
        said: dict[str, ColumnRole],
        decimal: Mark | None = None,
        methods: Collection[str] = (),
        from_zero: bool = False,
    ) -> None:
        self.body = block.body
        self.caption = block.caption
        self.columns = ColumnFinder(block, said, methods).columns()
        self.rows, self.skipped = rows_of(block, self.columns, from_zero)
        mark = decimal or self._decimal_mark()
        for column in self.columns:
            column.mark = mark

    def with_role(self, *roles: ColumnRole) -> list[ResultColumn]:
        return [column for column in self.columns if column.role in roles]

    def number(self, row: ResultRow, column: ResultColumn) -> Rounded | None:
        """Returns None for a blank or a dash. A ValueError says why a cell is no number."""
        if self.body.blank[row.position, column.index]:
            return None
        number = number_in(self.body, row.position, column.index)
        text = self.body.text(row.position, column.index)
        return rounded(spelled_out(number, column.mark, text, row.instance))

    def best_known(self, row: ResultRow) -> Number | None:
        """Returns the best-known value that the row itself states."""
        for column in self.with_role(ColumnRole.BEST_KNOWN):
            with suppress(ValueError):
                if printed := self.number(row, column):
                    return printed.value
        return None

    def claims(self) -> Iterator[tuple[ResultRow, ResultColumn, Claim]]:
        columns = self.with_role(ColumnRole.VALUE, ColumnRole.GAP)
        for row in self.rows:
            for column in columns:
                try:
                    claim = self._claim(row, column)
                except ValueError as error:
                    place = self.body.place(row.position, column.index)
                    self.skipped.append(Skipped(place, str(error), is_fault=True))
                    continue
                if claim:
                    yield row, column, claim

    def _claim(self, row: ResultRow, column: ResultColumn) -> Claim | None:
        printed = None if row.has_failed else self.number(row, column)
        if printed is None and not row.has_failed:
            return None
        if printed and printed.value < 0 and column.role == ColumnRole.VALUE:
            raise ValueError(f"{printed.value} is negative. Give the values themselves, not gaps.")
        sequence = ""
        if column.sequences and not self.body.blank[row.position, column.sequences.index]:
            sequence = unguarded(self.body.text(row.position, column.sequences.index))
        return Claim(
            row.instance,
            unguarded(column.method) or row.method,
            printed.value if printed else None,
            printed.decimals if printed else 0,
            sequence,
            row.replicate,
            row.objective or column.objective,
            row.shop,
            self.body.place(row.position, column.index),
        )

    def _decimal_mark(self) -> Mark | None:
        """Goes by the values or, since 1,278 says nothing, by the times and gaps beside them."""
        body = self.body
        values = [
            number
            for column in self.with_role(ColumnRole.VALUE)
            for row in range(body.height)
            if (number := number_in(body, row, column.index))
        ]
        beside = [
            number
            for column in self.columns
            if titles.is_measure(column.title)
            for code in set(body.codes[:, column.index].tolist())
            if (number := body.contents.numbers[code]) and not number.doubtful
        ]
        return file_mark(values, None, None) or file_mark(values + beside, None, body.origin.mark)


def read_claims(
    path: Path, decimal: Mark | None = None, methods: Collection[str] = ()
) -> list[Claim]:
    """Reads the values that an experiment is compared with. Here any odd cell is an error.

    `methods` are titles of values for sure, whatever they look like.
    """
    claims = []
    left_out: dict[str, None] = {}
    for block in blocks_in(path)[0]:
        table = ResultTable(block, {}, decimal, methods)
        if not table.with_role(ColumnRole.INSTANCE, ColumnRole.SEED):
            continue  # it has means by size
        _keep_one_value_for_each_method(table)
        claims += [claim for _, _, claim in table.claims()]
        for skipped in table.skipped:
            if skipped.is_fault:
                raise InputError(str(skipped))
        left_out |= dict.fromkeys(column.shown for column in _worth_naming(table))
    if not claims:
        reason = f": {some(list(left_out))} cannot be a method's values" if left_out else ""
        raise InputError(f"{path} has no values{reason}")
    if left_out:
        names = some(list(left_out), 20)
        logging.getLogger("flowshop").warning(f"{path}: left out as no method's values: {names}.")
    return claims


def _keep_one_value_for_each_method(table: ResultTable) -> None:
    for column in table.with_role(ColumnRole.GAP):
        column.leave_out()
    if not table.with_role(ColumnRole.METHOD):
        return
    values = table.with_role(ColumnRole.VALUE)
    kept = [column for column in values if not column.statistic] or values
    if len(kept) > 1:
        found = " and ".join(column.shown for column in kept)
        raise table.body.error(f"{found} may each hold the values. Call one of them 'value'.")
    if not kept and table.rows:
        raise table.body.error("expected a column 'value' beside the instance and the method")
    for column in values:
        if column not in kept:
            column.leave_out()


def _worth_naming(table: ResultTable) -> list[ResultColumn]:
    """Returns the unused columns that could be taken for a method's. Our own reports have none."""
    values = table.with_role(ColumnRole.VALUE)
    if values and not values[0].method:
        return []
    used = [*values, *(column.sequences for column in values)]
    roles = ColumnRole.IGNORE, ColumnRole.BEST_KNOWN, ColumnRole.SEQUENCE
    unused = [column for column in table.with_role(*roles) if column not in used and column.title]
    if [column.title for column in table.columns[1:3]] == ["Size", "Best"]:
        return [column for column in unused if not re.fullmatch("Best|.*gap %", column.title)]
    return unused
