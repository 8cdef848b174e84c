"""Calendar dates as people write them."""

import re
import unicodedata
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

DateOrder = Literal["dmy", "mdy"]

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]? )?"
    r"([0-9]{1,4}|[a-z]{3,9})[-/. ,年]{1,2}([0-9]{1,2}|[a-z]{3,9})[-/. ,月]{1,2}([0-9]{1,4})[.日]?"
    r"(?:[t ,]{1,2}([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:\.0+)?)?(?: ?([ap])m)?)?"
)


class Date(NamedTuple):
    """A moment, or a whole day that starts at that moment."""

    moment: datetime
    whole_day: bool

    @property
    def end(self) -> datetime:
        return self.moment + timedelta(days=1) if self.whole_day else self.moment


def _year_month_day(first: str, second: str, last: str) -> dict[DateOrder, tuple[str, str, str]]:
    if len(first) == 4 and first.isdigit():
        return {"dmy": (first, second, last), "mdy": (first, second, last)}
    year = f"20{last}" if len(last) == 2 else last
    day_first = year, second, first
    month_first = year, first, second
    # The name of a month leaves no doubt.
    if second.isalpha():
        return {"dmy": day_first, "mdy": day_first}
    if first.isalpha():
        return {"dmy": month_first, "mdy": month_first}
    return {"dmy": day_first, "mdy": month_first}


def dates_in(text: str) -> dict[DateOrder, Date]:
    """Returns what the text means if the day comes first, and if the month does, where valid."""
    if not (match := _DATE.fullmatch(unicodedata.normalize("NFKC", text[:60]).strip().lower())):
        return {}
    first, second, last, hour, minute, seconds, half = match.groups()
    spelled = _year_month_day(first, second, last)
    hours = int(hour or 0)
    if half:
        hours = hours % 12 + (12 if half == "p" else 0)
    found = {}
    for order, (year, month, day) in spelled.items():
        with suppress(ValueError):
            number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
            moment = datetime(
                int(year), number, int(day), hours, int(minute or 0), int(seconds or 0)
            )
            if 1900 <= moment.year < 9999:
                found[order] = Date(moment, hour is None)
    return found
