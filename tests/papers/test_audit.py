from collections import Counter

import pytest

import flowshop_cli as fs
from flowshop_cli.papers import audit, published
from flowshop_cli.papers.mean_gaps import mean_gaps, wins
from tests.support import table

PRINTED = published.printed_numbers()


def test_every_printed_number(flowshop, shared, with_orlib):
    outcome, rows = flowshop("reproduce", "--json"), table(shared / "papers/published.csv")
    assert outcome.code == 0
    assert Counter(one["verdict"] for one in outcome.objects) == {
        "match": 726,
        "tie-order": 47,
        "differs": 119,
        "random": 50,
    }
    for ours, row in zip(outcome.objects, rows, strict=True):
        assert all(
            str(ours[key]) == row[key]
            for key in ("paper", "table", "instance", "method", "printed", "verdict")
        )
        assert row["recomputed"] in (str(ours["value"]), "")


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
        one
        for one in PRINTED
        if (one.paper, one.instance, one.method) == ("karacan-2021", "ta001", method)
    )
    for altered, code in (number, 0), (number._replace(**change), 1):
        monkeypatch.setattr(published, "printed_numbers", lambda altered=altered: [altered])
        assert flowshop("reproduce", "karacan-2021").code == code


def test_gupta_and_chauhans_table_5(flowshop):
    makespans = {}
    for one in PRINTED:
        if one.paper == "gupta-chauhan-2015":
            makespans.setdefault(one.instance, {})[one.method] = one.value
    gaps = mean_gaps(makespans)
    assert [
        round(gaps["All", method], 2) for method in ("gupta-chauhan", "palmer", "cds", "ra")
    ] == [8.01, 10.46, 9.68, 11.27]
    assert wins(makespans) == 74
    shown = flowshop("reproduce", "gupta-chauhan-2015").out
    assert "12.81  12.02*" in shown
    assert "74 by ours" in shown


def test_the_five_printed_sequences_of_slope():
    numbers = [one for one in PRINTED if one.method == "slope"]
    assert len(numbers) == 5
    assert all(fs.solve(fs.load(one.instance), "slope").sequence == one.sequence for one in numbers)


def test_reasons_are_worked_out():
    cases = {
        ("ta099", "gupta-chauhan"): "worse candidate (k=3)",
        ("ab10x10", "cds"): "printed sequence gives 98",
    }
    findings = list(audit.audit(one for one in PRINTED if (one.instance, one.method) in cases))
    assert [cases[one.printed.instance, one.printed.method] in one.reason for one in findings] == [
        True,
        True,
    ]
