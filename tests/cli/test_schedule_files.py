import os
import re
import subprocess
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook

import flowshop_cli as fs
from flowshop_cli.report.chart import Chart
from tests.support import COMMAND, table

SHOP = 'Job,Saw,=A1*2,Due\n$x^$,0.5,2,2\n"=1+1, <b>",1.5,1,9\n[bold]Tür,1,0,3\n'
NAMES = ["$x^$", "=1+1, <b>", "[bold]Tür"]


@pytest.fixture(autouse=True)
def shop(tmp_path):
    (tmp_path / "shop.csv").write_text(SHOP, "utf-8")


def test_the_measures_against_a_calculation_on_paper(flowshop):
    # In the order 2, 1, 3 the jobs end at 2.5, 4.5 and 4.5; in the file's, the last at 3.5.
    arguments = "evaluate", "shop.csv", "--sequence", '"=1+1, <B>", $x^$, [bold]tür'
    [printed] = flowshop(*arguments, "--json").objects
    expected = {
        "sequence": [2, 1, 3], "sequence_names": [NAMES[1], NAMES[0], NAMES[2]], "value": 4.5,
        "file_order_value": 3.5, "utilisation": [0.6667, 0.6667], "bottleneck": 1, "late_jobs": 2,
        "max_lateness": 2.5,
    }  # fmt: skip
    assert {key: printed[key] for key in expected} == expected
    text = flowshop(*arguments).out
    assert "3.5, so this order loses 1 (28.6%)" in text
    assert "2 of 3; the latest is $x^$, by 2.5" in text
    names = text.splitlines()[-2].removeprefix("Jobs").strip()
    assert flowshop("evaluate", "shop.csv", "-s", names, "--json").objects == [printed]


@pytest.mark.parametrize(
    ("names", "sequence", "expected"),
    [
        ("A B C", "c a b", [3, 1, 2]),
        ("A B C", "3-1-2", [3, 1, 2]),
        ("a A b", "A,b,a", [2, 3, 1]),
        ("107 103 105", "105,107,103", [3, 1, 2]),
        ("2 3 1", "3,1,2", [3, 1, 2]),
        ("0 1 2", "2,0,1", [3, 1, 2]),
        ("Gate Rail Post", "Gate,Rail,Psot", "Did you mean 'Post'"),
        ("Gate Rail Post", "Gate,Rail,Rail", "repeated: 'Rail'; missing: 'Post'"),
        ("A A B", "A,A,B", "several jobs are called 'A'"),
    ],
)
def test_sequences_by_name(flowshop, tmp_path, names, sequence, expected):
    (tmp_path / "named.csv").write_text(
        "Job,M1\n" + "".join(f"{name},5\n" for name in names.split())
    )
    outcome = flowshop("evaluate", "named.csv", "--sequence", sequence, "--json")
    assert expected in outcome.err if outcome.code else outcome.objects[0]["sequence"] == expected


def test_names_stay_text_in_timetables_and_charts(flowshop, tmp_path):
    for chart, timetable in ("c.svg", "t.xlsx"), ("c.PNG", "t.csv"), ("new/c.pdf", "t.csv"):
        assert not flowshop(
            "evaluate", "shop.csv", "-s", "1,2,3", "--gantt", chart, "--schedule", timetable
        ).code
    texts = set(ElementTree.parse(tmp_path / "c.svg").getroot().itertext())
    assert texts >= {
        "=A1*2",
        "Due date missed",
        *(f"{at}: {name}" for at, name in enumerate(NAMES, 1)),
    }
    assert (tmp_path / "c.PNG").read_bytes()[1:4] + (tmp_path / "new/c.pdf").read_bytes()[
        :4
    ] == b"PNG%PDF"
    sheet = load_workbook(tmp_path / "t.xlsx")["operations"]
    assert [cell.value for cell in sheet[5]] == [2, 2, NAMES[1], 2, "=A1*2", 2.5, 3.5, 1, "yes"]
    assert "f" not in {cell.data_type for row in sheet for cell in row}
    row = table(tmp_path / "t.csv")[3]
    assert (row["job_name"], row["start"], row["end"]) == (f"'{NAMES[1]}", "2.5", "3.5")


@pytest.mark.parametrize(
    ("option", "path", "message"),
    [
        ("--schedule", "./shop.csv", "would overwrite the input"),
        ("--schedule", "link.csv", "would overwrite the input"),
        ("--schedule", "shop.csv/t.csv", "is not a folder"),
        ("--schedule", "t.txt", "ends in .csv or .xlsx"),
        ("--gantt", "c.jpg", "ends in .png"),
    ],
)
def test_paths_are_checked_before_the_search(flowshop, tmp_path, option, path, message):
    (tmp_path / "link.csv").hardlink_to(tmp_path / "shop.csv")
    outcome = flowshop("solve", "ta051", "shop.csv", "--time-limit", "1h", option, path)
    assert (outcome.code, outcome.out, message in outcome.err) == (2, "", True)


def test_a_failure_to_draw_loses_nothing_else(flowshop, tmp_path, monkeypatch):
    monkeypatch.setattr(Chart, "picture", lambda *_: 1 / 0)
    outcome = flowshop(
        "solve", "ta001-ta002", "-m", "neh", "--json", "--gantt", "c.png", "--schedule", "t.csv"
    )
    assert (outcome.code, [line["value"] for line in outcome.objects]) == (1, [1286, 1365])
    assert table(tmp_path / "t-ta002.csv")[-1]["end"] == "1365"


@pytest.mark.parametrize("method", ["auto", "ig", "beam", "bnb", "hga"])
def test_a_start_is_never_made_worse(method):
    shop = fs.load("ta021").replaced(due=[1000] * 20)
    good = fs.solve(shop, "ig", iterations=3000)
    for budget in {"iterations": 0}, {"iterations": 2}, {"time_limit": 1e-6}:
        assert fs.solve(shop, method, start=good.sequence, **budget).value <= good.value


def run(*arguments, environment=(), **keywords):
    return subprocess.run(
        [*COMMAND, *arguments], env=os.environ | dict(environment), text=True, **keywords
    )


@pytest.mark.slow
def test_standard_input_is_read_and_not_overwritten(tmp_path):
    arguments = "solve", "-", "-m", "neh", "--schedule"
    for target, code in ("t.csv", 0), ("shop.csv", 2):
        with (tmp_path / "shop.csv").open() as file:
            assert run(*arguments, target, stdin=file, cwd=tmp_path).returncode == code
    assert (tmp_path / "shop.csv").read_text("utf-8") == SHOP


@pytest.mark.skipif(os.name == "nt", reason="without a console, Rich writes no colour codes")
@pytest.mark.parametrize("no_colour", ["", "1"])
def test_a_terminal_gets_a_chart_in_colour_unless_that_is_off(no_colour):
    terminal = {"FORCE_COLOR": "1", "TERM": "xterm", "COLUMNS": "80", "NO_COLOR": no_colour}
    out = run(
        "evaluate", "gk5x5", "-s", "5,4,2,3,1", environment=terminal, capture_output=True
    ).stdout
    assert ("\x1b[30;4" in out, bool(re.search("M1 5=+4#+2=+3#+1=+", out))) == (
        not no_colour,
        bool(no_colour),
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        "solve ta001 -m neh --schedule t.csv",
        "solve ta001 -m neh --json --schedule t.csv",
        "methods",
        "instances export ta001",
    ],
)
def test_a_closed_pipe_is_quiet_and_files_are_still_written(arguments, tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    done = run(*arguments.split(), stdout=writing, stderr=subprocess.PIPE, cwd=tmp_path)
    os.close(writing)
    assert done.stderr == "Wrote the schedule to t.csv\n" * ("t.csv" in arguments)
