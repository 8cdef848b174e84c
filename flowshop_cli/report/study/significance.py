"""Which methods differ: Friedman's test, then Wilcoxon's with Holm's correction.

Each instance counts once, by its mean gap: replicates are not independent evidence.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from flowshop_cli.report.study.scores import Scores

LEVEL = 0.05

# Up to here SciPy tries all signs when differences tie.
_MOST_FOR_ALL_SIGNS = 13

Floats = NDArray[np.float64]


class Friedman(NamedTuple):
    statistic: float
    p: float


class Pair(NamedTuple):
    first: int
    second: int
    wins: int  # of the first
    ties: int
    losses: int
    p: float
    holm: float
    differ: bool


class Ranking:
    """Methods go by their index in `scores.labels`. It needs two methods and an instance."""

    def __init__(self, scores: Scores) -> None:
        instances = scores.instances
        means = np.array(
            [[scores.mean_value(one, label) for label in scores.labels] for one in instances], float
        )
        # Tardiness can be 0, and then has no gap. Its usual measure is the share of the range.
        self.by_range = len(scores.gapped) < len(instances)
        ranges = np.ptp(means, axis=1)
        references = np.array([scores.reference(one) for one in instances], float)
        units = np.where(ranges > 0, ranges, 1) if self.by_range else references
        self.mean_ranks: list[float] = stats.rankdata(means, axis=1).mean(axis=0).tolist()
        self.order = sorted(range(len(scores.labels)), key=self.mean_ranks.__getitem__)
        self.friedman = _friedman(means) if len(self.order) > 2 else None
        pairs = list(combinations(self.order, 2))
        plain = [wilcoxon((means[:, one] - means[:, other]) / units) for one, other in pairs]
        any_differ = self.friedman is None or self.friedman.p < LEVEL
        self.pairs = [
            Pair(*pair, *_record(means, *pair), p, corrected, any_differ and corrected < LEVEL)
            for pair, p, corrected in zip(pairs, plain, holm(plain), strict=True)
        ]

    @property
    def groups(self) -> list[list[int]]:
        """The longest stretches of neighbours in rank of which no two differ."""
        differ = {(pair.first, pair.second) for pair in self.pairs if pair.differ}
        groups, start = [], 0
        for end, method in enumerate(self.order):
            rivals = [at for at in range(start, end) if (self.order[at], method) in differ]
            if rivals:
                groups.append(self.order[start:end])
                start = rivals[-1] + 1
        return [*groups, self.order[start:]]


def wilcoxon(differences: Floats) -> float:
    """The two-sided p-value. Methods that always tie give no evidence, so 1."""
    if not differences.any():
        return 1.0
    # Rounding errors must not break ties among the ranks.
    mantissas, exponents = np.frexp(differences)
    differences = np.ldexp(mantissas.round(10), exponents)
    if len(differences) > _MOST_FOR_ALL_SIGNS:
        return float(stats.wilcoxon(differences).pvalue)
    # The same test as SciPy's own, which ranks anew for each choice of signs and takes seconds.
    nonzero = differences[differences != 0]
    if len(nonzero) == 1:
        return 1.0
    signed_ranks = np.sign(nonzero) * stats.rankdata(abs(nonzero))
    return float(stats.permutation_test([signed_ranks], np.sum, permutation_type="samples").pvalue)


def holm(p_values: list[float]) -> list[float]:
    corrected, highest = [1.0] * len(p_values), 0.0
    for rank, index in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        highest = corrected[index] = max(
            highest, min((len(p_values) - rank) * p_values[index], 1.0)
        )
    return corrected


def _friedman(means: Floats) -> Friedman:
    if (means == means[:, :1]).all():
        return Friedman(0.0, 1.0)  # the statistic would be 0/0
    return Friedman(*map(float, stats.friedmanchisquare(*means.T)))


def _record(means: Floats, first: int, second: int) -> tuple[int, int, int]:
    one, other = means[:, first], means[:, second]
    return int((one < other).sum()), int((one == other).sum()), int((one > other).sum())
