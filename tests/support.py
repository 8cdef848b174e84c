"""Paths and random shops for the tests."""

import csv
import io
import signal
import sys
import time
from pathlib import Path

import numpy as np
import psutil
import pytest
from hypothesis import strategies as st
from openpyxl import Workbook

from flowshop_cli.model.criteria import CRITERIA

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
COMMAND = [sys.executable, "-m", "flowshop_cli"]

# Only a hang takes this many seconds. No test may rely on a shorter wait.
PATIENCE = 600

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs a shell, signals or limits")


def table(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@st.composite
def matrices(draw, jobs=None, machines=None, highest=None):
    """Small ranges give ties and zeros, and large ones need each integer width."""
    shape = (
        draw(st.integers(1, 8) if jobs is None else jobs),
        draw(st.integers(1, 6) if machines is None else machines),
    )
    top = draw(st.sampled_from([0, 1, 3, 99, 10**5, 10**13]) if highest is None else highest)
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    return rng.integers(0, top + 1, shape).tolist()


def small_shops(count, jobs=(2, 7), seed=0):
    """Seeded times with ties, zeros and twin jobs, scaled to lie around each width's limit."""
    rng = np.random.default_rng(seed)
    for _ in range(count):
        shape = rng.integers(jobs[0], jobs[1] + 1), rng.choice([1, 2, 3, 4, 5, 8, 9, 17])
        times = rng.integers(0, rng.choice([2, 4, 10, 100, 100]), shape)
        times *= rng.random(shape) < rng.choice([0.6, 1, 1])
        if rng.random() < 0.2:
            times = times[rng.integers(len(times), size=len(times))]
        span = int(times.sum(axis=0).max() + times.sum(axis=1).max()) + 1
        factor = int(rng.choice([0, 0, 2**16, 2**16, 2**32, 10**15]) * rng.uniform(0.5, 1.3) / span)
        yield times * factor + rng.integers(0, 2, shape) if factor else times


GAPS = "setups", "first_setups", "ready"
EXTRAS = (), ("setups",), ("release",), ("setups", "release"), ("ready",), GAPS, (*GAPS, "release")


@st.composite
def shops(draw, jobs=None, highest=(0, 3, 99, 10**9), extras=None, kind="classic"):
    """An Instance's arguments: due dates and weights, and perhaps some of the extras."""
    times = draw(matrices(jobs, st.sampled_from([1, 2, 4, 5, 8, 9]), st.sampled_from(highest)))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    count, machines, top = len(times), len(times[0]), max(map(max, times)) + 1
    shop = {
        "due": rng.integers(0, top * (count + machines) // 2 + 1, count),
        "weights": rng.integers(0, 5, count),
        "earliness_weights": rng.integers(0, 5, count),
        "setups": rng.integers(0, 2 * top, (machines, count, count)),
        "release": rng.integers(0, top * count, count),
        "first_setups": rng.integers(0, 2 * top, (machines, count)),
        "ready": rng.integers(0, top * machines + 1, machines),
    }
    kept = draw(st.sampled_from(extras or EXTRAS))
    dropped = {*GAPS, "release"} - set(kept) | (set(GAPS) if kind == "no-idle" else set())
    if kind != "classic":
        times = (times * (rng.random((count, machines)) < rng.choice([0.5, 0.9]))).tolist()
    given = {key: array.tolist() for key, array in shop.items() if key not in dropped}
    return {"times": times, "shop": kind} | given


KINDS = "classic", "blocking", "no-wait", "no-idle", "bypass"
SUMS = [
    *({name: 1} for name in CRITERIA if name != "makespan"),
    {"makespan": 3},
    {"tardiness": 2, "earliness": 1, "makespan": 1},
    {name: weight for weight, name in enumerate(CRITERIA, 1)},
]
objectives = st.sampled_from([{"makespan": 1}] * 4 + SUMS)


def spec(objective):
    return ",".join(f"{name}={weight}" for name, weight in objective.items())


def heed_ctrl_c():
    """A shell starts background jobs with Ctrl-C ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.01)


def alive(pids):
    def running(pid):
        try:
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return [pid for pid in map(int, pids) if running(pid)]


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()
