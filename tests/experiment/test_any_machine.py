"""An experiment behaves the same wherever, and by whatever, it is started."""

import errno
import json
import os
import pickle
import pickletools
import platform
import subprocess
import sys

import psutil
import pytest

from flowshop_cli.experiment import lock
from flowshop_cli.experiment.plan import read_plan
from flowshop_cli.system import system
from tests.support import posix_only, wait_for

pytestmark = pytest.mark.slow

BURN = "import time\nwhile time.process_time() < 0.5: pass\nprint(*range(1, 21))"


def test_a_runs_environment_does_not_depend_on_how_it_was_started(study, monkeypatch):
    study.write(
        "mine.py",
        """
        import json, os
        def solve(instance, run):
            with open("seen.json", "w") as file: json.dump(dict(os.environ), file)
            return range(20)
        """,
    )
    of_dask_or_a_shell = {
        "MALLOC_TRIM_THRESHOLD_": "65536",
        "MALLOC_ARENA_MAX": "1",
        "OPENBLAS_NUM_THREADS": "8",
        "VECLIB_MAXIMUM_THREADS": "8",
        "PYTHONHASHSEED": "6640",
        "PYTHONOPTIMIZE": "1",
        "NUMBA_DISABLE_JIT": "1",
    }
    monkeypatch.setenv("MY_LICENCE", "kept")
    seen = []
    for settings in {}, of_dask_or_a_shell:
        for name, value in settings.items():
            monkeypatch.setenv(name, value)
        study.bench("instances: ta001\nmethods: {python: mine.py}", "--fresh")
        seen.append(json.loads((study.path / "seen.json").read_text()))
    assert seen[0] == seen[1]
    assert (seen[0]["MY_LICENCE"], seen[0]["OPENBLAS_NUM_THREADS"]) == ("kept", "1")


def test_a_task_holds_no_path_object(study):
    study.write("mine.py", "def solve(instance, run): pass")
    methods = [{"python": "mine.py", "depends_on": "c.yaml"}, {"command": "python mine.py"}, "ig"]
    methods[1]["label"] = "command"
    study.write("c.yaml", json.dumps({"instances": "ta001", "methods": methods}))
    plan = read_plan(study.path / "c.yaml")
    for planned in plan.design.planned_runs():
        words = [str(word) for _, word, _ in pickletools.genops(pickle.dumps(plan.task(planned)))]
        assert "Task" in words
        assert not [word for word in words if word.startswith("pathlib")]


def test_differing_versions_on_a_cluster_are_named():
    pytest.importorskip("distributed", reason="needs the cluster extra")
    from flowshop_cli.experiment.execution.cluster import version_mismatch

    here = {"distributed": "2", "flowshop_cli": "1"}
    assert version_mismatch(here, {"distributed": "2"}, here, here) == ""
    assert version_mismatch(here, {"distributed": "3"}, here, {"distributed": "2"}).endswith(
        "distributed is 2 here and 3 on the scheduler; flowshop_cli is 1 here and missing on a"
        " worker."
    )


def test_a_sleeping_run_times_out_where_every_process_seems_to_run(study, monkeypatch):
    monkeypatch.setattr(psutil.Process, "status", lambda _: psutil.STATUS_RUNNING)
    study.write("mine.py", "import time\ndef solve(instance, run): time.sleep(10**6)")
    study.bench("instances: ta001\nmethods: {python: mine.py}\niterations: 1\ntimeout: 0.2")
    assert "timeout of 0.2 s" in study.runs()[0]["reason"]


def test_a_command_needs_no_python_on_the_path_and_its_time_counts(study, monkeypatch):
    study.write("bin/burn.py", BURN)
    monkeypatch.setenv("PATH", str(study.path))
    study.bench(f"instances: ta001\nmethods:\n  command: python3 bin{os.sep}burn.py")
    assert float(study.runs()[0]["seconds"]) >= 0.5


def test_a_file_that_another_program_holds_costs_no_other_table(study, monkeypatch):
    def replace(source, target, usual=os.replace):
        if os.fspath(target).endswith("runs.csv"):
            raise PermissionError(errno.EACCES, "Access is denied")
        usual(source, target)

    monkeypatch.setattr(os, "replace", replace)
    outcome = study.bench("instances: ta001\nmethods: ra")
    assert (outcome.code, "Mean gap" in outcome.out) == (1, True)
    assert "the same command writes runs.csv" in outcome.err
    assert "Mean gap" in (study.path / "out/summary.md").read_text("utf-8")


@pytest.fixture
def no_locks(monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr(system, "lock", refuse)
    if sys.platform != "win32":
        monkeypatch.setattr("fcntl.lockf", refuse)


def test_without_locks_a_marker_keeps_a_second_bench_out(tmp_path, no_locks):
    with lock.locked(tmp_path / "a"), pytest.raises(BlockingIOError), lock.locked(tmp_path / "a"):
        pass
    assert [file.name for file in tmp_path.iterdir()] == ["a"]


def test_a_marker_is_taken_over_only_when_its_holder_is_gone(tmp_path, no_locks, monkeypatch):
    marker, ended = tmp_path / "a-holder", subprocess.Popen([sys.executable, "-c", ""])
    ended.wait()
    marker.write_text(f"{ended.pid} another-host")
    with pytest.raises(BlockingIOError), lock.locked(tmp_path / "a"):
        pass
    os.utime(marker, (0, 0))
    monkeypatch.setattr(lock, "_BEAT_SECONDS", 0.01)
    with lock.locked(tmp_path / "a"):
        os.utime(marker, (0, 0))
        wait_for(lambda: marker.stat().st_mtime > 0)
    marker.write_text(f"{10**7 if sys.platform == 'win32' else ended.pid} {platform.node()}")
    with lock.locked(tmp_path / "a"):
        assert marker.read_text().startswith(f"{os.getpid()} ")


@posix_only
def test_a_store_works_without_locks_and_after_a_kill(study, no_locks):
    assert system.sqlite_options(study.path) == "vfs=unix-dotfile"
    assert study.bench("instances: ta001\nmethods: ra", out="a ?#%20").code == 0
    (left_behind := study.path / "a ?#%20/store.sqlite.lock").mkdir()
    os.utime(left_behind, (0, 0))
    assert (
        "1 stored, 1 to run"
        in study.bench("instances: ta001\nmethods: [ra, cds]", out="a ?#%20").err
    )
