import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flowshop_cli as fs
from flowshop_cli.catalog.extras import Extras, with_extras
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.searches.beam.evolution import Evolution
from flowshop_cli.methods.searches.beam.guides.choose import guide_for
from flowshop_cli.methods.searches.beam.guides.directions import in_spells
from flowshop_cli.methods.searches.beam.guides.parameters import GuideParameters
from flowshop_cli.methods.searches.beam.passes import Passes
from tests import reference
from tests.methods.test_proofs import unaided
from tests.support import KINDS, objectives, shops, spec

TUNED = {"guide": "tuned"}


def dated(jobs, machines, seed=1):
    return with_extras(fs.generate(jobs, machines, seed), 1, Extras(tardiness_factor=0.4))


def one_pass(run, width):
    guide = guide_for(run)
    guide.learn_from_incumbent()
    zeros = GuideParameters()
    rows = guide.rows(zeros)
    passes = Passes(run, guide.tree, 100)
    return passes.make(SubBudget(run), rows, guide.directions(zeros), width, guide.trial_cutoff)


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=40)
@given(st.data(), objectives)
def test_a_pass_with_room_for_every_order_finds_the_best_at_its_true_cost(kind, data, objective):
    extras = [()] if kind == "no-idle" else None
    objective = {"makespan": 1} if kind == "no-idle" else objective
    shop = data.draw(shops(st.integers(1, 5), (0, 3, 99), extras, kind))
    outcome = one_pass(unaided(fs.Instance(**shop), spec(objective)), 120)
    least = reference.least_value(shop, objective)
    assert outcome.cost == reference.value(shop, outcome.sequence, objective) == least


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("jobs", [33, 70])
def test_over_several_blocks_of_lanes_the_trees_cost_is_the_true_one(kind, jobs):
    instance = dated(jobs, 7).replaced(shop=kind)
    sums = [] if kind == "no-idle" else ["tardiness=2,earliness=1"]
    for objective in ["makespan", *sums]:
        run = unaided(instance, objective)
        outcome = one_pass(run, 9)
        assert (
            outcome.cost == fs.evaluate(instance, outcome.sequence).cost(run.objective) < run.upper
        )


@pytest.mark.parametrize("kind", ["classic", "no-idle"])
@settings(max_examples=30)
@given(st.data(), objectives)
def test_any_shop_gets_a_valid_order_and_no_false_bound(kind, data, objective):
    shop = data.draw(shops(st.integers(1, 5), (0, 3, 99), kind=kind))
    result = fs.solve(
        fs.Instance(**shop), "beam", objective=spec(objective), params=TUNED, iterations=50
    )
    assert result.lower_bound <= reference.least_value(shop, objective) <= result.value


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "objective"),
    [("classic", "tardiness"), ("blocking", "makespan"), ("no-idle", "makespan")],
)
@pytest.mark.parametrize("threads", [1, 3])
def test_it_beats_neh_and_repeats_itself(kind, objective, threads, monkeypatch):
    monkeypatch.setattr(Passes, "useful_threads", lambda _, width: min(threads, width))
    instance, how = dated(60, 12).replaced(shop=kind), {"objective": objective, "threads": threads}
    first, second = (fs.solve(instance, "beam", iterations=9000, **how) for _ in range(2))
    assert (first.sequence, first.iterations) == (second.sequence, 9000)
    assert first.value < fs.solve(instance, "neh", objective=objective).value


def test_the_guide_sees_the_weights_of_the_flowtime():
    weights = 1 + fs.generate(60, 1, 5).times[:, 0] % 9
    instance = fs.Instance(fs.generate(60, 10, 4).times, weights=weights)
    neh = fs.solve(instance, "neh", objective="weighted-flowtime")
    beam = fs.solve(instance, "beam", objective="weighted-flowtime", iterations=100)
    start = fs.solve(instance, "beam", objective="weighted-flowtime", iterations=0)
    assert beam.value < 0.98 * min(neh.value, start.value)


def test_weights_of_one_give_the_flowtimes_search():
    instance = fs.Instance(fs.generate(40, 8, 4).times, weights=[1] * 40)
    plain, weighted = (
        fs.solve(instance, "beam", objective=objective, params=TUNED, iterations=500)
        for objective in ("flowtime", "weighted-flowtime")
    )
    assert weighted.sequence == plain.sequence


def test_times_beyond_single_precision_are_still_ranked_and_scored_exactly():
    small = dated(40, 8)
    large = fs.Instance(small.times * 10**11 + 1, due=small.due * 10**11)
    result = fs.solve(large, "beam", objective="tardiness", iterations=3000)
    assert result.value < fs.solve(large, "neh", objective="tardiness").value


@pytest.mark.slow
def test_it_stays_under_its_memory_and_goes_on_at_the_cap():
    how = {"objective": "tardiness", "params": {"memory": 1}}
    fs.solve(instance := dated(40, 8), "beam", iterations=5, **how)
    tracemalloc.start()
    result = fs.solve(instance, "beam", iterations=400_000, **how)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (result.iterations, peak < 1.5e6) == (400_000, True)


def test_the_evolution_finds_the_bottom_of_a_bowl():
    evolution = Evolution({"a": 3.0, "b": -4.0}, seed=1)
    for _ in range(40):
        evolution.learn([(point["a"] - 1) ** 2 + point["b"] ** 2 for point in evolution.propose()])
    assert np.allclose(list(evolution.mean.values()), [1, 0], atol=0.4)


@pytest.mark.parametrize("value", [-1e3, -5, 0, 5, 1e3])
@pytest.mark.parametrize("jobs", [1, 2, 100])
def test_spells_cover_every_level_whatever_the_parameters(jobs, value):
    directions = in_spells(jobs, GuideParameters({"first spell": value, "longest spell": value}))
    assert len(directions) == jobs + 1
    assert set(directions) <= {0, 1}
