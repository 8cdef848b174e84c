"""Runs on this computer's cores."""

import threading
from collections.abc import Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, nullcontext, suppress
from queue import Empty, SimpleQueue
from typing import TypeVar

from flowshop_cli.experiment.design import RunKey
from flowshop_cli.experiment.execution.messages import Task
from flowshop_cli.experiment.execution.supervisor import CancelledError, Supervisor
from flowshop_cli.experiment.outcome import RunOutcome

Item = TypeVar("Item")

_WAIT_SECONDS = 0.2


def drained(queue: SimpleQueue[Item]) -> list[Item]:
    """Returns all that is in the queue. It waits briefly, for on Windows Ctrl-C ends no wait."""
    try:
        first = queue.get(timeout=_WAIT_SECONDS)
    except Empty:
        return []
    return [first, *(queue.get() for _ in range(queue.qsize()))]


def run_locally(
    tasks: Iterator[tuple[RunKey, Task]], workers: int | list[Supervisor], task_count: int
) -> Generator[dict[RunKey, RunOutcome]]:
    """Yields whatever has ended since the last time. Closing it ends all runs.

    `workers` is their number, or supervisors that keep their processes for the caller's next tasks.
    """
    owns_supervisors = isinstance(workers, int)
    supervisors = [Supervisor() for _ in range(workers)] if isinstance(workers, int) else workers
    supervisors = supervisors[:task_count]
    # Each run's outcome, and the future of each thread that has no more to do.
    ended = SimpleQueue[tuple[RunKey, RunOutcome] | Future[None]]()
    taking = threading.Lock()
    stopping = threading.Event()

    def next_task() -> tuple[RunKey, Task] | None:
        with taking:
            return None if stopping.is_set() else next(tasks, None)

    def work(supervisor: Supervisor) -> None:
        with closing(supervisor) if owns_supervisors else nullcontext(), suppress(CancelledError):
            for key, task in iter(next_task, None):
                ended.put((key, supervisor.carry_out(task, stopping.is_set)))

    with ThreadPoolExecutor(max(len(supervisors), 1)) as threads:
        try:
            for supervisor in supervisors:
                threads.submit(work, supervisor).add_done_callback(ended.put)
            yield from _batches(ended, len(supervisors))
        finally:
            stopping.set()


def _batches(
    ended: SimpleQueue[tuple[RunKey, RunOutcome] | Future[None]], busy_threads: int
) -> Iterator[dict[RunKey, RunOutcome]]:
    while busy_threads:
        news = drained(ended)
        if outcomes := dict(item for item in news if not isinstance(item, Future)):
            yield outcomes
        # A thread's error is raised only now, so that the runs before it are saved.
        for item in news:
            if isinstance(item, Future):
                item.result()
                busy_threads -= 1
