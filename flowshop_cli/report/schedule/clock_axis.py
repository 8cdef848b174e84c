"""A Gantt chart's axis in clock times. The hours without work take no room on it."""

from datetime import datetime, timedelta
from fractions import Fraction
from typing import Any

from matplotlib.axes import Axes

from flowshop_cli.model.calendar import DAY, WEEK, Calendar

BREAK: dict[str, Any] = {"color": "#1d4e89", "linewidth": 1, "linestyle": "--"}

_STEPS = 1, 10, 60, 300, 900, 1800, 3600, 7200, 14_400, DAY, *(WEEK * 2**k for k in range(20))
_MOST_TICKS, _MOST_TRIED, _MOST_BREAKS = 12, 400, 60


def draw_clock(axes: Axes, calendar: Calendar, left: float, right: float) -> None:
    first, last = calendar.moment(Fraction(left)), calendar.moment(Fraction(right), ends=True)
    monday = datetime(first.year, first.month, first.day) - timedelta(first.weekday())

    def times(offset: int, step: int) -> set[Fraction] | None:
        """Those in view, of the moments at that step from Monday's midnight and the offset."""
        since, until = (((one - monday).total_seconds() - offset) // step for one in (first, last))
        if until - since > _MOST_TRIED:
            return None
        seconds = (offset + step * count for count in range(int(since), int(until) + 1))
        found = (calendar.time_at(monday + timedelta(seconds=one)) for one in seconds)
        return {time for time in found if left <= time <= right}

    for step in _STEPS:
        if (ticks := times(0, step)) is not None and len(ticks) <= _MOST_TICKS:
            break
    places = _spread(sorted(ticks or ()), (right - left) / _MOST_TICKS / 1.5)
    labels, shown_day = [], None
    for moment in map(calendar.moment, places):
        day = f"\n{moment:%a} {moment.day} {moment:%b %Y}" * (moment.date() != shown_day)
        labels.append(f"{moment:%H:%M:%S}".removesuffix(":00") + day)
        shown_day = moment.date()
    axes.set_xticks(list(map(float, places)), labels, fontsize=8)
    starts = (begin for begin, _ in calendar.shifts if begin or calendar.shifts[-1][1] < WEEK)
    breaks = {time for begin in starts for time in times(begin, WEEK) or () if left < time < right}
    for time in sorted(breaks) if len(breaks) <= _MOST_BREAKS else ():
        axes.axvline(float(time), **BREAK)


def _spread(times: list[Fraction], gap: float) -> list[Fraction]:
    """Of two that are too close, as around a pause, the later stays."""
    kept: list[Fraction] = []
    for time in reversed(times):
        if not kept or kept[-1] - time >= gap:
            kept.append(time)
    return kept[::-1]
