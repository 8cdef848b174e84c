from collections import Counter
from dataclasses import replace

import pytest

from flowshop_cli.claims.method_names import baseline_named
from flowshop_cli.papers.baselines import reproduction
from flowshop_cli.papers.baselines.figures import printed_figures
from flowshop_cli.papers.baselines.reproduction import BaselinePapers
from flowshop_cli.papers.baselines.sources import BASELINE_PAPERS, PRINTED_TABLES
from flowshop_cli.papers.five.published import PAPERS
from flowshop_cli.papers.reproduction import papers_named

FIGURES = printed_figures(BASELINE_PAPERS)


def printed(paper, column, rows=""):
    return [
        number
        for number in FIGURES
        if number.paper.startswith(paper)
        and number.column.title == column
        and number.instance.startswith(rows)
    ]


def on_record(chosen):
    papers = BaselinePapers([])
    papers.numbers = chosen
    results = list(papers.recompute())
    assert list(papers.departures(results)) == []
    return results


def verdicts(results):
    return Counter(number.verdict for number in results)


@pytest.fixture
def only(monkeypatch):
    """Cuts the command's work down to these figures."""
    return lambda chosen: monkeypatch.setattr(reproduction, "printed_figures", lambda _: chosen)


def test_neh_and_neh_ljp_on_taillards_120():
    chosen = printed("benavides", "NEH", "ta") + printed("benavides", "NEH_LJP", "ta")
    assert verdicts(on_record(chosen)) == {"match": 240}


@pytest.mark.slow
def test_neh_on_vrfs_480(shared, monkeypatch):
    monkeypatch.setenv("FLOWSHOP_DATA", str(shared / "data/vrf"))
    assert verdicts(on_record(printed("benavides", "NEH", "vrf"))) == {"match": 480}


def test_neh_ff_on_the_2014_table():
    results = on_record(printed("fernandez", "ff"))
    assert verdicts(results) == {"agrees": 7, "differs": 5}
    assert all(number.verdict == "agrees" for number in results[:6])
    assert max(abs(number.difference) for number in results) < 0.04


@pytest.mark.slow
@pytest.mark.parametrize("column", ["PF", "PFE", "MM", "MME"])
def test_blocking_rules_on_pan_and_wangs_table(column):
    results = on_record(printed("pan", column))
    assert verdicts(results) == {"match": 11, "differs": 1}
    assert all(round(abs(number.difference), 2) <= 0.02 for number in results)


def test_every_column_has_figures_and_a_search_has_a_budget():
    for source in PRINTED_TABLES:
        for column in source.columns:
            assert len(printed(source.paper, column.title)) in (12, 120, 600)
            assert column.is_randomised == bool(column.iterations)


def test_a_line_of_json_for_each_figure(flowshop, only):
    only(
        printed("benavides", "NEH", "vrf10_5_1")[:1]
        + printed("ruiz", "neh", "taillard:20x")
        + printed("reeves", "GA", "taillard:20x5")
    )
    outcome = flowshop("reproduce", "benavides", "ruiz", "reeves", "--json")
    assert outcome.code == 0
    assert "instances download vrf" in outcome.err
    assert [(number["instance"], number["verdict"]) for number in outcome.objects] == [
        ("vrf10_5_1", "skipped"),
        ("taillard:20x5", "differs"),
        ("taillard:20x10", "differs"),
        ("taillard:20x20", "agrees"),
        ("taillard:20x5", "random"),
    ]
    assert "differs by -0.05" in outcome.objects[1]["reason"]
    assert "20,000 iterations on ta001" in outcome.objects[4]["reason"]


def test_all_shows_differences_stand_ins_and_budgets(flowshop, only, monkeypatch):
    monkeypatch.setattr("flowshop_cli.papers.five.published.PAPERS", {})
    only(
        printed("benavides", "NEH_KK2", "ta111")
        + printed("ruiz", "neh", "taillard:20x5")
        + printed("reeves", "GA", "taillard:20x5")
    )
    outcome = flowshop("reproduce", "--all")
    assert outcome.code == 0
    lines = [line.split() for line in outcome.out.splitlines()]
    assert ["20x5", "3.35", "3.30", "-0.05"] in lines
    assert any(line[:2] == ["ta111", "neh-kk2"] for line in lines)
    assert "of 2018 stand in" in outcome.out
    assert "its budget differs" in outcome.out


@pytest.mark.parametrize(
    ("paper", "column", "value"),
    [("benavides", "NEH", 1285), ("pan", "PF", 10.91), ("ruiz", "neh", 3.3)],
)
def test_a_departure_from_the_record_exits_1(flowshop, only, paper, column, value):
    figure = printed(paper, column)[0]
    for altered, code in (figure, 0), (replace(figure, value=value), 1):
        only([altered])
        assert flowshop("reproduce", paper).code == code


def test_names(flowshop):
    assert papers_named(["a", "d", "K"], [*PAPERS, *BASELINE_PAPERS]) == [
        "abdulaal-bafail-2021",
        "dhingra-chandna-2009",
        "karacan-2021",
    ]
    assert "pan-wang-2012" in flowshop("reproduce", "wang").err
    assert flowshop("reproduce", "pan", "--all").code == 2


def test_a_random_order_is_not_held_against_a_table():
    assert baseline_named("Random") is None
    assert baseline_named("SPT").method == "spt"
