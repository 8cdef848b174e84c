"""The guide of the no-idle tree. It expects lags between Johnson's and the best order's."""

from typing import ClassVar

import numpy as np

from flowshop_cli.kernels.evaluators.interface import NO_LIMIT
from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.tree.lags import lag_tree
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.searches.beam.evolution import GuideParameters, factor
from flowshop_cli.model.schedule import evaluate


class LagGuide:
    exact, loose, least_width = False, NO_LIMIT, 4
    start: ClassVar[dict[str, float]] = {}

    def __init__(self, run: Run, least_lags: Array) -> None:
        times = run.instance.times
        self._run, self._least, self._operation = run, least_lags, max(float(times.mean()), 1.0)
        traits = np.column_stack([times.sum(axis=1), abs(np.diff(times, axis=1)).sum(axis=1)])
        self._traits = traits - traits.mean(axis=0)
        self.tree = lag_tree(times, least_lags, self._traits)
        self._filled = np.linspace(-1, 1, len(times) + 1)

    def follow(self) -> None:
        instance = self._run.instance
        ends = evaluate(instance, self._run.incumbent).completion[-1]
        self._lags = np.diff(ends - instance.times.sum(axis=0))

    def rows(self, knobs: GuideParameters) -> Array:
        def by_level(name: str, step: float, later: float) -> Array:
            return step * knobs[name] + later * knobs[f"{name} later"] * self._filled

        enough = 2 * self._operation * factor(by_level("enough", 0.4, 0.2))
        charge = 0.2 / enough * factor(by_level("charge", 0.5, 0.3))
        prices = np.column_stack([by_level(trait, 0.05, 0.05) for trait in ("size", "steps")])
        offset = (abs(prices) * abs(self._traits).sum(axis=0)).sum(axis=1) / 2
        needed = self._least + np.outer(
            0.5 + by_level("trust", 0.25, 0.1), self._lags - self._least
        )
        rows = np.column_stack([enough, charge, offset, prices, needed])
        rows[-2:] = 0  # the last job's own cost is exact
        return rows.astype(np.float32)

    def sides(self, knobs: GuideParameters) -> Array:
        """In turns, for both ends decide the same lags."""
        return np.arange(len(self._filled)) % 2
