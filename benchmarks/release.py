"""The classic shop against the first release, on work that gives both the same result."""

import json
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from benchmarks.measure import Figure, UnavailableError, run_command, side_by_side

FIRST_RELEASE = "6528297"
ROOT = Path(__file__).parents[1]
NOISE, FIRST_SOLVE = 1.03, 0.6
# The instance, method, objective and iterations, for about a tenth of a second.
WORK = (
    ("ta021", "ig", "makespan", 10_000),
    ("ta051", "ig", "makespan", 3000),
    ("ta111", "ig", "makespan", 100),
    ("ta081", "beam", "makespan", 500),
    ("ta021", "bnb", "makespan", 30_000),
    ("ta081", "ig", "flowtime", 30),
    ("ta081", "beam", "flowtime", 500),
    ("ta051", "rkga-topsis", "makespan", 500),
)
_SERVER = """
import json, os, sys, flowshop_cli as fs
if hasattr(os, "sched_setaffinity"):  # both on one core, for cores differ in their neighbours
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
for name, method, objective, iterations in map(json.loads, sys.stdin):
    result = fs.solve(fs.load(name), method, objective=objective, iterations=iterations, threads=1)
    print(result.sequence, flush=True)
"""


def measure() -> Iterator[Figure]:
    with ExitStack() as stack:
        folder = stack.enter_context(first_release())
        times = side_by_side(lambda: _first_solve(ROOT), lambda: _first_solve(folder), 3)
        yield _figure("the first solve ta051 --time-limit 1", *times, FIRST_SOLVE)
        now, then = (_server(stack, source, folder / "cache") for source in (ROOT, folder))
        for work in WORK:
            if now(work)() != then(work)():
                raise RuntimeError(f"the two versions disagree on {work}")
            name, method, objective, _ = work
            yield _figure(
                f"{method}, {name}, {objective}", *side_by_side(now(work), then(work), 25)
            )


def _figure(what: str, now: float, then: float, ratio: float, most: float = NOISE) -> Figure:
    return Figure(
        f"Time against the first release: {what}",
        f"{ratio:.2f} times ({now:.3g} against {then:.3g} s)",
        f"at most {most}",
        ratio <= most,
    )


def _first_solve(source: Path) -> None:
    with tempfile.TemporaryDirectory() as cache:
        command = sys.executable, "-m", "flowshop_cli", "solve", "ta051", "--time-limit", "1"
        run_command(*command, cache=cache, folder=source)


@contextmanager
def first_release() -> Iterator[Path]:
    """A folder from which Python imports it."""
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder, "source.tar")
        command = ["git", "archive", "-o", str(archive), FIRST_RELEASE, "flowshop_cli"]
        if subprocess.run(command, cwd=ROOT, check=False).returncode:
            raise UnavailableError("the first release needs a clone with its history")
        with tarfile.open(archive) as source:
            source.extractall(folder, filter="data")
        yield Path(folder)


def _server(stack: ExitStack, source: Path, cache: Path) -> Callable[[object], Callable[[], str]]:
    process = subprocess.Popen(
        [sys.executable, "-c", _SERVER],
        cwd=source,
        env=os.environ | {"NUMBA_CACHE_DIR": str(cache)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )
    stack.enter_context(process)

    def ask(work: object) -> str:
        assert process.stdout is not None
        print(json.dumps(work), file=process.stdin, flush=True)
        if not (answer := process.stdout.readline()):
            raise RuntimeError(f"the version in {source} failed on {work}")
        return answer

    return lambda work: lambda: ask(work)
