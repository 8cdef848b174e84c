"""An evolution strategy for a guide's parameters, with mirrored steps (Brockhoff et al. 2010).

A trial's cost is very noisy, so no single trial is trusted: the mean moves towards the better
half of each generation.
"""

import numpy as np

from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.methods.searches.beam.guides.parameters import GuideParameters

TRIALS = 12  # in a generation: six steps, and their opposites
# The standard deviation of a step shrinks with each generation, but must stay above the noise.
_FIRST_SPREAD = 0.9
_LEAST_SPREAD = 0.4
_COOLING = 0.95
_LEARNING_RATE = 0.8  # how much of the way to the better trials the mean goes
_RANDOM_BITS = 24


class Evolution:
    """A mean, around which it proposes parameters. Call `propose` and `learn` in turn."""

    def __init__(self, start: dict[str, float], seed: int) -> None:
        self._names = list(start)
        self._mean = np.array(list(start.values()), float)
        self._spread = _FIRST_SPREAD
        self._steps = np.zeros((0, len(start)))
        self._generator = np.random.PCG64(seed)

    @property
    def mean(self) -> GuideParameters:
        return self._named(self._mean)

    def propose(self) -> list[GuideParameters]:
        """Returns the next generation."""
        # Three uniform numbers from -1 to 1 add up to nearly a standard normal one. They are made
        # from raw bits, for NumPy's distributions may change between its versions.
        raw = self._generator.random_raw((3, TRIALS // 2, len(self._mean)))
        draws = raw >> np.uint64(64 - _RANDOM_BITS)
        steps = self._spread * (draws.sum(axis=0) / 2 ** (_RANDOM_BITS - 1) - 3)
        self._steps = np.concatenate([steps, -steps])
        return [self._named(self._mean + step) for step in self._steps]

    def learn(self, costs: list[int]) -> None:
        """Moves the mean, given the costs of the last proposals. Equal costs weigh the same."""
        found = np.array(costs)
        better = (found < found[:, None]).sum(axis=1)
        no_worse = (found <= found[:, None]).sum(axis=1)
        # The sum of the two is 1 for the best trial, 3 for the next, and so on.
        weights = np.maximum(len(costs) + 1 - (better + no_worse), 0) ** 2
        self._mean += _LEARNING_RATE * (weights[:, None] * self._steps).sum(axis=0) / weights.sum()
        self._spread = max(_COOLING * self._spread, _LEAST_SPREAD)

    def _named(self, values: Array) -> GuideParameters:
        return GuideParameters(zip(self._names, values.tolist(), strict=True))
