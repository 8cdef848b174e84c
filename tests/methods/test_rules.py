from statistics import fmean

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flowshop_cli as fs
from flowshop_cli.methods.registry import all_methods, method_named
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.runner import execute
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.problem import Problem
from tests import reference
from tests.support import matrices, table

RULES = [
    name
    for name, method in all_methods().items()
    if not (method.search or method.takes.need_due_dates)
]


def compiled(name, instance, **params):
    return execute(method_named(name), params, Run(Problem(instance), one_of_many=True))


def test_gupta_chauhans_360_makespans(shared):
    rows = [
        row
        for row in table(shared / "papers/published.csv")
        if row["paper"] == "gupta-chauhan-2015" and row["method"] in ("palmer", "cds", "ra")
    ]
    assert len(rows) == 360
    ours = [fs.solve(fs.load(row["instance"]), row["method"]).value for row in rows]
    assert ours == [int(row["printed"]) for row in rows]


@pytest.mark.slow
def test_neh_on_all_of_taillard(shared):
    published = {
        row["instance"]: int(row["neh"]) for row in table(shared / "papers/neh-taillard.csv")
    }
    instances = fs.load_all("taillard")
    assert {instance.name: fs.solve(instance, "neh").value for instance in instances} == published
    assert {instance.name: compiled("neh", instance).value for instance in instances} == published


def test_neh_ff_gains_what_its_paper_reports():
    """3.03 against 3.33, on the bounds of 2014."""
    gains = [
        100
        * (compiled("neh", instance).value - compiled("neh-ff", instance).value)
        / fs.best_known(instance).upper
        for instance in fs.load_all("taillard")
    ]
    assert fmean(gains) == pytest.approx(0.30, abs=0.03)


@pytest.mark.parametrize(
    ("params", "value"), [({}, 1159), ({"ties": "last"}, 1140), ({"position": "last"}, 1132)]
)
def test_nehs_tie_rules_on_ta003(params, value):
    assert fs.solve(fs.load("ta003"), "neh", params=params).value == value


@given(matrices(st.integers(1, 12), st.integers(1, 10)))
def test_both_nehs_equal_the_plain_one(times):
    instance = fs.Instance(times)
    for name, params, rule in (
        ("neh", {}, "first"),
        ("neh", {"position": "last"}, "last"),
        ("neh-ff", {}, "idle"),
    ):
        expected = reference.neh(times, rule)
        assert fs.solve(instance, name, params=params).sequence == expected
        assert compiled(name, instance, **params).sequence == expected


def test_neh_widens_its_integers_on_the_way():
    times = np.random.default_rng(3).integers(0, 4400, (12, 8)).tolist()
    for scale in np.linspace(0.9, 1.5, 25):
        scaled = (np.array(times) * scale).astype(int).tolist()
        assert compiled("neh", fs.Instance(scaled)).sequence == reference.neh(scaled)


@given(matrices(st.integers(1, 6), st.integers(1, 3)), st.booleans())
def test_johnson_claims_only_true_optima(times, dominated):
    if dominated:
        times = [[row[0] + max(map(max, times)), *row[1:]] for row in times]
    result = fs.solve(fs.Instance(times), "johnson")
    assert result.optimal or (len(times[0]) == 3 and not dominated)
    assert not result.optimal or result.value == reference.optimum(times)


def test_johnson_refuses_more_machines():
    with pytest.raises(fs.InputError, match=r"up to 3 machines, .* on ta001 \(5 machines\)"):
        fs.solve(fs.load("ta001"), "johnson")


def test_guptas_index():
    # The indices are -1/5, infinity, 1/3, minus infinity, 1/7 and -1/4.
    times = [[3, 2, 3], [0, 0, 1], [1, 2, 5], [4, 0, 0], [3, 4, 4], [9, 3, 1]]
    assert fs.solve(fs.Instance(times), "gupta").sequence == [1, 2, 4, 0, 5, 3]


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", [rule for rule in RULES if "ties" in method_named(rule).parameters]
)
@settings(max_examples=40)
@given(data=st.data())
def test_ties_last_is_the_rule_on_the_reversed_input(name, data):
    machines = st.integers(1, method_named(name).takes.most_machines or 6)
    times = data.draw(matrices(machines=machines))
    reversed_input = fs.solve(fs.Instance(times[::-1]), name).sequence
    result = fs.solve(fs.Instance(times), name, params={"ties": "last"})
    assert result.sequence == [len(times) - 1 - job for job in reversed_input]


# neh-ljp adds a skewness, which has no unit, to times.
@pytest.mark.parametrize("name", sorted(set(RULES) - {"johnson", "neh-ljp"}))
def test_scaling_the_times_to_the_limit_changes_no_order(name):
    times = np.random.default_rng(0).integers(0, 10, (4, 60))
    times[:, 3:-3] = 0
    huge = fs.Instance(times * (10**18 // times.sum()))
    assert fs.solve(huge, name).sequence == fs.solve(fs.Instance(times), name).sequence


@pytest.mark.parametrize("name", ["neh", "cds"])
@pytest.mark.parametrize("one_of_many", [False, True])
def test_a_rule_out_of_time_still_gives_an_order(name, one_of_many):
    run = Run(Problem(fs.load("ta111")), budget=Budget(time_limit=1e-9), one_of_many=one_of_many)
    result = execute(method_named(name), {}, run)
    assert (result.stop, sorted(result.sequence)) == ("time", list(range(500)))
