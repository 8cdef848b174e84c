"""Lists in a config, and parts of an experiment in a report."""

import re

import pytest
from openpyxl import load_workbook

import flowshop_cli as fs
from flowshop_cli.cli import output
from flowshop_cli.experiment.plan import read_plan
from tests.support import table

pytestmark = pytest.mark.slow

CONFIG = """
instances: [ta001-ta003, ta011]
methods: [ra, cds, {method: palmer, label: P_1, latex: "P$_1$"}, bnb]
objective: [makespan, flowtime]
iterations: 0
"""


@pytest.fixture
def report(flowshop, tmp_path):
    (tmp_path / "c.yaml").write_text(CONFIG)
    assert "bnb is left out of flowtime" in flowshop("bench", "c.yaml", "--out", "out").err
    return lambda *options: flowshop("report", "out", *options)


def plan(**keys):
    return read_plan({"instances": "ta001", "methods": ["neh", "ig"]} | keys).design


def test_a_list_of_budgets_repeats_only_the_searches():
    design = plan(time_factor=[30, 60])
    assert [algorithm.label for algorithm in design.algorithms] == [
        "neh",
        "ig (time_factor=30)",
        "ig (time_factor=60)",
    ]
    assert design.algorithms[2].settings == plan(time_factor=60).algorithms[1].settings


def test_a_deterministic_method_runs_once_under_the_longest_budget():
    [only] = plan(time_factor=[60, 30], methods={"method": "ig", "deterministic": True}).algorithms
    assert (only.label, only.budget.time_factor) == ("ig", 60)


def test_lists_of_sizes_are_independent_and_keep_their_numbers_as_they_grow():
    grid = plan(instances={"jobs": [20, 30], "machines": [5, 10], "count": 2, "seed": 7})
    assert [instance.size for instance in grid.instances[::2]] == ["20x5", "20x10", "30x5", "30x10"]
    assert grid.related == []
    assert plan(instances={"jobs": [30], "machines": 5, "seed": 7}).instances == grid.instances[4:5]
    [single] = plan(instances={"jobs": 30, "machines": 5, "seed": 7}).instances
    assert single.fingerprint == fs.generate(30, 5, 7).fingerprint


def test_a_start_reaches_our_methods_and_own_ones(tmp_path):
    own = {"python": lambda _, run: run.start, "start": "cds"}
    methods = [{"method": "ig", "start": ["palmer", "gupta"]}, own]
    runs = fs.bench({"instances": "ta011", "methods": methods, "iterations": 3}, tmp_path).runs
    ta011, seed = fs.load("ta011"), int(runs.seed[0])
    starts = [fs.solve(ta011, rule).sequence for rule in ("palmer", "gupta", "cds")]
    orders = [
        fs.solve(ta011, "ig", start=start, iterations=3, seed=seed).sequence for start in starts[:2]
    ]
    assert [[int(job) - 1 for job in text.split()] for text in runs.sequence] == [
        *orders,
        starts[2],
    ]
    assert runs.param_start.tolist() == ["palmer", "gupta", "cds"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"methods": {"method": "neh", "start": "ra"}}, "takes no start"),
        ({"methods": {"method": "ig", "start": "ig"}}, "must be a rule"),
        ({"methods": {"method": "ig", "start": "sh"}}, "needs due dates"),
        ({"methods": "bnb", "shop": ["classic", "blocking"]}, "none of them can take blocking"),
        ({"time_factor": [1, 2], "iterations": 3}, "only one of"),
        ({"trials": 5}, "is for `flowshop tune`"),
    ],
)
def test_mistakes(keys, message):
    with pytest.raises(fs.InputError, match=message):
        plan(**keys)


def test_a_report_on_a_part(report, tmp_path):
    options = "--method", "cds", "--method", "RA", "--objective", "makespan", "--table", "gaps"
    for spec in "ta001-ta002", "ta00[12]":
        report(*options, "--instances", spec, "--out", "gaps.csv")
        gaps = 50 * (1390 / 1278 + 1424 / 1359 - 2), 50 * (1381 / 1278 + 1450 / 1359 - 2)
        assert list(table(tmp_path / "gaps.csv")[-1].items()) == [
            ("Size", "All"),
            ("Instances", "2"),
            *zip(("cds", "ra"), (f"{gap:.2f}" for gap in gaps), strict=True),
        ]
    assert "Left out, for it cannot take this problem: bnb." in report("--instances", "20x10").out
    for wrong in ("--method", "neh"), ("--objective", "tardiness"), ("--instances", "ta050"):
        assert report(*wrong).code == 2


def test_links_sheets_files_and_axes_name_their_problem(report, tmp_path):
    report("--out", "r.xlsx")
    assert load_workbook(tmp_path / "r.xlsx").sheetnames[:2] == ["gaps makespan", "gaps flowtime"]
    page = report("--format", "html", "--table", "gaps").out
    assert re.findall(r'<a href="[^"]*">([^<]*)', page) == ["gaps makespan", "gaps flowtime"]
    report("--fragments")
    text = (tmp_path / "out/tables/gaps-flowtime.tex").read_text()
    assert "P$_1$" in text and r"\label{tab:gaps-flowtime}" in text


def test_a_terminal_gets_the_summary_and_the_rest_on_request(report, flowshop, monkeypatch):
    monkeypatch.setattr(output.out, "_force_terminal", True)
    bench = "bench", "c.yaml", "--out", "out"
    for outcome in report(), flowshop(*bench):
        assert "Mean gap" in outcome.out and "Per instance" not in outcome.out
    for outcome in report("--full"), report("--table", "instances"), flowshop(*bench, "--full"):
        assert "Per instance" in outcome.out
