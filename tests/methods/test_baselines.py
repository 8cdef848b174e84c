"""The field's baselines against plain references, and against a second implementation."""

from fractions import Fraction
from functools import partial

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import flowshop_cli as fs
from flowshop_cli.methods.registry import method_named
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.runner import execute
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem
from tests import reference
from tests import reference_rules as plain
from tests.support import matrices, table

TIMES = matrices(highest=st.sampled_from([1, 3, 99]))


def small(test):
    """Several formulas divide by n - 2 or m - 1."""
    for times in [[4, 0, 2]], [[3, 1], [2, 5]], [[3], [0], [5]], [[0, 0]] * 3:
        test = example(times=times)(test)
    return settings(max_examples=30)(given(times=TIMES)(test))


def order_of(times, name, objective="makespan", shop="classic", **params):
    instance = times if isinstance(times, fs.Instance) else fs.Instance(times, shop=shop)
    run = Run(Problem(instance, Objective.parse(objective)), one_of_many=True)
    return execute(method_named(name), params, run).sequence


def blocked(times, order):
    front = [0] * len(times[0])
    for job in order:
        front = plain.leaves(front, times[job], blocking=True)
    return front[-1]


@pytest.mark.slow
@small
def test_nehs_orders_and_tie_rules_combine(times):
    cost = partial(reference.makespan, times)
    for order in "total", "avg-dev", "ljp", "kk1", "kk2":
        for position in "first", "ljp", "kk1", "kk2":
            expected = plain.neh(times, cost, plain.by_priority(times, order), position)
            params = {"order": order, "position": position}
            assert order_of(times, "neh", **params) == expected
            assert fs.solve(fs.Instance(times), "neh", params=params).sequence == expected
            assert order != position or order_of(times, f"neh-{order}") == expected


@small
def test_frb(times):
    cost, jobs = partial(reference.makespan, times), plain.by_priority(times, "total")
    assert order_of(times, "frb3") == plain.neh(times, cost, jobs, reach=len(times))
    assert order_of(times, "frb4", reach=1) == plain.neh(times, cost, jobs, reach=1)
    order = order_of(times, "frb5")
    for job in order:
        rest = [other for other in order if other != job]
        assert cost(plain.insert(times, cost, rest, job)) == cost(order)


@small
def test_the_blocking_rules(times):
    cost, ours = partial(blocked, times), partial(order_of, times, shop="blocking")
    shortest = sorted(range(len(times)), key=lambda job: sum(times[job]))
    for name in "pf", "wpf", "pw":
        order = plain.append(times, name, None if name == "pw" else shortest[0])
        assert (ours(name), ours(f"{name}e")) == (order, plain.neh(times, cost, order))
        firsts = plain.best_firsts(times, name, 2) if name == "pw" else shortest[:2]
        orders = (plain.neh(times, cost, plain.append(times, name, job)) for job in firsts)
        assert ours("pf-neh", x=2, base=name) == min(orders, key=cost)
    assert ours("mm") == plain.mm(times, Fraction(3, 5))
    assert ours("mme") == plain.neh(times, cost, plain.mm(times, Fraction(3, 4)))


@pytest.mark.parametrize(("base", "last"), [("pf", 25), ("pw", 20)])
def test_pf_neh_inserts_only_the_last_jobs_anew(base, last):
    times = fs.generate(30, 3, 11).times.tolist()
    order = plain.append(
        times, base, min(range(30), key=lambda job: sum(times[job])) if base == "pf" else None
    )
    expected = plain.neh(times, partial(blocked, times), order, kept=30 - last)
    assert order_of(times, "pf-neh", shop="blocking", x=1, base=base) == expected


@small
def test_the_flowtime_rules(times):
    def cost(order):
        return sum(row[-1] for row in reference.completions(times, order))

    for name in "lr", "ff":
        assert order_of(times, name, "flowtime", x=3) == plain.best_start(times, cost, name, 3)
        usual = max(len(times) // len(times[0]), 1)
        assert order_of(times, name, "flowtime") == plain.best_start(times, cost, name, usual)
    assert order_of(times, "rz", "flowtime") == plain.rz(times, cost)


def test_the_dispatching_rules():
    instance = fs.Instance([[5, 4], [1, 1], [3, 6], [2, 2]], due=[12, 9, 10, 9])
    orders = [order_of(instance, name) for name in ("spt", "lpt", "edd", "slack")]
    assert orders == [[1, 3, 0, 2], [0, 2, 3, 1], [1, 3, 2, 0], [2, 0, 3, 1]]
    drawn = [tuple(fs.solve(instance, "random", seed=seed).sequence) for seed in range(240)]
    assert len(set(drawn)) == 24 and max(map(drawn.count, drawn)) < 25


@pytest.mark.parametrize(
    ("name", "iterations", "params"),
    [("sa", 20_000, {}), ("ga", 20_000, {}), ("tabu", 300, {}), ("ig", 300, {"partial": "yes"})],
)
def test_the_searches_repeat_keep_their_budget_and_find_small_optima(name, iterations, params):
    solve = partial(fs.solve, method=name, iterations=iterations, params=params)
    result = solve(ta011 := fs.load("ta011"))
    assert (result.iterations, result.sequence) == (iterations, solve(ta011).sequence)
    assert result.value < 1640 < fs.solve(ta011, "neh").value
    assert fs.solve(ta011, name, time_limit=0.02, params=params).stop == "time"
    for seed in range(1, 6):
        instance = fs.generate(6, 6, 7919 * seed)
        assert solve(instance).value == reference.optimum(instance.times)


def test_a_tabu_search_takes_the_best_move_even_if_it_loses():
    times, start = fs.load("ta011").times.tolist(), list(range(20))
    moved = (
        reference.inserted([other for other in start if other != job], at, job)
        for job in start
        for at in start
    )
    best = min(reference.makespan(times, order) for order in moved)
    assert fs.solve(fs.load("ta011"), "tabu", iterations=1, start=start).value == best
    local, value = fs.Moves(fs.load("ta011")).descend(start)
    assert fs.solve(fs.load("ta011"), "tabu", iterations=200, start=local).value < value


SECOND = {
    "v_NEHKK1": ("neh-kk1", {}),
    "v_NEHKK2": ("neh-kk2", {}),
    "MM": ("mm", {}),
    "PF": ("pf", {}),
    "wPF": ("wpf", {}),
    "PW": ("pw", {}),
    "PF-NEH(5)": ("pf-neh", {}),
    "PW-NEH(1)": ("pf-neh", {"x": 1, "base": "pw"}),
    "LR(5)": ("lr", {"x": 5}),
    "FF(5)": ("ff", {"x": 5}),
}


@pytest.mark.parametrize("theirs", SECOND)
def test_a_second_implementation_agrees(shared, theirs):
    name, params = SECOND[theirs]
    rows = table(shared / "papers/tables/second_implementation.csv")
    for row in [row for row in rows if row["method"] == theirs][:90:6]:
        shop = "blocking" if row["problem"] == "blocking" else "classic"
        objective, instance = (
            row["problem"].replace("blocking", "makespan"),
            fs.load(row["instance"], shop=shop),
        )
        order = order_of(instance, name, objective, **params)
        assert fs.evaluate(instance, order).value(objective) == int(row["value"])
