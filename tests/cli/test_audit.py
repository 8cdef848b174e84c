"""`flowshop audit`. The values of ta001 and ta051 are those of Taillard's table and of papers."""

from pathlib import Path

import pytest

from flowshop_cli.catalog.best_known import BestKnown
from flowshop_cli.claims import cases
from flowshop_cli.claims.baseline import Baseline
from flowshop_cli.claims.method_names import baseline_named
from flowshop_cli.methods.parameters import labelled
from flowshop_cli.papers.five.published import printed_numbers
from tests.support import ROOT

NEH = [3, 17, 9, 8, 15, 14, 11, 16, 13, 19, 6, 4, 5, 18, 1, 2, 10, 7, 20, 12]  # of ta001: 1286


@pytest.fixture
def audit(flowshop):
    def run(rows, *options, header="instance;method;value;sequence"):
        Path("paper.csv").write_text(f"{header}\n{rows}\n", "utf-8")
        return flowshop("audit", "paper.csv", *options)

    return run


def joined(order, separator=" "):
    return separator.join(map(str, order))


@pytest.mark.parametrize(
    ("row", "verdict", "reason", "code"),
    [
        ("Ta01;X;1277", "impossible", "below the optimum 1278", 1),
        ("Ta01;X;1277.9", "impossible", "1278", 1),
        (f"Ta01;NEH;1277;{joined(NEH)}", "impossible", "its sequence gives 1286", 1),
        ("Ta01;X;1278", "plausible", "equals the best known", 0),
        (f"Ta01;X;1280;{joined(NEH)}", "wrong-sequence", "its sequence gives 1286", 1),
        (f"Ta01;NEH;1286;{joined(NEH[1:])}", "wrong-sequence", "missing: 3", 1),
        ("Ta01;NEH;1286.0", "match", "", 0),
        ("Ta01;NEH;1299", "tie-order", "position=last", 0),
        ("Ta01;Palmer;1385", "differs", "our palmer gives 1384", 1),
        (f"Ta01;CDS;1286;{joined(NEH)}", "differs", "right for its sequence", 1),
        ("Ta51;NEH;3840", "differs", "4082; unconfirmed: below the best known 3846", 1),
        ("Ta51;X;3840", "record", "no sequence confirms it", 0),
        ("Ta01;IG;1290", "plausible", "above the best known", 0),
        ("Ta01;Johnson;1400", "plausible", "not recomputed", 0),
        ("Car1;X;7037", "impossible", "7038", 1),
        ("Car1;NEH;7038", "plausible", "not installed", 0),
        ("Car1;X;7038;1 2 3", "wrong-sequence", "from 1 to 11", 1),
        ("VFR100_20_1;X;6100", "record", "out of date", 0),
    ],
)
def test_verdicts(audit, row, verdict, reason, code):
    outcome = audit(row, "--json")
    [found] = outcome.objects
    assert (found["verdict"], outcome.code) == (verdict, code)
    assert reason in found["reason"]


def test_it_judges_as_the_record_of_five_papers_does(audit):
    numbers = [
        printed
        for printed in printed_numbers()
        if printed.instance in ("ta001", "ta002", "ta003", "ta011", "gk5x5")
        and printed.recorded_value
    ]
    rows = (
        f"{printed.instance};{labelled(printed.method, printed.params)};{printed.value}"
        for printed in numbers
    )
    found = audit("\n".join(rows), "--json").objects
    assert {"match", "tie-order", "differs"} <= {finding["verdict"] for finding in found}
    for ours, printed in zip(found, numbers, strict=True):
        assert ours["value"] == printed.recorded_value
        assert ours["verdict"] in (printed.recorded_verdict, "impossible")


@pytest.mark.parametrize(
    "sequence",
    [
        joined(NEH, "-"),
        joined(NEH, " \u2013 "),
        joined(NEH, "→"),
        joined(NEH, " -> "),
        "{" + joined(NEH, ", ") + "}",
        joined(f"J{job}" for job in NEH),
        str([job - 1 for job in NEH]),
    ],
)
def test_sequences_as_papers_print_them(audit, sequence):
    [found] = audit(f"ta001;X;1286;{sequence}", "--json").objects
    assert (found["verdict"], found["value"]) == ("plausible", 1286)


def test_a_sequence_below_a_published_bound_shows_our_error(audit, monkeypatch):
    monkeypatch.setattr(cases, "published", lambda *_: BestKnown(1290, 1290, "a misprint"))
    [found] = audit(f"ta001;X;1286;{joined(NEH)}", "--json").objects
    assert found["verdict"] == "record"
    assert "error in our data" in found["reason"]


def test_files_shops_and_objectives(flowshop, tmp_path):
    (folder := tmp_path / "paper").mkdir()
    (folder / "shop.csv").write_text("Job,M1,M2\nA,1,5\nB,1,1\nC,5,1\n")
    # By hand: A B C ends at 6, 7 and 8. If B blocks the first machine until 6, C ends at 12.
    (folder / "table.csv").write_text(
        "instance,value,sequence,objective,shop\n"
        "shop.csv,8,A B C,Cmax,classic\nshop.csv,21,123,,classic\nshop.csv,12,A-B-C,makespan,\n"
        "shop.csv,7,,makespan,classic\nta001,1277,,makespan,no-idle\n"
    )
    options = "--objective", "flowtime", "--shop", "blocking", "--json"
    found = flowshop("audit", "paper/table.csv", *options).objects
    assert [finding["verdict"] for finding in found] == ["plausible"] * 3 + ["impossible"] * 2
    assert [finding["value"] for finding in found[:3]] == [8, 21, 12]


def test_a_record_that_its_sequence_confirms(audit, monkeypatch):
    monkeypatch.setattr(cases, "published", lambda *_: BestKnown(1290, 1200, "doubt: high"))
    [found] = audit(f"ta001;X;1286;{joined(NEH)}", "--json").objects
    assert found["verdict"] == "record"
    assert "its sequence confirms it; that best-known value is doubtful" in found["reason"]


def test_only_what_needs_attention_is_shown(audit):
    outcome = audit("Ta01;1286;1270\nTa02;1365;1359", header="Problem;NEH;[red]Ours")
    *_, row, _, counts = outcome.out.splitlines()
    assert row.split()[:4] == ["Ta01", "[red]Ours", "1270", "impossible"]
    assert counts == "4 values of makespan: 1 impossible, 2 match, 1 plausible."


def test_gaps_and_flowtimes_are_recognised(audit):
    outcome = audit("ta001;0.63;14033\nta002;0.44;15151", header="Instance;NEH;Ours")
    assert "'NEH' (far below the bounds)" in outcome.out
    assert "of 'Ours' are over 3 times the best known" in outcome.err
    assert "ta001" not in outcome.out


def test_a_doubtful_separator_goes_by_the_bounds_unless_it_is_stated(audit):
    assert "1 match" in audit("ta001;NEH;1,286").out
    assert "1 match" in audit("ta001;NEH;0,626").out
    assert "1 match" not in audit("ta001;NEH;1,286", "--decimal", "comma").out


@pytest.mark.parametrize(
    ("row", "complaint"),
    [
        ("ta121;X;1400", "line 3: there is no file or instance 'ta121'"),
        ("20x5;X;1400", "line 3: '20x5' is not one instance"),
        ("taillard;X;1400", "is not one instance"),
        ("-;X;1400", "is not one instance"),
        ("ta002;X;14OO", "line 3, column 3: expected a number"),
        ("ta002;X;-4", "line 3, column 3: -4 is negative"),
        ("ta002;;1400", "line 3: expected the name of a method"),
        ("ta002;X;1400;;;7", "line 3: this row has more cells"),
    ],
)
def test_an_odd_row_or_cell_costs_only_itself(audit, row, complaint):
    outcome = audit(f"ta001;X;1270\n{row}\nta003;X;1100", "--json")
    assert [found["verdict"] for found in outcome.objects] == ["impossible", "plausible"]
    assert (outcome.code, complaint in outcome.err) == (1, True)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--objective", "tardiness"], "line 2: the objective tardiness needs due dates"),
        (["--treat", "valu=gap"], "Did you mean 'value'?"),
        (["--treat", "value=times"], "unknown role 'times'"),
        (["--treat", "value=ignore"], "has no values that can be checked"),
    ],
)
def test_bad_input(audit, options, complaint):
    outcome = audit("ta001;X;1300", *options)
    assert (outcome.code, outcome.out, complaint in outcome.err) == (2, "", True)


def test_labels():
    ours = {
        "neh": ["NEH", "NEH (1983)", "NEH [12]", "Nawaz et al.", "NEH heuristic", "\uff2eEH."],
        "neh-ff": ["NEHFF", "NEH_FF", "NEH-FF"],
        "palmer": ["PALMER", "Palmer's"],
        "ra": ["RA", "Dannenbring"],
        "cds": ["CDS", "Campbell, Dudek and Smith"],
        "gupta-chauhan": ["Gupta & Chauhan (2015)"],
    }
    for method, labels in ours.items():
        assert [baseline_named(label) for label in labels] == [Baseline(method, {})] * len(labels)
    both = baseline_named("topsis (weights=1,2, ties=last)")
    assert both == Baseline("topsis", {"weights": [1, 2], "ties": "last"})
    others = "NEH2", "My-NEH", "NEH+", "NEH*", "NEH (LS)", "neh (k=3)", "Gupta (2016)", "ig", ""
    assert not any(map(baseline_named, others))


def test_the_manuals_example(flowshop):
    page = (ROOT / "docs/audit.md").read_text("utf-8")
    example, shown = (page.split(f"```{kind}\n")[1].split("```")[0] for kind in ("csv", "text"))
    Path("table.csv").write_text(example)
    printed = flowshop("audit", "table.csv").out
    assert set(shown.replace("─", "").split()) == set(printed.replace("─", "").split())
