"""Nothing in a file is dropped or invented in silence, and an ordinary file reads as it stands."""

import shlex
from datetime import date

import pytest

import flowshop_cli as fs
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.read import parse
from flowshop_cli.vocabulary import word_lists
from tests.support import ROOT, workbook

CASES = ROOT / "tests/formats/cases"
TIMES = [[15, 9], [8, 13], [7, 11]]
PLAIN = "Job,M1,M2\nA,15,9\nB,8,13\nC,7,11\n"
SHEET = [["Job", "M1", "M2"], ["A", 15, 9], ["B", 8, 13], ["C", 7, 11]]


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    [reading] = parse(data, "shop.csv", ReadOptions.of(options, lambda _: False))
    return reading


def commands_in(outcome):
    lines = outcome.err.splitlines()
    return [shlex.split(line)[1:] for line in lines if line.startswith("flowshop ")]


# The makespans are those of the sequence 2, ..., n, 1.
@pytest.mark.parametrize(
    ("name", "options", "size", "makespan", "said"),
    [
        ("lone_title.csv", "", (4, 3), 110, ""),
        ("due_on_other_sheet.xlsx", "", (5, 3), 44, ""),
        ("repeated_jobs.csv", "", (5, 6), 63, "'family' sounds like"),
        ("slow_last_machine.csv", "", (7, 3), 94, "'Mangling' was read as a machine"),
        ("count_line.txt", "", (5, 2), 99, ""),
        ("ids_as_machine.csv", "", (6, 2), 320, "was read as their ids"),
        ("pick_by_number.xlsx", "--pick 2", (5, 3), 44, ""),
        ("subtitle_row.csv", "", (4, 2), 30, "--rows"),
        ("brackets.txt", "", (4, 3), 36, ""),
        ("orlib_cut.txt", "--pick 1", (4, 3), 44, ""),
        ("family_role.csv", "", (4, 3), 35, "--treat family=family"),
        ("maintenance_rows.csv", "", (6, 3), 74, "--treat 'Maintenance to=ignore'"),
        ("precedence.csv", "", (5, 3), 41, "Precedence between jobs is not modelled"),
        ("twin_machines.csv", "", (5, 4), 291, "parallel machines of one stage"),
    ],
)
def test_the_collected_cases(flowshop, name, options, size, makespan, said):
    sequence = ",".join(map(str, [*range(2, size[0] + 1), 1]))
    first = flowshop("evaluate", CASES / name, "-s", sequence, "--json", *options.split())
    [scored] = (flowshop(*commands_in(first)[-1]) if first.code else first).objects
    assert (scored["jobs"], scored["machines"], scored["makespan"]) == (*size, makespan)
    assert said in first.err if said else not first.err


def test_the_collected_cases_with_dates_and_text_columns():
    assert fs.load(CASES / "lone_title.csv").due.tolist() == [58, 73, 51, 67]
    assert fs.load(CASES / "due_on_other_sheet.xlsx").due.tolist() == [30, 22, 41, 26, 35]
    on_time = fs.evaluate(fs.load(CASES / "on_time.csv", start_date="2027-03-01 08:00"), [0, 1])
    assert (on_time.late_jobs, on_time.tardiness) == (0, 0)
    midnight = fs.load(CASES / "due_at_midnight.xlsx", start_date="2027-03-01", time_unit="hours")
    assert midnight.due.tolist() == [22, 24, 26]
    roles = {"Cans": "quantity", "Free from": "ready"}
    quoted = fs.load(CASES / "quoted_dates.csv", treat=roles, start_date="2027-12-23")
    assert (quoted.size, quoted.ready.tolist()) == ("3x3", [0, 0, 21 * 60])
    assert fs.solve(fs.load(CASES / "two_text_columns.csv"), "johnson").value == 162


@pytest.mark.parametrize(
    "text",
    [
        "3\n15,9\n8,13\n7,11",
        "Batch seven\nJobs;3\n15;9\n8;13\n7;11",
        "3\n15 9\n8 13\n7 11",
        "3\nA\t15\t9\nB\t8\t13\nC\t7\t11",
        "Job,Station 1,Station 2\n,saw,mill\nA,15,9\nB,8,13\nC,7,11",
        "Auftrag,Platz 1,Platz 2\nJob,Saw,Mill\nA,15,9\nB,8,13\nC,7,11",
        "Station 1,Station 2\n[saw],[mill]\n15,9\n8,13\n7,11",
        "[[15, 9], [8, 13], [7, 11]]",
        "times = [\n  [15, 9],  # the first job\n  [8, 13],\n  [7, 11],\n]",
        "n = 3;\nm = 2;\np = [15 8 7; 9 13 11];",
        "{{15,9},{8,13},{7,11}}",
        "const int p[3][2] = {{15,9},{8,13},{7,11}};",
        "p = np.array([[15, 9], [8, 13], [7, 11]])",
        "Job,M1,M2,,Job,M1,M2\nA,15,9,,C,7,11\nB,8,13",
        "Job,M1,,Job,M2\nA,15,,C,11\nB,8,,A,9\nC,7,,B,13",
        '{"jobs": 3, "machines": 2, "times": [[15, 9], [8, 13], [7, 11]]}',
        "[MACHINES=2] [JOBS=3]\n[PT=15,8,7;9,13,11]\n[DD=20,30,40]",
        " +++++\n A shop\n 3 2\n 0 15 1 9\n 0 8 1 13\n 0 7 1 11\n +++++\n",
        "instance one\n+++\n3 2\n0 15 1 9\n0 8 1 13\n0 7 1 11\n+++ EOF +++",
        "Job,M1,M2\nA,\uff11\uff15,\uff19\nB,\uff18,13\nC,\uff17\uff0e\uff10,11",
        "\uff13\u3000\uff12\n\uff11\uff15\u3000\uff19\n8 13\n7 11",
        "\uff11\uff15\uff0c\uff19\n\uff18\uff0c13\n\uff17\uff0c11",
        "Job,M1,M2\nA,\u0661\u0665,\u0669\nB,8,13\nC,7,11",
        "Job,M1,M2\nA,15 min,9 min\nB,8min,13 Min.\nC,7 minutes,11 min",
        "Job;M1;M2\nA;0,25 h;9 min\nB;8 min;0h13\nC;7 min;0 h 11 min",
        "Job,M1 \uff08min\uff09,M2\nA,0.25 h,9\nB,8,13\nC,7,11",
        "Job,M1,M2\nA,15 min,0:09\nB,0:08,0:13\nC,0:07 h,0:11",
        "J1 15 min 9 min\nJ2 8 min 13 min\nJ3 7min 11min",
        "Job,A,B,C\nM1,15 s,8 s,7 s\nM2,9 s,13 s,11 s",
        "Job,M1,M2,Lead time\nA,15,9,3 days\nB,8,13,2 days\nC,7,11,4 days\n\nShift:,8 h",
    ],
)
def test_ordinary_layouts_read_without_a_doubt(text):
    reading = read(text)
    assert (reading.instance.times.tolist(), reading.doubts) == (TIMES, ())


def test_a_unit_in_the_cells_is_the_calendars():
    shop = read("Job,M1,M2\nA,1 h,30 min\nB,2 h,45 min", start_date="2027-03-01").instance
    assert (shop.times.tolist(), shop.calendar.unit) == ([[60, 30], [120, 45]], "minutes")


def test_setups_and_runs_under_merged_machine_names():
    shop = read("Job,Saw,,Mill,\n,Setup,Run,Setup,Run\nA,1,15,2,9\nB,3,8,4,13\nC,5,7,6,11").instance
    assert (shop.times.tolist(), shop.first_setups.tolist()) == (TIMES, [[1, 3, 5], [2, 4, 6]])


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("Job,M1,M2\nA,1 d,3 h\nB,2 d,4 h", "mixes with days"),
        ("Job,M1,M2\nA,1 min,3 h\nB,2,4 h", "line 3, column 2: 2 has no unit"),
        ("Job,M1,Weight\nA,1,3 h\nB,2,4 h", "expected a weight"),
        ("[JOBS=3]\n[MACHINES=2]\n[PT=15,8,7;9,13]", "line 3: expected 3 numbers"),
        ("[PT=15,8,7;9,13,11]\n[XY=1,2,3]", "line 2: it is unclear what the list 'XY'"),
        ("[PT=15,8,7;9,13,11]\n[FACTORIES=2]", "line 2: .*found 'FACTORIES=2'"),
        ("p = [[1, 2], [3, 4]]\nroutes = [[0, 1], [1, 0]]", "does not read JSON"),
    ],
)
def test_what_does_not_fit_these_layouts_is_refused(text, complaint):
    with pytest.raises(fs.InputError, match=complaint):
        read(text)


@pytest.mark.parametrize(
    ("text", "options", "roles"),
    [
        (f"Week 42\n{PLAIN}\nMade by Ann", {}, {"'Week 42'", "'Made by Ann'"}),
        (f"Plan,2027\n{PLAIN}", {}, {"'Plan 2027'"}),
        (f"# by a script\n{PLAIN}", {}, {"'# by a script'"}),
        (PLAIN + "D,1,2", {"treat": {"row5": "ignore"}}, {"'D 1 2'"}),
        (PLAIN + "D,1,2", {"range": "A1:C4"}, {"the cells outside --range"}),
        (PLAIN.replace("\n", ",7\n"), {"treat": {"column4": "ignore"}}, {"column 4"}),
        (",Times,\nA,15,9\nB,8,13\nC,7,11", {}, {"'Times'"}),
        ("My shop\n3 2\n15 9\n8 13\n7 11\nLB 40", {}, {"'My shop'", "'LB 40'"}),
    ],
)
def test_what_is_not_used_is_named(text, options, roles):
    reading = read(text, **options)
    assert (reading.instance.times.tolist(), set(reading.left_out)) == (TIMES, roles)


@pytest.mark.parametrize(
    "text",
    [
        ",,Due\n15,9,20\n8,13,30\n7,11,40",
        ",Deadline,,\nA,20,15,9\nB,30,8,13\nC,40,7,11",
        ",,,Due\n,min,min,min\nA,15,9,20\nB,8,13,30\nC,7,11,40",
        "Jobs,Data\n,,,Due\nA,15,9,20\nB,8,13,30\nC,7,11,40",
        "Job,M1,M2,,Order,Due\nA,15,9,,C,40\nB,8,13,,A,20\nC,7,11,,B,30",
        "Job,Zu,Ka\nA,15,9\nB,8,13\nC,7,11\nDue,20,30,40",
        "Job,,,Due\nA,15,9,20\nB,8,13,30\nC,7,11,40",
    ],
)
def test_due_dates_under_a_lone_title_or_apart_from_the_times(text):
    shop = read(text).instance
    assert (shop.times.tolist(), shop.due.tolist()) == (TIMES, [20, 30, 40])


@pytest.mark.parametrize(
    ("text", "size", "doubt"),
    [
        (",,,Zuvo\nJ1,15,9,20\nJ2,8,13,14\nJ3,7,11,16", "3x3", "--treat Zuvo=due"),
        ("      Due\nJ1 15 9 20\nJ2 8 13 14\nJ3 7 11 16", "3x3", "--treat column4=due"),
        ("Job,M1,M2\nJ1,15,9\nJ2,8,13\nJ3,7,11\nJ4,9,9\nDowntime,12,10", "5x2", "Downtime=ignore"),
        ("Job,M1,M2\nStörung,12,10\n1,15,9\n2,8,13\n3,7,11", "4x2", "not named like '1'"),
        (PLAIN + "休憩,12,10", "4x2", "not named like 'A'"),
        ("Job,M1,M2\nTor,15,9\nZaun,8,13\nPausenbeginn,9,9\nPausenende,12,14", "4x2", "a period"),
        ("Job,M1,M2,M3\nA,15,9,9\nB,8,13,13\nC,7,11,11", "3x3", "parallel machines"),
        ("Job,Ofen links,Xy,Ofen rechts\nA,15,9,15\nB,8,13,8\nC,7,11,7", "3x3", "parallel"),
        ("Job,M1,M2,Nach\nA,15,9,\nB,8,13,C\nC,7,11,", "3x2", "Precedence"),
        ("Job,Zu,Ka,Vo\n1,15,9,0\n2,8,13,3\n3,7,11,0\n4,9,9,1", "4x3", "Precedence"),
        ("Job,M1,M2\nA,15分,9分\nB,8分,13分", "2x2", "'分' is no unit"),
        ("Job,M1,,Job,Due\nA,15,,X,40\nB,8,,A,20", "2x1", "may start another table"),
        ("Job,Zu,Ka,Vo\n,ч,мин,мин\nA,2,9,7\nB,3,13,8", "2x3", "may give the units"),
        ("工件,M1,M2\n工件一,15,9\n工件二,8,13\n工件三,7,11\n停机,9,9", "4x2", "not named like"),
        ("instance a\n+++\n1 2\n0 15 1 9\n+++\ninstance b\n+++", "1x2", "ends at 'instance b'"),
        ("Job,M1,M2\nA,15 min,9\nB,8,13", "2x2", "were read as minutes"),
        (
            "Zu,Ka,Vo,Xy\nab,pq,31,12\ncd,pq,17,25\nab,rs,45,18\ncd,rs,9,7",
            "4x2",
            "=stage",
        ),
    ],
)
def test_the_plain_reading_stands_and_its_doubt_is_spoken(text, size, doubt):
    reading = read(text, rows="jobs")
    assert (reading.instance.size, doubt in " ".join(reading.doubts)) == (size, True), (
        reading.doubts
    )


@pytest.mark.parametrize(
    "text",
    [
        "Job,Zu,Ka,Vo\nTor,9,14,28\nZaun,12,7,3\nBank,12,7,3\nTisch,12,7,3\nRegal,12,7,3",
        "Job,M1,M2,M3\nA,5,5,5\nB,8,8,8\nC,7,7,7",
        "Job,M1,M2\nGate,15,9\nRail,8,13\nBench,7,11\nGarden table,9,14",
        "Job,Zu,Ka\nA,3,4\nB,1,6\nC,5,2\nD,2,7\nE,4,3",
        "Lot,Zu,Ka,M1,M2\nHill,x,p,10,12\nBarn,y,p,10,25\nPier,x,q,20,18\nMill,y,q,20,40",
    ],
)
def test_an_ordinary_table_keeps_every_row(text):
    reading = read(text)
    assert reading.instance.jobs == text.count("\n")
    assert not any("as a job" in doubt or "parallel" in doubt for doubt in reading.doubts)


@pytest.mark.parametrize(
    "sheets",
    [
        {"Dates": [["Job", "Deadline"], ["c", 40], ["A", 20], ["Z", 99], ["B", 30]]},
        {
            "Dates": [
                ["Plan"],
                [],
                ["Job", "Due", "Priority"],
                ["A", 20, 1],
                ["B", 30, 2],
                ["C", 40, 1],
            ]
        },
        {"Dates": [["Job", "A", "B", "C"], ["Due", 20, 30, 40]]},
        {"Due dates": [["A", 20], ["B", 30], ["C", 40]]},
        {"Dates": [["Due"], [20], [30], [40]]},
    ],
)
@pytest.mark.parametrize("pick", [None, "Times"])
def test_a_sheet_of_due_dates_joins_the_jobs(sheets, pick):
    for book in workbook(Times=SHEET, **sheets), workbook(**sheets, Times=SHEET):
        reading = read(book, pick=pick)
        assert (reading.instance.times.tolist(), reading.instance.due.tolist()) == (
            TIMES,
            [20, 30, 40],
        )
        assert "due" in reading.roles.values()


def test_a_shop_of_one_machine_takes_a_sheet_of_due_dates_too():
    book = workbook(Times=[row[:2] for row in SHEET], More=[["Due"], [20], [30], [40]])
    assert read(book).instance.due.tolist() == [20, 30, 40]


def test_a_sheet_of_calendar_dates_joins_or_says_why_not():
    days = [["Job", "Due"], *([job, date(2027, 3, day)] for day, job in enumerate("ABC", 1))]
    book = workbook(Times=SHEET, More=days)
    dated = read(book, start_date="2027-03-01", time_unit="hours")
    assert dated.instance.due.tolist() == [24, 48, 72]
    undated = read(book)
    assert (undated.left_out, "--start-date" in undated.doubts[0]) == (["sheet 'More'"], True)
    lacking = read(workbook(Times=SHEET, More=[["Job", "Due"], ["A", 20], ["B", 30]]))
    assert (lacking.instance.due, "no row for 'C'" in lacking.doubts[0]) == (None, True)


def test_a_sheet_with_one_unknown_column_is_asked_about(flowshop, tmp_path, data_folder):
    book = workbook(Times=SHEET, More=[["Job", "Zuvo"], ["A", 20], ["B", 30], ["C", 40]])
    (tmp_path / "plan.xlsx").write_bytes(book)
    refused = flowshop("evaluate", "plan.xlsx", "-s", "1,2,3", "--json")
    [scored] = flowshop(*commands_in(refused)[-1]).objects
    assert (refused.code, scored["tardiness"]) == (2, 4 + 7 + 8)
    # Whoever stored it before it was asked about still has both of its instances.
    (data_folder / "plan.xlsx").write_bytes(book)
    assert (fs.load("Times").size, fs.load("More").size) == ("3x2", "3x1")


def test_every_other_sheet_is_named(load):
    book = workbook(Notes=[["Read me"]], Empty=[], Early=SHEET, Late=SHEET[:3])
    assert read(book, pick="Late").left_out == ["sheet 'Notes'", "sheet 'Early'"]
    assert [load(book, "plan.xlsx", pick=number).name for number in (1, 2, 4)] == [
        "Early",
        "Late",
        "Late",
    ]


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("5,8\n9,3", ["2x2", "2x2"]),
        ("Job,Cut,End mill\nA,5,9\nB,8,3\nC,7,1", ["3x2", "3x1"]),
        ("Job,Qty,M1\nA,5,9\nB,8,3\nC,7,1", ["3x1", "3x1"]),
        ("Job,Cut,End mill,Day kiln\nA,5,9,4\nB,8,3,6\nC,7,1,2", ["3x2", "3x2", "3x3", "3x1"]),
        ("9\n15,9\n8,13\n7,11", ["3x2", "4x2"]),
        ("Job,M1,M2,Priority\nA,5,9,1\nB,8,3,2", ["2x2"]),
    ],
)
def test_where_the_evidence_is_split_each_choice_has_its_command(flowshop, tmp_path, text, sizes):
    (tmp_path / "shop.csv").write_text(text)
    refused = flowshop("solve", "shop.csv", "-m", "ra", "--json")
    shops = [flowshop(*command).objects[0] for command in commands_in(refused)]
    assert ["{jobs}x{machines}".format(**shop) for shop in shops] == sizes
    for shop in shops:
        times = ", ".join(map(str, shop["read"]["first_jobs"][0]["times"]))
        assert f"takes {times}, use:" in refused.err


def test_the_word_lists_are_frozen():
    """A rule about shapes or numbers holds in every language, and one more word does not."""
    assert sum(map(len, word_lists().values())) <= 517
