"""Which methods differ: Friedman's test, then Wilcoxon's with Holm's correction.

Each instance counts once, by its mean value: replicates are not independent evidence.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from flowshop_cli.report.study.scores import Scores

LEVEL = 0.05
# The work grows with the cube of the differences. Taillard's and VRF's sets together have 600.
MOST_FOR_EXACT = 600
# Up to here, tables of exact values are advised in place of the chi-square distribution.
MOST_TOO_FEW_FOR_FRIEDMAN = 15

Floats = NDArray[np.float64]


class Friedman(NamedTuple):
    """The result of Friedman's test of whether any of the methods differ."""

    statistic: float
    p: float


class Pair(NamedTuple):
    """The comparison of two methods, of which the first has the better mean rank."""

    first: int
    second: int
    wins: int  # of the first
    ties: int
    losses: int
    p: float  # from Wilcoxon's test
    holm: float  # p, corrected for the number of pairs
    differ: bool

    @property
    def exact(self) -> bool:
        return self.wins + self.losses <= MOST_FOR_EXACT


class _Sample(NamedTuple):
    """The methods' mean values on one instance, and the difference that counts as 100% there.

    All are scaled to whole numbers, because rounding errors would make and break ties.
    """

    means: list[int]
    unit: int

    @classmethod
    def of(cls, means: list[Fraction], unit: Fraction) -> Self:
        common = math.lcm(unit.denominator, *(mean.denominator for mean in means))

        def scaled(value: Fraction) -> int:
            return value.numerator * (common // value.denominator)

        return cls([scaled(mean) for mean in means], scaled(unit))

    def difference(self, first: int, second: int) -> float:
        return (self.means[first] - self.means[second]) / self.unit


class Ranking:
    """The methods' ranks and the tests between them, for at least two methods and one instance.

    A method is known by its index in `scores.labels`.

    Attributes:
        mean_ranks: Each method's rank, averaged over the instances. The best rank is 1.
        order: The methods from the best mean rank to the worst.
        informative: The number of instances on which not all methods tie.
        friedman: The overall test, or None for only two methods.
        pairs: The comparison of every two methods.
    """

    def __init__(self, scores: Scores) -> None:
        samples = [
            _Sample.of(scores.exact_means(instance), scale.unit or Fraction(1))
            for instance, scale in scores.measure.scales.items()
        ]
        ranks = stats.rankdata([_places(sample.means) for sample in samples], axis=1)
        self.mean_ranks: list[float] = ranks.mean(axis=0).tolist()
        self.order = sorted(range(len(scores.labels)), key=lambda method: self.mean_ranks[method])
        self.informative = int((ranks != ranks[:, :1]).any(axis=1).sum())
        self.friedman = self._friedman(ranks) if len(self.order) > 2 else None
        self.pairs = self._compare_pairs(samples, ranks)

    @property
    def groups(self) -> list[list[int]]:
        """The longest stretches of neighbours in rank of which no two differ."""
        differ = {(pair.first, pair.second) for pair in self.pairs if pair.differ}
        groups = []
        start = 0
        for end, method in enumerate(self.order):
            rivals = [place for place in range(start, end) if (self.order[place], method) in differ]
            if rivals:
                groups.append(self.order[start:end])
                start = rivals[-1] + 1
        return [*groups, self.order[start:]]

    def _compare_pairs(self, samples: list[_Sample], ranks: Floats) -> list[Pair]:
        methods = list(combinations(self.order, 2))
        p_values = [
            wilcoxon(np.array([sample.difference(first, second) for sample in samples]))
            for first, second in methods
        ]
        any_differ = self.friedman is None or self.friedman.p < LEVEL
        pairs = []
        for (first, second), p, corrected in zip(methods, p_values, holm(p_values), strict=True):
            wins = int((ranks[:, first] < ranks[:, second]).sum())
            losses = int((ranks[:, first] > ranks[:, second]).sum())
            ties = len(ranks) - wins - losses
            differ = any_differ and corrected < LEVEL
            pairs.append(Pair(first, second, wins, ties, losses, p, corrected, differ))
        return pairs

    def _friedman(self, ranks: Floats) -> Friedman:
        if not self.informative:
            return Friedman(0.0, 1.0)  # the statistic would be 0/0
        return Friedman(*map(float, stats.friedmanchisquare(*ranks.T)))


def wilcoxon(differences: Floats) -> float:
    """Returns the two-sided p-value of the signed-rank test. Differences of 0 are dropped.

    SciPy's exact distribution ignores tied ranks, so this one counts the choices of signs itself.
    """
    nonzero = differences[differences != 0]
    if len(nonzero) > MOST_FOR_EXACT:
        return float(stats.wilcoxon(nonzero, method="asymptotic").pvalue)
    # A shared rank is a multiple of a half.
    ranks = (2 * stats.rankdata(abs(nonzero))).astype(int)
    ranks //= max(math.gcd(*ranks), 1)
    lesser_sum = min(ranks[nonzero > 0].sum(), ranks[nonzero < 0].sum())
    ways = np.zeros(lesser_sum + 1)  # to reach each sum with the ranks so far
    ways[0] = 1
    for rank in ranks:
        ways[rank:] += ways[:-rank].copy()
    return min(math.ldexp(ways.sum(), 1 - len(ranks)), 1.0)


def holm(p_values: list[float]) -> list[float]:
    """Multiplies the least of n p-values by n, the next by n - 1 and so on, in a rising order."""
    count = len(p_values)
    corrected = [1.0] * count
    highest = 0.0
    for rank, index in enumerate(sorted(range(count), key=lambda index: p_values[index])):
        highest = max(highest, min((count - rank) * p_values[index], 1.0))
        corrected[index] = highest
    return corrected


def _places(numbers: Sequence[int]) -> list[int]:
    """Returns small numbers in the same order, since these may be too large for NumPy."""
    places = {number: place for place, number in enumerate(sorted(set(numbers)))}
    return [places[number] for number in numbers]
