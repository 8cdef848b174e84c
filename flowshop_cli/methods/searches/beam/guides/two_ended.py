"""The makespan tree's guide with knobs: whose idle time counts, and which jobs go to the ends."""

from typing import ClassVar

import numpy as np

from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.tree.two_ended import two_ended_tree
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.searches.beam.evolution import GuideParameters, factor
from flowshop_cli.methods.searches.beam.guides.fixed import TIE_BREAK, loosened, usual_pool
from flowshop_cli.methods.searches.beam.guides.sides import in_spells
from flowshop_cli.methods.searches.beam.single_pass import sides_by_bounds


class TwoEndedGuide:
    exact, least_width = True, 16
    start: ClassVar = {
        "idle": 0.5,
        "tilt": 0.3,
        "bend": -1.0,
        "load": 0.4,
        "slope": -3.5,
        "heavy": -0.6,
        "spread": -2.3,
        "by bounds": -0.3,
    }

    def __init__(self, run: Run) -> None:
        instance, self._run, self.loose = run.instance, run, loosened(run.upper)
        spreads = instance.times.std(axis=1)[:, None]
        self.tree = two_ended_tree(instance, self.loose, usual_pool(instance.machines), spreads)
        self._placed = np.minimum(np.arange(1, instance.jobs + 2), instance.jobs) / instance.jobs
        self._sizes = self.tree.pool_sizes.astype(float)
        # By side and pool, from the end at which that side's jobs stand.
        self._along = np.outer([1, -1], np.linspace(-1, 1, len(self._sizes)))
        self._means = self.tree.pooled.astype(float).mean(axis=0)
        loads = self._means[:-1] / self._sizes
        self._loads = (loads - loads.mean()) / max(loads.std(), 0.01 * loads.mean(), 1e-9)

    def follow(self) -> None:
        self._gap = self._run.upper - self.tree.floor

    def rows(self, knobs: GuideParameters) -> Array:
        placed, left = self._placed, 1 - self._placed
        idle = (
            0.5
            * self._gap
            * np.sqrt(left)
            * factor(0.4 * knobs["idle"] + 0.5 * knobs["fade"] * (left - placed))
        )
        prices = self._prices(knobs)
        # Enough to keep the keys above zero.
        offset = (1.3 * len(placed) * placed + 1) * (abs(prices).max(axis=0) * self._means).sum()
        columns = [np.ones(len(placed)), idle + TIE_BREAK, 0 * placed, self._weights(knobs)]
        return np.column_stack([*columns, np.outer(left, prices), left * offset]).astype(np.float32)

    def sides(self, knobs: GuideParameters) -> Array:
        """Where the bounds are tight, it pays to let them choose."""
        jobs = self._run.instance.jobs
        spells = in_spells(jobs, knobs)
        return sides_by_bounds(jobs) if knobs["by bounds"] > 0 else spells

    def _weights(self, knobs: GuideParameters) -> Array:
        """Of each pool's idle time."""
        along, filled = self._along.ravel(), 2 * self._placed[:, None] - 1
        sides = 0.2 * knobs["load"] * self._loads + 0.1 * knobs["side"] * np.array([[1], [-1]])
        tilt = knobs["tilt"] + knobs["turn"] * filled + knobs["bend"] * along
        weights = factor(0.5 * along * tilt + sides.ravel())
        normal: Array = weights / weights.mean(axis=1, keepdims=True) * np.tile(self._sizes, 2)
        return normal

    def _prices(self, knobs: GuideParameters) -> Array:
        """By side: of the work placed there on each pool, and of the spread of its jobs' times."""
        along, square = self._along, self._along * self._along
        work = (
            0.1 * knobs["size"] + 0.2 * knobs["slope"] * along + 0.1 * knobs["heavy"] * self._loads
        )
        work += 0.3 * knobs["bulge"] * (square - square.mean())
        return np.column_stack([work / self._sizes.sum(), [0.2 * knobs["spread"]] * 2])
