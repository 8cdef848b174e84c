"""Clock times for a schedule, whose own time passes only in working hours.

All times are local, so a change to summer time does not show.
"""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction

from flowshop_cli.model.errors import InputError
from flowshop_cli.wording import quote

DAY = 86_400
WEEK = 7 * DAY
SECONDS_IN = {"seconds": 1, "minutes": 60, "hours": 3600, "days": DAY}

Shifts = tuple[tuple[int, int], ...]  # from and to, in seconds after Monday's midnight
ALWAYS: Shifts = ((0, WEEK),)

_MONDAY = datetime(1, 1, 1)
_DAYS = "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"
_HOUR = r"([01]?[0-9]|2[0-4])(?:[:.]([0-5][0-9]))?"
_PART = re.compile(rf"[\s,;]*(?:([a-z]+)(?:-([a-z]+))?:?|{_HOUR}-{_HOUR}(?![0-9a-z]))[\s,;]*")


@dataclass(frozen=True)
class Calendar:
    start: datetime
    unit: str  # of the instance's times
    shifts: Shifts = ALWAYS

    def __post_init__(self) -> None:
        if self.unit == "days" and self.shifts != ALWAYS:
            raise InputError("with working hours, give the times in hours or minutes, not in days")

    def time_at(self, moment: datetime) -> Fraction:
        """The working time since the start, which is negative before it."""
        return Fraction(self._worked(moment) - self._worked(self.start), SECONDS_IN[self.unit])

    def moment(self, time: Fraction, ends: bool = False) -> datetime:
        """To the second. Work that `ends` with a shift does so then, and not at the next one."""
        seconds = round(time * SECONDS_IN[self.unit])
        ends = ends and seconds > 0
        weeks, left = divmod(self._worked(self.start) + seconds - ends, self.weekly)
        for first, stop in self.shifts:
            if left < stop - first:
                break
            left -= stop - first
        try:
            return _MONDAY + timedelta(seconds=weeks * WEEK + first + left + ends)
        except OverflowError:
            raise InputError(f"in {self.unit}, the times reach beyond the year 9999") from None

    def text(self, time: Fraction, ends: bool = False) -> str:
        return self.moment(time, ends).isoformat(" ").removesuffix(":00")

    @property
    def weekly(self) -> int:
        """Its seconds of work in a week."""
        return sum(stop - first for first, stop in self.shifts)

    def _worked(self, moment: datetime) -> int:
        weeks, second = divmod((moment - _MONDAY) // timedelta(seconds=1), WEEK)
        this_week = sum(min(max(second, first), stop) - first for first, stop in self.shifts)
        return weeks * self.weekly + this_week


def shifts_of(pattern: str) -> Shifts:
    """Such as `Mon-Fri 8-12,12:30-17; Sat 8-12`. Hours without days are daily, and 22-6 a night."""
    text = re.sub(r"\s*(?:-|\u2013|\bto\b)\s*", "-", pattern.lower())
    minutes, days, used = set[int](), list(range(7)), True
    before, noon = 0, 12 * 60  # the end of the hours before
    wrong = InputError(
        f"cannot read the working hours {quote(pattern)}."
        " Write them like 'Mon-Fri 8-12,12:30-17; Sat 8-12'."
    )
    if _PART.sub("", text):
        raise wrong
    for first_day, last_day, *clock in _PART.findall(text):
        if first_day:
            first, last = (_day(one) for one in (first_day, last_day or first_day))
            if first is None or last is None:
                raise wrong
            named = [(first + later) % 7 for later in range((last - first) % 7 + 1)]
            days, used = named if used else days + named, False
        else:
            begin, end = (60 * int(clock[at]) + int(clock[at + 1] or 0) for at in (0, 2))
            # 9-5 and 8-12,1-5 mean the afternoon, not the night.
            if 0 < end < begin <= noon or (used and begin < end <= noon <= before < 18 * 60):
                raise InputError(
                    f"write the working hours {quote(pattern)} on the 24-hour clock, as in 9-17"
                )
            before, used = end, True
            span = range(begin, end + 1440 * (end <= begin))
            minutes |= {(1440 * day + minute) % (WEEK // 60) for day in days for minute in span}
    if not (minutes and used):
        raise wrong
    edges = sorted(60 * minute for minute in minutes ^ {minute + 1 for minute in minutes})
    return tuple(zip(edges[::2], edges[1::2], strict=True))


def _day(word: str) -> int | None:
    days = (day for day, name in enumerate(_DAYS) if len(word) > 1 and name.startswith(word))
    return next(days, None)
