import pickle

import pytest

import flowshop_cli as fs
from flowshop_cli.catalog import load
from flowshop_cli.catalog.index import identify, sets
from flowshop_cli.catalog.names import entry_named
from flowshop_cli.experiment import instances
from flowshop_cli.experiment.plan import read_plan
from tests.support import table


def test_all_of_vrm_has_its_checksums_and_its_authors_names(shared):
    rows = table(shared / "data/vrm/seeds.csv")
    assert [row["instance"] for row in rows] == [entry.name for entry in sets()["vrm"]]
    for row in rows:
        instance = fs.load(row["original_name"])
        sums = int(row["sum_times"]), int(row["sum_due"])
        assert (instance.name, instance.times.sum(), instance.due.sum()) == (row["instance"], *sums)


def test_the_published_files_are_what_the_seeds_give(shared):
    paths = [*shared.glob("data/sdst/*.txt"), *shared.glob("data/vrm/*.txt")]
    assert len(paths) == 28
    for path in paths:
        assert identify(fs.load(path)) == entry_named(path.stem)
        assert fs.load(path).fingerprint == fs.load(path.stem).fingerprint


@pytest.mark.slow
def test_generated_instances_have_their_fingerprints():
    assert (len(sets()["sdst"]), len(sets()["vrm"])) == (480, 540)
    for entry in *sets()["sdst"][::17], *sets()["vrm"][::7]:
        assert fs.load(entry.name).fingerprint == entry.fingerprint


@pytest.mark.parametrize(
    ("name", "shop", "objective", "upper"),
    [
        ("ta051", "blocking", "makespan", 4479),
        ("ta111", "no-wait", "makespan", 46121),
        ("vrm50_10_t04_r06_1", "classic", "tardiness", 12705),
        ("sdst125_ta051", "classic", "makespan", 6643),
        ("ta051", "no-idle", "makespan", None),
        ("ta051", "blocking", "flowtime", None),
        ("vrm50_10_t04_r06_1", "blocking", "tardiness", None),
    ],
)
def test_best_known_values_belong_to_one_shop(name, shop, objective, upper):
    known = fs.best_known(fs.load(name, shop=shop), objective)
    assert (known and known.upper) == upper


def test_other_due_dates_have_no_best_known_tardiness():
    instance = fs.load("vrm50_10_t04_r06_1")
    assert fs.best_known(instance.replaced(due=instance.due + 1), "tardiness") is None


def test_a_doubtful_value_says_so(flowshop, tmp_path):
    assert "doubt: over 3% below" in flowshop("instances", "show", "vrm50_10_t02_r02_2").out
    (tmp_path / "c.yaml").write_text(
        "instances: vrm50_10_t02_r02_2\nmethods: ra\nobjective: tardiness"
    )
    assert "Doubtful values" in flowshop("bench", "c.yaml").out


def test_listing_makes_nothing_and_planning_only_a_few_small_ones(flowshop, tmp_path, monkeypatch):
    made, from_seed = [], instances.from_seed
    for module in load, instances:
        monkeypatch.setattr(
            module, "from_seed", lambda entry: made.append(entry) or from_seed(entry)
        )
    assert ("52021" in flowshop("instances", "list", "sdst", "vrm").out, made) == (True, [])
    (tmp_path / "c.yaml").write_text("instances: sdst\nmethods: neh")
    plan = read_plan(tmp_path / "c.yaml")
    assert (plan.design.run_count, {entry.jobs for entry in made}) == (480, {20})
    assert (
        max(len(pickle.dumps(plan.task(planned))) for planned in plan.design.planned_runs()) < 2000
    )


def test_a_worker_makes_its_instance_from_the_recipe(flowshop, tmp_path):
    config = "instances: [sdst50_ta002, {source: sdst50_ta002, due_dates: true}]\nmethods: ra"
    (tmp_path / "c.yaml").write_text(config)
    assert flowshop("bench", "c.yaml").code == 0
    expected = fs.load("sdst50_ta002")
    expected = str(fs.solve(expected, "ra").value), str(fs.best_known(expected).upper)
    runs = table(tmp_path / "results/c/runs.csv")
    assert [(run["value"], run["best_known"]) for run in runs] == [expected] * 2
