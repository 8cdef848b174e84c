"""A table's calendar dates, as working time from the start."""

import math
from datetime import date, datetime
from decimal import Decimal

import numpy as np

from flowshop_cli.formats.dates import Date, DateOrder, dates_in
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.questions import Question
from flowshop_cli.formats.table.fields import Field
from flowshop_cli.formats.table.grid import Grid, Mask
from flowshop_cli.formats.table.treatment import advice
from flowshop_cli.model.calendar import SECONDS_IN, Calendar
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.wording import quote

_DECIMALS = 4  # for a date that is no whole number of units away, as 20 minutes in hours


class Dates:
    """A day without a time is due at its end, and released at its start."""

    def __init__(self, body: Grid, fields: list[Field], options: ReadOptions) -> None:
        self._body, self._options, self._fields = body, options, fields
        columns = [field.column for field in fields]
        codes = np.unique(body.codes[:, columns][body.worded[:, columns]]).tolist()
        self._meanings = {
            code: one for code in codes if (one := dates_in(body.contents.texts[code]))
        }
        self.doubts: list[str] = []

    def cells(self, field: Field) -> Mask:
        return np.isin(self._body.codes[:, field.column], list(self._meanings))

    def as_times(self, fields: list[Field], unit: str | None) -> dict[int, str]:
        """By the cells' codes. The fields share a role."""
        present = set(self._body.codes[:, [field.column for field in fields]].ravel().tolist())
        if not present & self._meanings.keys():
            return {}
        dates = self._decided()
        calendar = calendar_for(self._options, unit, self._body.origin.source)
        if calendar is None:
            raise self._needing_a_start(dates)
        times, due = {}, fields[0].role == "due"
        for code in sorted(present & dates.keys()):
            time = calendar.time_at(dates[code].end if due else dates[code].moment)
            if time < 0 and due and not self.doubts:
                self.doubts.append(
                    f"the due date {quote(self._body.contents.texts[code])} lies before the start."
                    " Such jobs are due at once, and their tardiness counts from the start."
                )
            steps = (math.floor if due else math.ceil)(max(time, 0) * 10**_DECIMALS)
            times[code] = f"{Decimal(steps).scaleb(-_DECIMALS).normalize():f}"
        return times

    def _decided(self) -> dict[int, Date]:
        """One order of day and month holds for the whole table."""
        stated = self._options.date_order
        orders: list[DateOrder] = [stated] if stated else ["dmy", "mdy"]
        for code, meanings in self._meanings.items():
            if not (orders := [order for order in orders if order in meanings]):
                other = (
                    f"--date-order {stated}"
                    if stated
                    else "the other dates' order of day and month"
                )
                raise self._error(code, f"does not fit {other}")
        for code, meanings in self._meanings.items():
            if len({meanings[order] for order in orders}) > 1:
                # The dates of one plan lie close together.
                first, second = sorted(orders, key=self._span)
                options = f"--date-order {first} or --date-order {second}"
                error = self._error(
                    code, f"may begin with the day or the month. Say which with {options}."
                )
                raise Question(str(error), {"date_order": first})
        return {code: meanings[orders[0]] for code, meanings in self._meanings.items()}

    def _span(self, order: DateOrder) -> float:
        moments = [meanings[order].moment for meanings in self._meanings.values()]
        return (max(moments) - min(moments)).total_seconds()

    def _needing_a_start(self, dates: dict[int, Date]) -> Question:
        code = min(dates, key=dates.__getitem__)
        start = min(dates[code].moment, datetime.combine(date.today(), datetime.min.time())).date()
        field = self._first(code)[1]
        error = self._error(
            code,
            f"is a date, and needs the time at which work starts, such as --start-date {start}, and"
            " perhaps --working-hours 'Mon-Fri 8-16'. To leave"
            f" {field.shown} out, use {advice(field.key, 'ignore')}.",
        )
        return Question(str(error), {"start_date": str(start)})

    def _first(self, code: int) -> tuple[int, Field]:
        row, index = np.argwhere(self._body.codes[:, [one.column for one in self._fields]] == code)[
            0
        ]
        return int(row), self._fields[index]

    def _error(self, code: int, message: str) -> InputError:
        row, field = self._first(code)
        return self._body.error(
            f"{quote(self._body.contents.texts[code])} {message}", row, field.column
        )


def calendar_for(options: ReadOptions, unit: str | None, source: str) -> Calendar | None:
    """`unit` is what the file itself says of its times."""
    unit = unit if unit in SECONDS_IN else None
    if options.start_date is None:
        return None
    if unit and options.time_unit not in (None, unit):
        raise InputError(
            f"{source} has its times in {unit}, so --time-unit {options.time_unit} does not fit"
        )
    if not (unit := unit or options.time_unit):
        raise Question(
            f"{source} does not say in what unit its times are. Say which with --time-unit minutes,"
            " or with hours, seconds or days.",
            {"time_unit": "minutes"},
        )
    return options.calendar(unit)
