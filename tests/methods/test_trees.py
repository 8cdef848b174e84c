"""Beam search and branch and bound: what they prove must be true."""

import tracemalloc

import numpy as np
import pytest

import flowshop_cli as fs
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.searches.beam import iterative, passes, single_pass
from flowshop_cli.methods.searches.bnb.cutoffs import BranchAndBound
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem
from tests import reference
from tests.support import small_shops

ENOUGH = 10**7


@pytest.fixture(autouse=True)
def threads_for_any_size(monkeypatch):
    monkeypatch.setattr(passes, "_CELLS_TO_WAKE", 1)


def unaided(times, objective="makespan", threads=1, iterations=ENOUGH):
    """A run with a poor order and no bound, so that the tree has to do all of the work."""
    budget = Budget(iterations=iterations)
    run = Run(Problem(fs.Instance(times), Objective.parse(objective)), budget, threads=threads)
    run.evaluate_and_submit(range(len(times)))
    return run


def by_beam(run, *settings):
    search, whole = iterative.BeamSearch(run, 100, *settings), SubBudget(run)
    while not whole.over():
        search.advance(whole)
    return proved(run)


def by_prover(run):
    BranchAndBound(run).search(SubBudget(run))
    return proved(run)


def proved(run):
    assert run.bound == run.cost == fs.evaluate(run.instance, run.incumbent).cost(run.objective)
    return run.cost


@pytest.mark.slow
@pytest.mark.parametrize(("threads", "count"), [(1, 2000), (3, 300)])
def test_each_tree_alone_proves_the_brute_force_optimum(threads, count):
    for number, times in enumerate(small_shops(count, seed=threads)):
        least, guide = reference.optimum(times), ("blend", "walpha", "gap")[number % 3]
        assert by_prover(unaided(times, threads=threads)) == least, times
        assert by_beam(unaided(times, threads=threads), guide, number % 4) == least, times


@pytest.mark.slow
@pytest.mark.parametrize(("threads", "count"), [(1, 1000), (2, 100)])
def test_the_forward_tree_proves_the_least_flowtime(threads, count):
    for times in small_shops(count, seed=threads):
        least = reference.optimum(times, "flowtime")
        assert by_beam(unaided(times, "flowtime", threads)) == least, times


@pytest.mark.slow
@pytest.mark.parametrize("method", ["beam", "bnb"])
def test_a_run_cut_short_claims_nothing_false(method):
    claims = []
    for number, times in enumerate(small_shops(1500, jobs=(5, 7), seed=5)):
        start = list(range(len(times)))
        result = fs.solve(fs.Instance(times), method, iterations=number % 12, start=start)
        assert result.lower_bound <= reference.optimum(times) <= result.value, times
        assert result.optimal == (result.stop == "optimal")
        claims.append(result.optimal)
    assert 0.1 < np.mean(claims) < 0.9


@pytest.mark.parametrize("jobs", [31, 32, 33, 63, 64, 65, 100])
def test_several_blocks_of_lanes_against_johnsons_rule(jobs):
    for seed in range(10):
        times = np.random.default_rng(seed).integers(1, [4, 99][seed % 2], (jobs, 2))
        least = fs.solve(fs.Instance(times), "johnson").value
        assert by_prover(unaided(times, threads=1 + seed % 3)) == least
        assert by_beam(unaided(times, threads=1 + seed % 3), "gap") == least


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("name", ["ta003", "ta011", "ta014", "ta020", "ta031", "ta048", "ta071"])
def test_published_optima_are_proved(name, threads):
    instance = fs.load(name)
    result = fs.solve(instance, "bnb", iterations=ENOUGH, threads=threads)
    assert (result.value, result.stop) == (fs.best_known(instance).upper, "optimal")


@pytest.mark.parametrize("threads", [1, 4])
def test_the_prover_alone_finds_published_optima(threads):
    for instance in fs.load_all("ta011-ta016"):
        assert by_prover(unaided(instance.times, threads=threads)) == fs.best_known(instance).upper


def test_stopped_early_bnb_has_raised_the_bound():
    instance = fs.load("ta021")
    result = fs.solve(instance, "bnb", iterations=20_000)
    assert fs.solve(instance, "neh").lower_bound < result.lower_bound < 2297 <= result.value


@pytest.mark.parametrize("objective", ["makespan", "flowtime"])
@pytest.mark.parametrize("threads", [1, 2])
def test_beam_beats_neh_and_repeats_itself(objective, threads):
    instance, settings = fs.load("ta101"), {"objective": objective, "threads": threads}
    first, second = (fs.solve(instance, "beam", iterations=200, **settings) for _ in range(2))
    assert (first.sequence, first.iterations, first.stop) == (second.sequence, 200, "iterations")
    assert first.value < 0.99 * fs.solve(instance, "neh", objective=objective).value


@pytest.mark.slow
def test_beam_stays_under_its_memory_and_goes_on_at_the_cap():
    instance = fs.load("ta081")
    fs.solve(instance, "beam", iterations=2)
    tracemalloc.start()
    result = fs.solve(instance, "beam", iterations=40_000, params={"memory": 4})
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert 3e6 < peak < 4.3e6
    assert result.iterations == 40_000


@pytest.mark.parametrize("method", ["beam", "bnb", "auto"])
def test_a_time_limit_is_used_in_full(method):
    result = fs.solve(fs.load("ta081"), method, time_limit="300ms")
    assert result.stop == "time"
    assert result.seconds >= 0.3


def test_fixed_costs_do_not_narrow_the_first_levels_of_a_paced_pass(monkeypatch):
    run = Run(Problem(fs.generate(200, 10, 77)), budget=Budget(time_limit=5), threads=2)
    search, advance, widths, now = (
        iterative.BeamSearch(run, 100),
        single_pass.Pass._advance,
        {},
        [0.0],
    )

    def advance_on_a_made_up_clock(beam_pass, threads):
        state = beam_pass._beam.state[0]
        workers = beam_pass._beam.workers
        widths.setdefault(int(state["level"]), int(state["width"]))
        advance(beam_pass, threads)
        now[0] = 5e-4 * len(widths) + 5e-6 * (workers["blocks"].sum() + workers["nodes"].sum())

    monkeypatch.setattr(single_pass.Pass, "_advance", advance_on_a_made_up_clock)
    monkeypatch.setattr(run.clock, "elapsed", lambda: now[0])
    search._one_pass(SubBudget(run), 1000, 0.5, 2 * run.upper, paced=True)
    assert min(widths[level] for level in widths if level < 20) > 500
    assert 4 < now[0] <= 5
