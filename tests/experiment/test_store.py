import random
import shutil
import sqlite3
from contextlib import closing

import pytest

import flowshop_cli as fs
from flowshop_cli.experiment import store as store_module
from flowshop_cli.experiment.folder import ResultsFolder
from flowshop_cli.formats.write import to_text
from tests import reference
from tests.support import ROOT, posix_only, wait_for

pytestmark = pytest.mark.slow

FIXTURE = ROOT / "tests/experiment/stores/format-1"
COUNTING = """
    import helper
    def solve(instance, run, step=1):
        with open("calls", "a") as calls: print(instance.name, file=calls)
        return run.rng.permutation(instance.jobs)
"""
CONFIG = """
    instances: [ta001, ta002]
    methods: [{python: mine.py, params: {step: 1}}, ra]
    iterations: 5
    replicates: 2
"""


@pytest.fixture
def counted(study):
    study.write("mine.py", COUNTING)
    study.write("helper.py", "")
    assert study.bench(CONFIG).code == 0
    assert len(study.lines("calls")) == 4
    (study.path / "calls").unlink()
    return study


def test_reordering_renaming_and_adding_repeat_nothing(counted):
    before = {(run["seed"], run["value"], run["seconds"]) for run in counted.runs()}
    counted.write("copy.txt", to_text(fs.load("ta001"), "taillard"))
    counted.bench(
        """
        instances: [ta003, ta002, copy.txt]
        methods: [cds, ra, {python: mine.py, label: new, params: {step: 1}}]
        iterations: 5
        replicates: 3
        """
    )
    assert sorted(counted.lines("calls")) == ["copy", "ta002", "ta003", "ta003", "ta003"]
    assert before < {(run["seed"], run["value"], run["seconds"]) for run in counted.runs()}
    assert "0 to run" in counted.bench(CONFIG).err


def test_any_change_that_could_alter_a_run_repeats_it(counted):
    def to_run(config=CONFIG):
        return int(counted.bench(config, "--dry-run").out.split(" to run")[0].split()[-1])

    counted.write("edited.txt", to_text(fs.load("ta001")).replace("54", "55", 1))
    assert to_run() == 0
    assert to_run(CONFIG.replace("step: 1", "step: 2")) == 4
    assert to_run(CONFIG.replace("iterations: 5", "iterations: 6")) == 4
    assert to_run(CONFIG + "    seed: 1") == 6
    assert to_run(CONFIG + "    objective: flowtime") == 6
    assert to_run(CONFIG.replace("ta001", "edited.txt")) == 3
    counted.bench(with_data := CONFIG.replace("mine.py,", "mine.py, depends_on: edited.txt,"))
    counted.write("edited.txt", "other data")
    assert (to_run(), to_run(with_data)) == (0, 4)
    counted.write("helper.py", "edited = True")
    assert to_run() == 4


@posix_only
def test_an_edited_script_or_executable_runs_again(study):
    for name in "solver", "script":
        study.write(name, "#!/bin/sh\nseq -s, 20\n")
    (study.path / "solver").chmod(0o755)
    config = "instances: ta001\nmethods: [{command: ./solver}, {command: sh script}]"
    assert study.bench(config).code == 0
    for name in "solver", "script":
        study.write(name, "#!/bin/sh\nseq -s, 20 -1 1\n")
        assert "1 stored, 1 to run" in study.bench().err


def test_only_failed_runs_are_tried_again(study):
    study.write("mine.py", "def solve(instance, run): open('ready'); return range(20)")
    assert study.bench("instances: ta001\nmethods: [ra, {python: mine.py}]").code == 1
    study.write("ready", "")
    outcome = study.bench()
    assert (outcome.code, "1 stored, 1 to run (1 failed before)" in outcome.err) == (0, True)


def test_a_second_bench_is_refused_while_a_report_is_not(study):
    study.write(
        "waits.py",
        """
        import os, time
        def solve(instance, run):
            open("started", "w")
            while not os.path.exists("go"): time.sleep(0.01)
            return range(20)
        """,
    )
    study.write("c.yaml", "instances: ta001\nmethods: {python: waits.py}\niterations: 1")
    first = study.start()
    wait_for((study.path / "started").exists)
    for options in (), ("--fresh",):
        second = study.bench(None, *options)
        assert (second.code, "another flowshop bench is running" in second.err) == (2, True)
    assert "0 of 1 runs are done, 1 are to come" in study.flowshop("report", "out").out
    study.write("go", "")
    assert (first.wait(), len(study.runs())) == (0, 1)


@posix_only
def test_a_full_disk_stops_the_bench_and_keeps_what_was_saved(study):
    import resource

    study.write("c.yaml", "instances: taillard\nmethods: [ra, palmer, gupta]")
    limit = resource.RLIMIT_FSIZE, (120_000, 120_000)
    process = study.start(preexec_fn=lambda: resource.setrlimit(*limit))
    message = process.communicate()[1]
    assert (process.returncode, "Traceback" in message) == (1, False)
    assert "the disk is full" in message
    saved = len(ResultsFolder(study.store.parent).read().outcomes)
    assert 0 < saved < 360
    assert f"{saved} stored" in study.bench().err
    assert len(study.runs()) == 360


def test_a_newer_or_damaged_store_is_left_alone_until_fresh_sets_it_aside(counted):
    whole = counted.store.read_bytes()

    def after(statement):
        counted.store.write_bytes(whole)
        with closing(sqlite3.connect(counted.store)) as store:
            store.executescript(statement)
        return counted.store.read_bytes()

    for content, message in (
        (after("PRAGMA user_version = 3"), "from a newer flowshop"),
        (after("PRAGMA application_id = 0"), "not marked as a store"),
        (after("UPDATE runs SET value = '1278' WHERE rowid = 2"), "has changed"),
        (after("UPDATE runs SET lower_bound = value"), "has changed"),
        (after("UPDATE runs SET lower_bound = NULL"), "has changed"),
        (after("DROP TABLE machines"), "is damaged"),
        (whole[: len(whole) // 2], "is damaged"),
        (b"my notes" * 100, "is damaged"),
    ):
        counted.store.write_bytes(content)
        for outcome in counted.bench(), counted.flowshop("report", "out"):
            assert (outcome.code, message in outcome.err) == (2, True)
        assert counted.store.read_bytes() == content
    for number in 1, 2:
        content = counted.store.read_bytes()
        assert counted.bench(None, "--fresh").code == 0
        assert (counted.path / f"out/earlier-{number}/store.sqlite").read_bytes() == content
    assert len(counted.lines("calls")) == 8


def test_no_changed_byte_changes_a_result_unnoticed(tmp_path):
    def values(folder):
        return [(planned, record[:-1]) for planned, record in ResultsFolder(folder).results().runs]

    whole, rng, refused = (FIXTURE / "store.sqlite").read_bytes(), random.Random(1), 0
    expected = values(FIXTURE)
    for place in rng.sample([at for at, byte in enumerate(whole) if byte], 600):
        damaged = bytearray(whole)
        damaged[place] ^= 1 << rng.randrange(8)
        (tmp_path / "store.sqlite").write_bytes(damaged)
        try:
            assert values(tmp_path) == expected
        except fs.FlowshopError:
            refused += 1
    assert refused > 300


def test_a_store_of_format_1_opens_whole_and_goes_on(study):
    shutil.copytree(FIXTURE, study.path / "out")
    results = ResultsFolder(study.path / "out").results()
    assert (len(results.successes), len(results.failures)) == (14, 1)
    for planned, record in results.successes:
        order = [int(job) - 1 for job in record.sequence.split()]
        assert record.value == reference.makespan(
            fs.load(planned.instance.name).times.tolist(), order
        )
    assert study.flowshop("report", "out", "--out", "all.html").code == 0
    # Its built-in methods are from before the first release.
    study.write("out/own.yaml", (FIXTURE / "config.yaml").read_text().replace("neh, ig, ", ""))
    outcome = study.flowshop("bench", "out/own.yaml", "--out", "out")
    assert "5 stored, 1 to run (1 failed before)" in outcome.err


def test_the_migration_to_format_2_keeps_every_run_or_changes_nothing(study, monkeypatch):
    shutil.copytree(FIXTURE, study.path / "out")
    before, content = ResultsFolder(study.path / "out").read().outcomes, study.store.read_bytes()
    with monkeypatch.context() as broken:
        broken.setattr(store_module, "_RELATED", "no statement")
        assert study.bench("instances: ta005\nmethods: ra").code != 0
    assert study.store.read_bytes() == content
    assert study.bench().code == 0
    after = ResultsFolder(study.path / "out").read().outcomes
    assert (len(after), before.items() < after.items()) == (len(before) + 1, True)
    with closing(sqlite3.connect(study.store)) as store:
        assert store.execute("PRAGMA user_version").fetchall() == [(2,)]


def test_a_store_of_format_2_opens_whole_and_goes_on(study):
    shutil.copytree(FIXTURE.with_name("format-2"), study.path / "out")
    runs = fs.open_study(study.path / "out").runs
    assert runs.status.tolist() == ["ok"] * 10 + ["published"] * 2
    assert runs.value[:3].tolist() == [1286, 1278, 1278]
    assert runs.optimal[:3].tolist() == [False, True, True]
    assert runs.params[:2].tolist() == ['{"position": "first"}', '{"start": "palmer"}']
    assert r"\textsc{neh}" in study.flowshop("report", "out", "--format", "latex").out
    assert "10 stored, 0 to run" in study.flowshop("bench", "out/config.yaml", "--out", "out").err
