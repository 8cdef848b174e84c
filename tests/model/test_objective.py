import json
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowshop_cli as fs
from flowshop_cli.model.criteria import Amount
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


def test_a_heavy_job_goes_first_for_the_weighted_flowtime(flowshop, tmp_path):
    path = tmp_path / "jobs.csv"
    path.write_text("Job,Cut,Weld,Weight\nBig,9,8,10\nSmall,2,3,1\nMid,4,5,1\n")
    result = json.loads(flowshop("solve", path, "--objective", "weighted-flowtime", "--json").out)
    # They end at 17, 20 and 25.
    assert result["sequence_names"] == ["Big", "Small", "Mid"]
    assert result["value"] == result["weighted_flowtime"] == 10 * 17 + 20 + 25
    assert fs.evaluate(fs.load(path), [0, 1, 2]).weighted_flowtime == 215


def test_the_criteria_keep_the_order_by_which_stores_know_a_sum():
    released = "makespan flowtime tardiness weighted-tardiness earliness weighted-earliness"
    terms = [f"{name}=2" for name in f"{released} late-jobs max-tardiness".split()]
    assert str(Objective.parse(",".join(reversed(terms)))) == ",".join(terms)


@given(shops(), objectives)
def test_the_rates_of_the_amounts_add_up_to_the_cost(shop, objective):
    instance = fs.Instance(**shop)
    jobs = list(range(instance.jobs))
    ends = np.array(reference.ends(shop, jobs))
    parsed = Objective.parse(spec(objective))
    cost = 0
    for amount in Amount:
        amounts = amount.of(instance, jobs, ends)
        cost += amounts @ parsed.sum_rates(amount, instance)
        cost += amounts.max() * parsed.max_rate(amount, instance)
    assert cost == reference.value(shop, jobs, objective)


def test_one_spelling_for_each_objective():
    assert (
        str(Objective.parse("Tardiness=.50, makespan=1, earliness=0")) == "makespan=1,tardiness=0.5"
    )
    assert str(Objective.parse("WEIGHTED_TARDINESS=1.0")) == "weighted-tardiness"


def test_one_missing_due_date_is_named():
    with pytest.raises(fs.InputError, match="job 2 of mine has none"):
        fs.solve(fs.Instance([[1], [2]], "mine", due=[5, -1]), "neh", objective="earliness")
