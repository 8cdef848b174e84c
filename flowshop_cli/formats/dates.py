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
    moment: datetime
    whole_day: bool

    @property
    def end(self) -> datetime:
        return self.moment + timedelta(days=self.whole_day)


def dates_in(text: str) -> dict[DateOrder, Date]:
    """What the text means if the day comes first, and if the month does. Empty if it is no date."""
    if not (match := _DATE.fullmatch(unicodedata.normalize("NFKC", text[:60]).strip().lower())):
        return {}
    first, second, last, hour, minute, seconds, half = match.groups()
    if len(first) == 4 and first.isdigit():
        spelled = [(first, second, last)] * 2
    else:
        year = f"20{last}" if len(last) == 2 else last
        spelled = [(year, second, first), (year, first, second)]
        spelled = [one for one in spelled if one[1].isalpha()] * 2 or spelled
    hours = int(hour or 0) % 12 + 12 * (half == "p") if half else int(hour or 0)
    orders: tuple[DateOrder, ...] = "dmy", "mdy"
    found = {}
    for order, (year, month, day) in zip(orders, spelled, strict=False):
        with suppress(ValueError):
            number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
            moment = datetime(
                int(year), number, int(day), hours, int(minute or 0), int(seconds or 0)
            )
            if 1900 <= moment.year < 9999:
                found[order] = Date(moment, hour is None)
    return found
