"""The evaluators of every shop, with setups, release dates and summed objectives.

Each row of parameters costs a compilation, so together they cover each feature and not each mix.
"""

from itertools import combinations_with_replacement
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flowshop_cli as fs
from flowshop_cli.kernels.evaluators.choose import evaluator_for
from flowshop_cli.kernels.evaluators.interface import NO_LIMIT
from flowshop_cli.kernels.rng import new_stream
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.schedule import partial_schedule
from tests import reference
from tests.kernels import operations
from tests.support import GAPS, SUMS, shops, spec

JOBS = st.sampled_from([1, 2, 3, 7, 15, 16, 17, 18, 33, 34])
# Ready times and first setups go through the same table as the others.
SETUPS, RELEASE, BOTH = ("setups",), ("release",), (*GAPS, "release")
MAKESPAN = {"makespan": 1}


def with_all(extras, highest, kind):
    """An instance drops setups or release dates that are all 0, and would compile anew."""

    def complete(shop):
        instance = fs.Instance(**shop)
        skips = kind != "bypass" or not instance.visits.all()
        return skips and all(getattr(instance, name) is not None for name in extras)

    return shops(JOBS, [highest], [extras], kind).filter(complete)


def valuer(numbers, objective):
    """The constraints are slow to solve, so beyond a few jobs the evaluator stands in."""
    instance, goal = fs.Instance(**numbers), Objective.parse(spec(objective))
    if instance.jobs <= 7:
        return lambda order: reference.value(numbers, order, objective)
    return lambda order: partial_schedule(instance, order).cost(goal)


def check(numbers, objective, rng, many=True):
    instance, value = fs.Instance(**numbers), valuer(numbers, objective)
    evaluator = evaluator_for(instance, Objective.parse(spec(objective)), instance.horizon)
    order = list(range(instance.jobs))
    for length in instance.jobs, rng.randint(1, instance.jobs), instance.jobs:
        order.insert(rng.randrange(len(order)), order.pop(rng.randrange(len(order))))
        *rest, job = order[:length]
        costs = [value(reference.inserted(rest, at, job)) for at in range(length)]
        assert operations.cost_of(evaluator, np.array(order), length) == costs[-1]
        operations.insertion_costs(
            evaluator, np.array(order), length - 1, each := np.zeros(length, int)
        )
        assert each.tolist() == costs
        tied = [position for position, cost in enumerate(costs) if cost == min(costs)]
        for limit in NO_LIMIT, costs[-1], min(costs):
            found = [
                operations.best_insertion(evaluator, np.array(order), length - 1, rule, limit)
                for rule in operations.RULES.values()
            ]
            assert [position for position, _ in found[:2]] == [tied[0], tied[-1]]
            assert all(position in tied and cost == min(costs) for position, cost in found)
    if many:
        orders = np.array([rng.sample(order, len(order)) for _ in range(12)])
        rows, costs = np.array(rng.sample(range(12), rng.randint(0, 12)), int), np.full(12, -1)
        operations.costs_of(evaluator, orders, rows, costs)
        expected = enumerate(map(value, orders.tolist()))
        assert costs.tolist() == [cost if row in rows else -1 for row, cost in expected]


def check_moves(numbers, rng):
    """Each lane has the best of its job's moves, or one that is too long for the lanes."""
    instance, value = fs.Instance(**numbers), valuer(numbers, MAKESPAN)
    jobs = instance.jobs
    order = rng.sample(range(jobs), jobs)
    cost = value(order)
    evaluator = evaluator_for(instance, Objective.parse("makespan"), cost, "lanes")
    assert cost <= evaluator.ceiling
    batches = -(-jobs // evaluator.batch)
    batch = rng.randrange(batches)
    first, end = batch * jobs // batches, (batch + 1) * jobs // batches
    chosen = operations.best_move(
        evaluator, np.array(order), first, end - first, cost, new_stream(jobs)
    )
    found = evaluator.moves.found
    assert chosen[2] == found.makespans[: end - first].min()
    assert chosen[:3] in zip(*(found.places, found.targets, found.makespans), strict=True)
    for job in rng.sample(range(first, end), min(end - first, 4)):
        rest, place = [one for one in order if one != job], order.index(job)
        costs = {at: value(reference.inserted(rest, at, job)) for at in range(jobs) if at != place}
        least, lane = min(costs.values(), default=NO_LIMIT), job - first
        if least <= evaluator.ceiling and costs:
            assert (found.places[lane], found.makespans[lane]) == (place, least)
            assert costs[found.targets[lane]] == least
        else:
            assert found.makespans[lane] > cost


@pytest.mark.parametrize(
    ("extras", "highest"),
    [(SETUPS, 99), (RELEASE, 99), (BOTH, 3), (BOTH, 10**5), (BOTH, 10**12)],
)
@settings(max_examples=25)
@given(data=st.data(), rng=st.randoms(use_true_random=True))
def test_makespan_by_heads_and_tails(extras, highest, data, rng):
    check(data.draw(shops(JOBS, [highest], [extras])), MAKESPAN, rng)


@pytest.mark.parametrize(
    ("extras", "highest"),
    [((), 3), ((), 99), (SETUPS, 99), (RELEASE, 99), (BOTH, 99), (BOTH, 10**12)],
)
@settings(max_examples=40)
@given(data=st.data(), objective=st.sampled_from(SUMS), rng=st.randoms(use_true_random=True))
def test_sums_on_lanes(extras, highest, data, objective, rng):
    check(data.draw(shops(JOBS, [highest], [extras])), objective, rng)


@pytest.mark.parametrize(
    ("kind", "extras", "highest", "objectives"),
    [
        ("blocking", BOTH, 99, [MAKESPAN]),
        ("blocking", BOTH, 99, SUMS),
        ("no-wait", SETUPS, 99, [MAKESPAN]),
        ("no-wait", BOTH, 10**12, [MAKESPAN]),
        ("no-wait", BOTH, 99, SUMS),
        ("no-idle", RELEASE, 99, [MAKESPAN]),
        ("no-idle", RELEASE, 10**12, SUMS),
        ("bypass", BOTH, 99, [MAKESPAN]),
        ("bypass", BOTH, 99, SUMS),
    ],
)
@settings(max_examples=25)
@given(data=st.data(), rng=st.randoms(use_true_random=True))
def test_the_other_shops(kind, extras, highest, objectives, data, rng):
    numbers = data.draw(with_all(extras, highest, kind))
    check(numbers, rng.choice(objectives), rng, many=objectives is SUMS)


@pytest.mark.parametrize(
    ("kind", "extras", "highest"),
    [
        ("classic", BOTH, 99),
        ("blocking", BOTH, 10**12),
        ("no-wait", BOTH, 99),
        ("no-idle", RELEASE, 3),
        ("bypass", RELEASE, 99),
    ],
)
@settings(max_examples=20)
@given(data=st.data(), rng=st.randoms(use_true_random=True))
def test_moves_on_lanes(kind, extras, highest, data, rng):
    check_moves(data.draw(with_all(extras, highest, kind)), rng)


@settings(max_examples=40)
@given(shop=shops(st.integers(1, 7), [3, 99], [(), SETUPS], "no-wait"))
def test_a_tour_gets_the_best_exchange_of_neighbouring_blocks(shop):
    instance, value = fs.Instance(**shop), valuer(shop, MAKESPAN)
    order = list(range(instance.jobs))
    evaluator, costs = evaluator_for(instance, Objective.parse("makespan"), 0), []
    for first in order:
        move = operations.best_move(
            evaluator, np.array(order), first, 1, value(order), new_stream(1)
        )
        source, target, cost, size = move
        operations.rearrange(moved := np.array(order), source, target, size)
        assert (sorted(moved), value(moved.tolist())) == (order, cost)
        costs.append(cost)
    cuts = combinations_with_replacement(range(instance.jobs + 1), 3)
    assert min(costs) == min(
        value(order[:a] + order[b:c] + order[a:b] + order[c:]) for a, b, c in cuts
    )


@pytest.mark.parametrize("kind", ["blocking", "no-idle"])
@pytest.mark.parametrize("limit", [2**16, 2**32])
def test_moves_at_the_limit_of_a_width(kind, limit):
    """The first order ends just short of the limit or beyond it, and others on either side."""
    for seed in range(30):
        times = np.random.default_rng(seed).integers(0, 50, (7, 3))
        order = Random(seed).sample(range(7), 7)
        makespan = fs.evaluate(fs.Instance(times, shop=kind), order).makespan
        reach = limit - 4 + seed // 2 * (limit // 500) * (-1) ** seed
        scaled = (times * reach // (makespan + 150 * (kind == "no-idle"))).tolist()
        dates = {key: [0] * 7 for key in ("due", "weights", "earliness_weights")}
        check_moves({"times": scaled, "shop": kind} | dates, Random(seed))


@pytest.mark.parametrize("beyond", [0, 1])
@given(rng=st.randoms(use_true_random=True))
@settings(max_examples=3)
def test_the_boundaries_between_widths(beyond, rng):
    plain = {"due": [0, 0], "weights": [1, 0], "earliness_weights": [1, 1]}
    setups = {"times": [[30_000], [30_000]], "setups": [[[0, 5535 + beyond], [0, 0]]]}
    check(plain | setups, {"makespan": 1}, rng)
    check(plain | {"times": [[2**30], [2**30 - 1 + beyond]]}, {"weighted-tardiness": 1}, rng)


def test_costs_beyond_64_bits_are_refused():
    with pytest.raises(fs.InputError, match="64 bits"):
        fs.solve(fs.Instance([[10**16]] * 50), "ig", objective="flowtime")


@pytest.mark.parametrize(("kind", "extras"), [("classic", ()), ("blocking", BOTH), ("no-wait", ())])
@settings(max_examples=30)
@given(data=st.data(), objective=st.sampled_from(SUMS))
def test_swaps_and_block_moves_cost_what_they_claim(kind, extras, data, objective):
    shop = data.draw(with_all(extras, 99, kind))
    instance, value, stream = fs.Instance(**shop), valuer(shop, objective), new_stream(1)
    evaluator = evaluator_for(instance, Objective.parse(spec(objective)), 0, "mixed")
    order = np.arange(instance.jobs)
    for first in range(instance.jobs):
        before = value(order.tolist())
        source, target, cost, size = operations.best_move(
            evaluator, order, first, 1, before, stream
        )
        if cost < before:
            operations.rearrange(order, source, target, size)
            assert (sorted(order), value(order.tolist())) == (list(range(instance.jobs)), cost)
