"""A table's cells as exact numbers."""

import re
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats.dates import dates_in
from flowshop_cli.formats.labels import kind_of, unit_of
from flowshop_cli.formats.notation import (
    TooManyDecimalsError,
    Written,
    ask_for_mark,
    exact_number,
    file_mark,
)
from flowshop_cli.formats.options import Mark, ReadOptions
from flowshop_cli.formats.table.dated import DATED_ROLES, Dates
from flowshop_cli.formats.table.fields import Field
from flowshop_cli.formats.table.grid import Grid, Mask
from flowshop_cli.formats.table.treatment import advice, treated
from flowshop_cli.formats.table.units import CommonUnit, common_unit, with_known_units
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import NO_DUE_DATE
from flowshop_cli.model.numbers import FLOAT_DIGITS, MAX_DECIMALS, MAX_TOTAL
from flowshop_cli.vocabulary import mentions
from flowshop_cli.wording import quote

_FOR_A_BLANK = {"due": NO_DUE_DATE, "weight": 1, "earliness-weight": 1, "quantity": 1}
_MEANING_OF_BLANK = {
    "times": "takes no time there",
    "setup": "needs no setup there",
    "due": "has no due date",
    "release": "can start at once",
}
_LIKE_A_DATE = "Write a date like 2027-03-14 or 2027-03-14 15:30"
# A spreadsheet's count of days, or a date without its dashes.
_DATE_AS_NUMBER = re.compile(r"[45][0-9]{4}(\.[0-9]+)?|20[0-9]{2}[01][0-9][0-3][0-9]")
_TIMED_ROLES = "times", "setup", *DATED_ROLES


def stated_unit(body: Grid, fields: list[Field], row_of_units: list[str] | None) -> str | None:
    """Returns the one unit that the titles of these fields state, if they do."""
    seen: dict[str, Field] = {}
    for field in fields:
        unit = unit_of(row_of_units[field.column]) if row_of_units else None
        if unit := unit or (unit_of(field.title) if len(field.title) > 1 else None):
            seen.setdefault(unit, field)
    if len(seen) > 1:
        both = " and ".join(f"{field.shown} is in {unit}" for unit, field in list(seen.items())[:2])
        raise body.error(f"{both}. Convert all times to one unit.")
    return next(iter(seen), None)


class Values:
    """The numbers of some fields. One decimal mark and one unit hold for all of them.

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
        has_words = _cells(body.worded, fields).any()
        self._body = with_known_units(body) if has_words else body
        self._fields = fields
        self._options = options
        self._dates = Dates(self._body, self._with_role(*DATED_ROLES), options)
        self._refuse_non_numbers()
        numbers = list(self._distinct(fields).values())
        self.mark = file_mark(numbers, options.decimal, body.origin.mark or self._mark_by_habit())
        self._common_unit = self._find_unit(unit, must_follow)
        self.unit = self._common_unit.name

    @property
    def notes(self) -> list[str]:
        notes = [self._common_unit.note] if self._common_unit.note else []
        if blanks := int(_cells(self._body.blank, self._fields).sum()):
            notes.append(f"blank cells: {blanks}")
        return notes

    @property
    def doubts(self) -> list[str]:
        doubts = [*self._dates.doubts, *self._common_unit.doubts]
        if self._body.origin.hides_errors and not _cells(self._body.filled, self._fields).all():
            doubts.append(
                "in xls and ods a cell with an error looks blank. If there may be one, save it as"
                " xlsx."
            )
        dated = self._with_role(*DATED_ROLES) if self._options.start_date else []
        for code, number in self._distinct(dated).items():
            if number.clock or _DATE_AS_NUMBER.fullmatch(number.plain):
                text = quote(self._body.contents.texts[code])
                return [*doubts, f"{text} was read as a time from the start. {_LIKE_A_DATE}."]
        return doubts

    @property
    def most_decimals(self) -> int:
        """The decimals that any sum of processing times and setups can have."""
        if not self._options.start_date:
            return 0  # only dates need them

        def decimals_of(fields: list[Field]) -> int:
            return max(map(_decimals, self._spelled_out(fields).values()), default=0)

        of_times = decimals_of(self._with_role("times", "setup"))
        return of_times + decimals_of(self._with_role("quantity"))

    def of(self, fields: list[Field], decimals: int = 0) -> NDArray[Any]:
        """Returns a column for each of these fields, which share a role.

        Calendar dates get at least that many `decimals`.
        """
        role = fields[0].role
        texts = self._spelled_out(fields)
        if role in DATED_ROLES:
            texts |= self._dates.as_times(fields, self.unit, decimals)
        blank = _FOR_A_BLANK.get(role or "", 0)
        by_code: NDArray[Any]
        if all(map(_fits_a_float, texts.values())):
            by_code = np.full(len(self._body.contents.texts), float(blank))
            by_code[list(texts)] = list(map(float, texts.values()))
        else:
            by_code = np.full(len(self._body.contents.texts), blank, object)
            by_code[list(texts)] = [self._exact(code, text, fields) for code, text in texts.items()]
        return by_code.take(_cells(self._body.codes, fields))

    def _with_role(self, *roles: str) -> list[Field]:
        return [field for field in self._fields if field.role in roles]

    def _distinct(self, fields: list[Field]) -> dict[int, Written]:
        numbers = self._body.contents.numbers
        present = np.zeros(len(numbers), bool)
        present[_cells(self._body.codes, fields)] = True
        codes = np.flatnonzero(present).tolist()
        return {code: number for code in codes if (number := numbers[code])}

    def _mark_by_habit(self) -> Mark | None:
        """A program that writes three decimals writes them for every time."""
        if self._body.origin.layout != "TSV":
            return None
        times = self._distinct(self._with_role("times")).values()
        return "point" if all(time.doubtful for time in times) else None

    def _find_unit(self, stated: str | None, must_follow: bool) -> CommonUnit:
        timed = self._with_role(*_TIMED_ROLES)

        def error_at(code: int, complaint: str) -> InputError:
            message = f"{self._body.contents.texts[code]} {complaint}"
            return self._body.error(message, *self._place_of(code, timed))

        return common_unit(self._distinct(timed), stated, must_follow, error_at)

    def _spelled_out(self, fields: list[Field]) -> dict[int, str]:
        """Returns each distinct number as Python reads it, in the common unit."""
        numbers = self._distinct(fields)
        return {code: self._plain(code, number, fields) for code, number in numbers.items()}

    def _plain(self, code: int, number: Written, fields: list[Field]) -> str:
        text = self._body.contents.texts[code]
        chosen = self._options.decimal
        if number.doubtful and self.mark is None:
            others = self._distinct(fields).values()
            certain = [float(other.plain) for other in others if not other.doubtful]
            place = self._body.place(*self._place_of(code, fields))
            raise ask_for_mark(place, text, among_large=bool(np.median(certain or 0) >= 100))
        if chosen and number.mark not in (None, chosen) and not number.doubtful:
            message = f"{text} does not fit --decimal {chosen}"
            raise self._body.error(message, *self._place_of(code, fields))
        plain = number.under(self.mark)
        if fields[0].role in _TIMED_ROLES:
            plain = self._common_unit.converted(plain, number)
        elif number.clock or number.unit:
            message = f"expected a {fields[0].role}, found {text}"
            raise self._body.error(message, *self._place_of(code, fields))
        places = self._options.round
        if places is None or abs(Decimal(plain)) > MAX_TOTAL:
            return plain
        return f"{Decimal(plain).quantize(Decimal(10) ** -places, ROUND_HALF_UP):f}"

    def _exact(self, code: int, plain: str, fields: list[Field]) -> int | Decimal:
        try:
            return exact_number(plain, NO_DUE_DATE if fields[0].role == "due" else None)
        except TooManyDecimalsError as error:
            message = f"{error}, or use --round with the decimals to keep"
            raise self._body.question(
                message, {"round": 3}, *self._place_of(code, fields)
            ) from None
        except ValueError as error:
            raise self._body.error(str(error), *self._place_of(code, fields)) from None

    def _refuse_non_numbers(self) -> None:
        body = self._body
        wrong = _cells(body.worded if self._options.allow_blanks else ~body.numeric, self._fields)
        for index, field in enumerate(self._fields):
            if field.role in DATED_ROLES:
                wrong[:, index] &= ~self._dates.cells(field)
        if wrong.any():
            row, field = _first(wrong, self._fields)
            if body.worded[row, field.column]:
                raise _about_a_word(body, row, field)
            raise _about_a_blank(body, row, field)

    def _place_of(self, code: int, fields: list[Field]) -> tuple[int, int]:
        row, field = _first(_cells(self._body.codes, fields) == code, fields)
        return row, field.column


def _cells(array: NDArray[Any], fields: list[Field]) -> NDArray[Any]:
    return array[:, [field.column for field in fields]]


def _first(cells: Mask, fields: list[Field]) -> tuple[int, Field]:
    row, index = divmod(int(cells.argmax()), len(fields))
    return row, fields[index]


def _decimals(plain: str) -> int:
    return max(0, -int(Decimal(plain).normalize().as_tuple().exponent))


def _fits_a_float(plain: str) -> bool:
    whole, _, decimals = plain.partition(".")
    is_short = len(plain) <= FLOAT_DIGITS and len(decimals) <= MAX_DECIMALS
    return is_short and (whole + decimals).isdigit()


def _about_a_blank(body: Grid, row: int, field: Field) -> InputError:
    text = body.text(row, field.column)
    meaning = _MEANING_OF_BLANK.get(field.role or "", f"has the {field.role} 1")
    message = (
        f"the cell under {field.shown} is {quote(text) if text else 'blank'}. Fill it in or, if the"
        f" job {meaning}, use --allow-blanks."
    )
    rivals = []
    if row in (0, body.height - 1) and body.height > 1 and body.numeric[row].sum() <= 1:
        # It may be a count above the table, or a footer.
        message += f" If this line is no job, use {advice(body.row_key(row), 'ignore')}."
        rivals.append(treated(body.row_key(row), "ignore"))
    return body.question(message, {"allow_blanks": True}, row, field.column, rivals)


def _about_a_word(body: Grid, row: int, field: Field) -> InputError:
    column = field.column
    text = body.text(row, column)
    found = f"expected a number under {field.shown}, found {quote(text)}"
    if text.startswith("="):
        cause = "a formula without its result. Open the file in a spreadsheet and save it."
        return body.error(f"{found}, {cause}", row, column)
    if re.fullmatch(r"[\d.,]+ ?[^\W\d]{1,8}", text):
        return body.error(f"{found}. Write it without a unit, or in s, min or h.", row, column)
    if field.role in DATED_ROLES and re.search(r":\d\d(?:Z|[+-]\d\d:?\d\d)$", text):
        return body.error(f"{found}. Give it in local time, without a time zone.", row, column)
    if field.role in DATED_ROLES and re.search("[0-9]", text):
        return body.error(f"{found}. {_LIKE_A_DATE}.", row, column)
    if kind_of(field.title) == "machines" and mentions(text, "operation"):
        cause = "If each job lists its own machines, this is a job shop."
        way_out = "For a flow shop, give each machine a column of times."
        return body.error(f"{found}. {cause} {way_out}", row, column)
    if dates_in(text) and not body.numeric[:, column].any():
        return body.ask_role(
            f"{found}, a date", field.key, ["ignore", "due", "release"], row, column
        )
    if body.worded[:, column].all():
        message = f"{found}. To leave {field.shown} out, use {advice(field.key, 'ignore')}."
        return body.question(message, treated(field.key, "ignore"), row, column)
    if not body.numeric[row].any():
        found += f". If this line is no job, use {advice(body.row_key(row), 'ignore')}."
    return body.error(found, row, column)
