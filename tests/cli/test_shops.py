"""The kinds of shop in each command."""

from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook

from flowshop_cli.methods.registry import all_methods
from flowshop_cli.model.shop import all_shops
from tests.support import KINDS, ROOT, table

SHOP = "Job,Saw,Drill,Paint\nA,4,5,4\nB,5,1,4\nC,2,6,4\n"
WITH_BLANKS = "Job,Saw,Drill,Paint\nA,4,9,\nB,1,,2\n"


def rows_of(flowshop, tmp_path, text, kind, *columns):
    (tmp_path / "shop.csv").write_text(text)
    order = ",".join(line[0] for line in text.splitlines()[1:])
    options = "--shop", kind, "--allow-blanks", "--schedule", "t.csv", "--gantt", "c.svg"
    assert flowshop("evaluate", "shop.csv", "-s", order, *options).code == 0
    drawn = " ".join(ElementTree.parse(tmp_path / "c.svg").getroot().itertext())
    return [" ".join(row[key] for key in columns) for row in table(tmp_path / "t.csv")], drawn


def test_blocked_time_is_shown(flowshop, tmp_path):
    rows, drawn = rows_of(
        flowshop, tmp_path, SHOP, "blocking", "end", "leaves", "blocked", "critical"
    )
    assert rows[3:] == [
        "9 9 0 no",
        "10 13 3 no",
        "17 17 0 no",
        "11 13 2 no",
        "19 19 0 yes",
        "23 23 0 yes",
    ]
    assert "Blocked" in drawn


@pytest.mark.parametrize(
    ("kind", "delays"), [("no-wait", "0 0 0 3 0 0 0 0 0"), ("no-idle", "0 1 0 0 0 0 0 0 0")]
)
def test_delayed_starts_are_shown(flowshop, tmp_path, kind, delays):
    rows, drawn = rows_of(flowshop, tmp_path, SHOP, kind, "delayed_by")
    assert (rows, "Delayed start" in drawn) == (delays.split(), True)


def test_a_skipped_machine_has_no_operation_and_the_last_job_can_end_first(flowshop, tmp_path):
    columns = "job_name", "machine_name", "end", "skipped_machines", "critical"
    rows, drawn = rows_of(flowshop, tmp_path, WITH_BLANKS, "bypass", *columns)
    assert rows == [
        "A Saw 4 Paint yes",
        "A Drill 13 Paint yes",
        "B Saw 5 Drill no",
        "B Paint 7 Drill no",
    ]
    assert "Skips" in drawn and "Critical path, to 13" in drawn


def test_a_schedule_without_any_operation(flowshop, tmp_path):
    (tmp_path / "none.txt").write_text("2 3\n0 0 0\n0 0 0\n")
    options = "--shop", "bypass", "--gantt", "c.png", "--schedule", "t.xlsx"
    assert flowshop("solve", "none.txt", *options).code == 0
    assert load_workbook(tmp_path / "t.xlsx")["jobs"].max_row == 3


@pytest.mark.parametrize("kind", KINDS)
def test_blanks_outside_bypass_are_pointed_out(flowshop, tmp_path, kind):
    (tmp_path / "shop.csv").write_text(WITH_BLANKS)
    arguments = "solve", "shop.csv", "--allow-blanks", "--shop", kind
    assert ("still queue" in (shown := flowshop(*arguments).out)) == (kind != "bypass")
    assert ("--shop bypass" in shown) == (kind != "bypass")
    [fields] = flowshop(*arguments, "--json").objects
    assert (fields["shop"], fields["machine_names"]) == (kind, ["Saw", "Drill", "Paint"])


@pytest.mark.slow
def test_an_experiment_keeps_its_shops_apart_and_its_classic_runs(flowshop, tmp_path):
    (tmp_path / "own.py").write_text(
        "import sys\nprint(*range(1, 21)[:: 1 if sys.argv[1] != 'no-idle' else -1])"
    )
    config = "instances: ta001\nmethods: [ra, {command: [python, own.py, '{shop}'], label: own}]"
    (tmp_path / "c.yaml").write_text(config)
    flowshop("bench", "c.yaml")
    (tmp_path / "c.yaml").write_text(config + "\nshop: [classic, blocking, no-wait]")
    outcome = flowshop("bench", "c.yaml")
    assert "2 stored, 4 to run" in outcome.err
    runs = [run for run in table(tmp_path / "results/c/runs.csv") if run["method"] == "own"]
    assert [(run["shop"], run["objective"], run["value"], run["best_known"]) for run in runs] == [
        ("classic", "makespan", "1448", "1278"),
        ("blocking", "makespan", "1721", "1374"),
        ("no-wait", "makespan", "2101", "1486"),
    ]
    for kind in "classic", "blocking", "no-wait":
        assert f"Mean gap to the best-known makespan in the {kind} shop" in outcome.out


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ("instances: ta001\nmethods: ra\nshop: noidel", "line 3: shop: unknown shop"),
        ("instances: sdst\nmethods: ra\nshop: no-idle", "sdst10_ta001 has setups"),
        ("instances: ta001\nmethods: bnb\nshop: blocking", "in the blocking shop"),
    ],
)
def test_a_config_that_does_not_fit_its_shop(flowshop, tmp_path, config, message):
    (tmp_path / "c.yaml").write_text(config)
    outcome = flowshop("bench", "c.yaml")
    assert (outcome.code, message in outcome.err) == (2, True)


def test_the_manual_says_what_the_shops_and_methods_declare():
    by_problems = {}
    for method in all_methods().values():
        by_problems.setdefault(str(method.takes), []).append(f"`{method.name}`")
    rows = [f"| {', '.join(names)} | {text.capitalize()} |" for text, names in by_problems.items()]
    rows += [f"| `{shop.name}` | {shop.summary} |" for shop in all_shops().values()]
    manual = (ROOT / "docs/shops.md").read_text("utf-8")
    assert [row for row in rows if row not in manual] == []


def test_blanks_are_pointed_out_after_adding_the_file_too(flowshop, tmp_path):
    (tmp_path / "week.csv").write_text(WITH_BLANKS)
    (tmp_path / "c.yaml").write_text("instances: week\nmethods: ra")
    flowshop("instances", "add", "week.csv", "--allow-blanks")
    assert "still queue" in flowshop("solve", "week").out
    assert "still queue" not in flowshop("solve", "week", "--shop", "bypass").out
    assert "still queue" in flowshop("bench", "c.yaml", "--dry-run").err


def test_a_job_without_any_operation_keeps_a_row(flowshop, tmp_path):
    text = "Job,Saw,Drill,Release\nA,4,9,0\nB,,,7\nC,1,1,0\n"
    rows, _ = rows_of(flowshop, tmp_path, text, "bypass", "job_name", "machine_name", "end")
    assert rows[2] == "B  7"


def test_json_marks_a_doubtful_best_known_value(flowshop):
    found = flowshop("solve", "ta044-ta045", "--shop", "blocking", "-m", "ra", "--json").objects
    assert [line.get("best_known_doubtful") for line in found] == [None, True]
