"""Quantities, setups, ready times, lists of operations, ranges and other workbooks."""

import io
import zipfile
from datetime import datetime
from fractions import Fraction
from itertools import permutations

import pytest
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import flowshop_cli as fs
from flowshop_cli.methods.registry import all_methods
from tests import reference
from tests.support import ROOT, workbook

TIMES = "Job,Colour,Mix,Fill\nA,red,20,35\nB,white,25,15\nC,red,30,20\n"
BY_JOB = [[0, 4, 1], [5, 0, 6], [2, 7, 0]]
MATRIX = "From/To,A,B,C\nA,0,4,1\nB,5,0,6\nC,2,7,0\n"
NONE = [[0] * 3] * 3


def test_quantities_multiply_the_times_exactly_and_not_the_setups(load):
    text = "Job,Qty,Setup Saw,Saw,Paint\nA,3,5,0.1,2\nB,1.5,7,4,0.07"
    shop = load(text, treat={"Qty": "quantity"})
    assert (shop.scale, shop.times.tolist()) == (1000, [[300, 6000], [6000, 105]])
    assert shop.first_setups.tolist() == [[5000, 7000], [0, 0]]
    assert load(f"Job,N,M1\nA,{10**8 + 1},{10**9 + 1}", treat={"N": "quantity"}).times[0, 0] == (
        10**8 + 1
    ) * (10**9 + 1)


@pytest.mark.parametrize(
    ("titles", "expected"),
    [
        ("Mix,Fill,Setup Fill,Setup Mix", [4, 3]),
        ("x,Mix,y,Fill", [1, 3]),
        ("Mix,Fill,x,y", [3, 4]),
        ("x,Mix,Fill,Pack", [1, 1, 1]),
        ("Mix,x,Fill,Pack", [0, 2, 0]),
    ],
)
def test_whose_a_column_of_setups_is(load, titles, expected):
    roles = {title: "setup" for title in titles.split(",") if len(title) == 1}
    shop = load(f"Job,{titles}\nA,1,2,3,4\nB,1,2,3,4\nC,9,9,9,9", treat=roles)
    assert shop.first_setups[:, 0].tolist() == shop.setups[:, 0, 1].tolist() == expected


@pytest.mark.parametrize(
    ("matrix", "expected"),
    [
        (MATRIX, [BY_JOB] * 2),
        ("Changeovers\n\n;c;Z;b;a\nB;6;9;-;5\nZ;9;;9;9\nA;1;9;4;\nC;;9;7;2", [BY_JOB] * 2),
        ("To/From,A,B,C\nA,0,5,2\nB,4,0,7\nC,1,6,0", [BY_JOB] * 2),
        ("  A B C\nA 0 4 1\nB 5 0 6\nC 2 7 0", [BY_JOB] * 2),
        (",1,2,3\n1,0,4,1\n2,5,0,6\n3,2,7,0", [BY_JOB] * 2),
        ("From,To,Time\nA,B,4\nA,C,1\nB,A,5\nB,C,6\nC,A,2\nC,B,7", [BY_JOB] * 2),
        (",,To,,\n,,A,B,C\nFrom,A,0,4,1\n,B,5,0,6\n,C,2,7,0", [BY_JOB] * 2),
        ("A,B,C,From\n0,4,1,A\n5,0,6,B\n2,7,0,C", [BY_JOB] * 2),
        ("0 4 1\n5 0 6\n2 7 0", [BY_JOB] * 2),
        ("0 0 0\n" * 3 + "0 4 1\n5 0 6\n2 7 0", [NONE, BY_JOB]),
        (MATRIX.replace("From/To", "Fill"), [NONE, BY_JOB]),
        ("Fill\n" + MATRIX + "\nMix\n,A,B,C\nA,0,0,0\nB,0,0,0\nC,0,0,0", [NONE, BY_JOB]),
        (",White,Red\nRed,40,3\nWhite,0,5", [[[0, 40, 3], [5, 0, 5], [3, 40, 0]]] * 2),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_changeover_matrices_as_people_make_them(load, tmp_path, matrix, expected, encoding):
    (tmp_path / "setups.csv").write_text(matrix, encoding)
    shop = load(TIMES, setups_from="setups.csv")
    assert (shop.setups.tolist(), shop.first_setups) == (expected, None)


def test_a_first_setup_comes_from_a_row_or_on_request_from_the_diagonal(load, tmp_path, caplog):
    (tmp_path / "row.csv").write_text(MATRIX + "Start,7,8,9")
    (tmp_path / "diagonal.csv").write_text(",A,B,C\nA,7,4,1\nB,5,8,6\nC,2,7,9")
    for options in {"setups_from": "row.csv"}, {"setups_from": "diagonal.csv", "diagonal": "first"}:
        shop = load(TIMES, **options)
        assert (shop.setups.tolist(), shop.first_setups.tolist()) == ([BY_JOB] * 2, [[7, 8, 9]] * 2)
    assert not caplog.text
    assert load(TIMES, setups_from="diagonal.csv").first_setups is None
    assert "--diagonal first" in caplog.text
    (tmp_path / "row.csv").write_text(MATRIX + "Anfang,7,8,9")
    assert load(TIMES, setups_from="row.csv").first_setups is None
    assert "'Anfang' of its setups is not used" in caplog.text


def test_first_setups_that_equal_the_jobs_numbers_are_no_titles(load, tmp_path):
    (tmp_path / "row.csv").write_text("From/To,1,2,3\n1,0,4,1\n2,5,0,6\n3,2,7,0\nStart,3,1,2")
    assert load(TIMES, setups_from="row.csv").first_setups.tolist() == [[3, 1, 2]] * 2


def test_sheets_of_setups_for_each_machine(load):
    def cells(text):
        return [
            [int(cell) if cell.isdigit() else cell for cell in line.split(",")]
            for line in text.split()
        ]

    doubled = cells("x,A,B,C A,0,8,2 B,10,0,12 C,4,14,0")
    book = workbook(Plan=cells(TIMES), **{"Setup Fill": doubled, "Setup Mix": cells(MATRIX)})
    both = load(book, "plan.xlsx", setups_from=["Setup Fill", "setup mix"]).setups
    assert (both[0].tolist(), (both[1] == 2 * both[0]).all()) == (BY_JOB, True)
    setups = load(book, "plan.xlsx", pick="Plan", setups_from="Fill=Setup Mix").setups
    assert setups.tolist() == [NONE, BY_JOB]
    with pytest.raises(
        fs.InputError, match=r"--setups-from 'Setup Fill' --setups-from 'Setup Mix'$"
    ):
        load(book, "plan.xlsx")


@pytest.mark.parametrize(
    ("matrix", "source", "message"),
    [
        (MATRIX, "other.csv", "no sheet or file 'other.csv'"),
        (MATRIX, "Saw=setups.csv", "unknown machine 'Saw'"),
        (MATRIX, ["setups.csv", "Mix=setups.csv"], "'Mix' has its setups already"),
        (MATRIX.replace(",C\n", ",D\n"), "setups.csv", "its titles lack 'C'"),
        (MATRIX.replace("\nC", "\nD"), "setups.csv", "one row and one column for 'c'"),
        (MATRIX.replace("6", ""), "setups.csv", "line 3, column 4: a setup is missing"),
        (MATRIX.replace("6", "x"), "setups.csv", "line 3, column 4: expected a number"),
        (MATRIX.replace("6", "-6"), "setups.csv", "line 3, column 4: .* at least 0"),
        (MATRIX.replace("From/To", "In hours"), "setups.csv", "in hours, and the times in minutes"),
        (MATRIX * 3, "setups.csv", "whose these 3 matrices are"),
        (",A,B,C\nA,0,0:04,0\nB,0,0,0\nC,0,0,0", "setups.csv", "like 1:30"),
    ],
)
def test_wrong_changeovers_are_refused_with_their_place(load, tmp_path, matrix, source, message):
    (tmp_path / "setups.csv").write_text(matrix)
    with pytest.raises(fs.InputError, match=message):
        load(
            TIMES.replace("Fill", "Fill (min)" if "hours" in matrix else "Fill"), setups_from=source
        )


def test_the_data_folder_keeps_a_file_of_setups_with_its_instance(flowshop, tmp_path):
    (tmp_path / "plan.csv").write_text(TIMES)
    (tmp_path / "setups.csv").write_text(MATRIX)
    assert flowshop("instances", "add", "plan.csv", "--setups-from", "Fill=setups.csv").code == 0
    (tmp_path / "setups.csv").unlink()
    assert fs.load("plan").setups.tolist() == [NONE, BY_JOB]


def test_ready_times_follow_the_unit_of_the_times(load):
    shop = load("Job,M1,M2\nA,0:01:30,0:02\nFree,,1:00", treat={"Free": "ready"})
    assert (shop.times.tolist(), shop.ready.tolist()) == ([[90, 120]], [0, 3600])
    turned = load("Machine,A,B,Free\nX,1,2,5\nY,3,4,0", treat={"Free": "ready"})
    assert (turned.size, turned.ready.tolist()) == ("2x2", [5, 0])
    with pytest.raises(fs.InputError, match="a time for each machine"):
        load("Job,M1,Free\nA,1,2", treat={"Free": "ready"})
    with pytest.raises(fs.InputError, match="has ready times, and a no-idle shop"):
        turned.in_shop("no-idle")


def test_a_list_of_operations_brings_its_setups_dates_and_gaps(load):
    rows = "A,Mix,1,5,20\nA,Pack,2,6,20\nB,Mix,3,7,30\nB,Fill,4,8,30\nB,Pack,0,9,30"
    shop = load(f"Job,Machine,Setup,Time,Due\n{rows}", allow_blanks=True)
    assert (shop.machine_names, shop.due.tolist()) == (("Mix", "Fill", "Pack"), [20, 30])
    assert (shop.times.tolist(), shop.first_setups.T.tolist()) == (
        [[5, 0, 6], [7, 8, 9]],
        [[1, 0, 2], [3, 4, 0]],
    )


def test_which_column_names_the_stage_is_a_guess_without_known_words(load, caplog):
    text = "zu,ka,vo\nxa,qa,5\nxa,qo,9\nxo,qa,8\nxo,qo,3"
    assert load(text).times.tolist() == [[5, 9], [8, 3]]
    assert "--treat zu=stage" in caplog.text
    assert load(text, treat={"zu": "stage"}).times.tolist() == [[5, 8], [9, 3]]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Job,Machine,Time A,X,5 A,Y,9 B,Y,8 B,X,3", "job shop.*'X' and 'Y'"),
        ("Job,Step,Machine,Time A,1,1,5 A,2,2,9 B,2,1,8 B,1,2,3", "job shop"),
        ("Job,Step,Machine,Time A,Op1,X,5 A,Op2,Y,9 B,Op1,Y,8 B,Op2,X,3", "job shop"),
        ("Job,Step,Machine,Time A,1,X,5 A,2,Z,9 B,1,Y,8 B,2,Z,3", "hybrid"),
        ("Job,M1,T1,M2,T2 A,Cut,5,Weld,9 B,Weld,8,Cut,3 C,Cut,7,Weld,1", "job shop"),
        ("Job,Machine,Time A,X,5 A,Y,9 A,X,2 B,X,8 B,Y,3", "line 4: 'A' visits 'X' again"),
        ("Job,Machine,Time A,X,5 A,Y,9 B,X,8 B,Y,x", "line 5, column 3: expected a number"),
    ],
)
def test_a_list_that_is_no_flow_shop_is_refused(load, rows, message):
    with pytest.raises(fs.InputError, match=message):
        load(rows.replace(" ", "\n"))


@pytest.mark.parametrize("cells", ["B2:D4", "b2:$D$4", "B2:D"])
def test_a_range_picks_the_cells(load, cells):
    rows = [[7, 7, 7, 7, 7], [1, "Job", "X", "Y", "z"], [2, "A", 5, 9, 1], [3, "B", 8, 3, 1], [4]]
    text = "\n".join(",".join(map(str, row)) for row in rows)
    for content, name in (workbook(Plan=rows), "shop.xlsx"), (text, "shop.csv"):
        assert load(content, name, range=cells).times.tolist() == [[5, 9], [8, 3]]


@pytest.mark.parametrize("cells", ["B2", "D4:B2", "A0:B2", "H1:K9"])
def test_a_wrong_range_is_refused(load, cells):
    with pytest.raises(fs.InputError, match=r"range|no number"):
        load(TIMES, range=cells)


@pytest.mark.parametrize(
    ("text", "matrix", "doubt"),
    [
        ("Job,Machine,Time,Unit\nA,X,30,min\nA,Y,2,h\nB,X,45,min\nB,Y,1,h", "", "different units"),
        ("Job,M1,M2,Unit\nA,30,20,min\nB,2,1,h", "", "different units"),
        ("Job,Cut,Weld,Route\nA,30,20,Cut-Weld\nB,21,17,Weld-Cut", "", "job shop"),
        ("Job,Cut (pcs/h),Weld (pcs/h)\nA,31,22\nB,21,17", "", "may be a rate"),
        (TIMES, MATRIX.replace("From/To", "zu/ka"), "read as the job before"),
        (TIMES, f"Filler\n{MATRIX}Mixer\n{MATRIX}", "in turn"),
        ("Job,M1\nA,0:01:10\nB,0:02\nC,0:03", MATRIX, "read as seconds"),
    ],
)
def test_what_the_numbers_may_not_mean_is_told(load, tmp_path, caplog, text, matrix, doubt):
    (tmp_path / "setups.csv").write_text(matrix)
    load(text, setups_from=["setups.csv"] * bool(matrix))
    assert doubt in caplog.text


def test_an_added_file_keeps_its_doubts_and_its_reading(flowshop, tmp_path):
    (tmp_path / "plan.csv").write_text("Job,Saw,Transport,Paint\nA,4,9,5\nB,3,9,6")
    assert "may be a delay" in flowshop("instances", "add", "plan.csv").err
    used = flowshop("evaluate", "plan", "-s", "1,2")
    assert ("may be a delay" in used.err, "Saw, Transport, Paint" in used.out) == (True, True)


def test_an_order_by_the_tables_own_ids(flowshop, tmp_path):
    (tmp_path / "shop.csv").write_text("Job,M1,M2\n3,1,9\n1,5,2\n2,4,4")
    for words, expected in ([], [1, 2, 3]), (["--by-id"], [2, 3, 1]):
        assert (
            flowshop("evaluate", "shop.csv", "-s", "1-2-3", "--json", *words).objects[0]["sequence"]
            == expected
        )


def test_decimal_weights_count_exactly_beside_other_criteria():
    times, due = fs.generate(6, 3, 5).times.tolist(), [90, 150, 60, 300, 120, 400]
    weights = [Fraction(text) for text in ("1.5", "0.25", "2", "0.1", "3.3", "1")]
    shop = {"times": times, "due": due, "weights": weights, "earliness_weights": [1] * 6}
    objective = {"weighted-tardiness": 1, "weighted-earliness": 2, "late-jobs": 7, "makespan": 1}
    spec = ",".join(f"{name}={weight}" for name, weight in objective.items())
    least = float(reference.least_value(shop, objective))
    for method, iterations in ("auto", 0), ("ig", 100), ("beam", 2000):
        assert (
            fs.solve(fs.Instance(**shop), method, objective=spec, iterations=iterations).value
            == least
        )
    assert fs.Instance(**shop).replaced(name="other").fingerprint == fs.Instance(**shop).fingerprint
    tenfold = fs.Instance(**shop | {"weights": [100 * weight for weight in weights]})
    assert tenfold.fingerprint != fs.Instance(**shop).fingerprint


def test_every_method_scores_ready_times_and_first_setups_or_refuses():
    times = fs.generate(5, 3, 9).times
    shop = {
        "times": times.tolist(),
        "due": [99] * 5,
        "ready": [0, 150, 20],
        "first_setups": times.T[::-1].tolist(),
    }
    best = min(max(reference.ends(shop, order)) for order in permutations(range(5)))
    for name in all_methods().keys() - {"bnb"}:
        result = fs.solve(fs.Instance(**shop), name, iterations=30)
        assert (
            result.lower_bound <= best <= result.value == max(reference.ends(shop, result.sequence))
        )
    with pytest.raises(fs.InputError, match="first setups, ready times"):
        fs.solve(fs.Instance(**shop), "bnb")


def as_ods(rows):
    def cell(value):
        if not isinstance(value, str):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        kind = {"PT": "time", "20": "date"}.get(value[:2], "string")
        return f'<table:table-cell office:value-type="{kind}" office:{kind}-value="{value}"/>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        sheet = f'<table:table table:name="Plan">{body}</table:table>'
        archive.writestr("content.xml", f"<office:spreadsheet>{sheet}</office:spreadsheet>")
    return file.getvalue()


def test_ods_and_xls(load):
    rows = [
        ["Job", "Saw", "Paint", "Due"],
        ["A", "PT01H30M00S", "PT26H00M00S", "2027-03-02T08:00:00"],
    ]
    shop = load(as_ods(rows), "plan.ods", start_date="2027-03-02")
    assert (shop.times.tolist(), shop.due.tolist()) == ([[90, 1560]], [480])
    assert load(
        as_ods([["Job", "M1", "M2"], ["A", 0.1 + 0.2, 1.234]]), "plan.ods"
    ).times.tolist() == [[300, 1234]]
    old = fs.load(ROOT / "tests/formats/plan.xls")
    assert (old.times.tolist(), old.job_names) == ([[50, 90], [85, 30]], ("Tür", "B"))


def test_damaged_ods_and_xls_give_a_clear_error(load):
    for data in (ROOT / "tests/formats/plan.xls").read_bytes(), as_ods([["Job", "M1"], ["A", 5]]):
        with pytest.raises(fs.InputError, match="damaged workbook"):
            load(data[: len(data) // 2], "plan.bin")


def test_a_workbooks_noise_time_formats_and_first_day(load):
    book = Workbook()
    book.epoch = CALENDAR_MAC_1904
    noisy = ((46_000 + 7 / 1440) - 46_000) * 1440
    for row in ["Job", "Saw (min)", "Due"], ["A", noisy, datetime(2027, 3, 2, 9, 30)]:
        book.active.append(row)
    book.save(file := io.BytesIO())
    shop = load(file.getvalue(), "plan.xlsx", start_date="2027-03-02 09:00")
    assert (noisy != 7, shop.times.tolist(), shop.due.tolist()) == (True, [[7]], [30])
