"""A table's cells as exact numbers."""

import re
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats import vocabulary
from flowshop_cli.formats.notation import Written, doubt_about, exact_number, file_mark
from flowshop_cli.formats.options import Mark, ReadOptions
from flowshop_cli.formats.table.fields import Field
from flowshop_cli.formats.table.grid import Grid, Mask
from flowshop_cli.formats.table.treatment import advice
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import NO_DUE_DATE
from flowshop_cli.model.numbers import FLOAT_DIGITS, MAX_DECIMALS, MAX_TOTAL
from flowshop_cli.model.wording import quote

_FOR_A_BLANK = {"due": NO_DUE_DATE, "weight": 1, "earliness-weight": 1}
_MEANING_OF_BLANK = {
    "times": "takes no time there",
    "due": "has no due date",
    "release": "can start at once",
}
_TIMED = "times", "due", "release"


class Values:
    """The numbers of these fields. One decimal mark and one unit hold for all of them."""

    def __init__(self, body: Grid, fields: list[Field], options: ReadOptions) -> None:
        self._body, self._fields, self._options = body, fields, options
        self._refuse_non_numbers(fields)
        numbers = list(self._distinct(fields).values())
        self.mark = file_mark(numbers, options.decimal, body.origin.mark or self._by_habit(numbers))
        self._clock_step = self._step_of_clock_times()

    @property
    def notes(self) -> list[str]:
        units = {0: [], 1: ["h:mm:ss read as seconds"], 60: ["h:mm read as minutes"]}
        if any(vocabulary.unit_of(field.title) == "mm:ss" for field in self._fields):
            units[60] = ["mm:ss read as seconds"]
        blanks = int(self._cells(self._body.blank, self._fields).sum())
        return units[self._clock_step] + [f"blank cells: {blanks}"] * bool(blanks)

    def of(self, fields: list[Field]) -> NDArray[Any]:
        """A column for each of these fields, which share a role."""
        role, distinct = fields[0].role, self._distinct(fields)
        plain = {code: self._plain(code, number, fields) for code, number in distinct.items()}
        blank = _FOR_A_BLANK.get(role or "", 0)
        table: NDArray[Any]
        if all(map(_fits_a_float, plain.values())):
            table = np.full(len(self._body.contents.texts), float(blank))
            table[list(plain)] = list(map(float, plain.values()))
        else:
            table = np.full(len(self._body.contents.texts), blank, object)
            table[list(plain)] = [self._exact(code, text, fields) for code, text in plain.items()]
        return table.take(self._cells(self._body.codes, fields))

    def _cells(self, array: NDArray[Any], fields: list[Field]) -> NDArray[Any]:
        return array[:, [field.column for field in fields]]

    def _distinct(self, fields: list[Field]) -> dict[int, Written]:
        numbers = self._body.contents.numbers
        present = np.zeros(len(numbers), bool)
        present[self._cells(self._body.codes, fields)] = True
        return {code: one for code in np.flatnonzero(present).tolist() if (one := numbers[code])}

    def _by_habit(self, numbers: list[Written]) -> Mark | None:
        """A program that writes three decimals writes them for every time."""
        if self._body.origin.layout != "TSV" or not numbers:
            return None
        times = self._distinct([field for field in self._fields if field.role == "times"]).values()
        return "point" if all(one.doubtful for one in times) else None

    def _plain(self, code: int, number: Written, fields: list[Field]) -> str:
        text, chosen = self._body.contents.texts[code], self._options.decimal
        if number.doubtful and self.mark is None:
            raise self._error_at_code(code, fields, doubt_about(text))
        if chosen and number.mark not in (None, chosen) and not number.doubtful:
            raise self._error_at_code(code, fields, f"{text} does not fit --decimal {chosen}")
        if number.clock:
            if fields[0].role not in _TIMED:
                raise self._error_at_code(code, fields, f"expected a weight, found {text}")
            return str(Decimal(number.plain) / self._clock_step)
        plain, places = number.under(self.mark), self._options.round
        if places is None or abs(value := Decimal(plain)) > MAX_TOTAL:
            return plain
        return f"{value.quantize(Decimal(10) ** -places, ROUND_HALF_UP):f}"

    def _exact(self, code: int, plain: str, fields: list[Field]) -> int | Decimal:
        try:
            return exact_number(plain, NO_DUE_DATE if fields[0].role == "due" else None)
        except ValueError as error:
            hint = ", or use --round with the decimals to keep" * str(error).endswith("round it")
            raise self._error_at_code(code, fields, f"{error}{hint}") from None

    def _step_of_clock_times(self) -> int:
        """In seconds, or 0 if no time is written like 1:30."""
        timed = [field for field in self._fields if field.role in _TIMED]
        numbers = self._distinct(timed)
        clocks = [Decimal(one.plain) for one in numbers.values() if one.clock]
        for code, number in numbers.items() if clocks else ():
            if not number.clock and Decimal(number.plain):
                message = "has no unit beside times like 1:30. Write all of them in one way."
                raise self._error_at_code(
                    code, timed, f"{self._body.contents.texts[code]} {message}"
                )
        return (1 if any(seconds % 60 for seconds in clocks) else 60) if clocks else 0

    def _refuse_non_numbers(self, fields: list[Field]) -> None:
        body = self._body
        wrong = body.worded if self._options.allow_blanks else body.worded | body.blank
        if not (wrong := self._cells(wrong, fields)).any():
            return
        row, field = self._first(wrong, fields)
        text = body.text(row, field.column)
        if body.worded[row, field.column]:
            hint = f". To leave {field.shown} out, use {advice(field.key, 'ignore')}."
            raise body.error(
                f"expected a number under {field.shown}, found {quote(text)}{_hint_for(text)}"
                + hint * bool(body.worded[:, field.column].all()),
                row,
                field.column,
            )
        meaning = _MEANING_OF_BLANK.get(field.role or "", "has the weight 1")
        raise body.error(
            f"the cell under {field.shown} is {quote(text) if text else 'blank'}. Fill it in or, if"
            f" the job {meaning}, use --allow-blanks.",
            row,
            field.column,
        )

    def _first(self, wrong: Mask, fields: list[Field]) -> tuple[int, Field]:
        row, index = divmod(int(wrong.argmax()), len(fields))
        return row, fields[index]

    def _error_at_code(self, code: int, fields: list[Field], message: str) -> InputError:
        row, field = self._first(self._cells(self._body.codes, fields) == code, fields)
        return self._body.error(message, row, field.column)


def _fits_a_float(plain: str) -> bool:
    whole, _, decimals = plain.partition(".")
    return (
        len(plain) <= FLOAT_DIGITS
        and len(decimals) <= MAX_DECIMALS
        and (whole + decimals).isdigit()
    )


def _hint_for(text: str) -> str:
    if text.startswith("="):
        return ", a formula without its result. Open the file in a spreadsheet and save it"
    if re.match(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}", text):
        return ", a date. Write it as the time from the start, in the unit of the other times"
    return ". Write it without a unit" * bool(re.fullmatch(r"[\d.,]+ ?[^\W\d]{1,8}", text))
