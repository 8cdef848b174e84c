"""Deciding that a run has hung, without blaming it for a busy machine."""

import time

import psutil

from flowshop_cli.experiment.execution.messages import ClockRunning, ClockStopped, Task
from flowshop_cli.experiment.processes import activity_below

LOOK_SECONDS = 0.1

_MOST_LOADING_SECONDS = 300
_IDLE_LOOKS = 5


def overrun(task: Task) -> str:
    seconds = task.budget.seconds(task.instance)
    budget = "" if seconds is None else f", far past its budget of {seconds:g} s"
    return f"it ran into its timeout of {task.timeout:g} s{budget}"


class Watch:
    """Once the timeout has passed on the wall, a run goes on only while it is short of CPU."""

    def __init__(self, task: Task, keeper: psutil.Process) -> None:
        self._task, self._keeper, self._idle_looks = task, keeper, 0
        self.note(ClockStopped())

    def note(self, clock: ClockRunning | ClockStopped) -> None:
        self._clock = clock
        if isinstance(clock, ClockRunning):
            self._next_look = time.monotonic() + self._task.timeout - clock.wall_so_far
        else:
            self._next_look = time.monotonic() + max(_MOST_LOADING_SECONDS, self._task.timeout)

    def complaint(self) -> str | None:
        if time.monotonic() < self._next_look:
            return None
        if isinstance(self._clock, ClockStopped):
            return "loading or compiling it did not end"
        self._next_look = time.monotonic() + LOOK_SECONDS
        cpu_seconds, running = activity_below(self._keeper)
        self._idle_looks = 0 if running else self._idle_looks + 1
        spent = cpu_seconds - self._clock.cpu_origin > self._task.timeout
        return overrun(self._task) if spent or self._idle_looks >= _IDLE_LOOKS else None
