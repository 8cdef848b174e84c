"""The exact searches beyond the classic makespan, each on its own and from a poor order."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flowshop_cli as fs
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.searches.exhaustive.search import ExhaustiveSearch
from flowshop_cli.methods.searches.tour.branch_and_cut import BranchAndCut, tour_of
from flowshop_cli.methods.steps.enumeration import best_of_all_sequences
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem
from tests import reference
from tests.support import GAPS, KINDS, objectives, shops, spec


def unaided(instance, objective="makespan", iterations=10**7, threads=1):
    run = Run(
        Problem(instance, Objective.parse(objective)),
        Budget(iterations=iterations),
        threads=threads,
    )
    run.evaluate_and_submit(range(instance.jobs))
    return run


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=60)
@given(st.data(), objectives, st.integers(1, 3))
def test_exhaustion_proves_the_best_of_all_orders(kind, data, objective, threads):
    shop = data.draw(shops(st.integers(2, 7), highest=(0, 3, 99), kind=kind))
    run = unaided(fs.Instance(**shop), spec(objective), threads=threads)
    ExhaustiveSearch(run).search(SubBudget(run))
    best, _ = best_of_all_sequences(run.problem)
    assert reference.value(shop, run.incumbent, objective) == reference.value(shop, best, objective)
    assert run.bound == run.upper


@pytest.mark.parametrize("objective", ["makespan", "flowtime"])
def test_exhaustion_of_nine_jobs_with_large_times(objective):
    for seed in range(1, 4):
        times = fs.generate(9, 6, seed).times * 10**9 + seed
        run = unaided(fs.Instance(times), objective)
        ExhaustiveSearch(run).search(SubBudget(run))
        assert run.bound == run.upper == reference.optimum(times, objective)


def test_exhaustion_cut_short_claims_nothing():
    run = unaided(fs.generate(14, 10, 1), "flowtime", iterations=2)
    ExhaustiveSearch(run).search(SubBudget(run))
    assert (run.bound, run.iterations) == (0, 2)


@pytest.mark.parametrize("kind", KINDS)
def test_auto_proves_a_planners_size(kind):
    times, due = fs.generate(12, 10, 3).times, 600 + 8 * fs.generate(12, 1, 4).times[:, 0]
    instance = fs.Instance(times, due=due, shop=kind)
    assert fs.solve(instance, objective="tardiness", iterations=10**7, threads=1).optimal


def by_tour(run):
    search = BranchAndCut(run, tour_of(run.problem, 2000))
    while not search.advance(SubBudget(run)):
        pass
    return run


def shortest_by_sets(shop):
    """Held and Karp's recursion, on the delays that pairs of jobs show."""
    jobs = range(len(shop["times"]))
    alone = [reference.ends(shop, [job])[0] for job in jobs]
    added = {
        (earlier, other): reference.ends(shop, [earlier, other])[1] - alone[earlier]
        for earlier in jobs
        for other in jobs
        if earlier != other
    }
    best = {(frozenset([job]), job): alone[job] for job in jobs}
    for size in jobs[1:]:
        for members in map(frozenset, combinations(jobs, size + 1)):
            for last in members:
                rest = members - {last}
                best[members, last] = min(
                    best[rest, earlier] + added[earlier, last] for earlier in rest
                )
    return min(best[frozenset(jobs), last] for last in jobs)


@settings(max_examples=60)
@given(shops(st.integers(3, 10), (0, 1, 3, 99, 10**6), [(), ("setups",), GAPS], "no-wait"))
def test_branch_and_cut_proves_the_shortest_tour(shop):
    run = by_tour(unaided(fs.Instance(**shop)))
    assert run.bound == run.upper == shortest_by_sets(shop)


@pytest.mark.parametrize("name", ["ta001", "ta025", "ta051", "ta065", "ta081", "ta101"])
def test_published_no_wait_optima_are_proved(name):
    instance = fs.load(name, shop="no-wait")
    result = fs.solve(instance, iterations=10**6, threads=1)
    assert (result.value, result.stop) == (fs.best_known(instance).upper, "optimal")


@pytest.mark.parametrize("iterations", [1, 5, 30])
def test_branch_and_cut_cut_short_has_a_true_bound(iterations):
    instance = fs.load("ta075", shop="no-wait")
    run = by_tour(unaided(instance, iterations=iterations))
    assert run.bound <= fs.best_known(instance).upper <= run.upper


def test_many_equal_jobs_do_not_stall_the_tour():
    times = np.tile(fs.generate(4, 5, 9).times, (10, 1))
    assert fs.solve(fs.Instance(times, shop="no-wait"), iterations=10**5, threads=1).optimal


def test_release_dates_make_no_tour():
    instance = fs.Instance([[1, 2]] * 4, release=[0, 9, 3, 1], shop="no-wait")
    assert tour_of(Problem(instance), 2000) is None
