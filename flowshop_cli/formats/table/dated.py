"""A table's calendar dates, as working time from the start."""

import math
import re
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

import numpy as np

from flowshop_cli.formats.dates import Date, DateOrder, dates_in
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.questions import Question
from flowshop_cli.formats.table.fields import Field
from flowshop_cli.formats.table.grid import Grid, Mask
from flowshop_cli.formats.table.treatment import advice
from flowshop_cli.model.calendar import SECONDS_IN, Calendar
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.numbers import MAX_DECIMALS
from flowshop_cli.wording import quote

DATED_ROLES = "due", "release", "ready"


class Dates:
    """The dates of some fields. A day without a time is due at its end, and starts at 00:00."""

    def __init__(self, body: Grid, fields: list[Field], options: ReadOptions) -> None:
        self._body = body
        self._fields = fields
        self._options = options
        columns = [field.column for field in fields]
        codes = np.unique(body.codes[:, columns][body.worded[:, columns]]).tolist()
        self._meanings = {
            code: meanings for code in codes if (meanings := dates_in(body.contents.texts[code]))
        }
        self.doubts: list[str] = []

    def cells(self, field: Field) -> Mask:
        return np.isin(self._body.codes[:, field.column], list(self._meanings))

    def as_times(self, fields: list[Field], unit: str | None, decimals: int) -> dict[int, str]:
        """Returns the working time of each date in these fields, by its code."""
        codes = set(self._body.codes[:, [field.column for field in fields]].ravel().tolist())
        if not codes & self._meanings.keys():
            return {}
        dates = self._decided()
        calendar = calendar_for(self._options, unit, self._body.origin.source)
        if calendar is None:
            raise self._ask_for_start(dates)
        dates = {code: dates[code] for code in sorted(codes & dates.keys())}
        has_clock_times = not all(day.whole_day for day in dates.values())
        is_due = fields[0].role == "due"
        times = {}
        for code, day in dates.items():
            is_midnight = has_clock_times and code in self._body.contents.midnights
            time = calendar.time_at(day.end if is_due and not is_midnight else day.moment)
            if time < 0 and is_due and not self.doubts:
                self.doubts.append(
                    f"the due date {quote(self._body.contents.texts[code])} lies before the start."
                    " Such jobs are due at once, and their tardiness counts from the start."
                )
            times[code] = _rounded(max(time, Fraction(0)), calendar.unit, decimals)
        return times

    def _decided(self) -> dict[int, Date]:
        """Finds the one order of day and month that holds for the whole table."""
        stated = self._options.date_order
        orders: list[DateOrder] = [stated] if stated else ["dmy", "mdy"]
        for code, meanings in self._meanings.items():
            orders = [order for order in orders if order in meanings]
            if not orders:
                rule = f"--date-order {stated}" if stated else "the others' order of day and month"
                raise InputError(f"{self._placed(code)} does not fit {rule}")
        texts = (self._body.contents.texts[code] for code in self._meanings)
        if all(re.search(r"\d\.\d\d?\.\d", text) for text in texts):
            orders = orders[:1]  # wherever dates have points, the day comes first
        for code, meanings in self._meanings.items():
            if len({meanings[order] for order in orders}) > 1:
                # The dates of one plan lie close together.
                first, second = sorted(orders, key=self._span)
                raise Question(
                    f"{self._placed(code)} may begin with the day or the month. Say which with"
                    f" --date-order {first} or --date-order {second}.",
                    {"date_order": first},
                    [{"date_order": second}],
                )
        return {code: meanings[orders[0]] for code, meanings in self._meanings.items()}

    def _span(self, order: DateOrder) -> float:
        moments = [meanings[order].moment for meanings in self._meanings.values()]
        return (max(moments) - min(moments)).total_seconds()

    def _ask_for_start(self, dates: dict[int, Date]) -> Question:
        code = min(dates, key=dates.__getitem__)
        start = min(dates[code].moment, datetime.combine(date.today(), datetime.min.time())).date()
        _, field = self._first(code)
        return Question(
            f"{self._placed(code)} is a date, and needs the time at which work starts, such as"
            f" --start-date {start}, and perhaps --working-hours 'Mon-Fri 8-16'. To leave"
            f" {field.shown} out, use {advice(field.key, 'ignore')}.",
            {"start_date": str(start)},
        )

    def _first(self, code: int) -> tuple[int, Field]:
        columns = [field.column for field in self._fields]
        row, index = np.argwhere(self._body.codes[:, columns] == code)[0]
        return int(row), self._fields[index]

    def _placed(self, code: int) -> str:
        row, field = self._first(code)
        return f"{self._body.place(row, field.column)}: {quote(self._body.contents.texts[code])}"


def _rounded(time: Fraction, unit: str, decimals_of_times: int) -> str:
    """Rounds a date that is no decimal number of units away, as 20 minutes are in hours.

    A job ends at some date plus a sum of times. All dates are rounded the same way, to a step that
    divides every time and is under a second. So a job is late just if it is so by the exact dates.
    """
    decimals = min(max(5 if unit == "days" else 4, decimals_of_times), MAX_DECIMALS)
    steps = math.floor(time * 10**decimals + Fraction(1, 2))
    return f"{Decimal(steps).scaleb(-decimals).normalize():f}"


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
            [{"time_unit": "hours"}],
        )
    return options.calendar(unit)
