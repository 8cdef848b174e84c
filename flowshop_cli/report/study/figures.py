"""The figures that compare methods."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from operator import attrgetter

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy import stats

from flowshop_cli.formats.files import safe_name
from flowshop_cli.report.chart import Chart
from flowshop_cli.report.grouping import grouped
from flowshop_cli.report.study import captions, cautions, rankings
from flowshop_cli.report.study.axes import (
    add_legend,
    axes_by_method,
    measure_axes,
    measure_label,
    style_of,
    use_logarithmic_time,
    use_plain_numbers,
    with_problem,
)
from flowshop_cli.report.study.measure import PercentScale
from flowshop_cli.report.study.over_time import AN_INSTANT, Curve, Traces, by_time_factor
from flowshop_cli.report.study.scores import Scores, smallest_first
from flowshop_cli.report.study.significance import Floats, Ranking

_MOST_SIZE_TICKS = 12
_MOST_RANK_TICKS = 15
_SHARE_LIMITS = -3, 103  # percent, with room for the markers


def charts_of(scores: Scores, ranking: Ranking | None, target: float) -> Iterator[Chart]:
    """Yields a problem's figures. `target` is the percentage whose time to reach is drawn."""
    suffix = f"-{safe_name(scores.tag)}" if scores.tag else ""
    basis = captions.basis(scores)
    for name, caption, draw in (*_quality_charts(scores, ranking), *_time_charts(scores, target)):
        yield Chart(name + suffix, " ".join([caption, *basis]), draw)


def _quality_charts(scores: Scores, ranking: Ranking | None) -> Iterator[Chart]:
    mean = f"Mean {captions.measure_name(scores, scores.measure)}"
    objective = captions.objective_name(scores)
    about_sample = cautions.about_sample(scores)
    sentences = [f"{mean}, with 95% t intervals over the instances.", *about_sample]
    yield Chart("means", " ".join(sentences), partial(_draw_means, scores))
    if ranking is not None:
        friedman = rankings.friedman_note(scores, ranking)
        sentences = [f"Mean rank by {objective}.", rankings.GROUPS, friedman, *about_sample]
        yield Chart("ranks", " ".join(sentences), partial(_draw_ranks, scores, ranking))
    for dimension in "jobs", "machines":
        caption = f"{mean} by the number of {dimension}."
        yield Chart(f"gap-by-{dimension}", caption, partial(_draw_by_size, scores, dimension))
    if len(scores.labels) > 1:
        caption = (
            "Performance profile (Dolan and Moré 2002): the share of instances on which a method's"
            f" mean {objective} is within a percentage of the best method's."
        )
        yield Chart("performance-profile", caption, partial(_draw_profile, scores))


def _time_charts(scores: Scores, target: float) -> Iterator[Chart]:
    if not scores.were_run:
        return
    measure = captions.measure_name(scores, scores.measure)
    traces = Traces(scores)
    caption = f"Mean {measure} against mean CPU time."
    yield Chart("quality-and-time", caption, partial(_draw_quality_and_time, scores))
    caption = (
        f"Mean {measure} over time, from when all of a method's runs have an order until the last"
        " ends."
    )
    yield Chart("convergence", caption, partial(_draw_convergence, scores, traces))
    caption = f"Time to target: the share of runs whose {measure} has fallen to {target:g}%."
    yield Chart("time-to-target", caption, partial(_draw_time_to_target, scores, traces, target))


def _draw_means(scores: Scores, figure: Figure) -> None:
    percents = [scores.measure.percents(scores.measure.instances, label) for label in scores.labels]
    best_first = sorted(range(len(percents)), key=lambda method: float(np.mean(percents[method])))
    axes = axes_by_method(scores, figure, best_first)
    for row, method in enumerate(best_first):
        sample = percents[method]
        count = len(sample)
        margin = stats.t.ppf(0.975, count - 1) * stats.sem(sample) if count > 1 else None
        style = style_of(scores, scores.labels[method])
        axes.errorbar(np.mean(sample), row, xerr=margin, capsize=3, **style)
    axes.set_xlabel(f"{measure_label(scores)}\nwith 95% confidence intervals")


def _draw_ranks(scores: Scores, ranking: Ranking, figure: Figure) -> None:
    axes = axes_by_method(scores, figure, ranking.order)
    for row, method in enumerate(ranking.order):
        rank = ranking.mean_ranks[method]
        axes.plot(rank, row, **style_of(scores, scores.labels[method]))
        axes.annotate(f"{rank:.2f}", (rank, row), (7, 0), textcoords="offset points", va="center")
    row_of = ranking.order.index
    bars = [(row_of(group[0]), row_of(group[-1])) for group in ranking.groups if len(group) > 1]
    _draw_bars(axes, bars)
    count = len(ranking.order)
    axes.set_xlim(1 - 0.03 * count, count * 1.1)
    axes.set_xticks(range(1, count + 1, math.ceil(count / _MOST_RANK_TICKS)))
    if bars:
        label = "Mean rank (bars join methods that the tests do not separate)"
    else:
        label = "Mean rank (the tests separate all neighbours)"
    axes.set_xlabel(with_problem(scores, label))


def _draw_bars(axes: Axes, bars: list[tuple[int, int]]) -> None:
    """Draws bars between pairs of rows beside the plot, in as few tracks as keep them apart."""
    track_ends: dict[int, int] = {}
    for top, bottom in bars:
        free = (track for track, end in track_ends.items() if end < top)
        track = next(free, len(track_ends))
        track_ends[track] = bottom
        x = 1.03 + 0.02 * track  # in widths of the plot
        transform = axes.get_yaxis_transform()
        axes.plot([x, x], [top - 0.2, bottom + 0.2], "k", lw=3, transform=transform, clip_on=False)


def _draw_by_size(scores: Scores, dimension: str, figure: Figure) -> None:
    """Draws the mean measure against a `dimension`, which is "jobs" or "machines"."""
    axes = measure_axes(scores, figure, dimension.capitalize())
    groups = grouped(smallest_first(scores.measure.instances), attrgetter(dimension))
    sizes = sorted(groups)
    for label in scores.labels:
        means = np.array([scores.measure.mean(groups[size], label) for size in sizes])
        axes.plot(sizes, means, **style_of(scores, label))
    if sizes[-1] >= 10 * sizes[0]:
        axes.set_xscale("log")
        use_plain_numbers(axes.xaxis)
    if len(sizes) <= _MOST_SIZE_TICKS:
        axes.set_xticks(sizes)
    add_legend(scores, axes, scores.labels)


def _draw_profile(scores: Scores, figure: Figure) -> None:
    axes = measure_axes(scores, figure, with_problem(scores, "Above the best method's value, %"))
    excesses = _excesses_over_best(scores)
    end = 1.05 * excesses.max(where=np.isfinite(excesses), initial=0) or 1
    for method, label in enumerate(scores.labels):
        ascending = np.sort(excesses[:, method])
        steps = np.unique([0, *ascending[np.isfinite(ascending)], end])
        shares = 100 * ascending.searchsorted(steps, "right") / len(ascending)
        marks = 0.02 * (method % 10), 0.25  # each starts elsewhere, so that all can be seen
        axes.step(steps, shares, where="post", markevery=marks, **style_of(scores, label))
    axes.set(ylabel="Instances, %", ylim=_SHARE_LIMITS)
    if end > 100:
        axes.set_xscale("symlog", linthresh=10)
        use_plain_numbers(axes.xaxis)
    add_legend(scores, axes, scores.labels)


def _excesses_over_best(scores: Scores) -> Floats:
    """Returns the percentages above the best method's mean, by instance and method."""
    rows = []
    for instance in scores.instances:
        means = scores.exact_means(instance)
        best = min(means)
        if best == 0:  # nothing above 0 is within any percentage of it
            rows.append([math.inf if mean else 0.0 for mean in means])
        else:
            rows.append([PercentScale(best, best).percent(mean) for mean in means])
    return np.array(rows)


def _draw_quality_and_time(scores: Scores, figure: Figure) -> None:
    axes = measure_axes(scores, figure, "Mean CPU time per run, s")
    instances = scores.measure.instances
    for label in scores.were_run:
        seconds = max(scores.mean_seconds(instances, label), AN_INSTANT)
        mean = np.mean(scores.measure.percents(instances, label))
        [point] = axes.plot(seconds, mean, **style_of(scores, label, size=7))
        point.set_linestyle("")
    use_logarithmic_time(axes)
    add_legend(scores, axes, scores.were_run)


def _draw_convergence(scores: Scores, traces: Traces, figure: Figure) -> None:
    _draw_curves(scores, traces.mean, figure)


def _draw_time_to_target(scores: Scores, traces: Traces, target: float, figure: Figure) -> None:
    axes = _draw_curves(scores, partial(traces.share_within, target=target), figure)
    if scores.measure.is_gap:
        label = f"Runs within {target:g}% of the {captions.reference_name(scores)} value, %"
    else:
        label = f"Runs with an RDI of at most {target:g}, %"
    axes.set(ylabel=with_problem(scores, label), ylim=_SHARE_LIMITS)


def _draw_curves(scores: Scores, curve_of: Callable[[str], Curve], figure: Figure) -> Axes:
    unit = "n·m/2 ms" if by_time_factor(scores) else "s"
    axes = measure_axes(scores, figure, f"CPU time, {unit}")
    for label in scores.were_run:
        axes.step(*curve_of(label), where="post", markevery=[-1], **style_of(scores, label))
    use_logarithmic_time(axes)
    add_legend(scores, axes, scores.were_run)
    return axes
