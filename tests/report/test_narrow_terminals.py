import io
import re
import sys

import pytest
from rich.console import Console

import flowshop_cli as fs
from flowshop_cli.cli import output
from flowshop_cli.model.schedule import evaluate
from flowshop_cli.model.timetable import Timetable
from flowshop_cli.papers.five.published import printed_numbers
from flowshop_cli.papers.five.tables import paper_tables
from flowshop_cli.papers.printed import Recomputed, Verdict
from flowshop_cli.report.render.fitting import fit
from flowshop_cli.report.render.terminal import print_table
from flowshop_cli.report.schedule.text_gantt import text_gantt
from flowshop_cli.report.table import Column, Table, cells

SEQUENCE = ",".join(map(str, range(1, 501)))


def terminal(width, is_terminal=True):
    return Console(file=io.StringIO(), force_terminal=is_terminal, width=width, color_system=None)


def drawn(table, room):
    print_table(console := terminal(80), table, room)
    return console.file.getvalue()


@pytest.mark.parametrize("room", [30, 45, 60, 80])
def test_a_table_breaks_no_word(room):
    label, reason = "ig-with-a-long-name (destroy=4)", "unrecognisable configuration " * 3
    columns = [Column("Method", numeric=False), Column("a-title-of-22-letters")]
    columns += [Column("Reason", False, attached=True), Column("Sequence", False, attached=True)]
    table = Table("T", columns, [cells(label, 1278, reason, SEQUENCE)], ["See " + "x/" * 50])
    words = [*label.split(), *reason.split(), "1278", SEQUENCE, "x/" * 50, columns[1].title]
    text = drawn(table, room)
    assert set(words) <= set(text.split())
    assert all(len(line) <= room or " " not in line for line in text.splitlines())


@pytest.mark.parametrize("room", [80, sys.maxsize])
def test_a_rule_does_not_follow_a_long_sequence(room):
    table = Table("", [Column("Value"), Column("Sequence", False)], [cells(1, SEQUENCE)])
    assert 0 < max(map(len, re.findall("─+", drawn(table, room)))) <= 80


def test_keys_that_cannot_fit_give_way_to_the_names():
    columns = [Column("Method", False), Column("Against", False), *map(Column, "abcdef")]
    table = Table("", columns, [cells("neh", "cds", *[123456] * 6)], key_columns=8)
    assert fit(table, 45, 2).parts == [[0, 1, 2, 3, 4], [0, 1, 5, 6, 7]]


def test_a_printed_value_stays_beside_ours():
    printed = [number for number in printed_numbers() if number.paper == "gupta-kumar-2016"]
    findings = [
        Recomputed(number, 1, Verdict.DIFFERS, "a reason of several words") for number in printed
    ]
    for table in paper_tables("gupta-kumar-2016", findings):
        ours = [
            at for at, column in enumerate(table.columns) if column.title.lower().strip() == "ours"
        ]
        parts = [part for room in range(30, 90, 5) for part in fit(table, room, 2).parts]
        assert ours
        assert all((at in part) == (at - 1 in part) for at in ours for part in parts)


@pytest.mark.parametrize("is_terminal", [True, False])
def test_prose_wraps_between_words_on_a_terminal_only(monkeypatch, is_terminal):
    monkeypatch.setattr(output, "out", console := terminal(40, is_terminal))
    prose = "These instances are missing, so run `flowshop instances add` first."
    output.say(prose)
    output.show_facts([("Note", prose), ("Sequence", SEQUENCE)])
    *lines, last = console.file.getvalue().splitlines()
    assert last == f"Sequence  {SEQUENCE}"
    assert " ".join(lines).split() == f"{prose} Note {prose}".split()
    assert sum("`flowshop instances add`" in line for line in lines) == 2
    assert max(map(len, lines)) <= 40 if is_terminal else len(lines) == 2


@pytest.mark.parametrize("coloured", [True, False])
@pytest.mark.parametrize("width", [66, 80, 120])
def test_the_chart_fuses_no_job_numbers(width, coloured):
    timetable = Timetable.of(evaluate(fs.load("ta001"), range(20)))
    for line in list(text_gantt(timetable, width, coloured))[:5]:
        jobs = [int(job) for job in re.findall(r"\d+", line.plain[3:])]
        assert jobs == sorted(set(jobs))
        assert 0 < jobs[-1] <= 20


def test_the_charts_key_stays_apart_from_its_axis():
    timetable = Timetable.of(evaluate(fs.load("gk5x5", shop="blocking"), range(5)))
    lines = [line.plain for line in text_gantt(timetable, 26, coloured=False)]
    assert max(map(len, lines)) <= 26
    assert lines[5].split() == ["0", str(timetable.makespan)]
