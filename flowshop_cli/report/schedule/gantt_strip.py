"""One stretch of time in a Gantt chart."""

import math
from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.transforms import ScaledTranslation
from numpy.typing import NDArray
from rich.cells import cell_len

from flowshop_cli.model.critical_path import CriticalPath
from flowshop_cli.model.numbers import BoolArray
from flowshop_cli.model.timetable import Timetable
from flowshop_cli.report.chart import fitted
from flowshop_cli.report.schedule.pauses import PauseKind, pauses

Floats = NDArray[np.float64]

JOBS_PER_STRIP = 100
_MOST_LABELLED_BARS = 2500  # beyond it, only the critical ones: more would be noise, and slow
_MOST_VECTOR_BARS = 40_000  # beyond it, the bars of an SVG or a PDF become one image
_POINTS_PER_INCH = 72
_LEAST_POINTS_FOR_LANE_NAME = 8
_LEAST_POINTS_FOR_BAR_LABEL = 9
_LETTER_WIDTH = 0.66  # as a share of the font's size
_BAR_HEIGHT = 0.74  # as a share of a lane's
_PALETTE = np.array(colormaps["Set3"]([0, 2, 4, 5, 6, 7, 9, 11, 3, 10]))

LATE = "#c1121f"
ON_TIME = "#2b7a3d"
CRITICAL: dict[str, Any] = {"color": "black", "linewidth": 1.8}
SKIPPED: dict[str, Any] = {
    "marker": "D",
    "s": 14,
    "edgecolor": "0.2",
    "lw": 0.5,
    "zorder": 3,
    "clip_on": False,
}
_LINE_TO_NAME: dict[str, Any] = {
    "arrowstyle": "-",
    "color": "0.6",
    "lw": 0.5,
    "relpos": (0.5, 0),
    "shrinkA": 0,
    "shrinkB": 0,
    "patchA": None,
}


class PauseStyle(NamedTuple):
    """How one kind of pause is drawn."""

    label: str
    height: float
    look: dict[str, Any]
    in_jobs_colour: bool


# They are drawn, and listed in the legend, in this order.
PAUSE_STYLES = {
    PauseKind.SETUP: PauseStyle(
        "Setup",
        _BAR_HEIGHT,
        {"facecolor": "white", "edgecolor": "0.45", "hatch": "/////", "linewidth": 0},
        in_jobs_colour=False,
    ),
    PauseKind.BLOCKED: PauseStyle(
        "Blocked",
        _BAR_HEIGHT / 2,
        {"facecolor": "0.85", "edgecolor": "0.2", "hatch": "xxxx", "linewidth": 0.5},
        in_jobs_colour=True,
    ),
    PauseKind.DELAYED: PauseStyle(
        "Delayed start",
        _BAR_HEIGHT / 4,
        {"facecolor": "0.85", "edgecolor": "#b36b00", "linewidth": 1.1},
        in_jobs_colour=True,
    ),
}


class Strip:
    """Draws the part of a timetable from the time `left` to `left + span` on one pair of axes.

    Times here are floats in the user's units, and masks select rows of the timetable.
    """

    def __init__(
        self,
        timetable: Timetable,
        critical_path: CriticalPath,
        axes: Axes,
        left: float,
        span: float,
        inches: float,
        lane_inches: float,
    ) -> None:
        self._timetable = timetable
        self._critical_path = critical_path
        self._axes = axes
        self._instance = timetable.instance
        self._left = left
        self._right = left + span
        self._time_per_point = span / (_POINTS_PER_INCH * inches)
        self._lane_points = _POINTS_PER_INCH * lane_inches
        self._starts = timetable.operations.start / self._instance.scale
        self._ends = timetable.operations.end / self._instance.scale
        self._font = min(max(0.5 * self._lane_points, 6), 9)

    def draw(self) -> None:
        self._draw_frame()
        self._draw_operations()
        self._draw_pauses()
        self._draw_skips()
        self._draw_critical_path()
        self._label_bars()
        self._name_jobs()
        if self._timetable.lateness:
            self._draw_due_dates()

    def _draw_frame(self) -> None:
        lanes = self._timetable.lane_count
        step = math.ceil(_LEAST_POINTS_FOR_LANE_NAME / self._lane_points)
        ticks = {
            lane: fitted(self._timetable.lane_name(lane), 24, lines=1)
            for lane in range(0, lanes, step)
        }
        if self._timetable.lateness:
            ticks[lanes] = "Due"
            lanes += 1
        self._axes.set_yticks(list(ticks), list(ticks.values()), fontsize=max(self._font, 7))
        self._axes.set_ylim(lanes - 0.4, -0.5)
        self._axes.set_xlim(self._left, self._right + self._time_per_point)
        self._axes.ticklabel_format(axis="x", style="plain")
        self._axes.tick_params(axis="y", length=0)
        self._axes.grid(axis="x")

    def _draw_operations(self) -> None:
        shown = self._in_view(self._starts, self._ends)
        self._draw_bars(
            self._starts,
            self._ends,
            shown,
            facecolor=self._colours(shown),
            edgecolor="0.35",
            linewidth=0.4 if self._instance.jobs <= JOBS_PER_STRIP else 0.2,
        )

    def _draw_pauses(self) -> None:
        occurring = {pause.kind: pause for pause in pauses(self._timetable)}
        for kind, style in PAUSE_STYLES.items():
            if kind not in occurring:
                continue
            starts = occurring[kind].starts / self._instance.scale
            ends = occurring[kind].ends / self._instance.scale
            shown = self._in_view(starts, ends)
            look = style.look
            if style.in_jobs_colour:
                look = look | {"facecolor": self._colours(shown)}
            self._draw_bars(starts, ends, shown, style.height, **look)
            # Without a tick, the pause of an operation without length would seem the job before's.
            ticked = shown & (self._ends == self._starts) & style.in_jobs_colour
            self._draw_bars(self._starts, self._ends, ticked, edgecolor="black", linewidth=1.2)

    def _draw_skips(self) -> None:
        in_view = (self._ends >= self._left) & (self._ends <= self._right)
        shown = self._timetable.operations.skipped & in_view
        above_lanes = self._timetable.lanes[shown] - 0.5
        self._axes.scatter(
            self._ends[shown], above_lanes, facecolor=self._colours(shown), **SKIPPED
        )

    def _draw_critical_path(self) -> None:
        points = [
            (
                self._critical_path.time_of(event) / self._instance.scale,
                self._timetable.lanes[event.row] + _BAR_HEIGHT / 2,
            )
            for event in self._critical_path.events
        ]
        self._axes.plot(*zip(*points, strict=True), **CRITICAL)

    def _label_bars(self) -> None:
        """Writes the job's name in each bar where it fits, and else its number where that does."""
        if self._lane_points < _LEAST_POINTS_FOR_BAR_LABEL:
            return
        starts = self._starts.clip(self._left, self._right)
        ends = self._ends.clip(self._left, self._right)
        letters = (ends - starts) / self._time_per_point / (_LETTER_WIDTH * self._font) - 0.3
        rows = np.flatnonzero(letters >= 1)
        if len(letters) > _MOST_LABELLED_BARS:
            rows = rows[np.isin(rows, self._critical_path.rows)]
        for row in rows.tolist():
            job = int(self._timetable.operations.job[row])
            text = fitted(self._instance.job_name(job), 60, lines=1)
            if cell_len(text) > letters[row]:
                text = str(job + 1)
            if cell_len(text) <= letters[row]:
                self._axes.text(
                    (starts[row] + ends[row]) / 2,
                    self._timetable.lanes[row],
                    text,
                    ha="center",
                    va="center",
                    size=self._font,
                    in_layout=False,
                )

    def _name_jobs(self) -> None:
        """Names each job above its first operation. Names that would overlap are moved apart."""
        first_rows = self._timetable.first_rows
        middles = (self._starts[first_rows] + self._ends[first_rows]) / 2
        positions = np.flatnonzero((middles >= self._left) & (middles <= self._right))
        positions = positions[middles[positions].argsort(kind="stable")]
        gap = 1.25 * self._font * self._time_per_point
        # Where not all the names fit, only every so many jobs get theirs.
        step = max(math.ceil(len(positions) * gap / (self._right - self._left)), 1)
        positions = positions[::step]
        places = _apart(middles[positions], gap, self._left + gap / 2, self._right - gap / 2)
        raised = self._axes.transData + ScaledTranslation(
            0, 13 / _POINTS_PER_INCH, self._axes.figure.dpi_scale_trans
        )
        upright = self._instance.job_names is not None or self._instance.jobs > 9
        for position, place in zip(positions.tolist(), places.tolist(), strict=True):
            self._axes.annotate(
                job_label(self._timetable, position),
                (middles[position], self._timetable.lanes[first_rows[position]] - _BAR_HEIGHT / 2),
                (place, -_BAR_HEIGHT / 2),
                textcoords=raised,
                rotation=90 if upright else 0,
                size=self._font,
                ha="center",
                va="bottom",
                color=LATE if self._timetable.lateness.get(position, 0) > 0 else "black",
                arrowprops=dict(_LINE_TO_NAME),
                annotation_clip=False,
            )

    def _draw_due_dates(self) -> None:
        """Marks each due date, at the edge if it is later, and joins it to its job's end."""
        timetable = self._timetable
        lane = timetable.lane_count + 0.15
        positions = list(timetable.lateness)
        lateness = np.array(list(timetable.lateness.values()))
        is_late = lateness > 0
        ends = timetable.job_ends[positions] / self._instance.scale
        dues = ends - lateness / self._instance.scale
        is_beyond = dues > self._ends.max()
        dues = np.minimum(dues, self._ends.max())
        colours = np.where(is_late, LATE, ON_TIME)
        if self._instance.jobs <= JOBS_PER_STRIP:
            tops = timetable.lanes[timetable.last_rows[positions]] + _BAR_HEIGHT / 2
            lines = [
                [(end, top), (due, lane)] for end, top, due in zip(ends, tops, dues, strict=True)
            ]
            self._axes.add_collection(
                LineCollection(lines, colors=colours.tolist(), linewidths=0.6), autolim=False
            )
        in_view = (dues >= self._left) & (dues <= self._right + self._time_per_point)
        for marker, chosen in ("o", ~is_late & ~is_beyond), (">", is_beyond), ("v", is_late):
            times = dues[chosen & in_view]
            shades = colours[chosen & in_view].tolist()
            self._axes.scatter(
                times, [lane] * len(times), 22, shades, marker=marker, clip_on=False, zorder=3
            )

    def _in_view(self, starts: Floats, ends: Floats) -> BoolArray:
        return (ends > starts) & (starts < self._right) & (ends > self._left)

    def _colours(self, shown: BoolArray) -> Floats:
        return np.asarray(_PALETTE[self._timetable.positions[shown] % len(_PALETTE)])

    def _draw_bars(
        self,
        starts: Floats,
        ends: Floats,
        shown: BoolArray,
        height: float = _BAR_HEIGHT,
        **look: Any,
    ) -> None:
        corner_lanes = self._timetable.lanes[shown, None] + np.array([-1, -1, 1, 1]) * height / 2
        corner_times = np.stack([starts[shown], ends[shown], ends[shown], starts[shown]], axis=1)
        corners: Any = np.stack([corner_times, corner_lanes], axis=2)
        many = len(shown) > _MOST_VECTOR_BARS
        self._axes.add_collection(PolyCollection(corners, rasterized=many, **look), autolim=False)


def job_label(timetable: Timetable, position: int) -> str:
    job = timetable.sequence[position]
    names = timetable.instance.job_names
    return f"{job + 1}: {fitted(names[job], 26, lines=1)}" if names else str(job + 1)


def _apart(wanted: Floats, gap: float, low: float, high: float) -> Floats:
    """Returns places near those wanted and in their order, at least `gap` from each other."""
    steps = gap * np.arange(len(wanted))
    packed = wanted - steps
    # The mean of pushing all the places right and pushing them all left.
    even = (np.maximum.accumulate(packed) + np.minimum.accumulate(packed[::-1])[::-1]) / 2
    return np.asarray(np.clip(even, low, max(low, high - gap * (len(wanted) - 1))) + steps)
