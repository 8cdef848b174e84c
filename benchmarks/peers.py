"""Other solvers. A native one takes part when an environment variable names its binary.

Each returns a sequence, which our evaluator scores.
"""

import json
import os
import re
import shlex
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import flowshop_cli as fs
from benchmarks.measure import UnavailableError
from flowshop_cli.formats.write import to_text

Heuristic = Callable[[fs.Instance, float], list[int]]


def heuristics() -> dict[str, Heuristic]:
    """Returns the solvers that are at hand. Each takes an instance and its seconds."""
    found: dict[str, Heuristic] = {"bnbpy": _bnbpy_for} if find_spec("bnbprob") else {}
    if binary := os.environ.get("SHOPSCHEDULINGSOLVER"):
        for search in "tree", "local":
            found[f"shopschedulingsolver {search}"] = partial(_shopschedulingsolver, binary, search)
    if command := os.environ.get("PEER_COMMAND"):
        found["PEER_COMMAND"] = partial(_any_command, shlex.split(command))
    return found


def bnbpy(instance: fs.Instance, iterations: int, seed: int) -> tuple[list[int], float]:
    """Returns the sequence of its iterated greedy, and the seconds that it took."""
    try:
        from bnbprob.pafssp import PermFlowShop
    except ImportError:
        raise UnavailableError("the comparison needs `pip install bnbpy`") from None
    problem = PermFlowShop.from_p(instance.times.tolist())
    start = time.perf_counter()
    solution = problem.neh_initialization().iga_heur(iterations, 4, seed)
    return [job.j for job in solution.sequence], time.perf_counter() - start


def pbb(binary: str, name: str) -> tuple[list[int], float]:
    """Returns an optimal sequence of one of Taillard's instances, and pbb's count of seconds."""
    problem = f"p=fsp,i=ta{int(name[2:])},o=neh"
    # It writes a log where it runs.
    with tempfile.TemporaryDirectory() as folder:
        printed = _output(Path(binary).resolve(), "-z", problem, "-t", "1", folder=folder)
    [order] = re.findall(r"Argmin Cmax:.*\[(.*)\]", printed)
    [seconds] = re.findall(r"Walltime\s*:\s*(\S+)", printed)
    return list(map(int, order.split())), float(seconds)


def _bnbpy_for(instance: fs.Instance, seconds: float) -> list[int]:
    """Finds by trial the iterations that fill the time, since bnbpy takes no time limit."""
    iterations = 1
    order, taken = bnbpy(instance, iterations, seed=1)
    while taken < seconds / 4:
        iterations *= 3
        order, taken = bnbpy(instance, iterations, seed=1)
    if taken < seconds:
        order, _ = bnbpy(instance, round(iterations * seconds / taken), seed=1)
    return order


def _shopschedulingsolver(
    binary: str, search: str, instance: fs.Instance, seconds: float
) -> list[int]:
    rows = [instance.times.shape, *instance.times.tolist()]
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "instance.txt")
        answer = Path(folder, "answer.json")
        source.write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))
        options = f"-f flow-shop-jobrow --permutation 1 -a {search}-search-pfss-makespan -e"
        _output(binary, "-i", source, "-c", answer, "-t", str(seconds), *options.split())
        operations = json.loads(answer.read_text())["operations"]
    on_first = [operation for operation in operations if operation["machine_id"] == 0]
    on_first.sort(key=lambda operation: operation["machine_position"])
    return [operation["job_id"] for operation in on_first]


def _any_command(words: list[str], instance: fs.Instance, seconds: float) -> list[int]:
    """Runs a command on a file and the seconds. Its last line is the sequence, counted from 1."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "instance.txt")
        source.write_text(to_text(instance))
        last_line = _output(*words, source, str(seconds)).strip().splitlines()[-1]
    return [int(job) - 1 for job in re.findall(r"\d+", last_line)]


def _output(*command: str | Path, folder: str | None = None) -> str:
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout
