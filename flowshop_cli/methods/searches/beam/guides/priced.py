"""The tuned guide for any shop and objective.

It prices what a prefix leaves to the jobs behind it: busy machines, and the free jobs themselves. A
job with a high price is one that the beam wants to place soon. The unit of all prices is the price
of time, which is what a delay at that level would cost in the best sequence so far.

The guide reads the objective only through its `Weights`, and tunes just the parameters that apply:

    time, spare time, early time    the price of time, for late jobs, for all, and for early ones
    tilt, bend, load                which machines' time counts: a line and a curve along them,
                                    and more for the busy ones
    turn, last turn                 how that line turns as the sequence fills, and near its end
    size, spread, slope, bulge      the prices of a job's features, each with a companion such as
    in, out, weight, ratio          "size later" that changes it as the sequence fills
    urgent size, urgency, reach     the pull of short and of heavy jobs that are nearly due, and
                                    how far ahead it reaches
    slack, early slack, pressure    the worth of a job's time until its due date
    lateness, overdue               the pull of a late job, for the worst and for a count of them
"""

from typing import ClassVar

import numpy as np

from flowshop_cli.kernels.evaluators.choose import recurrence_of
from flowshop_cli.kernels.evaluators.interface import NO_LIMIT
from flowshop_cli.kernels.evaluators.weights import DUE, EARLY, FLOW, LATE, weights_for
from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.tree import priced
from flowshop_cli.kernels.tree.interface import FORWARD, fits_single_precision
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.searches.beam.guides.parameters import GuideParameters, factor
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.schedule import evaluate

_LEAST_SIZE = 0.1  # as a share of the mean, so that a job without work has a finite ratio
_NEAREST = 5  # how many of a job's shortest setups say how easily it fits
# What a step of 1 in a feature's parameter adds to its price, in prices of time.
_FEATURE_STEPS = {
    "size": 0.1,
    "spread": 0.2,
    "slope": 0.2,
    "bulge": 0.2,
    "in": 0.3,
    "out": 0.3,
    "weight": 0.2,
    "ratio": 0.2,
}


class PricedGuide:
    """A guide for the priced tree. Its arrays have an entry for each level, unless stated."""

    start: ClassVar = {
        "size": 0.5,
        "spread": 1.0,
        "slope": 1.0,
        "weight": 1.5,
        "ratio": 2.5,
        "bend": -0.3,
        "load": 1.2,
        "turn": 1.2,
        "last turn": 0.5,
        "spare time": 0.5,
        "urgent size": -1.8,
        "reach": 1.2,
    }
    can_prove = False
    least_trial_width = 2
    trial_cutoff = NO_LIMIT

    def __init__(self, run: Run) -> None:
        instance = run.instance
        weights = weights_for(instance, run.objective)
        features = _features(instance, weights.jobs[:, FLOW])
        table = np.column_stack(list(features.values()))
        self.tree = priced.priced_tree(instance, recurrence_of(instance), weights, table)
        # A prefix's cost is final only if later jobs cannot delay it.
        is_final = not run.problem.shop.delays_earlier_jobs
        self.has_exact_costs = is_final and fits_single_precision(run.problem)

        self._run = run
        self._weights = weights
        self._feature_names = list(features)
        self._mean_time = max(float(features["size"].mean()), 1.0)
        self._progress = np.linspace(-1, 1, instance.jobs + 1)
        # By machine: its place in the line, and how busy it is as a standard score.
        self._along = np.linspace(-1, 1, instance.machines)
        loads = instance.times.mean(axis=0)
        self._loads = (loads - loads.mean()) / max(loads.std(), 0.1 * self._mean_time)
        # A count of late jobs or the largest tardiness has no cost for each unit of a job's delay.
        # This stands in for one.
        stand_in = weights.late_job / self._mean_time + 10 * weights.max_tardiness
        self._plateau_weight = stand_in / instance.jobs
        self._counts_earliness = bool(weights.jobs[:, EARLY].any())
        self._counts_each_job = weights.counts_due_dates or weights.counts_flow

    def learn_from_incumbent(self) -> None:
        """Works out when each level's job ends, and what a delay there would cost and save."""
        sequence = self._run.incumbent
        ends = evaluate(self._run.instance, sequence).completion[:, -1].astype(float)
        self._now = np.append(np.linspace(ends.min(), ends.max(), len(ends)), ends.max())
        terms = self._weights.jobs[sequence].astype(float)
        due, late, early, flow = terms.T[[DUE, LATE, EARLY, FLOW]]
        self._delay_cost = _sums_behind(flow + np.where(ends > due, late, self._plateau_weight))
        self._delay_gain = _sums_behind(early * (ends < due))
        self._weight_behind = _sums_behind(late + early + flow + self._plateau_weight)
        self._share_early = self._delay_gain / np.maximum(_sums_behind(early), 1)
        self._learn_pressure(_smoothed(late * (ends > due)))

    def rows(self, parameters: GuideParameters) -> Array:
        jobs, machines = self._run.instance.times.shape
        rows = np.zeros((jobs + 1, priced.FEATURE_PRICES + len(self._feature_names) + machines))
        time_price = self._time_price(parameters)
        for column, name in enumerate(self._feature_names, priced.FEATURE_PRICES):
            steps = parameters[name] + parameters[f"{name} later"] * self._progress
            rows[:, column] = abs(time_price) * steps * _FEATURE_STEPS[name]
        if "weight" in self._feature_names:
            # A free job ends no sooner than now, so a heavy one has already cost more.
            column = priced.FEATURE_PRICES + self._feature_names.index("weight")
            rows[:, column] += self._now * self._weights.jobs[:, FLOW].mean() / self._mean_time
        rows[:, -machines:] = time_price[:, None] * self._machine_shares(parameters)
        rows[:, priced.NOW] = self._now
        # Where a delay is a gain, the price of time is negative.
        rows[:, priced.OFFSET] = 2 * self._now[-1] * np.maximum(-time_price, 0)
        if self._counts_each_job:
            shortest_first = factor(0.7 * parameters["urgent size"])
            rows[:, priced.URGENT_SIZE] = -0.3 * time_price * shortest_first
        if self._weights.counts_due_dates:
            self._price_due_dates(rows, parameters)
        # Once the last job is placed, the true cost is known.
        rows[jobs - 1 :] = 0
        rows[jobs - 1 :, priced.MAKESPAN] = self._weights.makespan
        return rows.astype(np.float32)

    def directions(self, parameters: GuideParameters) -> Array:
        return np.full(len(self._progress), FORWARD)

    def _learn_pressure(self, congestion: Array) -> None:
        """Sums the weight of late jobs over time, up to each level and up to each due date.

        A job's slack is worth most where it carries the job past a stretch in which jobs are late.
        """
        self._pressure = congestion.cumsum() * (self._now[1] - self._now[0])
        due = self._weights.jobs[:, DUE]
        level = np.minimum(np.searchsorted(self._now, due), len(due))
        at_due_dates = self._pressure[level] + (due - self._now[level]) * congestion[level]
        priced.set_pressures(self.tree, at_due_dates)

    def _time_price(self, parameters: GuideParameters) -> Array:
        """Returns what it costs to delay all later jobs by one unit."""
        price = np.full(len(self._now), float(self._weights.makespan + self._weights.max_tardiness))
        if self._counts_each_job:
            price += self._delay_cost * factor(0.5 * parameters["time"])
            # Time keeps a small price even if no later job is late yet.
            price += self._weight_behind / 27 * factor(parameters["spare time"])
        if self._counts_earliness:
            price -= self._delay_gain * factor(0.5 * parameters["early time"])
        return price

    def _machine_shares(self, parameters: GuideParameters) -> Array:
        """Returns, by level and machine, the machine's share in the price of time."""
        along = self._along
        by_place = along * (parameters["tilt"] + along * parameters["bend"])
        by_load = 0.3 * self._loads * parameters["load"]
        square = self._progress * self._progress
        near_the_ends = square * square * square
        turn = self._progress * (parameters["turn"] + near_the_ends * parameters["last turn"])
        weights = factor(by_place + by_load + along * turn[:, None])
        shares: Array = weights / weights.sum(axis=1, keepdims=True)
        return shares

    def _price_due_dates(self, rows: Array, parameters: GuideParameters) -> None:
        exponent = 0.7 * parameters["slack"] + 0.5 * parameters["slack later"] * self._progress
        slack_price = -0.3 * factor(exponent)
        rows[:, priced.LATE_SLACK] = slack_price
        rows[:, priced.SLACK] = slack_price * self._plateau_weight
        rows[:, priced.PRESSURE_NOW] = self._pressure
        rows[:, priced.PRESSURE_AHEAD] = -factor(0.7 * parameters["pressure"])
        rows[:, priced.FADING] = 1 / (40 * self._mean_time * factor(parameters["reach"]))
        rows[:, priced.LATE_URGENCY] = 10 * self._mean_time * parameters["urgency"]
        if self._counts_earliness:
            surely_early = self._share_early * self._share_early
            rows[:, priced.EARLY_SLACK] = surely_early + 0.4 * parameters["early slack"]
        if self._weights.max_tardiness:
            rows[:, priced.LATENESS] = self._plateau_weight * factor(parameters["lateness"])
        if self._weights.late_job:
            share = 1 - 0.5 * factor(parameters["overdue"])
            rows[:, priced.OVERDUE] = self._weights.late_job * share


def _features(instance: Instance, flow_weights: Array) -> dict[str, Array]:
    """Returns what may make a job one to place early or late, each in units of time.

    `flow_weights` are the costs of a unit of each job's flowtime. They count only if they differ.
    """
    times = instance.times.astype(float)
    along = np.linspace(-1, 1, instance.machines)
    outer = along * along - (along * along).mean()
    features = {
        "size": times.mean(axis=1),
        "spread": times.std(axis=1),
        "slope": (times * along).mean(axis=1),  # more work on the late machines than on the early
        "bulge": 2 * (times * outer).mean(axis=1),  # more on the outer ones than on the middle
    }
    if instance.setups is not None:
        between = instance.setups.mean(axis=0)
        np.fill_diagonal(between, between.max())
        features["in"] = np.sort(between, axis=0)[:_NEAREST].mean(axis=0)
        features["out"] = np.sort(between, axis=1)[:, :_NEAREST].mean(axis=1)
    if flow_weights.min() < flow_weights.max():
        # Smith's rule, which is exact on one machine, takes jobs by falling weight over time. The
        # root keeps a few extreme ratios from drowning the other features.
        mean_time = max(float(features["size"].mean()), 1.0)
        relative = flow_weights / flow_weights.mean()
        sizes = np.maximum(features["size"] / mean_time, _LEAST_SIZE)
        features["weight"] = mean_time * (relative - 1)
        features["ratio"] = mean_time * (np.sqrt(relative / sizes) - 1)
    return features


def _sums_behind(by_position: Array) -> Array:
    """Returns, for each level, the sum over the positions behind the one that it fills."""
    from_each_position = by_position[::-1].cumsum()[::-1]
    return np.append(from_each_position[1:], [0, 0])


def _smoothed(by_position: Array) -> Array:
    """Returns, for each level, the mean over the tenth of the sequence around it."""
    jobs = len(by_position)
    sums = np.append(0, by_position.cumsum())
    levels = np.arange(jobs + 1)
    reach = jobs // 20 + 1
    first = np.maximum(levels - reach, 0)
    stop = np.minimum(levels + reach, jobs)
    means: Array = (sums[stop] - sums[first]) / (stop - first)
    return means
