"""Timing on a noisy machine, and reporting against targets."""

import ctypes
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import NamedTuple

import flowshop_cli as fs
from flowshop_cli.model.shop import CLASSIC

FLOWSHOP = str(Path(sys.executable).with_name("flowshop"))


class Measurement(NamedTuple):
    """A row of the printed table. `met` is None if it has no target."""

    what: str
    measured: str
    target: str = ""
    met: bool | None = None

    @property
    def is_missed(self) -> bool:
        return self.met is not None and not self.met


class UnavailableError(Exception):
    """A benchmark needs something that this machine lacks."""


def print_header() -> None:
    print("| What | Measured | Target |\n| :--- | :--- | :--- |")


def print_row(measurement: Measurement) -> None:
    what, measured, target, _ = measurement
    verdict = ": **missed**" if measurement.is_missed else ""
    print(f"| {what} | {measured} | {target}{verdict} |", flush=True)


def repeats_for(jobs: int, machines: int) -> int:
    """Returns how often to reinsert every job, so that each size is about the same work."""
    return 1 + 20_000_000 // (jobs * jobs * machines)


def load(name: str, shop: str = CLASSIC) -> fs.Instance:
    try:
        return fs.load(name, shop=shop)
    except fs.InputError as error:
        raise UnavailableError(error) from None


def gap(instance: fs.Instance, value: float, objective: str = "makespan") -> float:
    known = fs.best_known(instance, objective)
    assert known is not None
    return 100 * (value / known.upper - 1)


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def side_by_side(
    first: Callable[[], object], second: Callable[[], object], rounds: int = 15
) -> tuple[float, float, float]:
    """Returns the median seconds of each, and the median of first / second.

    They take turns, which spreads the noise over both.
    """
    pairs = [(seconds(first), seconds(second)) for _ in range(rounds)]
    firsts, others = zip(*pairs, strict=True)
    return median(firsts), median(others), median(a / b for a, b in pairs)


def repeated(call: Callable[[], object], times: int) -> Callable[[], object]:
    return lambda: [call() for _ in range(times)]


def run_command(
    *command: str, cache: str | None = None, source: Path | None = None
) -> tuple[float, float]:
    """Returns the seconds and the peak megabytes of a command.

    It keeps its compiled kernels in `cache`, and imports `flowshop_cli` from `source`.
    """
    environment = dict(os.environ)
    if cache:
        environment["NUMBA_CACHE_DIR"] = cache
    if source:
        environment["PYTHONPATH"] = str(source)
    start = time.perf_counter()
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(
            command, stdout=output, stderr=output, env=environment, cwd=source
        )
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            output.seek(0)
            raise RuntimeError(f"{command} failed:\n{output.read().decode()}")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def scalar_c(name: str = "scalar.c", *more_flags: str) -> ctypes.CDLL:
    """Returns the baselines in that file, built for this CPU."""
    compiler = shutil.which("cc")
    if compiler is None:
        raise UnavailableError("the scalar baseline needs a C compiler")
    with tempfile.TemporaryDirectory() as folder:
        library = f"{folder}/scalar.so"
        source = Path(__file__).with_name(name)
        flags = ["-O3", "-march=native", "-shared", "-fPIC", *more_flags]
        subprocess.run([compiler, *flags, source, "-o", library], check=True)
        return ctypes.CDLL(library)
