import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowshop_cli as fs
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem
from tests import reference
from tests.support import objectives, shops, spec


@given(shops(highest=(0, 3, 99, 10**15)), objectives)
def test_every_objective_equals_its_definition(shop, objective):
    order = random.Random(str(shop)).sample(range(len(shop["times"])), len(shop["times"]))
    instance, expected = fs.Instance(**shop), reference.value(shop, order, objective)
    assert fs.evaluate(instance, order).value(spec(objective)) == expected
    assert expected <= Problem(instance, Objective.parse(spec(objective))).cost_ceiling


@given(shops(st.integers(1, 5)), objectives)
def test_lower_bounds_never_exceed_the_optimum(shop, objective):
    bound = Problem(fs.Instance(**shop), Objective.parse(spec(objective))).lower_bound
    assert bound <= reference.least_value(shop, objective)


def test_decimal_weights_and_dates_are_exact():
    schedule = fs.evaluate(fs.Instance([[1], [2]], due=[0.9, 3.2]), [0, 1])
    assert (schedule.tardiness, schedule.earliness) == (0.1, 0.2)
    assert schedule.value("tardiness=0.33, earliness=0.33, makespan=0.33") == 1.089


def test_one_spelling_for_each_objective():
    assert (
        str(Objective.parse("Tardiness=.50, makespan=1, earliness=0")) == "makespan=1,tardiness=0.5"
    )
    assert str(Objective.parse("WEIGHTED_TARDINESS=1.0")) == "weighted-tardiness"


def test_one_missing_due_date_is_named():
    with pytest.raises(fs.InputError, match="job 2 of mine has none"):
        fs.solve(fs.Instance([[1], [2]], "mine", due=[5, -1]), "neh", objective="earliness")
