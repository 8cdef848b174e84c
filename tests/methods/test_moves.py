"""`Moves` against the reference, and against wrong input."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flowshop_cli as fs
from flowshop_cli.methods.running.run import Run
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.problem import Problem
from tests import reference
from tests.support import SUMS, shops, spec

TA001 = fs.load("ta001")


@pytest.mark.parametrize(
    ("kind", "objectives"),
    [("classic", [{"makespan": 1}]), ("blocking", [{"makespan": 1}]), ("no-idle", SUMS)],
)
@settings(max_examples=25)
@given(data=st.data(), rng=st.randoms(use_true_random=True))
def test_every_call_on_whole_and_partial_orders(kind, objectives, data, rng):
    shop, objective = data.draw(shops(None, [3, 99], [()], kind)), rng.choice(objectives)
    moves, jobs = fs.Moves(fs.Instance(**shop), spec(objective)), len(shop["times"])

    def value(order):
        return reference.value(shop, order, objective)

    def values_with(order, job):
        return [value(reference.inserted(order, at, job)) for at in range(len(order) + 1)]

    for length in jobs, rng.randint(1, jobs):
        orders = [rng.sample(range(jobs), length) for _ in range(3)]
        *rest, job = order = orders[0]
        assert moves.value(np.array(order)) == value(order)
        assert moves.values(orders).tolist() == list(map(value, orders))
        costs = values_with(rest, job)
        assert moves.insertions(rest, job).tolist() == costs
        best = reference.inserted(rest, costs.index(min(costs)), job)
        assert moves.insert(rest, job) == (best, min(costs))
        local, least = moves.descend(order)
        assert (sorted(local), least) == (sorted(order), value(local))
        for moved in local:
            assert min(values_with([other for other in local if other != moved], moved)) == least
        assert order == [*rest, job]


def test_a_descent_over_several_batches_ends_at_a_local_optimum():
    moves = fs.Moves(instance := fs.load("ta061"))
    for order in list(range(100)), list(range(5, 75)):
        local, least = moves.descend(order)
        assert least == reference.makespan(instance.times.tolist(), local)
        others = ([other for other in local if other != job] for job in local)
        assert {moves.insert(rest, job)[1] for rest, job in zip(others, local, strict=True)} == {
            least
        }
        assert moves.descend(order) == moves.descend(local) == (local, least)


def test_values_are_in_the_users_units():
    moves = pickle.loads(pickle.dumps(fs.Moves(fs.Instance([[1.5, 2], [0.25, 1]]))))
    assert (moves.value([0]), moves.value(range(2)), moves.value([])) == (3.5, 4.5, 0)
    assert (
        moves.insertions((0,), 1).tolist() == moves.values([[1, 0], [0, 1]]).tolist() == [3.75, 4.5]
    )
    assert (moves.insert([], np.int8(1)), moves.descend([])) == (([1], 1.25), ([], 0))
    assert (moves.values([]).shape, moves.values([[], []]).tolist()) == ((0,), [0, 0])


def test_a_value_beyond_64_bits_is_still_exact():
    moves = fs.Moves(fs.Instance([[10**16]] * 50), "flowtime")
    assert moves.value(range(50)) == 1275 * 10**16
    with pytest.raises(fs.InputError, match="64 bits"):
        moves.insert([0], 1)


@pytest.mark.parametrize(
    ("order", "message"),
    [
        ([1, 20], "names 20, but jobs are the rows from 0 to 19"),
        ([-1], "names -1"),
        ([2**70], "but jobs are the rows|whole job numbers"),
        ([3, 4, 3], "job 3 twice"),
        ([*range(19), *range(19)], "twice"),
        ([1.0, 2.0], "whole job numbers"),
        (np.array([[1, 2]]), "whole job numbers"),
        ({1, 2}, "whole job numbers"),
        ("12", "whole job numbers"),
        (None, "whole job numbers"),
    ],
)
def test_a_wrong_order_is_a_clear_error(order, message):
    moves = fs.Moves(TA001)
    calls = moves.value, moves.descend, lambda jobs: moves.values([jobs])
    for call in *calls, partial(moves.insert, job=19), partial(moves.insertions, job=19):
        with pytest.raises(fs.InputError, match=message):
            call(order)
    assert moves.value(range(20)) == 1448


@pytest.mark.parametrize("job", [20, -1, 0, 1.0, None, [1], 2**64])
def test_a_wrong_job_is_a_clear_error(job):
    with pytest.raises(fs.InputError, match="job"):
        fs.Moves(TA001).insert([0], job)


def test_threads_may_share_one():
    moves, orders = fs.Moves(TA001), [list(range(count)) for count in range(1, 20)] * 50
    expected = [moves.insert(order, 19) for order in orders]
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(lambda order: moves.insert(order, 19), orders)) == expected


def test_whole_orders_feed_the_trace_and_a_descent_keeps_the_budget():
    own = fs.Run(run := Run(Problem(TA001)))
    own.insert(range(5), 7)
    assert run.trace.points == []
    own.value(range(20))
    _, least = own.descend(range(20))
    assert (run.trace.points[0][1], run.trace.points[-1][1]) == (1448, least)
    late = fs.Run(Run(Problem(TA001), budget=Budget(time_limit=1e-9)))
    assert late.descend(range(20)) == (list(range(20)), 1448)
