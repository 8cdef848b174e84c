from itertools import combinations

import numpy as np
import pytest
from scipy import stats

from flowshop_cli.report.study.scores import Scores
from flowshop_cli.report.study.significance import Ranking, holm, wilcoxon
from tests.report.made_up import results_of


def ranking(values, best=None):
    return Ranking(Scores(results_of(values, best), "makespan"))


@pytest.mark.parametrize("count", [2, 5, 8, 14, 60])
def test_wilcoxon_is_scipys_with_ties_and_zeros(count):
    rng = np.random.default_rng(count)
    for spread in 2, 5, 10**6:
        differences = rng.integers(-spread, 2 * spread, count).astype(float)
        differences[0] = 1
        assert wilcoxon(differences) == pytest.approx(stats.wilcoxon(differences).pvalue)


def test_six_wins_in_six_are_one_chance_in_32():
    assert wilcoxon(np.arange(1.0, 7)) == pytest.approx(2 / 2**6)


def test_holm_steps_down_and_never_falls():
    assert holm([0.01, 0.04, 0.03, 0.005, 0.6]) == pytest.approx([0.04, 0.09, 0.09, 0.025, 0.6])


def test_the_tests_run_on_each_instances_mean_gap():
    rng = np.random.default_rng(5)
    best = rng.integers(100, 10_000, 30)
    runs = (best[:, None, None] * (1.1 + rng.random((30, 4, 3)) + [[0], [0], [0.3], [2]])).astype(
        int
    )
    found = ranking(dict(zip("abcd", runs.transpose(1, 0, 2).tolist(), strict=True)), best.tolist())
    gaps = runs.mean(axis=2) / best[:, None] - 1
    assert found.friedman == pytest.approx(tuple(stats.friedmanchisquare(*gaps.T)))
    assert len(found.pairs) == len(list(combinations(range(4), 2)))
    for pair in found.pairs:
        one, other = gaps[:, pair.first], gaps[:, pair.second]
        assert pair.p == pytest.approx(stats.wilcoxon(one, other).pvalue)
        assert (pair.wins, pair.losses) == ((one < other).sum(), (one > other).sum())
    assert list(map(set, found.groups)) == [{0, 1}, {2}, {3}]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("value", [0, 7])
@pytest.mark.parametrize("count", [1, 20])
def test_when_everything_ties_nothing_differs(value, count):
    found = ranking({label: [[value]] * count for label in "abc"})
    assert (found.friedman, found.mean_ranks, found.groups) == ((0, 1), [2, 2, 2], [[0, 1, 2]])
    assert {(pair.ties, pair.holm, pair.differ) for pair in found.pairs} == {(count, 1, False)}


def test_instances_without_a_gap_count_in_ranks_and_tests():
    found = ranking({"a": [[0]] * 6 + [[12], [15]], "b": [[9]] * 6 + [[10], [10]], "c": [[30]] * 8})
    assert (found.order, found.mean_ranks, found.pairs[0].wins) == ([0, 1, 2], [1.25, 1.75, 3], 6)
    assert found.pairs[0].p == pytest.approx(stats.wilcoxon([-0.3] * 6 + [0.1, 0.25]).pvalue)


def test_equal_means_of_decimals_tie():
    assert ranking({"a": [[0.1, 0.2]], "b": [[0.15, 0.15]]}).pairs[0].ties == 1
