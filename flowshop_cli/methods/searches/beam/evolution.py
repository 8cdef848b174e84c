"""An evolution strategy for a guide's knobs, with mirrored steps (Brockhoff et al. 2010).

A trial's cost is very noisy, so no single trial is trusted: the mean moves towards the better
half of each generation.
"""

from collections import defaultdict
from typing import TypeVar

import numpy as np

from flowshop_cli.kernels.simd.lanes import Array

GuideParameters = defaultdict[str, float]  # a guide asks for those that it needs
Number = TypeVar("Number", float, Array)

TRIALS = 12  # in a generation
_FIRST_SPREAD, _LAST_SPREAD, _COOLING = 0.9, 0.4, 0.95
_RATE = 0.8


def factor(exponent: Number) -> Number:
    """About e to that power. NumPy's own differs between CPUs in the last digit."""
    power = 1 + exponent / 64
    for _ in range(6):
        power = power * power
    return power


class Evolution:
    def __init__(self, start: dict[str, float], seed: int) -> None:
        self._names, self._mean = list(start), np.array(list(start.values()), float)
        self._bits, self._spread = np.random.PCG64(seed), _FIRST_SPREAD
        self._steps = np.zeros((0, len(start)))

    @property
    def mean(self) -> GuideParameters:
        return self._named(self._mean)

    def propose(self) -> list[GuideParameters]:
        """Each step is a sum of three uniform numbers, which is near enough to normal."""
        drawn = self._bits.random_raw((3, TRIALS // 2, len(self._mean))) >> np.uint64(40)
        steps = self._spread * (drawn.sum(axis=0) / 2**23 - 3)
        self._steps = np.concatenate([steps, -steps])
        return [self._named(self._mean + step) for step in self._steps]

    def learn(self, costs: list[int]) -> None:
        """From the costs of the last proposals. Equal ones weigh the same."""
        found = np.array(costs)
        ranks = (found[:, None] > found).sum(axis=1) + (found[:, None] >= found).sum(axis=1)
        weights = np.maximum(len(costs) + 1 - ranks, 0) ** 2
        self._mean += _RATE * (weights[:, None] * self._steps).sum(axis=0) / weights.sum()
        self._spread = max(_COOLING * self._spread, _LAST_SPREAD)

    def _named(self, values: Array) -> GuideParameters:
        return defaultdict(float, zip(self._names, values.tolist(), strict=True))
