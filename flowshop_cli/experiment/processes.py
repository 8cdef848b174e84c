"""Trees of processes: how busy they are, and ending them."""

import ctypes
import signal
import sys
from contextlib import suppress
from typing import NamedTuple

import psutil

_PR_SET_CHILD_SUBREAPER = 36
_MOST_SWEEPS = 50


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
