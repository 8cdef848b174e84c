"""Methods on setups and on objectives other than the makespan."""

import re
from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flowshop_cli as fs
from flowshop_cli.catalog.extras import Extras, with_extras
from flowshop_cli.methods.registry import all_methods, method_named
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.runner import execute
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem
from tests import reference
from tests.support import KINDS, objectives, shops, spec

# Each kind of shop compiles anew, so these tests keep to two.
SMALL = shops(st.integers(1, 5), [3, 99], [(), ("setups", "release")]).filter(
    lambda shop: "setups" not in shop or (len(shop["times"]) > 2 and any(shop["release"]))
)
OWN_KERNELS = {"sa", "ga", "tabu", "frb3", "frb4", "frb5", "rz", "neh-ljp"}
THREE_CRITERIA = "tardiness=0.5,earliness=0.25,makespan=0.25"


@given(SMALL, objectives, st.sampled_from(["edd", "ldd", "epdd", "lpdd"]))
def test_sh_and_neh_equal_plain_insertion(shop, objective, order):
    totals, jobs = list(map(sum, shop["times"])), range(len(shop["times"]))
    sign = -1 if order.startswith("l") else 1
    dates = [sign * (shop["due"][job] + totals[job] * ("p" in order)) for job in jobs]
    for name, params, keys in (
        ("sh", {"order": order}, dates),
        ("neh", {}, [-total for total in totals]),
    ):
        expected = reference.insert_all(shop, sorted(jobs, key=keys.__getitem__), objective)
        for compiled in False, True:
            run = Run(
                Problem(fs.Instance(**shop), Objective.parse(spec(objective))), one_of_many=compiled
            )
            assert execute(method_named(name), params, run).sequence == expected


@pytest.mark.parametrize("method", ["ig", "auto", "hga"])
@settings(max_examples=60)
@given(shop=SMALL, objective=objectives)
def test_searches_reach_the_optimum_of_small_shops(method, shop, objective):
    result = fs.solve(fs.Instance(**shop), method, objective=spec(objective), iterations=400)
    assert result.value == reference.least_value(shop, objective)


@pytest.mark.parametrize("name", sorted(set(all_methods()) - {"johnson", "beam", "bnb"}))
def test_every_method_is_scored_in_full(name):
    instance = with_extras(fs.generate(9, 4, 12345), 1, Extras(50, due_dates=True)).replaced(
        release=range(0, 90, 10)
    )
    shop = {
        key: getattr(instance, key).tolist()
        for key in ("times", "setups", "release", "due", "weights")
    }
    shop["earliness_weights"] = [1] * 9
    result = fs.solve(instance, name, objective=THREE_CRITERIA, iterations=5)
    weights = {"tardiness": 0.5, "earliness": 0.25, "makespan": 0.25}
    assert result.value == reference.value(shop, result.sequence, weights)


@pytest.mark.parametrize("name", all_methods())
@pytest.mark.parametrize(
    "times", [[[0, 0, 0]] * 3, [[4, 0, 2]], [[3], [0], [5]], [[7, 1], [7, 0], [7, 3]]]
)
def test_degenerate_shops(name, times):
    result = fs.solve(fs.Instance(times, due=[1] * len(times)), name, iterations=3, explain=True)
    assert result.value == reference.makespan(times, result.sequence)


@pytest.mark.parametrize("name", ["hga", "rkga-topsis"])
def test_genetic_algorithms_improve_and_repeat(name):
    def run(generations, seed=1):
        return fs.solve(instance, name, objective=THREE_CRITERIA, iterations=generations, seed=seed)

    instance = with_extras(fs.load("ta011"), 1, Extras(50, due_dates=True))
    assert run(0).value >= run(20).value >= run(500).value
    assert run(0).value > run(500).value
    assert run(500).sequence == run(500).sequence
    assert (run(500).iterations, run(500).stop) == (500, "iterations")


def test_hga_starts_from_sh():
    instance, settings = (
        with_extras(fs.load("ta031"), 1, Extras(50, due_dates=True)),
        {"objective": THREE_CRITERIA, "params": {"order": "lpdd"}},
    )
    assert (
        fs.solve(instance, "hga", iterations=0, **settings).sequence
        == fs.solve(instance, "sh", **settings).sequence
    )


def reaches(instance, objective):
    """Whether one of a few short runs ends at the best-known value."""
    known = fs.best_known(instance, objective).upper
    for seed in range(20):
        result = fs.solve(instance, "ig", objective=objective, iterations=5000, seed=seed)
        if result.value <= known:
            return True
    return False


@pytest.mark.slow
def test_ig_reaches_the_best_known_makespans_with_setups():
    instances = [
        fs.load(f"sdst{most}_ta0{number:02}")
        for most in (10, 50, 100, 125)
        for number in (1, 11, 21)
    ]
    assert [instance.name for instance in instances if not reaches(instance, "makespan")] == []


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["blocking", "no-wait"])
def test_ig_reaches_the_best_known_makespans_of_other_shops(kind):
    instances = fs.load_all("ta001-ta030", shop=kind)
    assert [instance.name for instance in instances if not reaches(instance, "makespan")] == []


@pytest.mark.parametrize("kind", KINDS[1:])
def test_every_method_that_takes_a_shop_is_scored_in_it(kind):
    # These reach a shop only through operations that are tested in each, and take long to compile.
    spared = OWN_KERNELS if kind != "no-wait" else set()
    times = fs.generate(12, 3, 5).times
    shop = {"times": (times * (times % 4 > 0)).tolist(), "due": list(range(12)), "shop": kind}
    instance = fs.Instance(**shop)
    results = {
        name: fs.solve(instance, name, iterations=10**6 if name == "auto" else 200)
        for name in sorted(set(all_methods()) - {"bnb", "rkga-topsis", "neh-ff"} - spared)
    }
    for result in results.values():
        assert result.value == max(reference.ends(shop, result.sequence))
        assert result.lower_bound <= results["auto"].value <= result.value
    assert results["hga"].value <= results["sh"].value


@pytest.mark.parametrize("objective", ["late-jobs", "max-tardiness"])
def test_total_tardiness_breaks_a_plateaus_ties(objective):
    base = with_extras(fs.generate(7, 3, 77), 1, Extras(tardiness_factor=0.6))
    schedules = [fs.evaluate(base, order) for order in permutations(range(7))]
    best = min((schedule.value(objective), schedule.tardiness) for schedule in schedules)
    found = fs.solve(base, "ig", objective=objective, iterations=500)
    assert found.value == best[0]
    assert found.optimal or found.schedule.tardiness == best[1]


@pytest.mark.slow
def test_ig_reaches_the_best_known_flowtimes():
    assert [
        instance.name
        for instance in fs.load_all("ta001-ta030")
        if not reaches(instance, "flowtime")
    ] == []


@pytest.mark.parametrize("start", [None, [2, 1, 0]])
@pytest.mark.parametrize("name", all_methods())
def test_costs_beyond_64_bits_give_the_exact_value_or_a_clear_refusal(name, start):
    times = [[3500.333333333, 6000], [5000, 7500], [1500, 3000]]
    due, weights = [3000, 4200, 1800], [10**6, 900, 500]
    shop = fs.Instance(times, due=due, weights=weights)
    try:
        result = fs.solve(shop, name, objective="weighted-tardiness", iterations=3, start=start)
    except fs.InputError as error:
        assert re.search("64 bits|takes no start|is for makespan", str(error))
    else:
        ends = [row[-1] for row in reference.completions(times, result.sequence)]
        late = (
            weights[job] * max(end - due[job], 0)
            for job, end in zip(result.sequence, ends, strict=True)
        )
        assert result.value == pytest.approx(sum(late), rel=1e-12)
