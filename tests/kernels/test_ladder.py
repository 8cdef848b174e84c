"""The lower rungs of the ladder of evaluators, on which no built-in shop stands."""

from typing import NamedTuple

import numpy as np
import pytest

import flowshop_cli as fs
from flowshop_cli.kernels import cache
from flowshop_cli.kernels.evaluators.choose import (
    EvaluatorRequest,
    evaluator_for,
    evaluator_of_prefixes,
)
from flowshop_cli.kernels.evaluators.heads import FORWARD
from flowshop_cli.kernels.evaluators.interface import NO_LIMIT, cost_of, implements
from flowshop_cli.kernels.evaluators.makespan import MakespanEvaluator
from flowshop_cli.kernels.evaluators.prefixes import PrefixEvaluator
from flowshop_cli.kernels.evaluators.recurrence import step
from flowshop_cli.kernels.evaluators.stepped_heads import stepped_heads
from flowshop_cli.kernels.shops import classic
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.compiled_insertion import construct
from flowshop_cli.model.errors import FlowshopError
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.traits import Trait
from tests import reference
from tests.kernels import checks

pytestmark = pytest.mark.slow


class OnlyCost(NamedTuple):
    """The classic makespan from scratch, and no other operation."""

    times: np.ndarray
    machine_free: np.ndarray
    batch: int = 1
    ceiling: int = NO_LIMIT


@implements(cost_of, OnlyCost)
def _makespan(evaluator, sequence, length):
    for machine in range(len(evaluator.machine_free)):
        evaluator.machine_free[machine] = 0
    finish = 0
    for position in range(length):
        finish = 0
        for machine in range(len(evaluator.machine_free)):
            time = evaluator.times[sequence[position], machine]
            finish = max(finish, evaluator.machine_free[machine]) + time
            evaluator.machine_free[machine] = finish
    return finish


def only_cost(instance):
    return OnlyCost(instance.times, np.zeros(instance.machines, np.int64))


@pytest.fixture
def use_only_cost(monkeypatch, tmp_path):
    """Gives a function that puts the classic shop on the lowest rung, and returns its requests."""

    def use():
        requests = []

        def evaluator(request):
            requests.append(request)
            return only_cost(request.problem.instance)

        monkeypatch.setattr(classic, "evaluator", evaluator)
        # The cache would not notice an edit to this file.
        monkeypatch.setattr(cache, "_folder", lambda: tmp_path)
        return requests

    return use


def test_every_operation_follows_from_the_cost():
    rng = np.random.default_rng(0)
    for jobs in checks.JOBS:
        instance = checks.random_instance(rng, "classic", jobs, highest=9)
        checks.check_everything(
            only_cost(instance), checks.plain_cost(Problem(instance)), jobs, rng
        )


@pytest.mark.parametrize(
    ("method", "iterations", "params"),
    [("ig", 30, {"descent": "single"}), ("sa", 3000, {}), ("tabu", 30, {}), ("ga", 3000, {})],
)
def test_a_search_goes_the_same_way_with_only_a_cost(method, iterations, params, use_only_cost):
    instance = fs.load("ta021")
    expected = fs.solve(instance, method, iterations=iterations, params=params)
    requests = use_only_cost()
    found = fs.solve(instance, method, iterations=iterations, params=params)
    assert requests
    assert found.sequence == expected.sequence
    assert found.value < fs.solve(instance, "neh").value


def test_nehs_insertion_needs_only_a_cost(use_only_cost):
    requests = use_only_cost()
    problem = Problem(fs.load("ta021"))
    jobs = np.argsort(-problem.instance.times.sum(axis=1), kind="stable").tolist()
    sequence = construct(Run(problem), problem, jobs, ["first"] * len(jobs))
    assert requests
    assert sequence == reference.neh(problem.instance.times.tolist())


def test_the_rung_follows_from_the_traits(monkeypatch):
    rng = np.random.default_rng(0)
    problem = Problem(checks.random_instance(rng, "blocking", 18))
    shop = type(problem.shop)
    assert isinstance(evaluator_for(problem), MakespanEvaluator)

    monkeypatch.setattr(shop, "traits", Trait.FORWARD_RECURRENCE)
    evaluator = evaluator_for(problem, descent="mixed")
    assert isinstance(evaluator, PrefixEvaluator)
    checks.check_insertions(evaluator, checks.plain_cost(problem), 18, rng)

    monkeypatch.setattr(shop, "traits", Trait.NONE)
    with pytest.raises(FlowshopError, match="needs an `evaluator`"):
        evaluator_for(problem)


class OnePlace(NamedTuple):
    """Buffers of one place. The state also has the last job's start on each machine."""

    stages: int
    state_size: int


@implements(step, OnePlace)
def _step(recurrence, release, machine_free, times, leaves):
    stages = recurrence.stages
    ready = release
    for machine in range(stages):
        start = max(ready, machine_free[machine])
        ready = start + times[machine]
        if machine + 1 < stages:
            ready = max(ready, machine_free[stages + machine + 1])
        leaves[machine] = ready
        leaves[stages + machine] = start
    return ready


def makespan_with_one_place(instance, sequence):
    """A job leaves a machine only once the job before has left the buffer behind it."""
    start = np.zeros((len(sequence) + 1, instance.machines + 1), int)
    departure = np.zeros_like(start)
    for row, job in enumerate(sequence, 1):
        for machine in range(instance.machines):
            setup = instance.setups[machine, sequence[row - 2], job] if row > 1 else 0
            arrival = departure[row, machine - 1] if machine else 0
            start[row, machine] = max(arrival, departure[row - 1, machine] + setup)
            finish = start[row, machine] + instance.times[job, machine]
            departure[row, machine] = max(finish, start[row - 1, machine + 1])
    return departure.max()


@pytest.mark.parametrize("jobs", [2, 7, 18, 34])
def test_a_recurrence_may_keep_more_than_a_time_for_each_stage(jobs):
    rng = np.random.default_rng(jobs)
    instance = checks.random_instance(rng, "classic", jobs, ["setups"])
    recurrence = OnePlace(instance.machines, 2 * instance.machines)
    [forward] = stepped_heads(recurrence, instance, np.int32, FORWARD)
    evaluator = evaluator_of_prefixes(forward, EvaluatorRequest(Problem(instance), 0, "mixed"))
    checks.check_everything(
        evaluator,
        lambda sequence: makespan_with_one_place(instance, sequence),
        jobs,
        rng,
        finds_best_moves=False,
    )
