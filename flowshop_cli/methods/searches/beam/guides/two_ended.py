"""The tuned guide for the classic makespan.

A node's key is its bound, plus its weighted shares of idle time, plus a price for the jobs that it
has placed at each end. The parameters are:

    idle, fade          the weight of idle time, and how it changes as the sequence fills
    tilt, bend, turn    whose idle time counts: a line and a curve along the machines, and how
                        the line turns as the sequence fills
    load, side          more weight for busy machines, and for the prefix
    size, spread        the price of long jobs, and of jobs with uneven times
    slope, bulge, heavy the price of work on far machines, on outer ones and on busy ones
    by bounds           above 0 the bounds choose each direction, and else spells do
"""

from typing import ClassVar

import numpy as np

from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.tree.two_ended import pool_sizes, two_ended_tree
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.searches.beam.guides.directions import by_bounds, in_spells
from flowshop_cli.methods.searches.beam.guides.parameters import GuideParameters, factor

# At this weight, idle time only decides between equal bounds.
TIE_BREAK = 1e-3
_POOLS = 5  # enough terms to tell the early machines from the late ones
_LARGEST_POOL = 8


def usual_pool(machines: int) -> int:
    """Returns how many neighbouring machines share one term of the idle time."""
    return min(max(machines // _POOLS, 1), _LARGEST_POOL)


def trial_cutoff(upper: int) -> int:
    """Returns a cost 5% above `upper`, under which even a poor trial pass finds a sequence."""
    return upper + upper // 20 + 1


class TwoEndedGuide:
    """A guide for the two-ended tree, which has exact bounds."""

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
    has_exact_costs = True
    can_prove = True
    least_trial_width = 16

    def __init__(self, run: Run) -> None:
        jobs, machines = run.instance.times.shape
        pool = usual_pool(machines)
        spreads = run.instance.times.std(axis=1)[:, None]
        self._run = run
        self.trial_cutoff = trial_cutoff(run.upper)
        self.tree = two_ended_tree(run.instance, self.trial_cutoff, pool, spreads)
        # By level: the share of the jobs that its children have placed.
        self._placed = np.minimum(np.arange(1, jobs + 2), jobs) / jobs
        self._pool_sizes = pool_sizes(machines, pool)
        # By direction and pool: from -1 for the pool that a job meets first to 1 for the last.
        self._along = np.outer([1, -1], np.linspace(-1, 1, len(self._pool_sizes)))
        self._mean_features = self.tree.features.astype(float).mean(axis=0)
        # By pool: how busy its machines are, as a standard score.
        loads = self._mean_features[:-1] / self._pool_sizes
        self._loads = (loads - loads.mean()) / max(loads.std(), 0.01 * loads.mean(), 1e-9)

    def learn_from_incumbent(self) -> None:
        """Takes the gap to the root's bound as the unit in which idle time is priced."""
        self._gap = self._run.upper - self.tree.root_bound

    def rows(self, parameters: GuideParameters) -> Array:
        placed = self._placed
        free = 1 - placed
        idle_factor = factor(0.4 * parameters["idle"] + 0.5 * parameters["fade"] * (free - placed))
        idle_weight = 0.5 * self._gap * np.sqrt(free) * idle_factor + TIE_BREAK
        key_weights = np.ones(len(placed)), idle_weight, np.zeros(len(placed))
        prices = self._feature_prices(parameters)
        pool_weights = self._pool_weights(parameters)
        # Prices may be negative. This outweighs them, even for jobs that are 30% above the mean.
        mean_price = (abs(prices).max(axis=0) * self._mean_features).sum()
        offset = (1.3 * len(placed) * placed + 1) * mean_price
        # Prices fade to nothing, so that the last levels are ranked by their true makespans.
        columns = [*key_weights, pool_weights, np.outer(free, prices), free * offset]
        return np.column_stack(columns).astype(np.float32)

    def directions(self, parameters: GuideParameters) -> Array:
        """Returns spells, or lets the bounds choose, which pays where they are tight."""
        jobs = self._run.instance.jobs
        spells = in_spells(jobs, parameters)  # in any case, so that its parameters are tuned
        return by_bounds(jobs) if parameters["by bounds"] > 0 else spells

    def _feature_prices(self, parameters: GuideParameters) -> Array:
        """Returns, by direction, the price of a placed job's work in each pool and its spread."""
        along = self._along
        square = along * along
        work = 0.1 * parameters["size"] + 0.2 * parameters["slope"] * along
        work += 0.1 * parameters["heavy"] * self._loads
        work += 0.3 * parameters["bulge"] * (square - square.mean())
        spread = np.full(2, 0.2 * parameters["spread"])
        return np.column_stack([work / self._pool_sizes.sum(), spread])

    def _pool_weights(self, parameters: GuideParameters) -> Array:
        """Returns, by level, the weight of each pool's idle time in each direction."""
        along = self._along.ravel()
        progress = 2 * self._placed[:, None] - 1
        by_load = 0.2 * parameters["load"] * self._loads
        by_direction = 0.1 * parameters["side"] * np.array([[1], [-1]])
        tilt = parameters["tilt"] + parameters["turn"] * progress + parameters["bend"] * along
        weights = factor(0.5 * along * tilt + (by_load + by_direction).ravel())
        relative = weights / weights.mean(axis=1, keepdims=True)
        by_machines: Array = relative * np.tile(self._pool_sizes, 2)
        return by_machines
