import io
import re
import shlex
import zipfile
from datetime import date, time, timedelta

import pandas as pd
import pytest
from openpyxl import Workbook

import flowshop_cli as fs
from flowshop_cli.formats import limits
from tests.support import workbook

TIMES = [[5, 9], [8, 3], [7, 1]]
PLAIN = "Job,M1,M2\nA,5,9\nB,8,3\nC,7,1\n"


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        "5,9\n8,3\n7,1",
        "5\t9\n8\t3\n7\t1",
        "3,2\n5,8,7\n9,3,1",
        "sep=;\n" + PLAIN.replace(",", ";"),
        "Plan for week 42,,\nMade,2026,\n,,\n" + PLAIN + ",,\n\nSource: sales",
        "# made by a script, version 2\n" + PLAIN,
        f"```csv\n{PLAIN}```",
        ",Processing times,\n" + PLAIN,
        ",,,\n,Job,M1,M2,\n,,min,min\n,A,5,9\n\n,B,8,3\n,C,7,1",
        '"Job", "M1", "M2"\n"A, left", "5", "9"\n"B\nright", "8", "3"\n"C", "7", "1"',
        "| Job | M1 | M2 |\n|---|--:|--:|\n| A | 5 | 9 |\n| B | 8 | 3 |\n| C | 7 | 1 |",
        "Order no.,Cutting,Welding\n10432,5,9\n10077,8,3\n10981,7,1",
        "Rbr,M1,M2\n1,5,9\n2,8,3\n3,7,1",
        ",0,1\n0,5,9\n1,8,3\n2,7,1",
        "Job,1,2\n1,5,9\n2,8,3\n3,7,1",
        "M1,M2\nA,5,9\nB,8,3\nC,7,1",
        "ID,Name,Customer,M1,M2,Notes\n7,A,Acme,5,9,\n9,B,Bolt,8,3,rush\n4,C,Acme,7,1,",
        "Job,M1,M2,Total\nA,5,9,14\nB,8,3,11\nC,7,1,8\nTOTAL,20,13,33",
        "Job,M1,M2\n1,5,9\n2,8,3\n3,7,1\nSum,20,13",
        "M1,M2,Job\n5,9,A\n8,3,B\n7,1,C",
        "Machine,A,B,C\n1,5,8,7\n2,9,3,1",
        "Job,1,2,3\nM1,5,8,7\nM2,9,3,1",
        "Job,A,B,C\nCutting,5,8,7\nWelding,9,3,1",
        ",J1,J2,J3,Total\nX,5,8,7,20\nY,9,3,1,13\nTotal,14,11,8,33",
        "Machine/Job,101,102,103\nX,5,8,7\nY,9,3,1",
        "Job,Gate,Rail,Post\nCutting,5,8,7\nWelding,9,3,1",
        "Job,1,2,3\nMachine I,5,8,7\nMachine II,9,3,1",
        "Job,1,2,3\np1j,5,8,7\np2j,9,3,1",
        "Work center,A,B,C\nX,5,8,7\nY,9,3,1",
        "Job,Task 1,Task 2\nA,5,9\nB,8,3\nC,7,1",
        "Pedido;Corte;Solda\nOP-101;5;9\nOP-102;8;3\nOP-103;7;1",
        "Job,Times,,Due\n,Cut,Weld,\nA,5,9,1\nB,8,3,1\nC,7,1,1",
        "Job,Machine,,Due\n,1,2,\nA,5,9,1\nB,8,3,1\nC,7,1,1",
        "Jobs,3,Machines,2\n5,9\n8,3\n7,1",
        "3\n2\n5,9\n8,3\n7,1",
        ",Job,X,Y\n0,A,5,9\n1,B,8,3\n2,C,7,1",
        "J1,J2,J3\n5,8,7\n9,3,1",
        "Part,Cutting,Welding\nM8 bolt,5,9\nM10 bolt,8,3\nM12 bolt,7,1",
        "Job,M1,M2\nA,0:05,0:09\nB,0:08,0:03\nC,0:07,00:01:00",
        "job,machine,time\n1,1,5\n1,2,9\n2,1,8\n2,2,3\n3,1,7\n3,2,1",
        "1,1,5\n1,2,9\n2,1,8\n2,2,3\n3,1,7\n3,2,1",
        "Job,Machine,Time,Due\nA,X,5,1\n,y,9,\nB,X,8,2\n,Y,3,\nC,X,7,3\n,Y,1,",
        "Machine;Job;Min\nX;A;5\nX;B;8\nX;C;7\nY;A;9\nY;B;3\nY;C;1",
        "Job,Op,Place,Time\nA,20,Y,9\nA,10,X,5\nB,10,X,8\nB,20,Y,3\nC,20,Y,1\nC,10,X,7",
        "Job,Due,Place,Time,Who\nA,1,X,5,a\nA,1,Y,9,b\nB,2,X,8,a\nB,2,Y,3,c\nC,3,X,7,a\nC,3,Y,1,b",
        "Job;M1;M2\nA;5,0;9,000\nB;8;3\nC;7;1",
    ],
)
def test_tables_as_people_make_them(load, text):
    assert load(text).times.tolist() == TIMES


def test_dates_weights_and_names_in_any_letter_case(load):
    rows = ["job,DUE_DATE,Sägen,ReleaseTime,Paint,Weight", "Tür,20.5,5,0,9,2", "=B,30,8,4,3,1"]
    turned = map(",".join, zip(*(row.split(",") for row in rows), strict=True))
    for text in "\n".join(rows), "\n".join(turned):
        shop = load(text.encode("cp1252"))
        assert (shop.job_names, shop.machine_names) == (("Tür", "=B"), ("Sägen", "Paint"))
        arrays = shop.times[0], shop.due, shop.release, shop.weights
        assert [array.tolist() for array in arrays] == [[50, 90], [205, 300], [0, 40], [2, 1]]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("1.234,5;2", [1234.5, 2]),
        ("1,234.5;2", [1234.5, 2]),
        ("1 234;1'500", [1234, 1500]),
        ("1.234;0,5", [1234, 0.5]),
        ("1.234;0.5", [1.234, 0.5]),
        ("0.30000000000000004;1e2", [0.3, 100]),
        ("1:30;26:00", [90, 1560]),
        ("0:01:30;0", [90, 0]),
        ("999999999999999999;1", [999999999999999999, 1]),
    ],
)
def test_numbers_are_exact(load, cells, expected):
    assert load(f"Job;M1;M2\nA;{cells}").fingerprint == fs.Instance([expected]).fingerprint


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "message", "sizes"),
    [
        (PLAIN.replace("8,3", "8,"), "line 3, column 3: the cell under 'M2' is blank", ["3x2"]),
        (
            PLAIN.replace("5,9", "-,n/a"),
            "line 2, column 2: the cell under 'M1' is '-'",
            ["3x2", "2x2"],
        ),
        (PLAIN + "D,,", "line 5, column 2", ["4x2", "3x2"]),
        ("Job,M1,M2,Priority\nA,5,9,1\nB,8,3,2", "'Priority' sounds like", ["2x2", "2x3"]),
        ("Job,Print,Label\nA,5,9\nB,8,3\nC,7,1", "'Label' sounds like", ["3x1", "3x2"]),
        ("Xyz,Cut\n4711,45\n4720,80\n4733,60", "'Xyz' .* may hold ids", ["3x1", "3x2"]),
        ("Job,Dev,QA\nLogin,5,9\nRelease,8,3\nExport,7,1", "both ways", ["3x2", "2x2"]),
        (PLAIN + "Capacity,480,480", "'Capacity' may not be a job", ["3x2", "4x2"]),
        (PLAIN + "Number of machines,1,2", "parallel machines", ["3x2", "4x2"]),
        (PLAIN + "Available from,0,9", "may not be a job", ["3x2", "3x2", "4x2"]),
        (PLAIN + "# D,4,4", "'# D' may not be a job", ["3x2", "4x2"]),
        (PLAIN + "\nBig steel garden gate,-,-", "line 6, column 2", ["4x2", "3x2"]),
        ("Job,M1,M2,Xyz\nA,5,9,1\nB,8,3,2", "'Xyz' is not named like", ["2x2", "2x3"]),
        ("Job,Qty,M1,M2\nA,5,9,1\nB,8,3,2", "'Qty' sounds like", ["2x2", "2x2", "2x3"]),
        ("Job,Cut,Weight (kg)\nA,5,9\nB,8,3", "'Weight \\(kg\\)' sounds like", ["2x1", "2x2"]),
        ("Job,M1,M2,\nA,5,9,1\nB,8,3,2", "column 4 has no title", ["2x2", "2x3"]),
        ("1,5,9\n2,8,3\n3,7,1\n4,2,2", "column 1: this column .* may hold ids", ["4x2", "4x3"]),
        ("5,9,14\n8,3,11\n7,1,8\n2,2,4", "column 3 is the sum", ["4x2", "4x3"]),
        (PLAIN + ",20,13", "line 5: these times are the sums", ["3x2", "4x2"]),
        (PLAIN + "Total,20,14", "line 5, column 3: the total 14 is not", ["3x2", "4x2"]),
        (PLAIN + "Average,6.67,4.33", "'Average' may not be a job", ["3x2", "4x2"]),
        ("Job,M1,M2,Sum\nA,5,9,15", "the total 15 is not", ["1x2", "1x3"]),
        ("0,1,2\n5,9,4\n8,3,4\n7,1,4\n9,9,4", "'0 1 2' may be titles", ["4x3", "5x3"]),
        ("3,2\n5,9\n8,3\n7,1", "starts with the size", ["3x2", "4x2"]),
        ("5,8,7\n9,3,1", "2 rows could be jobs or machines", ["3x2", "2x3"]),
        ("Job;M1;M2\nA;1.250;9", "column 2: 1.250 may have decimals", ["1x2", "1x2"]),
        ("Job;M1;M2\nA;1.250;900", "with --decimal comma or", ["1x2", "1x2"]),
        ('Job,M1,M2\nA,"1,250",9', "1,250 may have decimals", ["1x2", "1x2"]),
        ("Job,Machine,Cost,Time\nA,X,1,5\nA,Y,2,9\nB,X,3,8\nB,Y,4,3", "may be under", ["2x2"]),
    ],
)
def test_a_question_names_its_place_and_options_that_settle_it(
    flowshop, tmp_path, text, message, sizes
):
    (tmp_path / "shop.csv").write_text(text)
    refused = flowshop("solve", "shop.csv", "-m", "ra", "--json")
    question, *_, command = refused.err.splitlines()
    assert (refused.code, bool(re.search(message, question))) == (2, True), refused.err
    options = re.findall(r"--allow-blanks|--\w+ (?:'[^']*'|[\w=]+)", question)
    read = [
        flowshop("solve", "shop.csv", "-m", "ra", "--json", *shlex.split(option))
        for option in options
    ]
    assert ["{jobs}x{machines}".format(**outcome.objects[0]) for outcome in read] == sizes
    assert command == f"flowshop solve shop.csv -m ra --json {options[0]}"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN.replace("8,3", "8,3O"), "line 3, column 3: expected a number under 'M2'"),
        ("5,9\n1O,3\n7,1", "line 2, column 1: expected a number, found '1O'"),
        (PLAIN.replace("8,3", "8,-3"), "line 3, column 3: expected a number of at least 0"),
        (PLAIN.replace("8,3", "8,3,5"), "line 3, column 4: there are more cells"),
        (PLAIN.replace("5,9", "5 kg,9"), "without a unit"),
        (PLAIN.replace("5,9", "tbd,tbd"), "line 2, column 2: expected a number"),
        (PLAIN.replace("8,3", "8,1:30"), "has no unit beside times like 1:30"),
        (
            PLAIN.replace("M1,M2", "Cut (min),Dry (h)"),
            "is in minutes and 'Dry \\(h\\)' is in hours",
        ),
        (PLAIN + PLAIN, "line 5, column 2: expected a number"),
        ("Job,M1,Due,Deadline\nA,5,9,9", "'Deadline' repeats 'Due'"),
        (PLAIN + "\nD,tbd,tbd", "line 6, column 2: expected a number"),
        ("Job,Cut,Cut\nA,1,4\nB,3,6", "'Cut' repeats 'Cut'"),
        ("Job,Cut (mm:ss),Due (h:mm)\nA,1:30,1:00", "Convert all times to one unit"),
        ("Job,M1,M2\n", "found no number"),
        ("Job,Due\nA,5\n", "holds no processing times"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place(load, text, message):
    with pytest.raises(fs.InputError, match=message):
        load(text)


def test_a_guessed_code_page_is_said_and_a_stray_byte_is_not_one(load, caplog):
    text = PLAIN.replace("A", "Łódź")
    assert load(text.encode() + b"# \xff").job_names[0] == "Łódź"
    assert load(text.encode("cp1250"), encoding="cp1250").job_names[0] == "Łódź"
    assert not caplog.text
    assert load(text.encode("cp1250")).times.tolist() == TIMES
    assert "use --encoding" in caplog.text


def test_a_role_for_a_missing_column_is_a_mistake(load):
    with pytest.raises(fs.InputError, match="no row or column 'm3'"):
        load(PLAIN, treat={"M3": "ignore"})


def test_workbooks(load):
    header = ["Job", "M1", "M2"]
    sheets = workbook(
        Notes=[["Read me"], ["Version", 2]],
        Early=[
            ["Plan"],
            [],
            header,
            ["A", 1.234, "2,5"],
            ["B", 0.1 + 0.2, 3],
            ["Total", "=SUM(B4:B5)"],
        ],
        Late=[header, ["A", time(1, 30), timedelta(hours=26)]],
        Broken=[header, ["A", "=1+1", 3], ["B", 4, 5]],
        Dated=[["Job", "M1", "Due"], ["A", 5, date(2026, 12, 1)]],
    )
    early, late = (load(sheets, "shop.xlsx", pick=name) for name in ("early", "Late"))
    assert (early.times.tolist(), late.times.tolist()) == (
        [[1234, 2500], [300, 3000]],
        [[90, 1560]],
    )
    with pytest.raises(fs.InputError, match=r"sheet 'Broken', cell B2: .*formula.*--pick"):
        load(sheets, "shop.xlsx", allow_blanks=True)
    with pytest.raises(fs.InputError, match=r"cell C2: .*'2026-12-01' is a date"):
        load(sheets, "shop.xlsx", pick="Dated")


def test_a_workbooks_formats_and_placeholders(load):
    book = Workbook()
    for row in ["Job", "M1", "M2", "Scrap", "Material"], ["A", 5 / 60, "=B2*2", 0.05, 12.5]:
        book.active.append(row)
    book.active["D2"].number_format, book.active["E2"].number_format = "0%", '"$"#,##0.00'
    book.save(plain := io.BytesIO())

    def with_result(result):
        source = zipfile.ZipFile(plain)
        with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
            for name in source.namelist():
                archive.writestr(
                    name, re.sub(rb"<v ?/>|<v></v>", b"<v>%s</v>" % result, source.read(name))
                )
        return file.getvalue()

    assert load(with_result(b"0.166"), "shop.xlsx", round=2).times.tolist() == [[8, 17]]
    with pytest.raises(fs.InputError, match=r"cell B2: .*--round"):
        load(with_result(b"0.166"), "shop.xlsx")
    # XlsxWriter saves 0 for a formula, and asks for the workbook to be calculated on loading.
    with pytest.raises(fs.InputError, match=r"cell C2: .*a formula without its result"):
        load(with_result(b"0"), "shop.xlsx", round=2)


def test_a_gap_in_a_workbooks_row_keeps_its_place(load):
    sheet = workbook(Plan=[["M1", "M2", "M3", "M4", "M5"], [1, 2, None, 4, 5], [None, 7, 8, 9, 1]])
    times = load(sheet, "shop.xlsx", allow_blanks=True).times
    assert times.tolist() == [[1, 2, 0, 4, 5], [0, 7, 8, 9, 1]]


def test_a_total_may_be_off_by_the_rounding_of_decimals(load):
    assert load("Job,M1,M2,M3,Total\nA,1.3,2.3,1.0,4.5").size == "1x3"


def test_data_frames():
    frame = pd.DataFrame({"Job": list("ABC"), "M1": [5, 8, 7], "M2": [9.0, 3, 1], "Due": [9, 9, 9]})
    named = frame.set_index("Job")
    for table in frame, named, named.T, pd.DataFrame(TIMES), frame[::-1].sort_values("Job"):
        assert fs.load(table).times.tolist() == TIMES
    assert (fs.load(named).job_names, fs.load(frame).due.tolist()) == (("A", "B", "C"), [9, 9, 9])
    odd = pd.DataFrame({"Cut": pd.array([0.1, None], "Float32"), "Dry": [1, 2]})
    assert fs.load(odd, allow_blanks=True).times.tolist() == [[1, 10], [0, 20]]
    assert fs.load(pd.DataFrame([[1, 2, 3, 4], [2, 2, 2, 2]])).size == "2x4"
    with pytest.raises(fs.InputError, match="row 3, column 1: the cell under 'Cut' is blank"):
        fs.load(odd)
    with pytest.raises(fs.InputError, match=r"'Due' may not be a machine. load\(frame\)"):
        fs.Instance(named)


@pytest.mark.slow
def test_limits(load, tmp_path):
    with zipfile.ZipFile(
        bomb := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr("xl/workbook.xml", bytes(limits.MAX_FILE_BYTES + 1))
    with (tmp_path / "huge.txt").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    for content, message in (
        (bomb.getvalue(), "unpacked, .* is larger than the limit"),
        ("5,9\n" * (limits.MAX_JOBS + 1), "above the limit"),
        ("5 9 1\n" * 2 * limits.MAX_JOBS, "above the limit"),
        ("5,9\n" * 3000 + "1," * 50_000, "above the limit"),
        ("\n" * (limits.MAX_LINES + 1), "more lines than the limit"),
        (f"M1,M2\n{10**18},{10**18}", "add up to more than"),
    ):
        with pytest.raises(fs.InputError, match=message):
            load(content)
    with pytest.raises(fs.InputError, match="larger than the limit"):
        fs.load(tmp_path / "huge.txt")
    assert load("5,9\n" * 20_000).size == "20000x2"
    assert load("2 1000\n" + ("7 " * 1000 + "\n") * 2, "shop.txt").size == "2x1000"
