"""Runs another solver where it cannot take the machine down with it."""

import multiprocessing
import os
import resource
import signal
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection

MEMORY_BYTES = 8 * 10**9


def confined(solver: Callable[[], list[int]], patience: float) -> list[int] | None:
    """Returns its sequence, or None if it fails, or outgrows its memory or `patience` seconds."""
    # A fresh interpreter, so that our own memory does not count against it.
    context = multiprocessing.get_context("spawn")
    answer, child_end = context.Pipe(duplex=False)
    child = context.Process(target=_answer, args=(solver, child_end))
    child.start()
    child_end.close()
    assert child.pid is not None
    try:
        order: list[int] | None = answer.recv() if answer.poll(patience) else None
    except EOFError:
        order = None
    finally:
        with suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)
        child.kill()
        child.join()
    return order


def _answer(solver: Callable[[], list[int]], parent: Connection) -> None:
    # A group of its own, so that a binary that it starts is stopped with it.
    os.setsid()
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    parent.send(solver())
