"""Tables of results, as programs write them and as people paste them."""

import openpyxl
import pytest

from flowshop_cli.catalog.names import entry_named
from flowshop_cli.claims.tables import Claim, read_claims
from flowshop_cli.model.errors import InputError

EXPECTED = {("Ta01", "NEH"): 1286, ("Ta01", "IG"): 1278, ("Ta02", "NEH"): 1365}
TABLES = {
    "long": "instance,method,value\nTa01,NEH,1286\nTa01,IG,1278\nTa02,NEH,1365\nTa02,IG,\n",
    "synonyms": "Problem;Algorithm;Cmax;CPU\nTa01;NEH;1.286;0,1\n;IG;1.278;2\nTa02;NEH;1365;1\n",
    "wide": "Table 3\n\nInstance,NEH,IG\nTa01,1286,1278*\nTa02,1365,-\nAverage,1325.5,1278\n",
    "thousands": "Instance\tNEH\tIG\tGap\nTa01\t1,286\t1 278\t0.5\nTa02\t1,365\t\t1\n",
    "corner": ",NEH,IG\nTa01,1286,1278\nTa02,1365,\n",
    "turned": "Method,Ta01,Ta02\nNEH,1286,1365\nIG,1278,n/a\n",
    "halves": "Instance,NEH,IG,Instance,NEH,IG\nTa01,1286,1278,Ta02,1365,-\n",
    "stacked": "Instance,NEH\nTa01,1286\nTa02,1365\n\nInstance,IG\nTa01,1278\nNote: a, b\n",
    "levels": "Instance,NEH,,IG,\n,Cmax,Time,Cmax,Time\nTa01,1286,1,1278,2\nTa02,1365,1,,\n",
    "above": ",NEH,,IG,\nInstance,Cmax,Time,Cmax,Time\nTa01,1286,1,1278,2\nTa02,1365,1,,\n",
    "words": "Table 2. Results\nInstance Best known NEH IG\nTa01 1278 1286 1278\nTa02 1359 1365 -",
    "aligned": "Instance    IG   NEH\n------\nTa01      1278  1286\nTa02            1365\nMean 1\n",
    "markdown": "# Results\n| Instance | NEH | **IG** |\n|:-|-:|:-:|\n| Ta01 | 1286 | **1278** |\n"
    "| Ta02 | 1365 | \u2013 |\n",
    "latex": r"""\begin{table}\caption{Ours \& theirs}
\begin{tabular}{@{}lrrr@{}} \toprule
Instance & $n \times m$ & NEH & \textbf{IG} \\ \midrule % a & b \\
Ta01 & \multirow{2}{*}{$20 \times 5$} & 1\,286 & \textbf{1278}$^*$ \\
\rowcolor{gray} Ta02 & & {\bf 1365} & -- \\ \cmidrule(lr){1-2}
\multicolumn{2}{l}{Average} & 1325.5 & 1278 \\ \bottomrule
\end{tabular}\end{table}""",
}


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (path := tmp_path / "paper.csv").write_text(text, encoding)
        return read_claims(path, **options)

    return read


def values(claims):
    return {(claim.instance, claim.method): claim.value for claim in claims}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("name", TABLES)
def test_every_shape_gives_the_same_claims(read, name, encoding):
    assert values(read(TABLES[name], encoding)) == EXPECTED


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in ["Results"], ["Instance", "NEH", "IG"], ["Ta01", 1286, 1278], ["Ta02", 1365]:
        book.active.append(row)
    book.save(tmp_path / "paper.xlsx")
    claims = read_claims(tmp_path / "paper.xlsx")
    assert values(claims) == EXPECTED
    assert claims[1].place.endswith("paper.xlsx, cell C3")


def test_our_own_runs(read, caplog, tmp_path):
    claims = read(
        "instance,jobs,method,replicate,status,value,best_known,objective,sequence,reason,shop\n"
        "total,3,'=A*,1,ok,9007199254740993,1,flowtime,3 1 2,,no-wait\n"
        "b,3,none,2,failed,,1,flowtime,,it broke,classic\n"
        "b,3,none,3,ok,1.250,1,flowtime,1 2 3,,classic\n"
    )
    place = f"{tmp_path / 'paper.csv'}, line 2, column 6"
    assert claims[0] == Claim(
        "total", "=A*", 2**53 + 1, 0, "3 1 2", 1, "flowtime", "no-wait", place
    )
    assert [claim[1:4] for claim in claims[1:]] == [("none", None, 0), ("none", 1.25, 3)]
    assert not caplog.messages


def test_a_table_may_name_no_method(read):
    assert values(read("Instance,n,Makespan\nta001,20,1278\n")) == {("ta001", ""): 1278}


def test_other_columns_are_named_once(read, caplog):
    claims = read(
        "Instance,n,m,UB,IG,IG sequence,IG time,RPD,NEH (%),2-opt\na1,3,2,7,8,3-1-2,1,2,3,9\n"
    )
    assert [(claim.method, claim.sequence) for claim in claims] == [("IG", "3-1-2"), ("2-opt", "")]
    [warning] = caplog.messages
    assert "'n', 'm', 'UB', 'IG time', 'RPD', 'NEH (%)'" in warning


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("makespan,table,sequence", [("", 1, "3")]),
        ("Makespan (min),n,m", [("", 1, "")]),
        ("Cmax (best known),Cmax (NEH),NEH (gap)", [("NEH", 2, "")]),
        ("NEH,Ours,Sequence", [("NEH", 1, ""), ("Ours", 2, "")]),
        ("Ours,Sequence,Time", [("Ours", 1, "2")]),
        ("Best,GA (best),UB", [("GA (best)", 2, "")]),
    ],
)
def test_which_columns_are_claims(read, header, expected):
    claims = read(f"instance,{header}\nta001,1,2,3\n")
    assert [(claim.method, claim.value, claim.sequence) for claim in claims] == expected


def test_a_stated_mark_settles_a_doubt(read):
    assert read("Instance;NEH\nta001;1,286\n", decimal="point")[0].value == 1286


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "expected a header"),
        ("1 2 3\n4 5 6\n", "expected a header"),
        ("instance,method,value\n", "has no values"),
        ("Instance,RPD\nta001,0.5\n", "'RPD' cannot be a method's values"),
        ("Instance;NEH\nta001;1,286\n", "line 2, column 2: 1,286 may have decimals or a thousands"),
        ("Instance,NEH\nta001,1,286\n", "line 2: this row has more cells"),
        ("Instance,NEH\nta001,1286\nta002,13b5\n", "line 3, column 2: expected a number"),
        ("Instance,NEH\nta001,1286\n,1365\n", "line 3: expected the name of an instance"),
        ("Instance,NEH\nta001,-0.2\n", "not gaps"),
        ("Instance,Method,Makespan,Flowtime\nta001,a,1,2\n", "Call one of them 'value'"),
        ("Instance NEH IG\nta001 1286 1278\nta002 1365\n", "line 3: cannot tell which cell"),
    ],
)
def test_bad_tables_are_refused_with_the_cause(read, text, complaint):
    with pytest.raises(InputError, match=complaint):
        read(text)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        *((typed, "ta001") for typed in ("Ta01", "TA 1", "Tai001", "ta-001", "ta_1")),
        ("Car1", "car1"),
        ("Car 01", "car1"),
        ("reC19", "rec19"),
        ("VFR100_20_1", "vrf100_20_1"),
        ("VRF_100_20_10", "vrf100_20_10"),
    ],
)
def test_names_as_papers_type_them(typed, name):
    assert entry_named(typed).name == name
