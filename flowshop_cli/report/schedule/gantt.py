"""A Gantt chart. A long schedule is cut into strips, as music is into staves."""

import math
from functools import partial
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from flowshop_cli.model.calendar import ALWAYS
from flowshop_cli.model.timetable import Timetable
from flowshop_cli.report.chart import Chart, fitted
from flowshop_cli.report.schedule.clock_axis import BREAK, draw_clock
from flowshop_cli.report.schedule.gantt_strip import (
    CRITICAL,
    JOBS_PER_STRIP,
    LATE,
    ON_TIME,
    SKIPPED,
    Strip,
    job_label,
    pauses,
)
from flowshop_cli.report.table import exact

_MOST_STRIPS = 6
_MOST_INCHES_HIGH = 60
_LEGEND_INCHES = 1.7  # for an entry


def gantt(timetable: Timetable, title: str) -> Chart:
    return Chart("gantt", title, partial(_draw, timetable, title))


def _draw(timetable: Timetable, title: str, figure: Figure) -> None:
    instance = timetable.instance
    count = min(math.ceil(instance.jobs / JOBS_PER_STRIP), _MOST_STRIPS)
    lanes = instance.machines + bool(timetable.lateness)
    width = min(max(6 + 0.25 * instance.jobs, 9), 16)
    lane_inches = min(max(3 / (lanes * count), 0.17), 0.5, _MOST_INCHES_HIGH / (lanes * count))
    names_inches = 0.4 + 0.06 * max(len(job_label(timetable, at)) for at in range(instance.jobs))
    figure.set_size_inches(width, 1 + count * (lanes * lane_inches + names_inches + 0.35))
    figure.suptitle(fitted(title, 100, lines=1), fontweight="bold")
    span = (timetable.makespan or instance.scale) / instance.scale / count
    for index, axes in enumerate(figure.subplots(count, squeeze=False)[:, 0]):
        strip = Strip(timetable, axes, index * span, span, width - 1.5, lane_inches)
        strip.draw()
        if instance.calendar:
            draw_clock(axes, instance.calendar, index * span, (index + 1) * span)
    figure.axes[-1].set_xlabel("Working time" if instance.calendar else "Time")
    handles = _legend(timetable)
    rows = math.ceil(len(handles) * _LEGEND_INCHES / width)
    figure.legend(handles=handles, loc="outside lower center", ncols=math.ceil(len(handles) / rows))


def _legend(timetable: Timetable) -> list[Any]:
    def mark(marker: str, colour: str, label: str) -> Line2D:
        return Line2D([], [], marker=marker, color=colour, linestyle="", label=label)

    makespan = exact(timetable.in_user_units(timetable.makespan))
    handles: list[Any] = [Line2D([], [], label=f"Critical path, to {makespan}", **CRITICAL)]
    handles += [Patch(label=pause.label, **pause.look) for pause in pauses(timetable)]
    if (calendar := timetable.instance.calendar) and calendar.shifts != ALWAYS:
        handles.append(Line2D([], [], label="Work pauses", **BREAK))
    if not timetable.visits.all():
        handles.append(mark(SKIPPED["marker"], "0.6", "Skips the machine below"))
    if lateness := timetable.lateness:
        handles += [mark("v", LATE, "Due date missed"), mark("o", ON_TIME, "Due date met")]
        if any(timetable.ends[at, -1] - late > timetable.makespan for at, late in lateness.items()):
            handles.append(mark(">", ON_TIME, "Due after the end"))
    return handles
