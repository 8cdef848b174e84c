"""A stopwatch that leaves out the time spent loading and compiling kernels."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

ClockKind = Literal["wall", "cpu"]

_TIMERS = {"wall": time.perf_counter, "cpu": time.process_time}
_excluded = dict.fromkeys(_TIMERS, 0.0)


class Clock:
    def __init__(self, kind: ClockKind = "wall") -> None:
        self._kind = kind
        self._start = self._now()

    def elapsed(self) -> float:
        return max(self._now() - self._start, 0.0)

    def _now(self) -> float:
        return _TIMERS[self._kind]() - _excluded[self._kind]


@contextmanager
def off_the_clock() -> Iterator[None]:
    """No clock counts the time inside this block. Blocks may nest."""
    before = {kind: timer() - _excluded[kind] for kind, timer in _TIMERS.items()}
    try:
        yield
    finally:
        _excluded.update({kind: timer() - before[kind] for kind, timer in _TIMERS.items()})
