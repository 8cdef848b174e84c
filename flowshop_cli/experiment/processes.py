"""Trees of processes: how busy they are, and ending them."""

import ctypes
import multiprocessing
import os
import signal
import sys
import time
from contextlib import suppress
from typing import NamedTuple

import psutil

_PR_SET_CHILD_SUBREAPER = 36
_MOST_SWEEPS = 50
_LOOK_SECONDS = 0.03


class Activity(NamedTuple):
    cpu_seconds: float
    running: bool  # or waiting for a core


def adopt_orphans() -> None:
    """On Linux, keep even a daemon among this process's descendants."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def activity_below(root: psutil.Process) -> Activity:
    seconds, running = 0.0, False
    for process in _descendants(root):
        with suppress(psutil.Error):
            seconds += sum(process.cpu_times()[:4])
            running |= process.status() in (psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP)
    return Activity(seconds, running)


class LivingChildren:
    """The CPU time of this process's descendants, such as a pool's. Looking takes milliseconds."""

    def __init__(self) -> None:
        self._seconds = self._ended = self._next_look = 0.0

    def cpu_seconds(self, ended: float) -> float:
        """`ended` grows when a child is waited for, whose time then no longer belongs here."""
        if time.monotonic() >= self._next_look or ended != self._ended:
            busy = _has_children()
            self._seconds = activity_below(psutil.Process()).cpu_seconds if busy else 0.0
            self._ended, self._next_look = ended, time.monotonic() + _LOOK_SECONDS * busy
        return self._seconds


def _has_children() -> bool:
    if not hasattr(os, "waitid"):
        return bool(multiprocessing.active_children())
    try:
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:
        return False
    return True


def kill_descendants(root: psutil.Process) -> None:
    # Again and again, for a process may start another just before it is killed.
    for _ in range(_MOST_SWEEPS):
        if not (processes := _descendants(root)):
            return
        for process in processes:
            with suppress(psutil.Error):
                process.kill()
        psutil.wait_procs(processes, timeout=0.02)


def is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False


def describe_exit(code: int) -> str:
    """A signal shows as its negative, or as 128 more if a shell or the keeper passed it on."""
    with suppress(ValueError):
        name = signal.Signals(-code if code < 0 else code - 128).name
        return f"was killed by {name}" + ", perhaps for lack of memory" * (name == "SIGKILL")
    return f"ended with exit code {code}"


def _descendants(root: psutil.Process) -> list[psutil.Process]:
    try:
        return root.children(recursive=True)
    except psutil.Error:
        return []
