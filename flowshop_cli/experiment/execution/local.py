"""Runs on this machine's cores."""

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


def all_that_waits(queue: SimpleQueue[Item]) -> list[Item]:
    """It may be nothing, for on Windows Ctrl-C cannot end a wait."""
    with suppress(Empty):
        return [queue.get(timeout=_WAIT_SECONDS), *(queue.get() for _ in range(queue.qsize()))]
    return []


def run_locally(
    tasks: Iterator[tuple[RunKey, Task]], given: int | list[Supervisor], count: int
) -> Generator[dict[RunKey, RunOutcome]]:
    """Yields whatever has ended since the last time. Closing it ends all runs.

    Supervisors that are given keep their processes, for the caller's next tasks.
    """
    own = isinstance(given, int)
    supervisors = [Supervisor() for _ in range(given)] if isinstance(given, int) else given
    workers = min(len(supervisors), count)
    ended = SimpleQueue[tuple[RunKey, RunOutcome] | Future[None]]()
    taking, stopping = threading.Lock(), threading.Event()

    def take() -> tuple[RunKey, Task] | None:
        with taking:
            return None if stopping.is_set() else next(tasks, None)

    def work(supervisor: Supervisor) -> None:
        with closing(supervisor) if own else nullcontext(), suppress(CancelledError):
            for key, task in iter(take, None):
                ended.put((key, supervisor.carry_out(task, stopping.is_set)))

    with ThreadPoolExecutor(max(workers, 1)) as threads:
        try:
            for supervisor in supervisors[:workers]:
                threads.submit(work, supervisor).add_done_callback(ended.put)
            while workers:
                news = all_that_waits(ended)
                if outcomes := dict(one for one in news if not isinstance(one, Future)):
                    yield outcomes
                for thread in (one for one in news if isinstance(one, Future)):
                    thread.result()
                    workers -= 1
        finally:
            stopping.set()
