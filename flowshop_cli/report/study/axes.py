"""The axes, legends and styles that an experiment's figures share."""

import math
from typing import Any, cast

import numpy as np
from matplotlib import colormaps, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from flowshop_cli.report.chart import fitted
from flowshop_cli.report.study import captions
from flowshop_cli.report.study.scores import Scores

# Sizes are in inches.
_WIDTH = 6.5  # of a page's text
_HEIGHT = 3.6
_HEIGHT_ABOVE_LEGEND = 3.3
_MARKERS = "osD^vPX<>*"
_DASHES = (1, 0), (4, 2), (1, 1.5), (5, 1.5, 1, 1.5)
_LONGEST_BESIDE = 18  # characters of a name in a legend beside the plot. Longer ones go below
_WIDEST_PROBLEM = 48  # characters in a line of an axis's label


def style_of(scores: Scores, label: str, size: int = 5) -> dict[str, Any]:
    """Returns a method's style, which is the same in every figure and can be told apart in grey."""
    method = [algorithm.label for algorithm in scores.whole_design.algorithms].index(label)
    lap, place = divmod(method, len(_MARKERS))
    return {
        "color": colormaps["tab10"](place),
        "fillstyle": "none" if lap % 2 else "full",
        "marker": _MARKERS[(place + lap // 2) % len(_MARKERS)],
        "markersize": size,
        "lw": 1.2,
        "dashes": _DASHES[method % len(_DASHES)],  # so that equal curves do not hide each other
    }


def measure_label(scores: Scores) -> str:
    if not scores.measure.is_gap:
        return with_problem(scores, "Mean relative deviation index, %")
    return with_problem(scores, f"Mean gap to the {captions.reference_name(scores)} value, %")


def with_problem(scores: Scores, axis_label: str) -> str:
    """Puts the problem's name above an axis's label, if the experiment has several problems."""
    if not scores.tag:
        return axis_label
    return f"{fitted(captions.problem_name(scores).capitalize(), _WIDEST_PROBLEM)}\n{axis_label}"


def axes_by_method(scores: Scores, figure: Figure, methods: list[int]) -> Axes:
    """Returns axes with a row for each of these methods, from the top down."""
    row_height = 0.1 + 0.15 * _lines_per_name(scores)
    figure.set_size_inches(_WIDTH, 1.1 + row_height * len(methods))
    axes = figure.subplots()
    names = _names(scores)
    axes.set_yticks(range(len(methods)), [names[method] for method in methods])
    axes.set_ylim(len(methods) - 0.5, -0.5)
    axes.grid(axis="x")
    return axes


def measure_axes(scores: Scores, figure: Figure, x_label: str) -> Axes:
    """Returns axes with the leading measure upwards, high enough for a legend of all methods."""
    figure.set_size_inches(_WIDTH, max(_HEIGHT, _legend_height(scores, len(scores.labels))))
    axes = figure.subplots()
    axes.set(xlabel=x_label, ylabel=measure_label(scores))
    axes.grid()
    return axes


def add_legend(scores: Scores, axes: Axes, labels: list[str]) -> None:
    names = dict(zip(scores.labels, _names(scores), strict=True))
    shown = [names[label] for label in labels]
    longest = max(len(line) for name in shown for line in name.splitlines())
    if longest <= _LONGEST_BESIDE:
        axes.figure.legend(axes.get_lines(), shown, loc="outside right upper")
    else:
        height = _HEIGHT_ABOVE_LEGEND + _legend_height(scores, math.ceil(len(shown) / 2))
        cast(Figure, axes.figure).set_size_inches(_WIDTH, height)
        axes.figure.legend(axes.get_lines(), shown, loc="outside lower center", ncols=2)


def use_logarithmic_time(axes: Axes) -> None:
    axes.set_xscale("log")
    low, high = axes.get_xlim()
    # The axis spans at least a factor of ten, or noise would look like a difference.
    stretch = math.sqrt(max(10 * low / high, 1))
    axes.set_xlim(low / stretch, high * stretch)
    ticks_per_decade = (1,) if high > 300 * low else (1, 3)
    axes.xaxis.set_major_locator(ticker.LogLocator(subs=ticks_per_decade))
    use_plain_numbers(axes.xaxis)


def use_plain_numbers(axis: Axis) -> None:
    """Labels a logarithmic axis in digits. Its powers of ten need mathtext, which is off."""
    axis.set_major_formatter(lambda value, _: np.format_float_positional(value, 9, trim="-"))
    axis.set_minor_locator(ticker.NullLocator())


def _names(scores: Scores) -> list[str]:
    """Returns the methods' names. An overrun's mark has its own line, so it is never cut off."""
    marks = {label: f"\n({overrun.mark})" for label, overrun in scores.overruns.items()}
    return [fitted(label) + marks.get(label, "") for label in scores.labels]


def _lines_per_name(scores: Scores) -> int:
    return max(name.count("\n") + 1 for name in _names(scores))


def _legend_height(scores: Scores, rows: int) -> float:
    return (0.07 + 0.14 * _lines_per_name(scores)) * rows
