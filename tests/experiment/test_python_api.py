"""Experiments from Python."""

import inspect
import subprocess
import sys
import textwrap
import threading

import pytest

import flowshop_cli as fs
from tests.support import ROOT, table

SCRIPT = """
import sys
import numpy as np
import flowshop_cli as fs
from helpers import SIGN

MACHINE = {machine}

class Key:
    words = {{"a", "b", "c"}}
    def of(self, instance):
        return SIGN * instance.times[:, MACHINE]

def mine(instance, run):
    open("log", "a").write("x")
    return np.argsort(Key().of(instance), kind="stable")

print(fs.bench({{"instances": "ta001", "methods": [mine]}}, "out").runs.value[0])
"""


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.slow
def test_a_dict_with_functions_and_instances_gives_frames(here):
    def backwards(instance, run, step=-1):
        return range(instance.jobs)[::step]

    small = fs.Instance([[1.5, 2], [3, 1]], "small")
    own = {"python": backwards, "params": {"step": (1, -1)}, "label": "own"}
    config = {"instances": ["ta001", small], "methods": ["palmer", own, lambda *_: 1 / 0]}
    study = fs.bench(config | {"methods": config["methods"][:2]})
    runs = study.runs.set_index(["instance", "method"])
    assert list(study.runs) == list(table(here / "results/study/runs.csv")[0])
    assert runs.value["ta001"].to_dict() == {
        "palmer": 1384,
        "own (step=1)": 1448,
        "own (step=-1)": 1473,
    }
    assert runs.loc["small", "own (step=-1)"][["value", "reference", "param_step"]].tolist() == [
        6.5,
        5.5,
        -1,
    ]
    assert runs.gap["small"].isna().all()
    assert runs.reference_gap["small"].tolist() == pytest.approx([0, 0, 100 / 5.5])
    assert runs.optimal["small"].tolist() == [True, True, False]
    assert study.traces.groupby(["instance", "method"]).value.last().equals(runs.value.sort_index())
    gaps = fs.open_study("results/study").table("gaps", instances="ta001", methods=["palmer"])
    assert gaps.to_dict("list") == {
        "Size": ["20x5", "All"],
        "Instances": [1, 1],
        "palmer": [pytest.approx(100 * 106 / 1278)] * 2,
    }
    assert study.table("failures").empty
    assert "ZeroDivisionError" in fs.bench(config).table("failures").Reason[0]


def test_tables_of_several_problems_name_theirs(here):
    study = fs.bench({"instances": "ta001", "methods": "ra", "objective": ["makespan", "flowtime"]})
    assert study.table("instances").Problem.tolist() == ["makespan", "flowtime"]
    assert study.table("instances", objective="flowtime").Best.tolist() == [14033]


@pytest.mark.slow
def test_a_script_without_a_main_guard_repeats_runs_only_after_an_edit(here):
    def runs_after(machine, sign, comment=""):
        (here / "src").mkdir(exist_ok=True)
        (here / "src/helpers.py").write_text(f"SIGN = {sign}")
        (here / "src/script.py").write_text(
            comment + textwrap.dedent(SCRIPT.format(machine=machine))
        )
        value = subprocess.check_output([sys.executable, "-B", "src/script.py"], text=True)
        order = (sign * fs.load("ta001").times[:, machine]).argsort(kind="stable")
        assert int(value) == fs.evaluate(fs.load("ta001"), order).makespan
        return len((here / "log").read_text())

    edits = (0, 1), (0, 1, "# moved\n\n"), (4, 1), (4, -1)
    assert [runs_after(*edit) for edit in edits] == [1, 1, 2, 3]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"methods": ["nhe"]}, r"config\['methods'\]\[0\].*Did you mean 'neh'"),
        ({"replicates": 1.5}, r"config\['replicates'\]"),
        ({"seed": object()}, "cannot hold"),
        ({"methods": [lambda *_, lock=threading.Lock(): 0]}, "cannot be sent to a worker"),  # noqa: B008
        ({"instances": fs.load("ta001", shop="blocking")}, "key `shop`"),
    ],
)
def test_a_mistake_in_a_dict_is_named(here, changes, message):
    with pytest.raises(fs.InputError, match=message):
        fs.bench({"instances": "ta001", "methods": "ra"} | changes)


@pytest.mark.slow
def test_the_example_neh_is_ours_and_the_example_greedy_beats_it(here):
    own = [{"python": ROOT / f"configs/examples/{name}.py"} for name in ("neh", "greedy")]
    own[0]["label"] = "own"
    config = {"instances": "ta011-ta013", "methods": ["neh", *own], "iterations": 200}
    runs = fs.bench(config, workers=1).runs.pivot(index="instance", columns="method")
    assert runs.sequence.own.equals(runs.sequence.neh)
    assert (runs.value.greedy < runs.value.neh).all()


def test_solving_loads_neither_pandas_nor_pydantic():
    code = "import sys, flowshop_cli as fs; fs.solve(fs.load('ta001'), 'neh'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "pydantic", "numba", "scipy"} & set(loaded)


@pytest.mark.parametrize("public", [fs.bench, fs.open_study, fs.Study, fs.Study.table])
def test_help_explains_every_parameter(public):
    parameters = set(inspect.signature(public).parameters) - {"self"}
    assert [name for name in parameters if f"    {name}: " not in public.__doc__] == []


def test_the_packages_help_names_all_that_it_offers():
    assert [name for name in fs.__all__ if f"`{name}`" not in fs.__doc__] == []
