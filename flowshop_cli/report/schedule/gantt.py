"""A Gantt chart. A long schedule is cut into strips, as music is into staves."""

import math
from functools import partial
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from flowshop_cli.model.calendar import ALWAYS
from flowshop_cli.model.critical_path import CriticalPath
from flowshop_cli.model.timetable import Timetable
from flowshop_cli.report.chart import Chart, fitted
from flowshop_cli.report.schedule.clock_axis import BREAK, draw_clock
from flowshop_cli.report.schedule.gantt_strip import (
    CRITICAL,
    JOBS_PER_STRIP,
    LATE,
    ON_TIME,
    PAUSE_STYLES,
    SKIPPED,
    Strip,
    job_label,
)
from flowshop_cli.report.schedule.pauses import pauses
from flowshop_cli.report.table import exact

_MOST_STRIPS = 6
_MOST_INCHES_HIGH = 60
_LEGEND_INCHES = 1.7  # the width of one entry


def gantt(timetable: Timetable, title: str) -> Chart:
    return Chart("gantt", title, partial(_draw, timetable, title))


def _draw(timetable: Timetable, title: str, figure: Figure) -> None:
    instance = timetable.instance
    strips = min(math.ceil(instance.jobs / JOBS_PER_STRIP), _MOST_STRIPS)
    lanes = timetable.lane_count + (1 if timetable.lateness else 0)  # due dates have their own
    width = min(max(6 + 0.25 * instance.jobs, 9), 16)
    lane_inches = min(max(3 / (lanes * strips), 0.17), 0.5, _MOST_INCHES_HIGH / (lanes * strips))
    longest_name = max(len(job_label(timetable, position)) for position in range(instance.jobs))
    names_inches = 0.4 + 0.06 * longest_name
    figure.set_size_inches(width, 1 + strips * (lanes * lane_inches + names_inches + 0.35))
    figure.suptitle(fitted(title, 100, lines=1), fontweight="bold")
    span = (timetable.makespan or instance.scale) / instance.scale / strips
    critical_path = CriticalPath(timetable)
    for index, axes in enumerate(figure.subplots(strips, squeeze=False)[:, 0]):
        strip = Strip(timetable, critical_path, axes, index * span, span, width - 1.5, lane_inches)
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
    occurring = {pause.kind for pause in pauses(timetable)}
    for kind, style in PAUSE_STYLES.items():
        if kind in occurring:
            handles.append(Patch(label=style.label, **style.look))
    if (calendar := timetable.instance.calendar) and calendar.shifts != ALWAYS:
        handles.append(Line2D([], [], label="Work pauses", **BREAK))
    if timetable.operations.skipped.any():
        handles.append(mark(SKIPPED["marker"], "0.6", "Skips the machine below"))
    if lateness := timetable.lateness:
        handles += [mark("v", LATE, "Due date missed"), mark("o", ON_TIME, "Due date met")]
        due_dates = [timetable.job_ends[position] - late for position, late in lateness.items()]
        if max(due_dates) > timetable.makespan:
            handles.append(mark(">", ON_TIME, "Due after the end"))
    return handles
