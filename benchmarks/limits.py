"""How promptly searches stop: at a time limit, and at Ctrl-C."""

import os
import signal
import threading
import time
from collections.abc import Iterator
from itertools import product

import flowshop_cli as fs
from benchmarks.measure import Measurement, seconds
from benchmarks.problems import MIXED
from benchmarks.quality import SECONDS
from flowshop_cli.catalog.extras import Extras, with_extras

SIZES = ((100, 20), (5000, 20), (2000, 60))
METHODS = ("auto", "beam", "bnb", "ig")
LIMITS = (0.01, 0.3, 2)
DELAYS = (0.05, 1.5)  # until Ctrl-C


def measure() -> Iterator[Measurement]:
    for jobs, machines in SIZES:
        instance = fs.generate(jobs, machines, jobs * 7919)
        # Compiling is not timed, so it is done first.
        fs.solve(instance, "bnb", time_limit=3, threads=2)
        late = [
            (_overrun(instance, method, limit), limit) for method, limit in product(METHODS, LIMITS)
        ]
        longest, its_limit = max(late)
        yield Measurement(
            f"Longest overrun of a time limit, {instance.size}",
            f"{1000 * longest:.0f} ms, at a limit of {its_limit} s",
            "5% or 50 ms",
            all(overrun <= max(0.05 * limit, 0.05) for overrun, limit in late),
        )
        wait = max(_answer_to_ctrl_c(instance, *case) for case in product(METHODS, DELAYS))
        what = f"Slowest answer to Ctrl-C, {instance.size}"
        yield Measurement(what, f"{1000 * wait:.0f} ms", "500 ms", wait <= 0.5)
    overruns = [
        fs.solve(instance, objective=objective, time_limit=SECONDS, threads=1).seconds / SECONDS - 1
        for instance, objective in _other_problems()
    ]
    what = f"Longest overrun of {SECONDS} s by auto on the other problems"
    yield Measurement(what, f"{100 * max(overruns):.1f}%", "5%", max(overruns) <= 0.05)


def _other_problems() -> Iterator[tuple[fs.Instance, str]]:
    """Yields ten times as many jobs as the sets have, or fewer with setups, which take room."""
    yield with_extras(fs.generate(3500, 50, 1), 1, Extras(tardiness_factor=0.4)), "tardiness"
    for shop, jobs in ("blocking", 5000), ("no-idle", 5000), ("no-wait", 5000), ("no-wait", 1000):
        yield fs.generate(jobs, 20, 1).replaced(shop=shop), "makespan"
    dated = with_extras(fs.generate(1500, 20, 1), 1, Extras(setups=100, due_dates=True))
    yield from ((dated, objective) for objective in ("makespan", MIXED))


def _overrun(instance: fs.Instance, method: str, limit: float) -> float:
    return seconds(lambda: fs.solve(instance, method, time_limit=limit, threads=2)) - limit


def _answer_to_ctrl_c(instance: fs.Instance, method: str, delay: float) -> float:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT))
    start = time.perf_counter()
    timer.start()
    try:
        fs.solve(instance, method, time_limit="1h", threads=2)
    except fs.Interrupted:
        return time.perf_counter() - start - delay
    # A proof came first.
    timer.cancel()
    return 0
