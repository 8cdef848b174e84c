from decimal import Decimal

import numpy as np
import pytest

import flowshop_cli as fs


@pytest.mark.parametrize(
    ("times", "message"),
    [
        ([], "a row per job"),
        ([1, 2], "a row per job"),
        ([[1, 2], [3]], "differ in length"),
        ([[1, 2], [3, -4]], "job 2 on machine 2 is negative: -4"),
        ([[1, float("nan")]], "job 1 on machine 2 is not a number"),
        ([[1, float("inf")]], "job 1 on machine 2 is not a number"),
        ([[1, "2"]], "job 1 on machine 2 is not a number"),
        ([[None]], "is not a number"),
        ([[0.1 + 0.2]], "more than 9 decimals"),
        ([[2**70]], "above the limit"),
        (np.array([[2**63]], np.uint64), "above the limit"),
        ([[10**18] * 20], "add up to more than"),
        ([[10**18, 0.5]], "too large to hold exactly"),
    ],
)
def test_bad_times_are_refused_with_their_place(times, message):
    with pytest.raises(fs.InputError, match=message):
        fs.Instance(times)


def test_decimal_times_are_exact():
    instance = fs.Instance([[0.1, 0.2], [Decimal("1.25"), 2]])
    assert (instance.scale, instance.times.tolist()) == (100, [[10, 20], [125, 200]])
    assert fs.evaluate(fs.Instance([[0.1, 0.2]]), [0]).makespan == 0.3


def test_times_are_a_read_only_copy():
    given = np.array([[1, 2]])
    instance = fs.Instance(given)
    given[0, 0] = 9
    assert instance.times[0, 0] == 1
    with pytest.raises(ValueError, match="read-only"):
        instance.times[0, 0] = 9


def test_fingerprint_follows_the_numbers_alone():
    times = [[1, 2, 3], [4, 5, 6]]
    same = [fs.Instance(times, "a"), fs.Instance(np.array(times, float, order="F"), "b")]
    assert same[0].fingerprint == same[1].fingerprint
    others = [[[1, 2], [3, 4], [5, 6]], times[::-1], np.array(times) / 10, [[1, 2, 3], [4, 5, 7]]]
    assert len({fs.Instance(other).fingerprint for other in [times, *others]}) == 5
