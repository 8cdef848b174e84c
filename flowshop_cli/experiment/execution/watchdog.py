"""Deciding that a run has hung, without blaming it for a busy computer."""

import time
from typing import NamedTuple

import psutil

from flowshop_cli.experiment.execution.messages import ClockRunning, ClockStopped, Task
from flowshop_cli.experiment.processes import activity_below, seems_running

POLL_SECONDS = 0.1

_MOST_LOADING_SECONDS = 300
# How long a run may do nothing, once its timeout has passed.
_ASLEEP_SECONDS = 0.5
# Where sleep does not show, it is taken to be this little of a core for this long.
_IDLE_SHARE = 0.05
_IDLE_SECONDS = 1.5


def describe_overrun(task: Task) -> str:
    overrun = f"it ran into its timeout of {task.timeout:g} s"
    seconds = task.budget.seconds(task.instance.info)
    return overrun if seconds is None else f"{overrun}, far past its budget of {seconds:g} s"


class _Moment(NamedTuple):
    """A time on the wall, and the CPU time that the run had spent by then."""

    wall: float
    cpu_spent: float


class Watchdog:
    """Watches one run. Past its timeout on the wall, that goes on only while it is short of CPU."""

    def __init__(self, task: Task, keeper: psutil.Process) -> None:
        self._task = task
        self._keeper = keeper
        self._sleep_shows = False  # whether this system tells a sleeping process from a running one
        self._cpu_seen = 0.0
        self._cpu_spent = 0.0
        self._last_active: _Moment | None = None
        self.note(ClockStopped())

    def note(self, clock: ClockRunning | ClockStopped) -> None:
        self._is_loading = isinstance(clock, ClockStopped)
        if isinstance(clock, ClockStopped):
            self._next_look = time.monotonic() + max(_MOST_LOADING_SECONDS, self._task.timeout)
            return
        self._next_look = time.monotonic() + self._task.timeout - clock.wall_so_far
        self._cpu_seen = clock.cpu_origin
        self._cpu_spent = 0.0
        self._last_active = None

    def complaint(self) -> str | None:
        """Returns why the run must be ended now, or None if it may go on."""
        if time.monotonic() < self._next_look:
            return None
        if self._is_loading:
            return "loading or compiling it did not end"
        self._next_look = time.monotonic() + POLL_SECONDS
        activity = activity_below(self._keeper)
        # The sum falls where a process takes its time with it when it ends.
        self._cpu_spent += max(activity.cpu_seconds - self._cpu_seen, 0)
        self._cpu_seen = activity.cpu_seconds
        if self._cpu_spent > self._task.timeout or self._is_idle(activity.running):
            return describe_overrun(self._task)
        return None

    def _is_idle(self, running: bool) -> bool:
        # The keeper nearly always sleeps, and so shows whether this system tells.
        self._sleep_shows = self._sleep_shows or not seems_running(self._keeper)
        now = _Moment(time.monotonic(), self._cpu_spent)
        if self._last_active is None:
            self._last_active = now
        has_worked = now.cpu_spent - self._last_active.cpu_spent > _IDLE_SHARE * _IDLE_SECONDS
        if has_worked or (running and self._sleep_shows):
            self._last_active = now
            return False
        patience = _ASLEEP_SECONDS if self._sleep_shows else _IDLE_SECONDS
        return now.wall - self._last_active.wall >= patience
