"""Every kind of shop against a reference that is written as constraints."""

from itertools import pairwise, permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flowshop_cli as fs
from flowshop_cli.model.criteria import CRITERIA
from flowshop_cli.model.critical_path import CriticalPath
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.schedule import partial_schedule
from flowshop_cli.model.shop import all_shops
from flowshop_cli.model.timetable import Timetable
from tests import reference
from tests.support import KINDS, objectives, shops, spec

each_kind = pytest.mark.parametrize("kind", KINDS)
WIDE = 0, 1, 3, 99, 10**9, 10**15


def test_the_tests_know_every_kind():
    assert set(all_shops()) == set(KINDS)


@pytest.mark.parametrize(
    ("kind", "ta001", "small"),
    [
        ("classic", 1448, 21),
        ("blocking", 1721, 23),
        ("no-wait", 2101, 24),
        ("no-idle", 1619, 22),
        ("bypass", 1448, 21),
    ],
)
def test_known_makespans(kind, ta001, small):
    assert fs.evaluate(fs.load("ta001", shop=kind), range(20)).makespan == ta001
    three = fs.Instance([[4, 5, 4], [5, 1, 4], [2, 6, 4]], shop=kind)
    assert fs.evaluate(three, range(3)).makespan == small


@each_kind
@given(data=st.data(), rng=st.randoms(use_true_random=True))
def test_every_start_and_criterion(kind, data, rng):
    shop = data.draw(shops(highest=WIDE, kind=kind))
    order = rng.sample(range(len(shop["times"])), len(shop["times"]))
    schedule = fs.evaluate(fs.Instance(**shop), order)
    table = schedule.operations
    rows = zip(table.job, table.machine, table.start, table.skipped, strict=True)
    starts = {(job, machine): start for job, machine, start, skipped in rows if not skipped}
    assert starts == reference.earliest_starts(shop, order)
    for name in CRITERIA:
        assert schedule.value(name) == reference.value(shop, order, {name: 1})


@pytest.mark.slow
@each_kind
@settings(max_examples=60)
@given(data=st.data())
def test_no_bound_passes_the_optimum_and_no_ceiling_is_passed(kind, data):
    shop = data.draw(shops(st.integers(1, 4), WIDE, kind=kind))
    instance = fs.Instance(**shop)
    jobs = range(instance.jobs)
    orders = [list(order) for count in jobs for order in permutations(jobs, count + 1)]
    schedules = [partial_schedule(instance, order) for order in orders]
    for objective in map(Objective.parse, CRITERIA):
        problem = Problem(instance, objective)
        whole = [schedule for schedule in schedules if len(schedule.sequence) == instance.jobs]
        assert problem.lower_bound <= min(schedule.cost(objective) for schedule in whole)
        assert problem.cost_ceiling >= max(schedule.cost(objective) for schedule in schedules)


@each_kind
@settings(max_examples=40)
@given(data=st.data(), objective=objectives)
def test_auto_is_exact_for_a_handful_of_jobs(kind, data, objective):
    shop = data.draw(shops(st.integers(1, 4), kind=kind))
    result = fs.solve(fs.Instance(**shop), objective=spec(objective))
    assert (result.value, result.optimal) == (reference.least_value(shop, objective), True)


@each_kind
@settings(max_examples=60)
@given(data=st.data())
def test_the_critical_path_is_a_chain_of_constraints_that_lengthens_the_makespan(kind, data):
    shop = data.draw(shops(st.integers(1, 6), (1, 3, 99), kind=kind))
    order, times = range(len(shop["times"])), shop["times"]
    timetable = Timetable.of(fs.evaluate(fs.Instance(**shop), order))
    path, table = CriticalPath(timetable), timetable.operations
    events, starts = path.events, reference.earliest_starts(shop, order)
    tight = {
        (earlier, later)
        for earlier, later, gap in reference.constraints(shop, order)
        if starts.get(earlier, 0) + gap == starts[later]
    }
    operations = [None, *((table.job[event.row], table.machine[event.row]) for event in events)]
    assert all(pair in tight for pair in pairwise(operations) if pair[0] != pair[1])
    assert not events or path.time_of(events[-1]) == timetable.makespan
    assert events or kind == "bypass"
    for job, machine in zip(table.job[path.rows], table.machine[path.rows], strict=True):
        times[job][machine] += 1
        assert max(reference.ends(shop, order)) == timetable.makespan + 1
        times[job][machine] -= 1


def test_no_claim_of_optimality_crosses_shops():
    times = [[1, 5], [2, 9], [7, 3], [9, 1], [4, 4]]
    assert fs.solve(fs.Instance(times), "johnson").optimal
    blocking = fs.Instance(times, shop="blocking")
    johnson, best = fs.solve(blocking, "johnson"), fs.solve(blocking)
    assert (johnson.optimal, best.value < johnson.value) == (False, True)
    with pytest.raises(fs.InputError, match="in the classic shop"):
        fs.solve(blocking, "bnb")


def test_only_the_classic_shop_has_the_fingerprint_of_its_numbers():
    ta001 = fs.load("ta001")
    fingerprints = [ta001.in_shop(kind).fingerprint for kind in KINDS]
    assert (fingerprints[0], len(set(fingerprints))) == ("ee17d47499e2fa494d79372f", len(KINDS))
    assert ta001.in_shop("No_Wait").replaced(due=[9] * 20).shop == "no-wait"


def test_what_a_shop_cannot_be_is_refused():
    with pytest.raises(fs.InputError, match="no-idle shop can have none"):
        fs.Instance([[1], [2]], setups=[[[0, 1], [1, 0]]], shop="no-idle")
    with pytest.raises(fs.InputError, match="Did you mean 'blocking'"):
        fs.load("ta001", shop="bloking")


@pytest.mark.parametrize(("name", "bound"), [("ta001", 1474), ("ta051", 6090), ("ta111", 46087)])
def test_the_no_wait_bound_is_that_of_the_assignment_problem(name, bound):
    assert Problem(fs.load(name, shop="no-wait"), Objective.parse("makespan")).lower_bound == bound
