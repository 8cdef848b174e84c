"""The tuned guide for the no-idle makespan.

Each parameter has a companion, such as "trust later", that changes it as the sequence fills.

    enough, charge    the slack from which a node pays nothing, and what it pays for less
    size, steps       the price of placing long jobs, and jobs whose times jump between machines
    trust             where the expected lags lie, between Johnson's and the best sequence's
"""

from typing import ClassVar

import numpy as np

from flowshop_cli.kernels.evaluators.interface import NO_LIMIT
from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.tree.interface import BACKWARD, FORWARD, fits_single_precision
from flowshop_cli.kernels.tree.lags import lag_tree
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.searches.beam.guides.parameters import GuideParameters, factor
from flowshop_cli.model.schedule import evaluate


class LagGuide:
    """A guide for the tree of lags between neighbouring machines."""

    start: ClassVar[dict[str, float]] = {}
    can_prove = False
    least_trial_width = 4
    trial_cutoff = NO_LIMIT

    def __init__(self, run: Run, least_lags: Array) -> None:
        times = run.instance.times
        features = np.column_stack([times.sum(axis=1), abs(np.diff(times, axis=1)).sum(axis=1)])
        self._run = run
        self._least_lags = least_lags
        self._mean_time = max(float(times.mean()), 1.0)
        self._features = features - features.mean(axis=0)
        self._progress = np.linspace(-1, 1, len(times) + 1)  # by level
        self.tree = lag_tree(times, least_lags, self._features)
        self.has_exact_costs = fits_single_precision(run.problem)

    def learn_from_incumbent(self) -> None:
        instance = self._run.instance
        machine_ends = evaluate(instance, self._run.incumbent).completion[-1]
        machine_starts = machine_ends - instance.times.sum(axis=0)
        self._incumbent_lags = np.diff(machine_starts)

    def rows(self, parameters: GuideParameters) -> Array:
        def by_level(name: str, step: float, later: float) -> Array:
            return step * parameters[name] + later * parameters[f"{name} later"] * self._progress

        enough = 2 * self._mean_time * factor(by_level("enough", 0.4, 0.2))
        charge = 0.2 / enough * factor(by_level("charge", 0.5, 0.3))
        prices = np.column_stack([by_level(feature, 0.05, 0.05) for feature in ("size", "steps")])
        # Each feature adds up to 0, so no set of jobs has more than half of its absolute values.
        offset = (abs(prices) * abs(self._features).sum(axis=0)).sum(axis=1) / 2
        trust = 0.5 + by_level("trust", 0.25, 0.1)
        expected_lags = self._least_lags + np.outer(trust, self._incumbent_lags - self._least_lags)
        rows = np.column_stack([enough, charge, offset, prices, expected_lags])
        rows[-2:] = 0  # once the last job is placed, the true cost is known
        return rows.astype(np.float32)

    def directions(self, parameters: GuideParameters) -> Array:
        """Returns the two directions in turn, for both ends decide the same lags."""
        return np.resize([FORWARD, BACKWARD], len(self._progress))
