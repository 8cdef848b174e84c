"""A stopwatch that leaves out the time spent loading and compiling kernels."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal

from flowshop_cli.system import system

ClockKind = Literal["wall", "cpu"]

# Told when the clocks stop (False) and when they run again.
watchers: list[Callable[[bool], None]] = []
# More CPU time that counts. Each is given the time of the children that have ended.
cpu_of_others: list[Callable[[float], float]] = []


def cpu_time() -> float:
    """Of this process and its children."""
    ended = system.children_seconds()
    return time.process_time() + ended + sum(others(ended) for others in cpu_of_others)


_TIMERS = {"wall": time.perf_counter, "cpu": cpu_time}
_excluded = dict.fromkeys(_TIMERS, 0.0)
_stopped_at: list[dict[str, float]] = []
_changing = threading.RLock()


class Clock:
    def __init__(self, kind: ClockKind = "wall") -> None:
        self._kind = kind
        self._start = _now(kind)

    def elapsed(self) -> float:
        return max(_now(self._kind) - self._start, 0.0)


@contextmanager
def off_the_clock() -> Iterator[None]:
    """No clock counts the time inside this block. Blocks may nest, and overlap in threads."""
    with _changing:
        _stopped_at.append({kind: _now(kind) for kind in _TIMERS})
        for watcher in watchers * (len(_stopped_at) == 1):
            watcher(False)
    try:
        yield
    finally:
        with _changing:
            _excluded.update({kind: timer() - _now(kind) for kind, timer in _TIMERS.items()})
            _stopped_at.pop()
            for watcher in watchers * (not _stopped_at):
                watcher(True)


def _now(kind: str) -> float:
    # A copy, because the live line reads the clock from another thread.
    stopped = _stopped_at[:1]
    return stopped[0][kind] if stopped else _TIMERS[kind]() - _excluded[kind]
