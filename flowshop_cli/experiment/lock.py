"""A lock on a folder that no crash leaves behind for good."""

import os
import platform
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil

from flowshop_cli.system import system

_BEAT_SECONDS = 10
_STALE_SECONDS = 120


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Holds the lock during the block, or raises BlockingIOError if another process has it."""
    with ExitStack() as stack:
        file = stack.enter_context(path.open("ab"))
        try:
            system.lock(file.fileno())
        except BlockingIOError:
            raise
        except OSError:  # the file systems of some clusters have no locks
            stack.enter_context(_marked(path.with_name(f"{path.name}-holder")))
        yield


@contextmanager
def _marked(marker: Path) -> Iterator[None]:
    """Locks by a file that names its holder, who keeps touching it so that other hosts can tell."""
    if _is_abandoned(marker):
        marker.unlink(missing_ok=True)
    try:
        with marker.open("x", encoding="utf-8") as file:
            file.write(f"{os.getpid()} {platform.node()}")
    except FileExistsError:
        raise BlockingIOError from None
    released = threading.Event()

    def beat() -> None:
        while not released.wait(_BEAT_SECONDS):
            with suppress(OSError):
                os.utime(marker)

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        released.set()
        with suppress(OSError):
            marker.unlink()


def _is_abandoned(marker: Path) -> bool:
    with suppress(OSError):
        pid, _, host = marker.read_text("utf-8", "replace").partition(" ")
        ended = host == platform.node() and pid.isdecimal() and not psutil.pid_exists(int(pid))
        return ended or marker.stat().st_mtime < time.time() - _STALE_SECONDS
    return False
