import json
import os
import random
import shutil
import signal
import subprocess
import sys
import time

import psutil
import pytest

from flowshop_cli.experiment.folder import ResultsFolder
from tests.support import PATIENCE, alive, heed_ctrl_c, wait_for

pytestmark = pytest.mark.slow

SAMPLING = """
    import os, random, time
    import numpy as np
    from draws import shuffled

    def solve(instance, run):
        with open(os.environ["PIDS"], "a") as pids: print(os.getpid(), file=pids)
        time.sleep(0.04)
        while os.path.exists(f"{os.environ['PIDS']}-hold-{instance.name}"): time.sleep(0.01)
        jobs = instance.jobs
        orders = [random.sample(range(jobs), jobs), np.random.permutation(jobs)]
        orders.append([int(job) for job in set(map(str, range(instance.jobs)))])
        while not run.expired(): orders.append(shuffled(instance, run))
        return min(orders, key=run.value)
"""
CONFIG = """
    instances: [ta011-ta015, ta051, shop.txt]
    methods: [neh, ig, auto, {python: sampling.py}]
    iterations: 3
    replicates: 8
"""
SPAWNING = """
    import os, subprocess, sys
    def solve(instance, run):
        if instance.name == "ta001": return range(20)
        sleep = [sys.executable, "-c", "import time; time.sleep(999)"]
        daemon = subprocess.Popen(sleep, start_new_session=sys.platform == "linux")
        with open(os.environ["PIDS"], "a") as pids: print(os.getpid(), daemon.pid, file=pids)
        sum(range(10**18))
"""


@pytest.fixture(autouse=True)
def pids_file(tmp_path, monkeypatch):
    monkeypatch.setenv("PIDS", str(tmp_path / "pids"))


@pytest.fixture
def expected(study):
    study.write("sampling.py", SAMPLING)
    study.write(
        "draws.py", "def shuffled(instance, run): return run.rng.permutation(instance.jobs)"
    )
    study.flowshop("generate", "--jobs", 15, "--machines", 4, "--seed", 3, "--out", "shop.txt")
    assert study.bench(CONFIG, "--workers", 1, out="one").code == 0
    (study.path / "pids").unlink()
    return study.without_times("one")


@pytest.fixture
def cluster(tmp_path_factory):
    """A scheduler and two workers on loopback, in a folder of their own."""
    distributed = pytest.importorskip("distributed", reason="needs the cluster extra")
    folder, processes = tmp_path_factory.mktemp("cluster"), []

    def dask(*arguments):
        command = [
            sys.executable,
            "-m",
            "dask",
            *arguments,
            "--host",
            "127.0.0.1",
            "--no-dashboard",
        ]
        processes.append(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))

    try:
        ports = "--port", "0", "--dashboard-address", "127.0.0.1:0"
        dask("scheduler", *ports, "--scheduler-file", "scheduler.json")
        file = folder / "scheduler.json"
        wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        dask("worker", address, "--nthreads", "1", "--no-nanny", *ports[2:])
        dask("worker", address, "--nthreads", "1", *ports[2:])
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=PATIENCE)
        yield address, processes
    finally:
        for process in processes:
            if process.poll() is None:
                for member in [*psutil.Process(process.pid).children(), process]:
                    member.kill()
            process.wait()


def test_two_workers_and_kills_at_any_moment_change_no_result(study, expected):
    study.bench(None, "--workers", 2, out="two")
    assert study.without_times("two") == expected
    rng, folder, counts = random.Random(1), ResultsFolder(study.store.parent), [0]
    # The smallest instance comes last, and its runs wait. So no bench ends before it is killed.
    (hold := study.path / "pids-hold-shop").touch()
    for round_ in range(8):
        before, process = len(study.lines("pids")), study.start("--workers", 2)
        if round_ % 2:
            wait_for(lambda: len(study.lines("pids")) > before and folder.read().outcomes)  # noqa: B023
        time.sleep(rng.uniform(0, 0.15 if round_ % 2 else 1))
        process.kill()
        process.wait()
        counts.append(len(folder.read().outcomes))
    assert counts == sorted(counts)
    assert any(0 < count < len(expected) for count in counts)
    hold.unlink()
    assert study.bench().code == 0
    assert study.without_times() == expected
    assert (study.path / "out/summary.md").read_text() == (
        study.path / "one/summary.md"
    ).read_text()


@pytest.mark.parametrize(
    "how", ["SIGKILL", "SIGTERM", "SIGINT"] if os.name == "posix" else ["SIGKILL"]
)
def test_no_process_outlives_the_bench_and_ended_runs_are_kept(study, how):
    study.write("spawning.py", SPAWNING)
    study.write("c.yaml", "instances: ta001-ta003\nmethods: {python: spawning.py}\niterations: 1")
    alone = {"start_new_session": True, "preexec_fn": heed_ctrl_c} if os.name == "posix" else {}
    process = study.start("--workers", 2, **alone)
    folder = ResultsFolder(study.store.parent)
    wait_for(lambda: len(study.lines("pids")) == 4 and folder.read().outcomes)
    family = [member.pid for member in psutil.Process(process.pid).children(recursive=True)]
    os.killpg(process.pid, signal.Signals[how]) if alone else process.kill()
    message = process.communicate()[1]
    assert "Traceback" not in message
    if how == "SIGINT":
        assert (process.returncode, "Interrupted after 1 of 3" in message) == (130, True)
        assert (alive(family), len(study.runs())) == ([], 1)
    wait_for(lambda: not alive(family))


def test_a_cluster_that_shares_no_files_and_loses_a_worker_gives_the_same(study, expected, cluster):
    address, (_, victim, _) = cluster
    home = study.path / "home"
    home.mkdir()
    for name in "c.yaml", "sampling.py", "draws.py", "shop.txt":
        (study.path / name).rename(home / name)
    # Each worker waits in one of the first instance's runs, until the victim is dead.
    (hold := study.path / "pids-hold-ta051").touch()
    process = study.start("--scheduler", address, config="home/c.yaml")
    wait_for(study.store.exists)
    shutil.rmtree(home)
    wait_for(lambda: len(set(study.lines("pids"))) == 2 or process.poll() is not None)
    assert process.poll() is None
    victim.kill()
    hold.unlink()
    assert process.wait() == 0, process.stderr.read()
    assert study.without_times() == expected
    wait_for(lambda: not alive(study.lines("pids")))


def test_on_a_cluster_faults_fail_alone_and_a_killed_bench_leaves_nothing_running(study, cluster):
    address, (scheduler, *_) = cluster
    study.write("crash.py", "import os\ndef solve(instance, run): os.abort()")
    outcome = study.bench(
        "instances: ta001\nmethods: [{python: crash.py}, ra]", "--scheduler", address
    )
    assert (outcome.code, [run["status"] for run in study.runs()]) == (1, ["failed", "ok"])
    study.write("spawning.py", SPAWNING)
    study.write("c.yaml", "instances: ta002\nmethods: {python: spawning.py}\niterations: 1")
    for count in 2, 4:
        process = study.start("--scheduler", address)
        wait_for(lambda: len(study.lines("pids")) == count)  # noqa: B023
        (process if count == 2 else scheduler).kill()
        message = process.communicate()[1]
        wait_for(lambda: not alive(study.lines("pids")))
    assert (process.returncode, "is gone" in message) == (1, True)
    assert "Traceback" not in message, message
