"""Trees of processes: how busy they are, and ending them."""

import time
from contextlib import suppress
from typing import NamedTuple

import psutil

from flowshop_cli.system import system

_MOST_SWEEPS = 50
_SWEEP_SECONDS = 0.02
_LOOK_SECONDS = 0.03


class Activity(NamedTuple):
    """The CPU time that some processes have used, and whether any of them is running."""

    cpu_seconds: float
    running: bool  # or waiting for a core


def activity_below(root: psutil.Process) -> Activity:
    seconds = 0.0
    running = False
    for process in _descendants(root):
        with suppress(psutil.Error):
            times = process.cpu_times()
            seconds += times.user + times.system + times.children_user + times.children_system
        running |= seems_running(process)
    return Activity(seconds, running)


def seems_running(process: psutil.Process) -> bool:
    """Returns what psutil says, which on Windows and macOS is True for a sleeping process too."""
    with suppress(psutil.Error):
        return process.status() in (psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP)
    return False


class LivingChildren:
    """The CPU time of this process's descendants, such as a pool's. Looking takes milliseconds."""

    def __init__(self) -> None:
        self._seconds = 0.0
        self._ended = 0.0
        self._next_look = 0.0

    def cpu_seconds(self, ended: float) -> float:
        """Returns a recent measurement, given the CPU time of the children that have ended.

        That grows when a child is waited for, whose time then no longer belongs here.
        """
        if time.monotonic() < self._next_look and ended == self._ended:
            return self._seconds
        self._ended = ended
        if system.may_have_children():
            self._seconds = activity_below(psutil.Process()).cpu_seconds
            self._next_look = time.monotonic() + _LOOK_SECONDS
        else:
            self._seconds = 0.0
            self._next_look = 0.0
        return self._seconds


def kill_descendants(root: psutil.Process) -> None:
    # Again and again, for a process may start another just before it is killed.
    for _ in range(_MOST_SWEEPS):
        if not (processes := _descendants(root)):
            return
        for process in processes:
            with suppress(psutil.Error):
                process.kill()
        psutil.wait_procs(processes, timeout=_SWEEP_SECONDS)


def is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False


def _descendants(root: psutil.Process) -> list[psutil.Process]:
    try:
        return root.children(recursive=True)
    except psutil.Error:
        return []
