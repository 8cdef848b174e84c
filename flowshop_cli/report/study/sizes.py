"""The table of each size's runs: their spread, hits and time."""

import math

import pandas as pd

from flowshop_cli.report.study import captions
from flowshop_cli.report.study.comparison import ALL_SIZES, means_in_bold, size_groups
from flowshop_cli.report.study.scores import Scores
from flowshop_cli.report.table import Cell, Column, Table, cells, number


def details_by_size(scores: Scores) -> Table:
    statistics = _statistics(scores) if scores.measure.scales else {}
    rows = []
    for size, instances in size_groups(scores, scores.measure):
        if not instances:
            continue
        means = means_in_bold(scores, scores.measure, instances)
        for label, mean in zip(scores.labels, means, strict=True):
            best, worst, deviation, seconds, hits = statistics[size, label]
            spread = [_number(percent, 2) for percent in (best, worst, deviation)]
            row = [Cell(size), Cell(scores.title(label)), mean, *spread]
            rows.append([*row, *cells(int(hits), len(instances)), _number(seconds, 4)])
    meaning = (
        "Best, worst and the standard deviation (SD) are over all runs of a size. Hits are the"
        f" instances on which a run reached the {captions.reference_name(scores)} value. CPU is the"
        " mean per run."
    )
    measures = "Mean", "Best", "Worst", "SD", "Hits", "Of", "CPU s"
    return Table(
        f"Per size: {captions.measure_name(scores, scores.measure)} in %, and CPU time",
        [Column("Size", numeric=False), Column("Method", numeric=False), *map(Column, measures)],
        rows,
        [meaning, *captions.basis(scores)],
        key_columns=2,
        name="sizes",
        problem=scores.tag,
    )


def _statistics(scores: Scores) -> dict[tuple[str, str], list[float]]:
    """Returns the best, worst, SD, mean seconds and hits of the runs, by size and label."""
    rows = []
    for instance, scale in scores.measure.scales.items():
        reference = scores.reference(instance) or 0
        for label in scores.labels:
            for run in scores.runs(instance, label):
                # A hit is decided on the exact values, before they are floats.
                hit = instance.name if run.value <= reference else None
                rows.append((instance.size, label, scale.percent(run.value), run.seconds, hit))
    runs = pd.DataFrame(rows, columns=["size", "label", "percent", "seconds", "hit"])
    groups = pd.concat([runs, runs.assign(size=ALL_SIZES)]).groupby(["size", "label"])
    details = groups.agg({"percent": ["min", "max", "std"], "seconds": "mean", "hit": "nunique"})
    return dict(zip(details.index, details.to_numpy(float).tolist(), strict=True))


def _number(value: float, decimals: int) -> Cell:
    """Shows a dash for the SD of a single run, and for the time of a published value."""
    return number(None if math.isnan(value) else value, decimals)
