import re
from statistics import fmean

import pytest

import flowshop_cli as fs
from tests.support import ROOT, table

pytestmark = pytest.mark.slow


def test_nehs_mean_gap_is_the_published_one(flowshop, tmp_path):
    (tmp_path / "c.yaml").write_text("instances: taillard\nmethods: neh")
    flowshop("bench", "c.yaml")
    runs = table(tmp_path / "results/c/runs.csv")
    assert fmean(float(run["gap"]) for run in runs) == pytest.approx(3.385, abs=0.0005)


@pytest.mark.parametrize(
    "paper", ["gupta-chauhan-2015", "gupta-kumar-2016", "abdulaal-bafail-2021", "karacan-2021"]
)
def test_the_papers_committed_tables_are_what_a_run_gives(paper, flowshop, tmp_path, with_orlib):
    assert flowshop("bench", paper, "--check", ROOT / f"results/{paper}/values.csv").code == 0
    summary = f"results/{paper}/summary.md"
    assert (tmp_path / summary).read_text() == (ROOT / summary).read_text()


def test_each_objective_is_scored_against_its_own_bounds(flowshop, tmp_path):
    (tmp_path / "c.yaml").write_text(
        "instances: [ta001, {source: ta001, setups: 50}]\nmethods: [neh, palmer]\n"
        "objective: [makespan, flowtime]"
    )
    assert "No best-known value for 1 of 2 instances" in flowshop("bench", "c.yaml").out
    runs = table(tmp_path / "results/c/runs.csv")
    assert {(run["objective"], run["instance"]): run["best_known"] for run in runs} == {
        ("makespan", "ta001"): "1278",
        ("flowtime", "ta001"): "14033",
        ("makespan", "ta001_setups50"): "",
        ("flowtime", "ta001_setups50"): "",
    }


def test_runs_can_be_checked_and_repeated_from_the_csv(flowshop, tmp_path):
    (tmp_path / "c.yaml").write_text(
        "instances: ta021-ta022\nmethods: ig\niterations: 9\nreplicates: 3"
    )
    printed = flowshop("bench", "c.yaml", "--out", "there").out
    runs = table(tmp_path / "there/runs.csv")
    assert len(runs) == 6
    for run in runs:
        again = fs.solve(fs.load(run["instance"]), "ig", iterations=9, seed=int(run["seed"]))
        assert run["sequence"].split() == [str(job + 1) for job in again.sequence]
        assert int(run["value"]) == again.value
    overall = next(line for line in printed.splitlines() if line.startswith("All"))
    assert overall.split() == ["All", "2", f"{fmean(float(run['gap']) for run in runs):.2f}"]


def test_labels_stay_text_and_names_stay_inside_results(flowshop, tmp_path):
    (tmp_path / "c.yaml").write_text(
        "name: ../up\ninstances: gk5x5\nmethods: [{method: ra, label: =1+1}]"
    )
    assert "best found" in flowshop("bench", "c.yaml").out
    [runs] = tmp_path.glob("results/*/runs.csv")
    assert table(runs)[0]["method"] == "'=1+1"


def test_a_gap_below_zero_is_shown_with_its_sequence(flowshop, tmp_path):
    (tmp_path / "old.csv").write_text("instance,upper\nta001,1300\n")
    (tmp_path / "c.yaml").write_text("instances: ta001\nmethods: neh\nbounds: old.csv")
    assert "1286  -1.08  3 17 9 8" in flowshop("bench", "c.yaml").out


def test_a_dry_run_counts_the_time_and_writes_nothing(flowshop, tmp_path):
    (tmp_path / "c.yaml").write_text("instances: taillard\nmethods: ig\ntime_factor: 60")
    printed = flowshop("bench", "c.yaml", "--dry-run", "--workers", 2).out
    assert "120 runs: up to 1.8 h of CPU time, or 54.9 min on 2 workers" in printed
    assert not (tmp_path / "results").exists()


def test_the_examples_of_own_methods_work(flowshop, tmp_path):
    config = (ROOT / "configs/own-methods.yaml").read_text()
    config = re.sub(r"instances: .*", "instances: ta001", config)
    (tmp_path / "c.yaml").write_text(
        config.replace("examples/", f"{ROOT.as_posix()}/configs/examples/")
    )
    assert flowshop("bench", "c.yaml").code == 0
    runs = table(tmp_path / "results/c/runs.csv")
    assert len({run["method"] for run in runs}) == 6
    assert max(int(run["value"]) for run in runs) < 1448  # the file's own order
