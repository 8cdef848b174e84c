"""What users have from a release keeps working: its numbers, names, stores and data folders.

All that is on record here was made by commit 6528297, or added by `record.py` since.
"""

import os
import shutil

import pytest

import flowshop_cli as fs
from flowshop_cli.methods.registry import all_methods
from tests.released.cases import cases_of, outcome
from tests.released.interface import documented_interface, interface
from tests.released.record import HERE, INTERFACE, recorded, row_of
from tests.support import posix_only, table


@pytest.mark.parametrize("name", all_methods())
def test_a_method_keeps_its_results_while_it_keeps_its_revision(name):
    revision, rows = recorded(name)
    assert all_methods()[name].revision == revision, "run tests.released.record"
    cases = {str(case): case for case in cases_of(name)}
    for title, row in rows.items():
        assert {"case": title} | row_of(outcome(name, cases[title]), row["keys"]) == row


def test_every_name_and_default_on_record_stays():
    assert set(INTERFACE.read_text().splitlines()) - interface() == set()


def test_every_name_that_the_manual_documents_is_on_record():
    on_record = set(INTERFACE.read_text().splitlines())
    assert documented_interface() - on_record == set(), "run tests.released.record"


def test_a_data_folder_of_format_1_opens_whole(monkeypatch):
    monkeypatch.setenv("FLOWSHOP_DATA", str(HERE / "data"))
    assert fs.load("square").times.tolist() == [[1, 3], [2, 4]]
    assert fs.load("tuesday").times.tolist() == [[7, 2], [3, 9], [2, 2]]
    week, werk = fs.load("week"), fs.load("werk")
    assert (week.times.tolist(), week.weights.tolist()) == ([[5, 0], [8, 3]], [1, 2])
    assert (werk.times.tolist(), werk.scale) == ([[12500, 26], [20, 10005]], 10)
    assert werk.job_names == ("Tür", "Tor")
    assert {name: fs.load(name).fingerprint for name in ("dated", "workshop")} == {
        "dated": "4a62fa712e77f607d6fe8dfb",
        "workshop": "bea664cf24a6b3da39fdd9f7",
    }


@pytest.fixture
def first_study(tmp_path, monkeypatch):
    folder = shutil.copytree(HERE / "study", tmp_path / "study")
    monkeypatch.setenv("PYTHONPATH", str(folder / "library"), prepend=os.pathsep)
    return folder


def test_a_store_of_the_first_release_is_reported_whole_and_unchanged(flowshop, first_study):
    assert flowshop("report", first_study, "--table", "runs", "--out", "now.csv").code == 0
    before, now = table(HERE / "study/runs.csv"), table(first_study.parent / "now.csv")
    assert [{key: run[key] for key in before[0]} for run in now] == before
    assert (first_study / "store.sqlite").read_bytes() == (HERE / "study/store.sqlite").read_bytes()


@pytest.mark.slow
@posix_only
def test_the_first_releases_runs_are_reused_unless_a_revision_was_raised(flowshop, first_study):
    outcome = flowshop("bench", first_study / "config.yaml", "--out", first_study)
    assert (outcome.code, "72 stored, 8 to run" in outcome.err) == (0, True), outcome.err
    before, now = (
        [run for run in table(folder / "runs.csv") if "auto" not in run["method"]]
        for folder in (HERE / "study", first_study)
    )
    assert [{key: run[key] for key in before[0]} for run in now] == before
    assert "do not say which version of module shelf they had" in outcome.err
    with (first_study / "library/shelf.py").open("a") as file:
        file.write("# edited")
    outcome = flowshop("bench", first_study / "config.yaml", "--out", first_study)
    assert "The runs of outside are repeated, for module shelf changed" in outcome.err


def test_names_that_were_released_by_accident_keep_their_meaning():
    instance = fs.Instance([[1, 2], [3, 4]], due=[1, 2], weights=[0.5, 1], shop="bypass")
    objective = fs.solve(instance, "spt", objective="makespan=0.5,weighted-tardiness=1").objective
    assert objective.terms == (("makespan", 0.5), ("weighted-tardiness", 1))
    assert objective.coefficients == {"makespan": 1, "weighted-tardiness": 2}
    assert objective.rates(instance) == {"makespan": 10, "weighted-tardiness": 2}
    assert (instance.kind.skips, instance.kind.has_setups) == (True, True)
    assert not instance.kind.shifts
    assert instance.kind.longest_path(instance) >= 8
    assert fs.Instance([[1]], shop="no-wait").kind.follows_at_once == (0, 1)
    assert fs.Instance([[1]], shop="no-idle").kind.follows_at_once == (1, 0)
