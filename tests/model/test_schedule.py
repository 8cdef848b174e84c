import random

import pytest
from hypothesis import given

import flowshop_cli as fs
from flowshop_cli.model.sequence import parse_sequence
from tests import reference
from tests.support import matrices


@given(matrices())
def test_evaluator_equals_the_recurrence(times):
    order = random.Random(str(times)).sample(range(len(times)), len(times))
    schedule = fs.evaluate(fs.Instance(times), order)
    assert schedule.completion.tolist() == reference.completions(times, order)
    assert schedule.makespan == reference.makespan(times, order)


@pytest.mark.parametrize(
    ("sequence", "message"),
    [
        ([0, 1], "missing: 2"),
        ([0, 1, 1], "repeated: 1; missing: 2"),
        ([1, 2, 3], "unknown: 3; missing: 0"),
        ([0, 1, -1], "unknown: -1"),
        ([0.0, 1.0, 2.0], "whole job numbers"),
        (None, "whole job numbers"),
    ],
)
def test_only_permutations_are_scored(sequence, message):
    with pytest.raises(fs.InputError, match=message):
        fs.evaluate(fs.Instance([[1], [2], [3]]), sequence)


@pytest.mark.parametrize("text", ["3,1,2", "3 1 2", "[3, 1, 2]", "3-1-2", " 3;1;2, "])
def test_sequences_as_people_write_them(text):
    assert parse_sequence(text, 3) == [2, 0, 1]
