"""A table must not let a reader conclude what the runs do not show."""

import dataclasses
import json
from xml.etree import ElementTree

import pytest

import flowshop_cli as fs
from flowshop_cli.catalog.best_known import BestKnown
from flowshop_cli.experiment.design import InstanceInfo
from flowshop_cli.experiment.outcome import Provenance
from flowshop_cli.experiment.results import Results
from flowshop_cli.formats.write import to_text
from flowshop_cli.report.study.over_time import Traces
from flowshop_cli.report.study.report import IN_FULL, Report
from flowshop_cli.report.study.scores import Scores
from tests.report.made_up import results_of


def tables_of(results):
    return {table.name: table for table in Report(results).tables(IN_FULL)}


def texts(table):
    return [[cell.text for cell in row] for row in table.rows]


def test_an_overrun_is_marked_wherever_it_is_compared_and_never_wins():
    results = results_of(
        {"fair": [[110]] * 4, "slow": [[99]] * 4},
        best=[100] * 4,
        seconds=lambda planned: 20 if planned.algorithm.label == "slow" else 2.1,
    )
    tables = tables_of(results)
    assert len(tables) == 6
    for table in tables.values():
        words = {column.title for column in table.columns}.union(*texts(table))
        assert ("slow (10.0x budget)" in words, "slow" in words) == (True, False)
        assert table.notes[-1].startswith("slow used 10.0 times its budget")
    for name in "gaps", "sizes", "instances":
        bold = {cell.number for row in tables[name].rows for cell in row if cell.bold}
        assert bold in ({10}, {110})
    for chart in Report(results).charts():
        drawn = " ".join(ElementTree.fromstring(chart.picture("svg")).itertext())
        assert (drawn.count("(10.0x budget)"), "10.0 times" in chart.caption) == (1, True)


@pytest.mark.parametrize(
    ("seconds", "title"),
    [
        (lambda planned: 2.2, "a"),
        (lambda planned: 2.5, "a (1.2x budget)"),
        (lambda planned: 3 if planned.instance.jobs == 10 else 1, "a (up to 1.5x budget)"),
        (lambda planned: 6 if planned.replicate == 1 else 1, "a (up to 3.0x budget)"),
    ],
)
def test_an_overrun_on_one_size_or_in_one_run_counts(seconds, title):
    assert Scores(results_of({"a": [[1] * 5] * 4}, seconds=seconds), "makespan").titles == [title]


def test_where_best_values_are_0_the_deviation_index_leads_and_counts_are_what_is_averaged():
    values = {"a": [[0], [0], [1], [0]], "b": [[5], [0], [101], [0]], "c": [[20], [0], [51], [8]]}
    results = results_of(values, objective="tardiness")
    tables = tables_of(results)
    assert list(tables)[:2] == ["rdi", "gaps"]
    assert texts(tables["rdi"]) == [
        ["10x5", "2", "0.00", "12.50", "50.00"],
        ["20x5", "2", "0.00", "50.00", "75.00"],
        ["All", "4", "0.00", "31.25", "62.50"],
    ]
    assert texts(tables["gaps"]) == [
        ["10x5", "0", "-", "-", "-"],
        ["20x5", "1", "0.00", "10000.00", "5000.00"],
        ["All", "1", "0.00", "10000.00", "5000.00"],
    ]
    assert [row[2] for row in texts(tables["ranks"])] == ["0.00", "31.25", "62.50"]
    assert texts(tables["sizes"])[-1][:5] == ["All", "c", "62.50", "0.00", "100.00"]
    assert Traces(Scores(results, "tardiness")).mean("c")[1][-1] == pytest.approx(62.5)
    charts = [chart for chart in Report(results).charts()[2:] if "profile" not in chart.name]
    assert all("deviation index" in chart.caption for chart in charts)


def test_the_index_of_every_run_and_moment_lies_between_0_and_100():
    results = results_of({"a": [[10, 30]], "b": [[19, 22]]}, objective="tardiness")
    assert texts(tables_of(results)["sizes"])[0][:5] == ["10x5", "a", "50.00", "0.00", "100.00"]
    assert Traces(Scores(results, "tardiness")).mean("b")[1][[0, -1]] == pytest.approx([100, 52.5])


@pytest.mark.parametrize(
    ("objective", "leading"),
    [("tardiness", "rdi"), ("tardiness=1,earliness=2", "rdi"), ("makespan=1,tardiness=1", "gaps")],
)
def test_the_index_leads_wherever_a_best_value_can_be_0(objective, leading):
    results = results_of({"a": [[1]], "b": [[9]]}, objective=objective)
    assert [table.name for table in Report(results).leading_tables()] == [leading]


@pytest.mark.parametrize(("differing", "too_small"), [(15, True), (16, False)])
def test_friedmans_test_says_when_the_sample_is_too_small(differing, too_small):
    values = {label: [[5 + at]] * differing + [[5]] * 20 for at, label in enumerate("abc")}
    assert ("too small" in tables_of(results_of(values))["ranks"].notes[0]) == too_small


def test_time_budgets_on_different_processors_are_pointed_out():
    results = results_of({"a": [[1]], "b": [[2]]})
    runs = [
        (planned, run._replace(provenance=Provenance(json.dumps({"cpu": planned.algorithm.label}))))
        for planned, run in results.runs
    ]
    assert "2 kinds of CPU" in tables_of(Results(results.design, runs))["gaps"].notes[-1]
    assert "kinds of CPU" not in tables_of(results)["gaps"].notes[-1]


@pytest.mark.slow
def test_a_bound_below_the_published_optimum_is_refused(flowshop, tmp_path):
    (tmp_path / "c.yaml").write_text("instances: ta001-ta002\nmethods: neh\nbounds: b.csv")
    (tmp_path / "b.csv").write_text("instance,upper\nta001,1290\nta002,1358\n")
    outcome = flowshop("bench", "c.yaml")
    assert outcome.code == 2
    assert "b.csv, line 3: ta002 cannot have a makespan of 1358" in outcome.err
    assert "below the optimum 1359" in outcome.err
    (tmp_path / "b.csv").write_text("instance,upper\nta001,1290\nta002,1359\n")
    assert "differ from the built-in ones: 1 above." in flowshop("bench", "c.yaml").out


def test_such_a_bound_in_an_earlier_store_is_pointed_out():
    results = results_of({"a": [[1400]]})
    ta002 = InstanceInfo("i0", 20, 5, fs.load("ta002").fingerprint)
    known = {"makespan": {"i0": BestKnown(1358, None, "b.csv")}}
    design = dataclasses.replace(
        results.design, instances=[ta002], best_known=known, bounds_file="b.csv"
    )
    notes = tables_of(Results(design, results.runs))["gaps"].notes
    assert "Error in the data, below a published lower bound: i0 (1358 < 1359)." in notes


@pytest.mark.slow
@pytest.mark.parametrize(
    ("instances", "related"),
    [
        ("{jobs: 20, machines: 5, count: 3}, {jobs: 20, machines: 10, count: 2}", 4),
        ("{jobs: 20, machines: 5}, {jobs: 50, machines: 5}", 2),
        ("{jobs: 20, machines: 10, seed: 7}, seven.txt", 2),
        ("ta001, ta002, {source: ta001, setups: 50}", 2),
        ("{jobs: 20, machines: 5, count: 3}, {jobs: 20, machines: 10, count: 3, seed: 7919}", 0),
        ("ta001-ta030", 0),
    ],
)
def test_instances_that_share_their_times_are_pointed_out(flowshop, tmp_path, instances, related):
    (tmp_path / "seven.txt").write_text(to_text(fs.generate(20, 5, 7)))
    (tmp_path / "c.yaml").write_text(f"instances: [{instances}]\nmethods: [palmer, gupta]")
    warning = f"{related} instances are related" if related else "related"
    assert (warning in flowshop("bench", "c.yaml").err) == bool(related)
    assert (warning in flowshop("report", "results/c", "--table", "pairs").out) == bool(related)
