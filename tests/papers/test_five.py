from collections import Counter
from dataclasses import replace

import pytest

import flowshop_cli as fs
from flowshop_cli.catalog.index import FAMILIES, entries
from flowshop_cli.papers.five import published, reproduction
from flowshop_cli.papers.five.mean_gaps import mean_gaps, wins
from tests.support import table

PRINTED = published.printed_numbers()
VERDICTS = {
    "match": 619,
    "differs": 43,
    "skipped": 206,
    "tie-order": 44,
    "random": 30,
}  # without OR-Library's files


def recomputed(numbers):
    papers = reproduction.FivePapers([])
    papers.numbers = list(numbers)
    results = list(papers.recompute())
    assert list(papers.departures(results)) == []
    return results


def needs_download(instance):
    return not FAMILIES[entries()[instance].family].built_in


@pytest.mark.slow
def test_every_printed_number_that_needs_no_download(flowshop):
    outcome = flowshop("reproduce", "--json")
    assert outcome.code == 0
    assert "--all or name any of: benavides-ritt" in outcome.err
    assert Counter(number["verdict"] for number in outcome.objects) == VERDICTS
    for ours, printed in zip(outcome.objects, PRINTED, strict=True):
        expected = "skipped" if needs_download(printed.instance) else printed.recorded_verdict
        assert ours["verdict"] == expected
        assert expected == "skipped" or printed.recorded_value in (ours["value"], None)


def test_the_printed_numbers_on_orlibs_instances(with_orlib):
    findings = recomputed(number for number in PRINTED if needs_download(number.instance))
    assert len(findings) == VERDICTS["skipped"]
    assert [number.verdict for number in findings] == [
        number.printed.recorded_verdict for number in findings
    ]


def test_the_record_is_the_independent_one(shared):
    assert Counter(number.recorded_verdict for number in PRINTED) == {
        "match": 726,
        "tie-order": 47,
        "differs": 119,
        "random": 50,
    }
    for ours, row in zip(PRINTED, table(shared / "papers/published.csv"), strict=True):
        fields = ours.paper, ours.table, ours.instance, ours.method, ours.value
        assert [*map(str, fields), str(ours.recorded_value or ""), ours.recorded_verdict] == [
            row[key]
            for key in ("paper", "table", "instance", "method", "printed", "recomputed", "verdict")
        ]


def test_without_orlib_its_rows_are_skipped(flowshop):
    outcome = flowshop("reproduce", "gupta-kumar", "dhingra")
    assert outcome.code == 0
    assert "instances download orlib" in outcome.out
    [overall] = (line for line in outcome.out.splitlines() if line.startswith("All"))
    assert overall.split() == ["All", "76", "4", "0", "6", "0", "66"]


@pytest.mark.parametrize(
    ("method", "change"),
    [
        ("palmer", {"recorded_value": 1385}),
        ("palmer", {"recorded_verdict": "differs"}),
        ("palmer", {"value": 1383}),
        ("rkga-topsis", {"value": 1280}),
    ],
)
def test_a_departure_from_the_record_exits_1(flowshop, monkeypatch, method, change):
    number = next(
        number
        for number in PRINTED
        if (number.paper, number.instance, number.method) == ("karacan-2021", "ta001", method)
    )
    for altered, code in (number, 0), (replace(number, **change), 1):
        monkeypatch.setattr(reproduction, "printed_numbers", lambda altered=altered: [altered])
        assert flowshop("reproduce", "karacan-2021").code == code


def test_gupta_and_chauhans_table_5(flowshop):
    makespans = {}
    for number in PRINTED:
        if number.paper == "gupta-chauhan-2015":
            makespans.setdefault(number.instance, {})[number.method] = number.value
    gaps = mean_gaps(makespans)
    assert [
        round(gaps["All", method], 2) for method in ("gupta-chauhan", "palmer", "cds", "ra")
    ] == [8.01, 10.46, 9.68, 11.27]
    assert wins(makespans) == 74
    shown = flowshop("reproduce", "gupta-chauhan-2015").out
    assert "12.81  12.02*" in shown
    assert "74 by ours" in shown


def test_the_five_printed_sequences_of_slope():
    numbers = [number for number in PRINTED if number.method == "slope"]
    assert len(numbers) == 5
    assert all(
        fs.solve(fs.load(number.instance), "slope").sequence == number.sequence
        for number in numbers
    )


def test_reasons_are_worked_out():
    cases = {
        ("ta099", "gupta-chauhan"): "worse candidate (k=3)",
        ("ab10x10", "cds"): "printed sequence gives 98",
    }
    findings = recomputed(number for number in PRINTED if (number.instance, number.method) in cases)
    assert [
        cases[number.printed.instance, number.printed.method] in number.reason
        for number in findings
    ] == [
        True,
        True,
    ]
