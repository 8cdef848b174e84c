"""`bench --check`, and published values beside runs."""

import pytest

from tests.support import table

pytestmark = pytest.mark.slow

CONFIG = "instances: ta001-ta002\nmethods: [palmer, cds]"
BY_SEED = "def solve(instance, run): return range(20)[:: 1 if run.seed % 2 else -1]"


@pytest.mark.parametrize(
    ("text", "code", "said"),
    [
        ("Problem,Palmer,CDS\nTa01,1384,1390\nTa02,1439,1424", 0, "Reproduced: 4 values"),
        ("instance,method,value\nta001,palmer,1384", 0, "no values for cds"),
        ("instance,method,value\nta001,palmer,1383\nta002,cds,1424", 1, "1 of 2 values not"),
        ("instance,method,value\nta003,palmer,1162", 1, "the config has no such instance"),
        ("instance,method,value\nta001,neh,1286", 1, "the config has no such method"),
        ("instance,method,value,objective\nta001,cds,1390,flowtime", 1, "no such problem"),
        ("instance,method,value\nta001,palmer,many", 2, "line 2"),
    ],
)
def test_a_table_is_reproduced_or_its_differences_are_listed(study, text, code, said):
    study.write("old.csv", text)
    outcome = study.bench(CONFIG, "--check", "old.csv")
    assert (outcome.code, said in outcome.out + outcome.err) == (code, True)


def test_a_folders_own_runs_are_not_overwritten_by_their_check(study):
    study.bench(CONFIG)
    assert "4 runs came from the store" in study.bench(None, "--check", "out/runs.csv").err
    study.write(
        "out/runs.csv", (study.path / "out/runs.csv").read_text().replace(",1384,", ",1380,")
    )
    assert [study.bench(None, "--check", "out/runs.csv", "--fresh").code for _ in "12"] == [1, 1]


def test_only_timed_runs_get_the_tolerance(study):
    study.write("own.py", "def solve(instance, run): return range(20)")
    study.write("old.csv", "instance,own\nta001,1440")
    config = "instances: ta001\nmethods: {python: own.py}\n"
    timed = study.bench(config + "time_limit: 1", "--check", "old.csv")
    assert (timed.code, "not reproducible: own" in timed.err) == (1, True)
    codes = [
        study.bench(None, "--check", "old.csv", "--tolerance", percent).code
        for percent in (0.5, 0.6)
    ]
    assert codes == [1, 0]
    assert study.bench(config + "iterations: 1", "--check", "old.csv", "--tolerance", 9).code == 1


def test_one_row_for_several_replicates_is_their_mean_as_printed(study):
    study.write("own.py", BY_SEED)
    study.bench("instances: ta001\nmethods: {python: own.py}\niterations: 1\nreplicates: 7")
    mean = sum(int(run["value"]) for run in study.runs()) / 7
    assert mean != round(mean, 1)
    for printed, code in (f"{mean:.1f}", 0), (f"{mean + 0.1:.1f}", 1):
        study.write("old.csv", f"instance,own\nta001,{printed}")
        assert study.bench(None, "--check", "old.csv").code == code


def test_published_values_stand_beside_runs_and_are_marked(study):
    study.write("paper.csv", "Instance,Theirs,Other\nTa01,1280.5,1300\nTa02,1359,1400\nTa99,1,1")
    outcome = study.bench(CONFIG.replace("cds", "{published: paper.csv, method: theirs}"))
    assert (outcome.code, "2 runs of" in outcome.err) == (0, True)
    assert "Not run here, but taken from paper.csv: Theirs (published)." in outcome.out
    assert [(run["status"], run["value"], run["seconds"]) for run in study.runs()[2:]] == [
        ("published", "1280.5", ""),
        ("published", "1359", ""),
    ]
    (study.path / "paper.csv").unlink()
    assert study.flowshop("report", "out", "--out", "page.html").code == 0
    study.flowshop("report", "out", "--table", "sizes", "--out", "sizes.csv")
    last = table(study.path / "sizes.csv")[-1]
    assert (last["Mean"], last["Hits"], last["CPU s"]) == ("0.10", "1", "")


@pytest.mark.parametrize(
    ("entry", "value", "message"),
    [
        ("", 1277, "below the optimum 1278"),
        (", iterations: 5", 1300, "take no 'iterations'"),
        (", method: thiers", 1300, "Did you mean 'Theirs'"),
    ],
)
def test_mistakes_about_published_values(study, entry, value, message):
    study.write("paper.csv", f"Instance,Theirs\nta001,{value}")
    outcome = study.bench(f"instances: ta001\nmethods: [ra, {{published: paper.csv{entry}}}]")
    assert (outcome.code, message in outcome.err) == (2, True)


def test_our_own_table_of_instances_checks_every_label_and_problem(study):
    labels = "[{method: ra, label: NEH-SD}, {method: cds, label: time}]"
    config = f"instances: ta001\nmethods: {labels}\nshop: [classic, blocking]"
    study.bench(config)
    study.flowshop("report", "out", "--table", "instances", "--out", "old.csv")
    same = study.bench(None, "--check", "old.csv")
    assert "Reproduced: 4 values" in same.out and "left out" not in same.err
    assert study.bench(config.replace("cds", "gupta"), "--check", "old.csv").code == 1


def test_a_method_whose_name_holds_a_statistic_is_audited(study):
    study.write("paper.csv", "Instance,best-known,NEH-SD,LB-NEH,NEH-gap\nta001,1278,1200,1300,0.6")
    found = study.flowshop("audit", "paper.csv", "--json").objects
    assert [(finding["method"], finding["verdict"]) for finding in found] == [
        ("NEH-SD", "impossible"),
        ("LB-NEH", "plausible"),
    ]
