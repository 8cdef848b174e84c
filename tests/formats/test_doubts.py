"""A wrong reading does not pass unseen, in any language, and a right one is not pestered."""

import random
import shlex

import numpy as np
import pytest

import flowshop_cli as fs
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.read import parse
from tests.support import table

COLUMNS = {
    "ranking": lambda rng, times: rng.permutation(len(times)) + 1,
    "large": lambda rng, times: rng.integers(600, 2000, len(times)),
    "small": lambda rng, times: rng.integers(1, 4, len(times)),
    "round": lambda rng, times: 10 * rng.integers(1, 10, len(times)),
    "sum": lambda rng, times: times.sum(axis=1),
    "subtotal": lambda rng, times: times[:, -2:].sum(axis=1),
}
ROWS = {
    "sum": lambda rng, times: times.sum(axis=0),
    "mean": lambda rng, times: times.mean(axis=0).round(rng.integers(0, 3)),
    "counts": lambda rng, times: rng.integers(1, 4, times.shape[1]),
}


def words(rng, count):
    found = set()
    while len(found) < count:
        found.add("".join(rng.choice(list("zxkvq")) + rng.choice(list("uyoa")) for _ in range(3)))
    return rng.permutation(sorted(found)).tolist()


def drawn(rng):
    return rng.integers(10, 100, (rng.integers(6, 30), rng.integers(3, 6)))


def read(rng, numbers, across=None, down=None):
    """With the orientation stated, so that only the numbers can raise a doubt."""
    jobs, machines = numbers.shape
    corner, *labels = words(rng, 1 + jobs + machines)
    across, down = across or labels[:machines], down or labels[machines:]
    cells = (
        [name, *(f"{time:g}" for time in row)] for name, row in zip(down, numbers, strict=True)
    )
    rows, turned = [[corner, *across], *cells], rng.random() < 0.3
    text = "\n".join(map(",".join, zip(*rows, strict=True) if turned else rows))
    options = ReadOptions(rows="machines" if turned else "jobs")
    try:
        return across, down, " ".join(parse(text.encode(), "shop.csv", options)[0].doubts)
    except fs.InputError as error:
        return across, down, str(error)


@pytest.mark.slow
@pytest.mark.parametrize("kind", COLUMNS)
def test_a_column_that_is_no_machine_is_named(kind):
    for rng in map(np.random.default_rng, range(150)):
        times = drawn(rng)
        at = rng.integers(times.shape[1] + 1)
        across, _, said = read(rng, np.insert(times, at, COLUMNS[kind](rng, times), axis=1))
        assert f"--treat {across[at]}=ignore" in said, (times, at)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ROWS)
def test_a_row_that_is_no_job_is_named(kind):
    for rng in map(np.random.default_rng, range(150)):
        times = drawn(rng).astype(float)
        at = rng.choice([0, len(times), len(times), rng.integers(len(times))])
        _, down, said = read(rng, np.insert(times, at, ROWS[kind](rng, times), axis=0))
        assert f"--treat {down[at]}=ignore" in said or "sums of the others" in said, (times, at)


def test_a_sum_and_a_mean_together_are_both_named():
    times = drawn(rng := np.random.default_rng(1))
    _, down, said = read(rng, np.vstack([times, times.sum(axis=0), times.mean(axis=0).round(1)]))
    assert [f"{name}=ignore" in said for name in down[-3:]] == [False, True, True]


def test_routes_and_changeovers_are_named(load, caplog):
    for rng in map(np.random.default_rng, range(50)):
        jobs, machines = drawn(rng).shape
        routes = np.array([rng.permutation(machines) + 1 for _ in range(jobs)])
        assert "job shop" in read(rng, routes)[2]
    with pytest.raises(fs.InputError, match="same jobs on both sides"):
        load("zu,ka,vo\nka,0,4\nvo,7,0")
    load("Job,ka,vo\nka,0,4\nvo,7,0")
    assert "same jobs on both sides" in caplog.text


@pytest.mark.slow
@pytest.mark.parametrize(("lowest", "highest"), [(1, 99), (10, 30), (1, 20)])
def test_plain_times_seldom_raise_a_doubt_whatever_their_titles(lowest, highest):
    rngs = map(np.random.default_rng, range(400))
    said = [read(rng, rng.integers(lowest, highest + 1, drawn(rng).shape))[2] for rng in rngs]
    assert sum(map(bool, said)) <= 8, list(filter(None, said))


def test_titles_that_count_machines_and_jobs_leave_no_doubt():
    for rng in map(np.random.default_rng, range(100)):
        times = fs.generate(8, 4, rng.integers(1, 10**9).item(), "machine", 1).times
        assert not read(rng, times, ["M1", "M2", "M3", "M4"], [f"J{job}" for job in range(8)])[2]


def test_orientation_from_the_shape_is_a_guess_only_with_words_on_both_sides(flowshop, tmp_path):
    (tmp_path / "words.csv").write_text("zu,ka,vo\nxy,15,29\nqa,28,13\nvu,17,21")
    (tmp_path / "bare.csv").write_text("15,29\n28,13\n17,21")
    guessed, bare = (
        flowshop("solve", name, "-m", "ra", "--json") for name in ("words.csv", "bare.csv")
    )
    [doubt] = guessed.objects[0]["read"]["doubts"]
    assert ("--rows machines" in doubt, doubt in guessed.err, bare.err) == (True, True, "")
    assert not flowshop("solve", "words.csv", "-m", "ra", "--rows", "jobs").err


def test_the_reading_comes_before_the_result(flowshop, tmp_path):
    (tmp_path / "shop.csv").write_text(
        "Job,Saw,Due,Paint,Note\nA,5,9,1.5,x\nB,8,30,3,y\nTotal,13,,4.5,"
    )
    assert flowshop("solve", "shop.csv", "-m", "ra").out.splitlines()[:5] == [
        "shop: 2 jobs, 2 machines, due dates (CSV, a row per job)",
        "Machines    Saw, Paint",
        "First jobs  A (5, 1.5); B (8, 3)",
        "Roles       names: 'Job'; due: 'Due'; left out: 'Note', 'Total'",
        "",
    ]
    read = flowshop("evaluate", "shop.csv", "-s", "1,2", "--json").objects[0]["read"]
    assert (read["machines"], read["first_jobs"][0]) == (
        ["Saw", "Paint"],
        {"name": "A", "times": [5, 1.5]},
    )
    assert read["roles"] == {"Job": "names", "Due": "due", "Note": "left out", "Total": "left out"}


def test_one_refusal_asks_everything_and_its_command_gives_the_right_result(flowshop, tmp_path):
    rows = (
        "Job;Priority;M1;M2;Qty;it's $cost",
        "A;1;1,250;9;2;7",
        "B;2;8;;1;7",
        "C;3;7;2;3;8",
        "Capacity;;60;60;;",
    )
    parts = [row.split(";") for row in rows]
    for seed in range(5):
        order = [0, *random.Random(seed).sample([1, 4, 5], 3), 2, 3]
        (tmp_path / "my shop.csv").write_text(
            "\n".join(";".join(row[at] for at in order) for row in parts)
        )
        refused = flowshop("evaluate", "my shop.csv", "-s", "1,2,3", "--json")
        assert (refused.code, "leaves 6 questions open" in refused.err) == (2, True), refused.err
        _, *arguments = shlex.split(refused.err.splitlines()[-1])
        [scored] = flowshop(*arguments).objects
        assert scored["makespan"] == 1.25 * 2 + 8 + 7 * 3 + 2 * 3


def test_python_gets_the_questions_with_the_options(load):
    with pytest.raises(
        fs.InputError, match=r"For 2 jobs, 2 machines.*\n--treat Cost=ignore --allow-blanks$"
    ):
        load("Job,M1,M2,Cost\nA,5,,1\nB,8,3,2")


def test_a_fault_behind_a_question_is_told_with_it(load):
    with pytest.raises(
        fs.InputError, match=r"'Cost' sounds like.*\nWith --treat Cost=ignore: .*'x3'"
    ):
        load("Job,M1,M2,Cost\nA,5,9,1\nB,8,x3,2")


# By file: further options, the makespans after at most one refusal, and what must be said.
SHEETS = {
    "stages_in_rows.csv": ("", [159], "--rows machines"),
    "due_first_no_titles.txt": ("", [13003], "--treat column1=due"),
    "quantity_pt.csv": ("", [292], "--treat Quantidade=ignore"),
    "average_row_es.csv": ("", [179.5], "--treat Promedio=ignore"),
    "machine_count_row.csv": ("", [159], "parallel machines"),
    "setup_columns.csv": ("", [51], "read as setups"),
    "transport_column.csv": ("", [38], "may be a delay"),
    "job_shop.xlsx": ("", [16, 130], "job shop"),
    "shuffled_ids_sequence.csv": ("--by-id", [184], ""),
    "tardiness_lbcmax_last.txt": ("", [21], ""),
    "seed_then_three_lines.txt": ("", [130], ""),
    "named_blocks_with_answers.txt": ("", [130, 133], ""),
    "unlabelled_setups.txt": ("", [135], ""),
    "key_value_blocks.txt": ("", [117], ""),
    "hybrid_counts.txt": ("", [], "line 3: '2 1 2' seems to count the parallel machines"),
    "factory_sheet.xlsx": ("", [190], "questions"),
    "decimal_weights.csv": ("", [24], ""),
    "row_per_operation.csv": ("", [130], ""),
    "row_per_operation.csv, ignoring": ("", [], "a row for each operation"),
    "ampl_table.dat": ("", [], "does not read AMPL"),
    "skipped_machines.csv": ("--method auto --shop bypass", [26], ""),
    "lot_quantities.csv": ("", [415], ""),
    "changeover_sheet.xlsx": ("", [125], "--setups-from Changeover"),
    "calendar_dates.csv": ("", [14], "--start-date"),
    "late_jobs.csv": ("", [17], ""),
    "machine_ready_row.csv": ("", [71], "'Available from=ready'"),
    "first_setup_on_diagonal.txt": ("--diagonal first", [34], ""),
    "pairs_with_skipped_machines.txt": ("", [21], "jobs 2, 3 leave out a machine"),
    "subtraction_noise.xlsx": ("", [37], ""),
    "east_asian_time_format.xlsx": ("", [38], ""),
    "parts_named_otherwise.xlsx": ("", [38], ""),
}


@pytest.mark.parametrize("case", SHEETS)
def test_the_collected_sheets(shared, flowshop, case):
    folder, (more, makespans, said) = shared / "cases/sheets", SHEETS[case]
    rows = [row for row in table(folder / "index.csv") if case.startswith(row["file"])]
    command = rows[-case.endswith("ignoring")]["command"].replace("--method bnb", "")
    first = outcome = flowshop(
        *shlex.split(
            f"{command} {more} --json".replace("FILE", shlex.quote(str(folder / rows[0]["file"])))
        )
    )
    if makespans and first.code:
        outcome = flowshop(*shlex.split(first.err.splitlines()[-1])[1:])
    assert ([result["makespan"] for result in outcome.objects], said in first.err) == (
        makespans,
        True,
    )
