from itertools import combinations, product

import numpy as np
import pytest
from scipy import stats

from flowshop_cli.report.study.scores import Scores
from flowshop_cli.report.study.significance import Ranking, holm, wilcoxon
from tests.report.made_up import results_of


def ranking(values, best=None):
    return Ranking(Scores(results_of(values, best), "makespan"))


def by_enumeration(differences):
    """The share of all choices of signs whose rank sum is at least as far from 0."""
    nonzero = [difference for difference in differences if difference]
    sizes = [abs(difference) for difference in nonzero]
    ranks = np.array(
        [sum(2 * (other < size) + (other == size) for other in sizes) + 1 for size in sizes]
    )
    signs = np.array(list(product([-1, 1], repeat=len(nonzero))))
    return np.mean(abs(signs @ ranks) >= abs(np.sign(nonzero) @ ranks))


@pytest.mark.parametrize("count", [1, 2, 5, 8, 14])
def test_wilcoxon_is_exact_with_tied_ranks_and_any_number_of_zeros(count):
    rng = np.random.default_rng(count)
    for spread, zeros in product([1, 2, 5, 10**6], [0, 9, 1000]):
        differences = [1, *rng.integers(-spread, 2 * spread + 1, count - 1), *[0] * zeros]
        assert wilcoxon(np.array(differences, float)) == pytest.approx(by_enumeration(differences))


def test_wilcoxon_on_large_samples():
    untied = np.random.default_rng(1).normal(0.2, 1, 700)
    assert wilcoxon(untied[:90]) == pytest.approx(
        stats.wilcoxon(untied[:90], method="exact").pvalue
    )
    assert wilcoxon(untied) == pytest.approx(stats.wilcoxon(untied, method="asymptotic").pvalue)
    # With all ranks tied it is the sign test.
    assert wilcoxon(np.sign(untied[:600])) == pytest.approx(
        stats.binomtest(int((untied[:600] > 0).sum()), 600).pvalue
    )
    assert wilcoxon(np.arange(1.0, 601)) == pytest.approx(2.0**-599, abs=0)


def test_five_wins_and_nine_ties_are_no_difference():
    [pair] = ranking({"a": [[100]] * 14, "b": [[100 + max(at - 8, 0)] for at in range(14)]}).pairs
    assert (pair.wins, pair.ties, pair.p, pair.differ) == (5, 9, 0.0625, False)


def test_differences_are_exact_where_floats_are_not():
    huge = ranking({"a": [[10**17]] * 6, "b": [[10**17 + 1]] * 6})
    assert (huge.mean_ranks, huge.pairs[0].wins) == ([1, 2], 6)
    # All differ by a tenth of the best value, so all ranks tie.
    tenths = {"a": [[0.1], [0.7], [1.1], [3.3], [3.3]], "b": [[0.11], [0.77], [1.21], [3.63], [3]]}
    assert ranking(tenths).pairs[0].p == by_enumeration([1, 1, 1, 1, -1])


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
        first = gaps[:, pair.first]
        second = gaps[:, pair.second]
        assert pair.p == pytest.approx(stats.wilcoxon(first, second, method="exact").pvalue)
        assert (pair.wins, pair.losses) == ((first < second).sum(), (first > second).sum())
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
