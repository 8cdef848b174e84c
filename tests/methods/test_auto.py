import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowshop_cli as fs
from flowshop_cli.methods.searches import auto
from flowshop_cli.methods.searches.auto import members
from flowshop_cli.methods.steps.enumeration import best_of_all_sequences
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.shop import shop_named
from flowshop_cli.model.traits import Trait
from tests import reference
from tests.structured import KINDS, structured_times
from tests.support import objectives, shops, small_shops, spec


@pytest.mark.slow
def test_a_handful_of_jobs_is_solved_exactly_without_a_search():
    for times in small_shops(1000, jobs=(1, 7)):
        result = fs.solve(fs.Instance(times), iterations=0)
        assert (result.value, result.stop) == (reference.optimum(times), "optimal"), times


@given(shops(st.integers(1, 5)), objectives)
def test_enumeration_suits_every_shop_and_objective(shop, objective):
    problem = Problem(fs.Instance(**shop), Objective.parse(spec(objective)))
    sequence, cost = best_of_all_sequences(problem)
    assert cost == reference.value(shop, sequence, objective)
    assert cost == reference.least_value(shop, objective)


@pytest.mark.parametrize(
    ("kind", "jobs", "lacking"),
    [
        ("blocking", 5, Trait.ONE_SEQUENCE),
        ("blocking", 10, Trait.ONE_SEQUENCE),
        ("blocking", 10, Trait.ONE_MACHINE_PER_STAGE),
        ("no-wait", 20, Trait.ONE_SEQUENCE),
    ],
)
def test_a_shop_that_lacks_a_proofs_trait_gets_no_proof(kind, jobs, lacking, monkeypatch):
    def solve():
        instance = fs.Instance(fs.generate(jobs, 6, 1).times, shop=kind)
        return fs.solve(instance, iterations=5000, threads=1)

    assert solve().optimal
    shop = shop_named(kind)
    monkeypatch.setattr(type(shop), "traits", shop.traits & ~lacking)
    assert solve().stop == "iterations"


def test_without_a_forward_recurrence_the_portfolio_is_iterated_greedy_alone(monkeypatch):
    instance = fs.Instance(fs.generate(12, 6, 1).times, shop="blocking")
    monkeypatch.setattr(members, "BEAM_NEEDS", ~Trait.NONE)
    monkeypatch.setattr(type(instance.shop_model), "traits", ~Trait.ONE_SEQUENCE)
    alone = fs.solve(instance, "ig", iterations=50, params={"descent": "mixed"})
    result = fs.solve(instance, iterations=50, threads=1)
    assert (result.sequence, result.iterations) == (alone.sequence, 50)


def test_two_machines_are_solved_exactly_without_a_search():
    result = fs.solve(fs.generate(3000, 2, 5), iterations=0)
    assert (result.stop, result.iterations) == ("optimal", 0)
    assert result.value == fs.solve(result.instance, "palmer").lower_bound


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["makespan", "flowtime"])
def test_the_portfolio_claims_only_what_brute_force_confirms(objective, monkeypatch):
    monkeypatch.setattr(auto, "can_enumerate", lambda *_: False)
    for number, times in enumerate(small_shops(1000, jobs=(3, 7), seed=9)):
        budget, least = [2, 20, 10**6][number % 3], reference.optimum(times, objective)
        result = fs.solve(fs.Instance(times), objective=objective, iterations=budget, threads=2)
        assert result.lower_bound <= least <= result.value, times
        assert result.optimal or budget < 10**6


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_small_structured_shops_are_proved(kind):
    for seed in range(4):
        times = structured_times(kind, 9, 8, seed)
        result = fs.solve(fs.Instance(times), iterations=10**6)
        assert (result.value, result.stop) == (reference.optimum(times), "optimal")


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_on_structured_shops_auto_keeps_up_with_the_better_of_its_parts(kind):
    instance = fs.Instance(structured_times(kind, 80, 15, 1))
    best = min(fs.solve(instance, part, iterations=3000).value for part in ("ig", "beam"))
    assert fs.solve(instance, iterations=10_000, threads=1).value <= 1.002 * best


def test_copies_of_a_few_products_do_not_hinder_the_proof():
    instance = fs.Instance(structured_times("alike", 24, 10, 2).repeat(2, axis=0))
    assert fs.solve(instance, iterations=100_000, threads=1).stop == "optimal"


@pytest.mark.parametrize("threads", [1, 3])
def test_seed_and_iterations_fix_the_result(threads):
    first, second = (fs.solve(fs.load("ta051"), iterations=9000, threads=threads) for _ in range(2))
    assert (first.sequence, first.lower_bound) == (second.sequence, second.lower_bound)
    assert (first.iterations, first.stop) == (9000, "iterations")


@pytest.mark.parametrize("method", ["auto", "beam", "bnb"])
def test_a_start_is_never_made_worse(method):
    good = fs.solve(fs.load("ta051"), "ig", iterations=3000)
    assert fs.solve(good.instance, method, iterations=5, start=good.sequence).value <= good.value


@pytest.mark.parametrize("method", ["auto", "beam", "bnb", "ig", "neh"])
def test_a_limit_too_short_for_neh_still_gives_an_order(method):
    result = fs.solve(fs.generate(5000, 20, 1), method, time_limit=1e-9)
    assert (sorted(result.sequence), result.stop) == (list(range(5000)), "time")
