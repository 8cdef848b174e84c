"""Clock times for a schedule, whose own time passes only in working hours.

All times are local, so a change to summer time does not show.
"""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction

from flowshop_cli.model.errors import InputError
from flowshop_cli.wording import quote

DAY = 86_400  # seconds
WEEK = 7 * DAY
SECONDS_IN = {"seconds": 1, "minutes": 60, "hours": 3600, "days": DAY}

# The start and the end of each stretch of work in a week, in seconds after Monday's midnight.
Shifts = tuple[tuple[int, int], ...]
ALWAYS: Shifts = ((0, WEEK),)

_MONDAY = datetime(1, 1, 1)
_DAYS = "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"
_MINUTES_IN_DAY = DAY // 60
_MINUTES_IN_WEEK = WEEK // 60
_NOON = 12 * 60
_EVENING = 18 * 60
_CLOCK_TIME = r"([01]?[0-9]|2[0-4])(?:[:.]([0-5][0-9]))?"
# One part of a pattern of working hours: a day, a range of days, or a range of clock times.
_PART = re.compile(
    rf"[\s,;]*(?:([a-z]+)(?:-([a-z]+))?:?|{_CLOCK_TIME}-{_CLOCK_TIME}(?![0-9a-z]))[\s,;]*"
)


@dataclass(frozen=True)
class Calendar:
    """The link between a schedule's times and the clock.

    Attributes:
        start: The moment at which the schedule's time is 0.
        unit: The unit of the instance's times, which is a key of `SECONDS_IN`.
        shifts: The working hours of every week.
    """

    start: datetime
    unit: str
    shifts: Shifts = ALWAYS

    def __post_init__(self) -> None:
        if self.unit == "days" and self.shifts != ALWAYS:
            raise InputError("with working hours, give the times in hours or minutes, not in days")

    def time_at(self, moment: datetime) -> Fraction:
        """Returns the working time since the start, which is negative before it."""
        return Fraction(self._worked(moment) - self._worked(self.start), SECONDS_IN[self.unit])

    def moment(self, time: Fraction, ends: bool = False) -> datetime:
        """Returns the moment, to the second, at which that much working time has passed.

        A time between two shifts is the start of the later one or, if work `ends` then, the end of
        the earlier one.
        """
        seconds = round(time * SECONDS_IN[self.unit])
        # An end is found as the moment after the last second of work.
        last_second = 1 if ends and seconds > 0 else 0
        weeks, left = divmod(self._worked(self.start) + seconds - last_second, self.weekly)
        for first, stop in self.shifts:
            if left < stop - first:
                break
            left -= stop - first
        try:
            return _MONDAY + timedelta(seconds=weeks * WEEK + first + left + last_second)
        except OverflowError:
            raise InputError(f"in {self.unit}, the times reach beyond the year 9999") from None

    def text(self, time: Fraction, ends: bool = False) -> str:
        return self.moment(time, ends).isoformat(" ").removesuffix(":00")

    @property
    def weekly(self) -> int:
        """The seconds of work in a week."""
        return sum(stop - first for first, stop in self.shifts)

    def _worked(self, moment: datetime) -> int:
        """Returns the seconds of work from a fixed Monday until that moment."""
        weeks, second = divmod((moment - _MONDAY) // timedelta(seconds=1), WEEK)
        this_week = sum(min(max(second, first), stop) - first for first, stop in self.shifts)
        return weeks * self.weekly + this_week


def shifts_of(pattern: str) -> Shifts:
    """Reads working hours such as `Mon-Fri 8-12,12:30-17; Sat 8-12`.

    Hours without days hold for every day, and `22-6` is a night shift.
    """
    text = re.sub(r"\s*(?:-|\u2013|\bto\b)\s*", "-", pattern.lower())
    if _PART.sub("", text):
        raise _unreadable(pattern)
    working_minutes: set[int] = set()
    days = list(range(7))
    after_days = False  # whether the part before named days
    previous_end = 0
    for first_day, last_day, *clock_times in _PART.findall(text):
        if first_day:
            named = _days_between(first_day, last_day or first_day, pattern)
            days = days + named if after_days else named
            after_days = True
            continue
        begin = _minute_of_day(*clock_times[:2])
        end = _minute_of_day(*clock_times[2:])
        if _means_afternoon(begin, end, 0 if after_days else previous_end):
            raise InputError(
                f"write the working hours {quote(pattern)} on the 24-hour clock, as in 9-17"
            )
        working_minutes |= _minutes_of_week(days, begin, end)
        previous_end = end
        after_days = False
    if after_days or not working_minutes:
        raise _unreadable(pattern)
    return _as_shifts(working_minutes)


def _unreadable(pattern: str) -> InputError:
    return InputError(
        f"cannot read the working hours {quote(pattern)}."
        " Write them like 'Mon-Fri 8-12,12:30-17; Sat 8-12'."
    )


def _days_between(first_word: str, last_word: str, pattern: str) -> list[int]:
    """Returns the days of a range, with Monday as 0. The range may run over the weekend."""
    first = _day(first_word)
    last = _day(last_word)
    if first is None or last is None:
        raise _unreadable(pattern)
    return [(first + later) % 7 for later in range((last - first) % 7 + 1)]


def _day(word: str) -> int | None:
    days = (day for day, name in enumerate(_DAYS) if len(word) > 1 and name.startswith(word))
    return next(days, None)


def _minute_of_day(hour: str, minute: str) -> int:
    return 60 * int(hour) + int(minute or 0)


def _means_afternoon(begin: int, end: int, previous_end: int) -> bool:
    """Returns whether hours are on the 12-hour clock, as in `9-5` and the end of `8-12,1-5`."""
    if 0 < end < begin <= _NOON:
        return True
    return begin < end <= _NOON and _NOON <= previous_end < _EVENING


def _minutes_of_week(days: list[int], begin: int, end: int) -> set[int]:
    if end <= begin:
        end += _MINUTES_IN_DAY
    return {
        (day * _MINUTES_IN_DAY + minute) % _MINUTES_IN_WEEK
        for day in days
        for minute in range(begin, end)
    }


def _as_shifts(minutes: set[int]) -> Shifts:
    starts = sorted(60 * minute for minute in minutes if minute - 1 not in minutes)
    ends = sorted(60 * (minute + 1) for minute in minutes if minute + 1 not in minutes)
    return tuple(zip(starts, ends, strict=True))
