"""A Gantt chart's axis in clock times. The hours without work take no room on it."""

from datetime import datetime, timedelta
from fractions import Fraction
from typing import Any

from matplotlib.axes import Axes

from flowshop_cli.model.calendar import DAY, WEEK, Calendar

BREAK: dict[str, Any] = {"color": "#1d4e89", "linewidth": 1, "linestyle": "--"}

# The seconds between ticks, from which the shortest that fits is taken.
_STEPS = 1, 10, 60, 300, 900, 1800, 3600, 7200, 14_400, DAY, *(WEEK * 2**k for k in range(20))
_MOST_TICKS = 12
_MOST_MOMENTS_TRIED = 400
_MOST_BREAKS = 60


def draw_clock(axes: Axes, calendar: Calendar, left: float, right: float) -> None:
    """Labels the axis between two working times, and draws a line wherever work resumes."""
    ticks = _ticks(calendar, left, right)
    axes.set_xticks(list(map(float, ticks)), _labels(calendar, ticks), fontsize=8)
    breaks = _breaks(calendar, left, right)
    if len(breaks) <= _MOST_BREAKS:
        for time in sorted(breaks):
            axes.axvline(float(time), **BREAK)


def _ticks(calendar: Calendar, left: float, right: float) -> list[Fraction]:
    for step in _STEPS:
        ticks = _regular_times(calendar, left, right, 0, step)
        if ticks is not None and len(ticks) <= _MOST_TICKS:
            break
    return _spread(sorted(ticks or ()), (right - left) / _MOST_TICKS / 1.5)


def _labels(calendar: Calendar, ticks: list[Fraction]) -> list[str]:
    """Returns each tick's clock time, with the date below the first tick of a day."""
    labels = []
    previous_day = None
    for moment in map(calendar.moment, ticks):
        label = f"{moment:%H:%M:%S}".removesuffix(":00")
        if moment.date() != previous_day:
            label += f"\n{moment:%a} {moment.day} {moment:%b %Y}"
        labels.append(label)
        previous_day = moment.date()
    return labels


def _breaks(calendar: Calendar, left: float, right: float) -> set[Fraction]:
    """Returns the working times, strictly within the view, at which a shift follows a pause."""
    works_into_monday = calendar.shifts[-1][1] == WEEK
    breaks: set[Fraction] = set()
    for begin, _ in calendar.shifts:
        if begin > 0 or not works_into_monday:
            breaks |= _regular_times(calendar, left, right, begin, WEEK) or set()
    return {time for time in breaks if left < time < right}


def _regular_times(
    calendar: Calendar, left: float, right: float, offset: int, step: int
) -> set[Fraction] | None:
    """Returns the working times in view of the moments that come every `step` seconds.

    They are counted from `offset` seconds after Monday's midnight. If there are too many to try,
    the result is None.
    """
    first = calendar.moment(Fraction(left))
    last = calendar.moment(Fraction(right), ends=True)
    monday = datetime(first.year, first.month, first.day) - timedelta(first.weekday())
    first_count = int(((first - monday).total_seconds() - offset) // step)
    last_count = int(((last - monday).total_seconds() - offset) // step)
    if last_count - first_count > _MOST_MOMENTS_TRIED:
        return None
    times = (
        calendar.time_at(monday + timedelta(seconds=offset + step * count))
        for count in range(first_count, last_count + 1)
    )
    return {time for time in times if left <= time <= right}


def _spread(times: list[Fraction], gap: float) -> list[Fraction]:
    """Drops the earlier of any two times that are too close, as they are around a pause."""
    kept: list[Fraction] = []
    for time in reversed(times):
        if not kept or kept[-1] - time >= gap:
            kept.append(time)
    return kept[::-1]
