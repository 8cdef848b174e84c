from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowshop_cli as fs
from tests.support import matrices


def steps(**params):
    """The normalised and the weighted times, the two ideals, and the distances and closeness."""
    result = fs.solve(fs.load("gk5x5"), "topsis", params=params, explain=True)
    normalised, weighted, distances = (
        np.array([row[1:] for row in table.rows]) for table in result.working
    )
    return result, normalised, weighted[1:-2], weighted[-2:], distances.T[:3]


def printed(rows, within):
    return pytest.approx(np.array(rows), abs=within)


def test_gupta_and_kumars_worked_example():
    result, normalised, weighted, ideals, distances = steps(weights="decreasing")
    assert normalised == printed(
        [[.39, .57, .41, .30, .23], [.68, .48, .50, .10, .85], [.49, .33, .36, .54, .11],
         [.34, .38, .63, .44, .11], [.15, .43, .23, .64, .45]], 0.0051,
    )  # fmt: skip
    assert weighted == printed(
        [[1.96, 2.29, 1.22, .59, .23], [3.42, 1.91, 1.50, .20, .85], [2.45, 1.34, 1.09, 1.09, .11],
         [1.71, 1.53, 1.90, .89, .11], [.73, 1.72, .68, 1.28, .45]], 0.0051,
    )  # fmt: skip
    assert ideals == printed(
        [[0.73, 1.34, 0.68, 0.20, 0.11], [3.42, 2.29, 1.90, 1.28, 0.85]], 0.0051
    )
    # The paper takes its distances from the rounded matrix.
    assert distances[:2] == printed(
        [[1.70, 2.97, 1.97, 1.72, 1.20], [1.86, 1.22, 1.76, 2.05, 3.03]], 0.01
    )
    assert distances[2] == printed([0.52, 0.29, 0.47, 0.54, 0.72], 0.0051)
    assert (result.sequence, result.value) == ([4, 3, 0, 2, 1], 80)


def test_karacans_worked_example():
    result, normalised, weighted, ideals, distances = steps(
        weights=[0.841, 0.556, 0.021, 0.516, 0.536], ideal="split"
    )
    assert normalised == printed(
        [[.391, .573, .408, .296, .226], [.685, .478, .498, .099, .848],
         [.489, .334, .363, .543, .113], [.342, .382, .634, .444, .113],
         [.147, .430, .227, .641, .452]], 0.00051,
    )  # fmt: skip
    assert weighted == printed(
        [[.329, .319, .009, .153, .121], [.576, .266, .010, .051, .454],
         [.411, .186, .008, .280, .061], [.288, .213, .013, .229, .061],
         [.123, .239, .005, .331, .242]], 0.001,
    )  # fmt: skip
    assert ideals == printed(
        [[0.123, 0.186, 0.005, 0.331, 0.454], [0.576, 0.319, 0.013, 0.051, 0.061]], 0.001
    )
    assert distances[:2] == printed(
        [[0.45, 0.54, 0.49, 0.44, 0.22], [0.27, 0.40, 0.31, 0.35, 0.57]], 0.0051
    )
    # Its Table 7 prints the complement of the closeness.
    assert 1 - distances[2] == printed([0.62, 0.58, 0.61, 0.55, 0.28], 0.0051)
    assert (result.sequence, result.value) == ([4, 3, 1, 2, 0], 74)


@given(matrices(), st.sampled_from(["min", "split"]), st.randoms(use_true_random=True))
def test_the_order_equals_exact_arithmetic(times, ideal, rng):
    weights = [rng.randint(0, 3) for _ in times[0]]

    def remoteness(job):
        near = far = 0
        for machine, column in enumerate(zip(*times, strict=True)):
            late = ideal == "split" and 2 * machine >= len(weights)
            best, worst = (max(column), min(column)) if late else (min(column), max(column))
            factor = Fraction(weights[machine] ** 2, sum(time**2 for time in column) or 1)
            near += factor * (column[job] - best) ** 2
            far += factor * (column[job] - worst) ** 2
        return near / (near + far) if near else 0

    result = fs.solve(fs.Instance(times), "topsis", params={"weights": weights, "ideal": ideal})
    assert result.sequence == sorted(range(len(times)), key=remoteness)


@pytest.mark.parametrize("name", ["ta011", "ta091"])
def test_rkgas_order_is_that_of_topsis_with_its_weights(name):
    found = fs.solve(fs.load(name), "rkga-topsis", params={"generations": 5}, explain=True)
    params = {"weights": found.working[1].rows[0][1:], "ideal": "split"}
    assert fs.solve(fs.load(name), "topsis", params=params).sequence == found.sequence
    assert found.iterations == 5
