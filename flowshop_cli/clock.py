"""A stopwatch that leaves out the time spent loading and compiling kernels."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal

from flowshop_cli.system import system

ClockKind = Literal["wall", "cpu"]

# Each of these is called with False when the clocks stop, and with True when they run again.
watchers: list[Callable[[bool], None]] = []
# Each of these returns more CPU time to count, given that of the children that have ended.
cpu_of_others: list[Callable[[float], float]] = []


def cpu_time() -> float:
    """Returns the CPU time of this process and its children."""
    ended = system.children_seconds()
    return time.process_time() + ended + sum(others(ended) for others in cpu_of_others)


_TIMERS = {"wall": time.perf_counter, "cpu": cpu_time}
# The time that each timer has spent off the clock.
_excluded = dict.fromkeys(_TIMERS, 0.0)
# The clocks' readings, once for each open `off_the_clock` block.
_stopped_at: list[dict[str, float]] = []
_changing = threading.RLock()


class Clock:
    """A stopwatch of wall time or CPU time, which starts when it is made."""

    def __init__(self, kind: ClockKind = "wall") -> None:
        self._kind = kind
        self._start = _now(kind)

    def elapsed(self) -> float:
        return max(_now(self._kind) - self._start, 0.0)


@contextmanager
def off_the_clock() -> Iterator[None]:
    """Stops every clock inside this block. Blocks may nest, and overlap in threads."""
    with _changing:
        _stopped_at.append({kind: _now(kind) for kind in _TIMERS})
        if len(_stopped_at) == 1:
            _tell_watchers(running=False)
    try:
        yield
    finally:
        with _changing:
            _excluded.update({kind: timer() - _now(kind) for kind, timer in _TIMERS.items()})
            _stopped_at.pop()
            if not _stopped_at:
                _tell_watchers(running=True)


def _tell_watchers(running: bool) -> None:
    for watcher in watchers:
        watcher(running)


def _now(kind: str) -> float:
    # A copy, because the live line reads the clock from another thread.
    stopped = _stopped_at[:1]
    return stopped[0][kind] if stopped else _TIMERS[kind]() - _excluded[kind]
