"""How the methods stand over time, from the traces of their runs."""

import json
from typing import NamedTuple

import numpy as np
import pandas as pd

from flowshop_cli.model.budget import Budget
from flowshop_cli.report.study.scores import Scores
from flowshop_cli.report.study.significance import Floats

_MOST_POINTS = 200
AN_INSTANT = 1e-6  # stands in for a time of 0 on a logarithmic axis


class Curve(NamedTuple):
    """A percentage at each of some moments."""

    times: Floats
    percents: Floats


def by_time_factor(scores: Scores) -> bool:
    """Returns whether budgets grow with the instance, so that the unit of time must too."""
    return any(algorithm.budget.time_factor for algorithm in scores.algorithms)


class Traces:
    """Each improvement of each run, in the measure that leads the report."""

    def __init__(self, scores: Scores) -> None:
        one_unit = Budget(time_factor=1) if by_time_factor(scores) else Budget(time_limit=1)
        rows = []
        for number, (planned, run) in enumerate(scores.successes):
            scale = scores.measure.scales.get(planned.instance)
            if scale is None:
                continue
            label = planned.algorithm.label
            unit = one_unit.seconds(planned.instance) or 1
            for seconds, value in json.loads(run.trace):
                rows.append(
                    (label, number, seconds / unit, run.seconds / unit, scale.percent(value))
                )
        points = pd.DataFrame(rows, columns=["label", "run", "time", "end", "percent"])
        if not scores.measure.is_gap:
            # An early sequence may be worse than any final one, which is the RDI's 100.
            points["percent"] = points["percent"].clip(upper=100)
        self._by_label = dict(iter(points.sort_values("time", kind="stable").groupby("label")))

    def mean(self, label: str) -> Curve:
        """Returns the mean over the runs, from when all have a sequence until the last has ended.

        A run that has ended keeps its last value.
        """
        points = self._by_label[label]
        runs = points.groupby("run")
        # The sum over the runs is the running total of their changes, in order of time.
        changes = points["percent"] - runs["percent"].shift(fill_value=0)
        moments = _moments(runs["time"].first().max(), points["end"].max())
        means = changes.cumsum().to_numpy() / runs.ngroups
        return Curve(moments, means[points["time"].searchsorted(moments, "right") - 1])

    def share_within(self, label: str, target: float) -> Curve:
        """Returns the percentage of the runs that have come within `target` percent."""
        points = self._by_label[label]
        reached = points[points["percent"] <= target].groupby("run")["time"].first().sort_values()
        moments = _moments(points["time"].min(), points["end"].max())
        shares = 100 * reached.searchsorted(moments, "right") / points["run"].nunique()
        return Curve(moments, shares)


def _moments(first: float, last: float) -> Floats:
    """Returns times that are evenly spaced on a logarithmic axis."""
    first = max(first, AN_INSTANT)
    return np.geomspace(first, max(first, last), _MOST_POINTS if last > first else 1)
