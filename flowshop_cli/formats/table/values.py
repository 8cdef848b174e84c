"""A table's cells as exact numbers."""

import re
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats.dates import dates_in
from flowshop_cli.formats.labels import (
    kind_of,
)
from flowshop_cli.formats.notation import Written, doubt_about, exact_number, file_mark
from flowshop_cli.formats.options import Mark, ReadOptions
from flowshop_cli.formats.questions import Answer
from flowshop_cli.formats.table.dated import Dates
from flowshop_cli.formats.table.fields import Field
from flowshop_cli.formats.table.grid import Grid, Mask
from flowshop_cli.formats.table.treatment import advice, treated
from flowshop_cli.model.calendar import SECONDS_IN
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import NO_DUE_DATE
from flowshop_cli.model.numbers import FLOAT_DIGITS, MAX_DECIMALS, MAX_TOTAL
from flowshop_cli.model.wording import quote
from flowshop_cli.vocabulary import mentions

_FOR_A_BLANK = {"due": NO_DUE_DATE, "weight": 1, "earliness-weight": 1, "quantity": 1}
_MEANING_OF_BLANK = {
    "times": "takes no time there",
    "setup": "needs no setup there",
    "due": "has no due date",
    "release": "can start at once",
}
_LIKE_A_DATE = "Write a date like 2027-03-14 or 2027-03-14 15:30"
_DATE_AS_NUMBER = re.compile(
    r"[45][0-9]{4}(\.[0-9]+)?|20[0-9]{2}[01][0-9][0-3][0-9]"
)  # as a spreadsheet counts, or without dashes
_DATED = "due", "release", "ready"
_TIMED = "times", "setup", *_DATED


class Values:
    """The numbers of these fields. One decimal mark and one unit hold for all of them.

    `unit` is that of the table's times, where it is known. Those of another table `must_follow` it.
    """

    def __init__(
        self,
        body: Grid,
        fields: list[Field],
        options: ReadOptions,
        unit: str | None = None,
        must_follow: bool = False,
    ) -> None:
        self._body, self._fields, self._options = body, fields, options
        self._dates = Dates(body, [one for one in fields if one.role in _DATED], options)
        self._refuse_non_numbers(fields)
        numbers = list(self._distinct(fields).values())
        self.mark = file_mark(numbers, options.decimal, body.origin.mark or self._by_habit(numbers))
        self._clock_step, self.unit = self._step_of_clock_times(), unit
        if self._clock_step and not must_follow:
            self.unit = "minutes" if self._clock_step == 60 and unit != "mm:ss" else "seconds"
        elif self._clock_step and unit in SECONDS_IN:
            self._clock_step = SECONDS_IN[unit]
        elif self._clock_step:
            raise body.error(
                "these times are like 1:30, and the jobs' have no unit. Write both in one way."
            )

    @property
    def notes(self) -> list[str]:
        spelled = (
            "h:mm:ss" if self._clock_step == 1 else "h:mm" if self.unit == "minutes" else "mm:ss"
        )
        blanks = int(self._cells(self._body.blank, self._fields).sum())
        clock = [f"{spelled} read as {self.unit}"] * bool(self._clock_step)
        return clock + [f"blank cells: {blanks}"] * bool(blanks)

    @property
    def doubts(self) -> list[str]:
        doubts, dated = (
            list(self._dates.doubts),
            [one for one in self._fields if one.role in _DATED],
        )
        if (
            self._body.origin.hides_errors
            and not self._cells(self._body.filled, self._fields).all()
        ):
            doubts.append(
                "in xls and ods a cell with an error looks blank. If there may be one, save it as"
                " xlsx."
            )
        for code, number in self._distinct(dated).items() if self._options.start_date else ():
            if number.clock or _DATE_AS_NUMBER.fullmatch(number.plain):
                text = quote(self._body.contents.texts[code])
                return [*doubts, f"{text} was read as a time from the start. {_LIKE_A_DATE}."]
        return doubts

    def of(self, fields: list[Field]) -> NDArray[Any]:
        """A column for each of these fields, which share a role."""
        role, distinct = fields[0].role, self._distinct(fields)
        plain = {code: self._plain(code, number, fields) for code, number in distinct.items()}
        if role in _DATED:
            plain |= self._dates.as_times(fields, self.unit)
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
            others = [
                float(one.plain) for one in self._distinct(fields).values() if not one.doubtful
            ]
            large = bool(others) and np.median(others) >= 100
            raise self._error_at_code(code, fields, *doubt_about(text, bool(large)))
        if chosen and number.mark not in (None, chosen) and not number.doubtful:
            raise self._error_at_code(code, fields, f"{text} does not fit --decimal {chosen}")
        if number.clock and fields[0].role not in _TIMED:
            raise self._error_at_code(code, fields, f"expected a {fields[0].role}, found {text}")
        plain = (
            str(Decimal(number.plain) / self._clock_step)
            if number.clock
            else number.under(self.mark)
        )
        places = self._options.round
        if places is None or abs(value := Decimal(plain)) > MAX_TOTAL:
            return plain
        return f"{value.quantize(Decimal(10) ** -places, ROUND_HALF_UP):f}"

    def _exact(self, code: int, plain: str, fields: list[Field]) -> int | Decimal:
        try:
            return exact_number(plain, NO_DUE_DATE if fields[0].role == "due" else None)
        except ValueError as error:
            long = str(error).endswith("round it")
            hint, answer = (
                (", or use --round with the decimals to keep", {"round": 3}) if long else ("", {})
            )
            raise self._error_at_code(code, fields, f"{error}{hint}", answer) from None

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
        wrong = self._cells(wrong, fields)
        for index, field in enumerate(fields):
            if field.role in _DATED:
                wrong[:, index] &= ~self._dates.cells(field)
        if not wrong.any():
            return
        row, field = self._first(wrong, fields)
        text, at = body.text(row, field.column), (row, field.column)
        if not body.worded[at]:
            meaning = _MEANING_OF_BLANK.get(field.role or "", f"has the {field.role} 1")
            raise body.question(
                f"the cell under {field.shown} is {quote(text) if text else 'blank'}. Fill it in"
                f" or, if the job {meaning}, use --allow-blanks.",
                {"allow_blanks": True},
                *at,
            )
        found = f"expected a number under {field.shown}, found {quote(text)}{_hint_for(text)}"
        if field.role in _DATED and re.search("[0-9]", text) and not _hint_for(text):
            raise body.error(f"{found}. {_LIKE_A_DATE}.", *at)
        if kind_of(field.title) == "machines" and mentions(text, "operation"):
            raise body.error(
                f"{found}. If each job lists its own machines, this is a job shop. For a flow"
                " shop, give each machine a column of times.",
                *at,
            )
        if dates_in(text) and not body.numeric[:, field.column].any():
            raise body.which(
                f"{found}, a date",
                field.key,
                "ignore",
                "due",
                "release",
                row=row,
                column=field.column,
            )
        hint = f". To leave {field.shown} out, use {advice(field.key, 'ignore')}."
        # Formulas and times with units are to be mended, not left out.
        if body.worded[:, field.column].all() and not _hint_for(text):
            raise body.question(found + hint, treated(field.key, "ignore"), *at)
        raise body.error(found + hint * bool(body.worded[:, field.column].all()), *at)

    def _first(self, wrong: Mask, fields: list[Field]) -> tuple[int, Field]:
        row, index = divmod(int(wrong.argmax()), len(fields))
        return row, fields[index]

    def _error_at_code(
        self, code: int, fields: list[Field], message: str, likeliest: Answer | None = None
    ) -> InputError:
        row, field = self._first(self._cells(self._body.codes, fields) == code, fields)
        return self._body.question(message, likeliest or {}, row, field.column)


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
    return ". Write it without a unit" * bool(re.fullmatch(r"[\d.,]+ ?[^\W\d]{1,8}", text))
