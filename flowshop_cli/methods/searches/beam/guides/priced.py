"""The guide of the priced tree. Time costs what a delay would in the best order so far."""

from typing import ClassVar

import numpy as np

from flowshop_cli.kernels.evaluators.choose import recurrence_of
from flowshop_cli.kernels.evaluators.interface import NO_LIMIT
from flowshop_cli.kernels.evaluators.weights import DUE, EARLY, FLOW, LATE, weights_for
from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.tree import priced
from flowshop_cli.kernels.tree.interface import FRONT
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.searches.beam.evolution import GuideParameters, factor
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.schedule import evaluate

_NEAREST = 5  # how many of a job's shortest setups say how easily it fits
_TRAIT_STEPS = {"size": 0.1, "spread": 0.2, "slope": 0.2, "bulge": 0.2, "in": 0.3, "out": 0.3}


class PricedGuide:
    exact, loose, least_width = False, NO_LIMIT, 2
    start: ClassVar = {
        **{"size": 0.5, "spread": 1.0, "slope": 1.0, "tilt": 0.0, "bend": -0.3, "load": 1.2},
        **{"turn": 1.2, "last turn": 0.5, "spare time": 0.5, "urgent size": -1.8, "reach": 1.2},
    }

    def __init__(self, run: Run) -> None:
        instance = run.instance
        self._run, self._rates = run, weights_for(instance, run.objective)
        traits = _traits(instance)
        self._traits, self._operation = list(traits), max(float(traits["size"].mean()), 1.0)
        table = np.column_stack(list(traits.values()))
        self.tree = priced.priced_tree(instance, recurrence_of(instance), self._rates, table)
        self._filled = np.linspace(-1, 1, instance.jobs + 1)
        self._along = np.linspace(-1, 1, instance.machines)
        loads = instance.times.mean(axis=0)
        self._loads = (loads - loads.mean()) / max(loads.std(), 0.1 * self._operation)
        # Stands in for a job's rate of being late, where the objective has none.
        self._flat = (
            self._rates.late_job / self._operation + 10 * self._rates.max_tardiness
        ) / instance.jobs
        self._early_counts = bool(self._rates.jobs[:, EARLY].any())

    def follow(self) -> None:
        order, rates = self._run.incumbent, self._rates
        ends = evaluate(self._run.instance, order).completion[:, -1].astype(float)
        self._now = np.append(np.linspace(ends.min(), ends.max(), len(ends)), ends.max())
        due, late, early, flow = rates.jobs[order].astype(float).T[[DUE, LATE, EARLY, FLOW]]
        self._late = _to_come(flow + np.where(ends > due, late, self._flat))
        self._early = _to_come(early * (ends < due))
        self._all = _to_come(late + early + flow + self._flat)
        self._share_early = self._early / np.maximum(_to_come(early), 1)
        # Slack is worth most where it carries a job past a stretch in which jobs are late.
        congestion = _smoothed(late * (ends > due))
        self._pressure = congestion.cumsum() * (self._now[1] - self._now[0])
        due = rates.jobs[:, DUE]
        reached = np.minimum(np.searchsorted(self._now, due), len(order))
        own = self._pressure[reached] + (due - self._now[reached]) * congestion[reached]
        priced.set_pressures(self.tree, own)

    def rows(self, knobs: GuideParameters) -> Array:
        rates, jobs, machines = self._rates, len(self._filled) - 1, len(self._along)
        rows = np.zeros((jobs + 1, priced.TRAIT_PRICES + len(self._traits) + machines))
        time = self._time_price(knobs)
        for column, trait in enumerate(self._traits, priced.TRAIT_PRICES):
            price = knobs[trait] + knobs[f"{trait} later"] * self._filled
            rows[:, column] = abs(time) * price * _TRAIT_STEPS[trait]
        rows[:, -machines:] = time[:, None] * self._machine_shares(knobs)
        rows[:, priced.NOW] = self._now
        rows[:, priced.OFFSET] = 2 * self._now[-1] * np.maximum(-time, 0)
        if rates.counts_due_dates or rates.counts_flow:
            rows[:, priced.URGENT_SIZE] = -0.3 * time * factor(0.7 * knobs["urgent size"])
        if rates.counts_due_dates:
            self._price_due_dates(rows, knobs)
        # The last job's own cost is exact.
        rows[jobs - 1 :] = 0
        rows[jobs - 1 :, priced.LATEST] = rates.makespan
        return rows.astype(np.float32)

    def sides(self, knobs: GuideParameters) -> Array:
        return np.full(len(self._filled), FRONT)

    def _time_price(self, knobs: GuideParameters) -> Array:
        rates = self._rates
        time = np.full(len(self._now), float(rates.makespan + rates.max_tardiness))
        if rates.counts_due_dates or rates.counts_flow:
            time += self._late * factor(0.5 * knobs["time"])
            time += self._all / 27 * factor(knobs["spare time"])
        if self._early_counts:
            time -= self._early * factor(0.5 * knobs["early time"])
        return time

    def _machine_shares(self, knobs: GuideParameters) -> Array:
        """Whose fronts count: the busy ones, and a tilt along the line that turns as it fills."""
        along, filled, square = self._along, self._filled, self._filled * self._filled
        fixed = along * (knobs["tilt"] + along * knobs["bend"]) + 0.3 * self._loads * knobs["load"]
        turn = filled * (knobs["turn"] + square * square * square * knobs["last turn"])
        shares = factor(fixed + along * turn[:, None])
        normal: Array = shares / shares.sum(axis=1, keepdims=True)
        return normal

    def _price_due_dates(self, rows: Array, knobs: GuideParameters) -> None:
        rates, operation = self._rates, self._operation
        slack = -0.3 * factor(0.7 * knobs["slack"] + 0.5 * knobs["slack later"] * self._filled)
        rows[:, priced.LATE_SLACK], rows[:, priced.SLACK] = slack, slack * self._flat
        rows[:, priced.PRESSURE_NOW] = self._pressure
        rows[:, priced.PRESSURE_AHEAD] = -factor(0.7 * knobs["pressure"])
        rows[:, priced.FADING] = 1 / (40 * operation * factor(knobs["reach"]))
        rows[:, priced.LATE_URGENCY] = 10 * operation * knobs["urgency"]
        if self._early_counts:
            certain = self._share_early * self._share_early
            rows[:, priced.EARLY_SLACK] = certain + 0.4 * knobs["early slack"]
        if rates.max_tardiness:
            rows[:, priced.LATENESS] = self._flat * factor(knobs["lateness"])
        if rates.late_job:
            rows[:, priced.OVERDUE] = rates.late_job * (1 - 0.5 * factor(knobs["overdue"]))


def _traits(instance: Instance) -> dict[str, Array]:
    """What may make a job one to place early or late, each in units of time."""
    times, along = instance.times.astype(float), np.linspace(-1, 1, instance.machines)
    bulge = along * along - (along * along).mean()
    traits = {
        "size": times.mean(axis=1),
        "spread": times.std(axis=1),
        "slope": (times * along).mean(axis=1),
        "bulge": 2 * (times * bulge).mean(axis=1),
    }
    if instance.setups is not None:
        between = instance.setups.mean(axis=0)
        np.fill_diagonal(between, between.max())
        traits["in"] = np.sort(between, axis=0)[:_NEAREST].mean(axis=0)
        traits["out"] = np.sort(between, axis=1)[:, :_NEAREST].mean(axis=1)
    return traits


def _to_come(by_position: Array) -> Array:
    """For each level, the sum over the positions behind its own."""
    return np.append(by_position[::-1].cumsum()[::-1], [0, 0])[1:]


def _smoothed(by_position: Array) -> Array:
    """For each level, the mean over the tenth of the order around it."""
    jobs, sums = len(by_position), np.append(0, by_position.cumsum())
    levels, reach = np.arange(jobs + 1), jobs // 20 + 1
    first, stop = np.maximum(levels - reach, 0), np.minimum(levels + reach, jobs)
    means: Array = (sums[stop] - sums[first]) / (stop - first)
    return means
