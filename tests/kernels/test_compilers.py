import signal
import subprocess
import sys

import psutil
import pytest

from flowshop_cli.kernels import compilers as module
from flowshop_cli.kernels.compilers import CompileRequest, Compilers
from tests.support import COMMAND, PATIENCE, alive, heed_ctrl_c, posix_only, wait_for

pytestmark = pytest.mark.slow


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setenv("FLOWSHOP_COMPILERS", "2")
    return tmp_path


def run(arguments):
    return subprocess.run([*COMMAND, *arguments.split()], capture_output=True, text=True)


def test_after_compile_a_run_like_it_compiles_nothing(empty_cache):
    done = run("compile ta021 --shop no-idle -m auto")
    assert (done.returncode, "Compiling" in done.stderr) == (0, True), done.stderr
    assert f"makespan in the no-idle shop. The cache is {empty_cache}" in done.stdout
    solved = run("solve ta051 --shop no-idle --iterations 5000 --threads 3")
    assert (solved.returncode, solved.stderr) == (0, "")


@posix_only
def test_ctrl_c_ends_the_helpers_and_gives_an_order(empty_cache):
    process = subprocess.Popen(
        [*COMMAND, "solve", "ta051", "--time-limit", "1h"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=heed_ctrl_c,
    )
    wait_for(lambda: len(psutil.Process(process.pid).children()) == 2)
    helpers = [child.pid for child in psutil.Process(process.pid).children()]
    process.send_signal(signal.SIGINT)
    out, err = process.communicate(timeout=PATIENCE)
    assert (process.returncode, "Sequence" in out, "Traceback" in err) == (130, True, False)
    assert not alive(helpers)


def test_what_is_expected_is_asked_for_first_and_once(monkeypatch):
    monkeypatch.setenv("FLOWSHOP_COMPILERS", "1")
    compilers, made = Compilers(), []
    monkeypatch.setattr(compilers, "_compile", lambda _, wanted: made.append(wanted.kernel))

    def call(*kernels):
        for kernel in kernels:
            if kernel not in made:
                compilers.provide(CompileRequest("module", kernel, (), ""))

    with compilers.in_use(), compilers.expecting([lambda: call("a", "b"), lambda: call("a", "c")]):
        call("first")
    assert (made[0], sorted(made)) == ("a", ["a", "b", "c", "first"])


@pytest.mark.parametrize("fault", ["no program", "it dies"])
def test_a_helper_that_fails_leaves_the_work_to_this_process(fault, empty_cache, monkeypatch):
    if fault == "no program":
        monkeypatch.setattr(sys, "executable", str(empty_cache / "missing"))
    monkeypatch.setattr(module, "_HELPER", "raise SystemExit(1)")
    compilers = Compilers()
    with compilers.in_use():
        compilers.provide(CompileRequest("module", "kernel", (), str(empty_cache)))
    assert compilers.status() is None


def test_compile_needs_a_cache_that_can_be_written(empty_cache, monkeypatch):
    (empty_cache / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(empty_cache / "file"))
    done = run("compile")
    assert (done.returncode, "set NUMBA_CACHE_DIR" in done.stderr) == (1, True)


@pytest.mark.parametrize("option", ["--shop", "--objective", "--method"])
def test_compile_refuses_unknown_names(flowshop, option):
    outcome = flowshop("compile", option, "nonsense")
    assert (outcome.code, "nonsense" in outcome.err) == (2, True)
