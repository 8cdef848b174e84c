"""The audit accuses nobody falsely, and passes nothing in silence.

ta001 to ta004 have the optima 1278, 1359, 1081 and 1293, and NEH gives 1286, 1365, 1159 and 1325.
"""

from pathlib import Path

import pytest

import flowshop_cli as fs
from tests.support import ROOT, workbook

CASES = ROOT / "tests/claims/cases"
IN_TURN = " ".join(map(str, range(1, 21)))  # which gives 1448 on ta001


@pytest.fixture
def audit(flowshop):
    def run(content, *options):
        path = Path("paper.txt")
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return flowshop("audit", path, "--json", *options)

    return run


def notable(outcome):
    return [
        (found["instance"], found["claimed"], found["verdict"])
        for found in outcome.objects
        if found["verdict"] not in ("plausible", "match", "tie-order")
    ]


@pytest.mark.parametrize(
    ("name", "count", "expected", "said"),
    [
        ("other_column", 2, [], "'FoundIn' (far below the bounds)"),
        (
            "sequence_title",
            2,
            [("ta003", 1090, "wrong-sequence"), ("ta004", 1301, "wrong-sequence")],
            "Sequences: 'Best permutation found'",
        ),
        (
            "foreign_method",
            2,
            [("ta003", 1100, "differs"), ("ta004", 1300, "differs")],
            "Algoritmo",
        ),
        ("size_names", 2, [("ta003", 1070, "impossible")], "tai20_5_3 is ta003"),
        (
            "negative_cell",
            4,
            [("ta003", 1075.5, "impossible"), ("ta003", 1071, "impossible")],
            "Left out: 'Change'",
        ),
        ("best_and_mean", 6, [("ta003", 1074, "impossible")], "'Worst' (worst of its runs)"),
        ("size_and_seed", 2, [("ta003", 1070, "impossible")], "'Seed'"),
        ("unlabelled_mean", 4, [("ta003", 1070, "impossible")], "Left out: line 4"),
        (
            "inconsistent",
            6,
            [("ta051", 3790, "record"), ("ta051", 3901.7, "inconsistent")],
            "ta031's optimum is 2724 (it has 2742)",
        ),
        (
            "gaps_by_instance",
            8,
            [("ta001", -0.5, "impossible"), ("ta021", 9.92, "differs")],
            "Gaps in %: 'NEH' (our neh), 'HWOA'",
        ),
        (
            "gaps_by_size",
            12,
            [("50x20", 8.9, "differs")],
            "-0.12 for HWOA on 20x5: below 0, which needs a reference above the optimum",
        ),
    ],
)
def test_the_collected_cases(flowshop, name, count, expected, said):
    outcome = flowshop("audit", CASES / f"{name}.csv", "--json")
    assert (len(outcome.objects), notable(outcome)) == (count, expected)
    assert (outcome.code, said in outcome.err) == (int(bool(expected)), True)


def test_the_sequences_of_a_table_of_bounds_are_scored(flowshop):
    found = flowshop("audit", CASES / "other_column.csv", "--json").objects
    assert [claim["value"] for claim in found] == [1159, 1325]


def test_our_means_stand_beside_the_printed_ones(flowshop):
    lines = flowshop("audit", CASES / "gaps_by_size.csv").out.splitlines()
    assert ["50x20", "8.90", "6.70"] in [line.split()[:3] for line in lines]


def test_baselines_that_fit_another_problem_say_so(flowshop, audit):
    assert "'NEH' fit --shop blocking" in flowshop("audit", CASES / "other_shop.csv").err
    sums = [fs.solve(fs.load(name), "palmer").schedule.flowtime for name in ("ta001", "ta002")]
    outcome = audit(f"Instance,Palmer\nta001,{sums[0]}\nta002,{sums[1]}")
    assert "'Palmer' fit --objective flowtime" in outcome.err
    assert "fit --" not in audit("Instance,Palmer\nta001,1390\nta002,1444").err


@pytest.mark.parametrize(
    "content",
    [
        "算例,蜂群\nta001,1290\nta003,1070",
        "Nr;Instanz-Name;Wert\n1;Ta01;1290\n2;Ta03;1070",
        "Problem,File,Ours\nPFSP,data/ta001.txt,1290\nPFSP,data/ta003.txt,1070",
        "ta001,1290\nta003,1070",
        "Ejemplo  Abejas\nta001    1290\nta003    1070",
        "Verfahren,ta001,ta003\nBienen,1290,1070",
        "Tabla 1\n\nEjemplo,Abejas\nta001,1290\n\nEjemplo,Lobos\nta003,1070",
        "Ejemplo,Abejas,Ejemplo,Abejas\nta001,1290,ta003,1070",
        "Instance,Ours\ntai20_5_0.fsp,1290\ntai20_5_2.fsp,1070",
        "Instance,Ours\n20x5-1,1290\nTa20\u00d75_3,1070",
        "Instance,Ours\nTa001 (20x5),1290\ntai003_20_5,1070",
        "Size,Instance,Ours\n20x5,1,1290\n,3,1070",
        "Instance,n,m,Ours\n1,20,5,1290\n3,20,5,1070",
        "Taille,Graine,Nous\n20x5,873654221,1290\n20x5,1866992158,1070",
        "n;m;Seed;Ours\n-;-;-;-\n20.0;5.0;873 654 221;1290\n20;5;1866992158.0;1070",
        "| Instance | Ours |\n|-|-|\n| [ta001](a/ta001.txt) | 1290 |\n| ta003 | 1070 \u2705 |",
        "Problem Our new GA\nta001 1290\nta003 1070",
        "Instance,Method,Cmax\nta001,LB,1232\nta001,GA,1290\nta003,LB,1073\nta003,GA,1070",
        "Instance,BKS,Best\nta001,1278,1290\nta003,1075,1070",
        "Method,ta001,ta003,Avg\nGA,1290,1070,1180",
        "# Cmax\n|Instance|GA|\n|ta001|1290|\n|ta003|1070|\n# Time\n|Instance|GA|\n|ta001|1010|",
        "Instance,Ours,Tiempo,Iteraciones\nta001,1290,0.52,310\nta003,1070,0.61,95",
        "Instance,Cota,Ours\nta001,1232,1290\nta003,1073,1070",
        "Instance,UB,Optimal,Ours\nta001,1278,1,1290\nta003,1081,1,1070",
        "Instance;Ours\nta001;1.290\nta003;1.070",
        "Ejemplo,Autor,Valor\nta001,Abejas,1290\nta003,Lobos,1070",
        workbook(Notes=[["Read me"]], Daten=[["Fall", "Bienen"], ["ta001", 1290], ["ta003", 1070]]),
    ],
    ids=lambda content: str(content)[:30] if isinstance(content, str) else "workbook",
)
def test_instances_and_values_are_found_by_their_contents(audit, content):
    found = [
        (claim["instance"], claim["claimed"], claim["verdict"]) for claim in audit(content).objects
    ]
    assert found == [("ta001", 1290, "plausible"), ("ta003", 1070, "impossible")]


def test_a_sequence_goes_to_the_values_that_it_gives(audit):
    outcome = audit(f"Instance,A,B,Reihenfolge\nta001,1300,1448,{IN_TURN}")
    assert [claim["value"] for claim in outcome.objects] == [None, 1448]
    outcome = audit(f"Instance,A,B,Reihenfolge\nta001,1300,1400,{IN_TURN}")
    assert (outcome.code, "Left out: 'Reihenfolge' (sequences" in outcome.err) == (0, True)


def test_treat_corrects_each_role(audit):
    text = f"Instance,Who,X,Y,Z,Rest\nta001,NEH,1278,1286,12,{IN_TURN}"
    roles = "Who=method", "X=best-known", "column4=value", "Z=ignore", "Rest=ignore"
    outcome = audit(text, *(word for role in roles for word in ("--treat", role)))
    assert [(claim["method"], claim["verdict"]) for claim in outcome.objects] == [("NEH", "match")]
    assert notable(audit(text, "--treat", "Z=value", "--treat", "Rest=ignore"))[-1][1:] == (
        12,
        "impossible",
    )
    assert audit(text, "--treat", "Z=gap").objects[-1]["kind"] == "gap"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Instance,Method,Min,Avg,Max\nta001,X,1290,1285.5,1300", [1285.5]),
        ("Instance,X,,\n,Best,Mean,Worst\nta001,1310,,1300", [1310]),
        ("Instance,Best (X),Mean (X),Best (Y),Mean (Y)\nta001,1290,1295,1280,1284", []),
        ("Instance,Row,GA\nta001,Best,1278\n,Avg,1285.2\n,Worst,1283\n,Std,3.2", [1285.2]),
        ("Method,Row,ta001,ta002\nGA,Best,1278,1360\n,Mean,1285,1359", [1359]),
        ("Instance,Best,Mean\nta001,1290,1289.8", []),
        (
            "Instance,UB,X,RPD\nta001,1278,1286,0.63\nta002,1359,1365,0.44\nta003,1081,1159,0.72"
            "\nta004,1293,1325,2.47",
            [1159],
        ),
        ("Instance,UB,X,RPD\nta001,1278,1286,4.4\nta002,1359,1365,0.9", []),
    ],
)
def test_a_row_that_contradicts_itself(audit, text, expected):
    found = [(value, verdict) for _, value, verdict in notable(audit(text))]
    assert found == [(value, "inconsistent") for value in expected]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("row", "options", "verdict"),
    [
        ("ta001,X,-0.01", "", "impossible"),
        ("ta001,X,\u22120.5%", "", "impossible"),
        ("ta007,X,-0.40", "", "plausible"),  # its optimum, against the 1239 of Taillard's file
        ("ta051,X,-0.70", "", "record"),
        ("ta051,X,-9", "", "impossible"),
        ("ta041,X,-0.3", "--objective flowtime", "record"),
        ("ta051,NEH,6.14", "", "match"),
        ("ta051,NEH,5.34", "", "match"),  # 4082 against 3875
        ("ta001,NEH,4.38", "", "match"),  # 1286 against the lower bound 1232
        ("ta001,NEH,1.64", "", "tie-order"),
        ("ta001,NEH,0.2", "", "differs"),
        ("Ta001-Ta010,NEH,3.30", "", "match"),
        ("Ta001-Ta010,NEH,6.1", "", "differs"),
        ("20x5,X,-3", "", "plausible"),  # other instances have that size too
    ],
)
def test_a_gap_is_at_fault_only_if_no_published_reference_explains_it(audit, row, options, verdict):
    [found] = audit(f"Instance,Method,Gap\n{row}", *options.split()).objects
    assert (found["kind"], found["verdict"]) == ("gap", verdict)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Instance,Zuvo,GA\nta001,1200,1290\nta002,1250,1370\nta003,1010,1090", "'Zuvo' (below"),
        ("Instance,Zuvo,GA\nta001,1300,1290\nta002,1300,1370\nta003,1300,1090", "the same on"),
        ("Instance,Cmax,Sequence\nta001,1384,9 11 17 15 ...", "cut short"),
        ("Instance,GA\nta003,1.08E+03", "Values: 'GA'"),
        ("Instance,NEH\ntai20_5_1.fsp,1365\ntai20_5_2.fsp,1159", "count from 0"),
        (
            "Instance,Zu,Ka,Vo\nta001,1280,1290,1300\nta002,1360,1370,1380\nta003,1090,1095,1099"
            "\nta004,1300,1320,1310",
            "out of order for ta004",
        ),
    ],
)
def test_what_may_be_innocent_is_told_and_not_accused(audit, text, said):
    outcome = audit(text)
    assert (outcome.code, notable(outcome), said in outcome.err) == (0, [], True), outcome.err


def test_a_caption_names_the_objective_and_a_sheet_the_method(audit):
    outcome = audit("## Total flowtime\n| Instance | GA |\n|-|-|\n| ta001 | 13900 |")
    assert notable(outcome) == [("ta001", 13900, "impossible")]
    sheet = [["Instance", "Cmax"], ["ta001", 1290]]
    found = audit(workbook(NEH=sheet, GA=sheet)).objects
    assert [(claim["method"], claim["verdict"]) for claim in found] == [
        ("NEH", "differs"),
        ("GA", "plausible"),
    ]


def test_counts_are_not_taken_for_gaps(audit):
    assert audit("Instance,F,Ours\nta001,2,746\nta001,3,575").code == 2


def test_times_are_not_taken_for_gaps(audit):
    outcome = audit("Instance,NEH,IG\nta001,0.01,3.0\nta002,0.01,3.0\nta003,0.02,3.0")
    assert (outcome.code, outcome.objects, "do not fit as gaps" in outcome.err) == (2, [], True)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["fernandez-viagas-framinan-2014-neh", "ruiz-maroto-2005-heuristics"]
)
def test_published_means_are_not_accused(audit, name):
    lines = (ROOT / f"flowshop_cli/papers/data/baselines/{name}.csv").read_text().splitlines()
    outcome = audit("\n".join(lines[:10]))
    assert (outcome.code, "another method of that name" in outcome.err) == (0, True)


def test_our_own_reports(flowshop, tmp_path):
    config = {
        "name": "study",
        "instances": ["ta001-ta003", "ta011"],
        "methods": ["palmer", {"method": "random", "label": "Mine_1", "latex": "Mine$_1$"}],
        "objective": ["makespan", "flowtime"],
        "shop": ["classic", "blocking"],
        "replicates": 3,
    }
    fs.bench(config, out=tmp_path / "study", workers=1)
    assert flowshop("report", "study", "--fragments", "--out", "parts").code == 0
    assert flowshop("report", "study", "--out", "whole.tex").code == 0
    fragments = sorted(tmp_path.glob("parts/instances*.tex"))
    for paths in [tmp_path / "study/summary.md"], [tmp_path / "whole.tex"], fragments:
        found = [claim for path in paths for claim in flowshop("audit", path, "--json").objects]
        matches = [
            claim for claim in found if (claim["kind"], claim["verdict"]) == ("value", "match")
        ]
        assert {claim["verdict"] for claim in found} == {"match", "plausible"}
        assert (
            len({(claim["instance"], claim["shop"], claim["objective"]) for claim in matches}) == 16
        )
