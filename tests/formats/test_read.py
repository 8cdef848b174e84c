import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowshop_cli as fs
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.read import parse
from flowshop_cli.formats.write import WRITTEN_LAYOUTS, to_text
from tests.support import matrices, shops, table

TIMES = [[5, 9], [8, 3], [7, 1]]
PAIRS = "3 2\n0 5 1 9\n0 8 1 3\n0 7 1 1\n"
TAILLARD = "number of jobs, number of machines :\n3 2\nprocessing times :\n5 8 7\n9 3 1\n"
COLLECTION = (
    f"Some prose, 1995.\n++++\n instance One\n++++\nA 3x2 shop\n{PAIRS}+++ END OF DATA +++\n"
)


def read(text, rows=None):
    data = text if isinstance(text, bytes) else text.encode()
    return [reading.instance for reading in parse(data, "shop.txt", ReadOptions(rows=rows))]


@pytest.mark.parametrize(
    "text",
    [
        PAIRS,
        TAILLARD,
        COLLECTION,
        "3 2\n1 5 2 9\n1 8 2 3\n1 7 2 1",
        "3 2\n5 9\n8 3\n7 1\n",
        "3 2\n5 8 7\n9 3 1\n",
        "3 2 873654221 30 20\n5 8 7\n9 3 1\n",
        "3\n2\n5 9\n8 3\n7 1\n",
        "My shop, week 42\njobs: 3\nmachines: 2\nprocessing times:\n5 9\n8 3\n7 1\nEOF",
        "m=2 n=3\n5 8 7\n9 3 1\n",
        "3 jobs, 2 machines\n5 9\n8 3\n7 1\n",
        "# machines jobs\n2 3\n5 8 7\n9 3 1\n",
        "number of jobs, number of machines\n3 2\n5 9\n8 3\n7 1\n",
        "3 2\n1 5 9\n2 8 3\n3 7 1\n",
        "3\n2\n123456789\n0\n20\n5 9\n1\n30\n8 3\n2\n25\n7 1\n",
        "3 2\n5 9\n8 3\n7 1\nLBCmax: 17\n",
        "one:\n3 2\n5 9\n8 3\n7 1\n\nneh:\n21\n1 2 3\n",
        "jobs = 3\nmachines = 2\nproc_time =\n5 9\n8 3\n7 1\nsetup_time =\n" + "0 1 2\n" * 6,
        "3 2\n5 9\n8 3\n7 1\n" + "0 1 2\n3 0 4\n5 6 0\n" * 2,
        "3 2\n5,0 9\n8 3\n7 1\n",
        "3 2\nM1: 5 8 7\nM2: 9 3 1\n",
        "Machine 1: 5, 8, 7\nMachine 2: 9, 3, 1\n",
        "2 # machines\n3 # jobs\n5 8 7\n9 3 1\n",
        "# number of machines\n2\n# number of jobs\n3\n5 8 7\n9 3 1\n",
        "Gate 1 5 9\nGate 2 8 3\nGate 3 7 1\n",
        "Bolt 5 9\nBolt 8 3\nBolt 7 1\n",
        "J1 5, 9\nJ2 8, 3\nJ3 7, 1\n",
        "Job 1 5 9\nJob 2 8 3\nJob 3 7 1\n",
        "Job 1 2 3\nM1 5 8 7\nM2 9 3 1\n",
        "   M1 M2\nJ1  5  9\nJ2  8  3\nJ3  7  1\n",
        "Job Machine 1 Machine 2\n1 5 9\n2 8 3\n3 7 1\n",
        "M1 M2\n5 9\n8 3\n7 1\n",
        "# job m1 m2\n1 5 9\n2 8 3\n3 7 1\n",
        "0 5 1 9\n0 8 1 3\n0 7 1 1\n",
        "# 4 comments\n\n3\t2 # size\n5.0 9\n\n8\xa03\n07 +1 \n\n",
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
)
def test_layouts_in_any_encoding(text, newline, encoding):
    [instance] = read(text.replace("\n", newline).encode(encoding))
    assert instance.times.tolist() == TIMES


@given(
    st.lists(matrices(), min_size=1, max_size=3),
    st.sampled_from(WRITTEN_LAYOUTS),
    st.sampled_from([1, 100]),
)
def test_what_is_written_reads_back(several, layout, divisor):
    instances = [
        fs.Instance([[time / divisor for time in row] for row in times]) for times in several
    ]
    text = "".join(to_text(instance, layout) for instance in instances)
    again = read(text, "jobs" if layout == "matrix" else None)
    assert [instance.fingerprint for instance in again] == [
        instance.fingerprint for instance in instances
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "shop.txt is empty"),
        (b"\x89PNG\x00\x00\x01", "not a text file"),
        (b"PK\x03\x04\x00\x00\x01", "damaged workbook"),
        ("hello\n", "line 1: expected a table of times"),
        ("0 2\n", "line 1: expected at least one job"),
        ("3 2\n", "line 1: the file ends here, but expected 2 numbers for job 1 of 3"),
        ("3 2\n5 9\n8\n7 1\n", "line 3: expected 2 numbers for job 2 of 3, found 1"),
        ("3 2\n5 9\n8 x\n7 1\n", "line 3: expected a number, found 'x'"),
        ("3 2\n5 9\n8 1_0\n7 1\n", "line 3: expected a number, found '1_0'"),
        ("3 2\n5 9\n8 -3\n7 1\n", "line 3: expected a number of at least 0"),
        ("3 2\n5 9\n8 99999999999999999999\n7 1\n", "line 3: 9+ is above the limit"),
        ("3 2\n5 9\n8 3\n7 1\n4 4\n", "line 5: expected the end of the file"),
        ("3 2\n5 9 1 1 1\n", "line 2: after the size 3x2, expected a job's 2 times"),
        ("99999999999 2\n5 9\n", "line 1: the size 99999999999x2 is above the limit"),
        ("20000 5000\n5 9\n", "above the limit"),
        ("3 2\n2\n0 5 1 9\n0 8 1 3\n0 7 1 1\n", "line 2: .*distributed flow shop"),
        ("3 2\n5 9\n8 3\n7 1\n20 30 40\n", "line 5: .*start their line with 'due:'"),
        ("3 2\ndue: 20 30\n5 9\n8 3\n7 1\n", "line 2: expected 3 numbers after 'due'"),
        ("3 2\nM1: 5 8\nM2: 9 3\n", "line 1: the size is 3x2, but the table is 2x2"),
        ("M1: 5 8 7\nM2: 9 3\n", "line 2: expected 4 entries as on the other lines, found 3"),
        ("M1: 5 8\nM2: 9 3\nM1: 1 1\nM2: 2 2\n", "line 3: 'M1' repeats 'M1'"),
        ("5 8 7\n9 3 1\n2 2 6\n", "is square.*--rows"),
        ("2 3 99\n5 8 7\n9 3 1\n", "line 1: this starts with the size"),
        ("0 5 1 9 2 4\n1 8 0 3 2 2\n", "line 2: this is a job shop"),
        ("1. 5 9\n2. 8 3\n3. 7 1\n4. 2 2\n", "may hold ids"),
        ("jobs: 3\nmachines: 2\nM1 5 9\nM2 8 3\nM3 7 1\n", "but the table is 2x3"),
        ("set JOBS := 1 2;\nparam p:\n 1 2 :=\n1 5 9;", "line 1: flowshop does not read AMPL"),
        ("3 2\n2 1\n15 9\n8 13\n7 11\n", "line 2: .*parallel machines.*hybrid"),
        ("3 2\n2 1\n15 8 7\n9 13 11\n", "line 2: .*hybrid"),
        ("3 2\n5 9\n8 3\n7 1\nsolved in\n0.2 s\n", "line 5: .*Answers and logs"),
        ("3 2\n5 9\n8 3\n7 1\n0 1 2\n3 0 4\n5 6 0\n", "line 5: .*If these are setups"),
        ("3 2\n0 5 1 9\n1 3\n0 7\n", "line 3: jobs 2, 3 leave out a machine"),
        ("param n := 3;\n", "does not read AMPL"),
        ("n = 2;\np = [|1, 2|3, 4|];\n", "line 2: flowshop does not read MiniZinc"),
        ('{"times": [[1, 2]]}', "does not read JSON"),
        ("2 2\n1 2\n3 4\n", "line 1: the matrix is square.*--rows"),
        ("3 2\n0 5 1 9\n1 8 0 3\n0 7 1 1\n", "line 3: this is a job shop"),
        ("3 2\n1 5 0 9\n0 8 1 3\n0 7 1 1\n", "line 2: this is a job shop"),
        ("4 2\n1 5 0 9\n0 8 1 3\n0 7 1 1\n0 7 1 1\n", "line 2: this is a job shop"),
        ("3 2\n0 5 1 9\n0 8 2 3\n0 7 1 1\n", "line 3: expected the machines 0 to 1"),
        ("4 2\n0 5 1 9\n0 8 1 3\n", "line 3: the file ends here"),
        (
            "Nb of jobs, Nb of Machines\n2 2 1 1 9 9\nTimes\n1 2\n3 4\nMachines\n1 2\n2 1\n",
            "job shop",
        ),
        (PAIRS + "SSD\nM0\n0 1 1\n1 0 1\n1 1 0\n", "line 9: the file ends here.*'M1'"),
        (PAIRS + "SSD\nM0\n0 1 1\n1 0 -1\n1 1 0\n", "line 8: a setup cannot be negative"),
        (PAIRS + "Reldue\n-1 5 -1 1\n-1 5\n", "line 7: expected 4 numbers.*of job 2"),
        (PAIRS + "Reldue\n" + "-1 -5 -1 1\n" * 3, "line 6: expected a number of at least 0"),
        (TAILLARD + "1 2 3\n", "line 6: expected the end of the file"),
        (COLLECTION.replace("0 7 1 1\n", ""), "line 9: expected 4 numbers"),
        (COLLECTION.replace("3 2", "2 2"), "line 9: expected 'instance NAME'"),
    ],
)
def test_errors_name_the_line_and_what_was_expected(text, message):
    with pytest.raises(fs.InputError, match=message) as caught:
        read(text)
    assert str(caught.value).startswith("shop.txt")


@given(shops(), st.sampled_from(["orlib", "taillard"]), st.booleans())
def test_setups_and_dates_read_back(shop, layout, decimals):
    shop["due"][0] = -1
    if decimals:
        shop["due"][-1] = shop["weights"][0] = 2.25
    instance = fs.Instance(**shop)
    assert read(to_text(instance, layout))[0].fingerprint == instance.fingerprint


@pytest.mark.parametrize(
    "text",
    [
        "3\n2\n20 30 25\n5 9\n8 3\n7 1\n",
        "3 2\nDue dates\n20 30 25\nTimes\n5 8 7\n9 3 1\n",
        PAIRS + "due: 20 30 25\n",
        "M1: 5 8 7\nM2: 9 3 1\nDue date: 20 30 25\n",
        "Job Cut Weld Due date\nBig table 5 9 20\nChair 8 3 30\nShelf 7 1 25\n",
        "3 2\nA 5 9\nB 8 3\nC 7 1\ndue: 20 30 25\n",
        "Job 1: 5 9\nJob 2: 8 3\nJob 3: 7 1\ndue: 20 30 25\n",
        "# M1 M2 due\n5 9 20\n8 3 30\n7 1 25\n",
    ],
)
def test_a_line_of_due_dates(text):
    [instance] = read(text)
    assert (instance.times.tolist(), instance.due.tolist()) == (TIMES, [20, 30, 25])


def test_numbered_machine_rows_and_labelled_instances_in_a_row():
    assert read("2 3\n1 5 8\n2 9 3\n3 4 4\n")[0].times.tolist() == [[5, 9, 4], [8, 3, 4]]
    assert [instance.job_names for instance in read("3 2\nA 5 9\nB 8 3\nC 7 1\n" * 2)] == [
        ("A", "B", "C")
    ] * 2


def test_the_columns_of_reldue():
    [instance] = read("2 1\n0 5\n0 6\nReldue\n3 20 2 7\n-1 -1 -1 -1\n")
    columns = instance.release, instance.due, instance.earliness_weights, instance.weights
    assert [column.tolist() for column in columns] == [[3, 0], [20, -1], [2, 1], [7, 1]]


def test_a_setups_row_is_the_previous_job(shared):
    instance = fs.load(shared / "data/sdst/SDST10_ta001.txt")
    assert fs.evaluate(instance, range(20)).makespan == 1535


def test_rows_settles_a_square_and_may_not_contradict_a_layout():
    assert read("2 2\n1 2\n3 4\n", "machines")[0].times.tolist() == [[1, 3], [2, 4]]
    assert read("4 2\n0 5 1 9\n0 8 1 3\n", "machines")[0].size == "4x2"
    with pytest.raises(fs.InputError, match="a row per machine"):
        read(TAILLARD, "jobs")


def test_taillards_files_hold_the_generators_instances(shared):
    found = [
        instance
        for path in (shared / "data/taillard").glob("tai*.txt")
        for instance in fs.load_all(path)
    ]
    assert sorted(instance.name for instance in found) == [
        f"ta{number:03}" for number in range(1, 121)
    ]
    assert all((instance.times == fs.load(instance.name).times).all() for instance in found)


def test_orlibs_file(shared):
    found = {
        instance.name: instance for instance in fs.load_all(shared / "data/orlib/flowshop1.txt")
    }
    rows = table(shared / "data/bounds/orlib_makespan.csv")
    assert {name: instance.size for name, instance in found.items()} == {
        row["instance"]: f"{row['jobs']}x{row['machines']}" for row in rows
    }
    assert found["car1"].times[0].tolist() == [375, 12, 142, 245, 412]


def test_every_file_from_the_wild_behaves_as_marked(shared, flowshop):
    for row in table(shared / "data/wild/index.csv"):
        order = ",".join(map(str, [*range(2, int(row["jobs"]) + 1), 1]))
        path = shared / "data/wild" / row["file"]
        outcome = flowshop("evaluate", path, "--pick", 1, "--sequence", order)
        if row["expect"] != "read":
            assert outcome.code == 2
            assert re.search("line .*(does not read|distributed flow shop)", outcome.err)
            continue
        headline, *facts = outcome.out.splitlines()
        makespan = next(fact for fact in facts if fact.startswith("Makespan"))
        assert makespan.split() == ["Makespan", row["makespan_of_2_to_n_then_1"]], row["file"]
        assert f"{row['jobs']} jobs, {row['machines']} machines" in headline
        assert (row["same_times_as"] in headline, outcome.err) == (True, ""), row["file"]
