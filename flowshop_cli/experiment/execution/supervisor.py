"""Worker processes, seen from outside. One is replaced when it crashes or hangs."""

import logging
import os
import pickle
import subprocess
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from queue import Empty, SimpleQueue

import psutil

from flowshop_cli.experiment.execution import python_running
from flowshop_cli.experiment.execution.environment import run_environment
from flowshop_cli.experiment.execution.messages import (
    PICKLE_PROTOCOL,
    ClockRunning,
    ClockStopped,
    Notice,
    Ready,
    Task,
)
from flowshop_cli.experiment.execution.watchdog import POLL_SECONDS, Watchdog, describe_overrun
from flowshop_cli.experiment.outcome import Failure, Provenance, RunOutcome, Success
from flowshop_cli.experiment.processes import kill_descendants
from flowshop_cli.formats.files import reason
from flowshop_cli.system import system
from flowshop_cli.temporary import TemporaryFolderError

_MOST_PROCESSES = 4


class CancelledError(Exception):
    """Nobody waits for this run any more."""


class Supervisor:
    """Carries out one task at a time. It keeps a few processes, for methods that share none."""

    def __init__(self) -> None:
        self._processes: dict[object, _WorkerProcess] = {}  # the one used last comes last

    def carry_out(self, task: Task, is_cancelled: Callable[[], bool]) -> RunOutcome:
        key = task.implementation.process_key
        try:
            process = self._process_for(key)
        except OSError as error:
            return Failure(f"cannot start a process: {reason(error)}")
        try:
            outcome = process.carry_out(task, is_cancelled)
        except (CancelledError, TemporaryFolderError):
            self.close()
            raise
        if process.is_broken:
            self._processes.pop(key).end()
        if isinstance(outcome, Success) and outcome.seconds > task.timeout:
            return Failure(describe_overrun(task), outcome.provenance)
        return outcome

    def close(self) -> None:
        while self._processes:
            _, process = self._processes.popitem()
            process.end()

    def _process_for(self, key: object) -> "_WorkerProcess":
        process = self._processes.pop(key, None) or _WorkerProcess()
        self._processes[key] = process
        if len(self._processes) > _MOST_PROCESSES:
            longest_unused = next(iter(self._processes))
            self._processes.pop(longest_unused).end()
        return process


class _OutputEnded:
    """The last item in a worker's inbox: it can send no more."""


class _WorkerProcess:
    """A worker under its keeper, and the pipes to it."""

    def __init__(self) -> None:
        self.is_broken = False
        self._provenance = Provenance()
        # Detached, Ctrl-C reaches only the bench, and the keeper outlives that.
        self._keeper = psutil.Popen(
            [*python_running("execution.keeper"), str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=run_environment(os.environ),
            **system.detached,
        )
        self._inbox = SimpleQueue[object]()
        threading.Thread(target=self._listen, daemon=True).start()

    def carry_out(self, task: Task, is_cancelled: Callable[[], bool]) -> RunOutcome:
        with suppress(OSError):  # a worker that has died shows in the inbox
            self._keeper.stdin.write(pickle.dumps(task, PICKLE_PROTOCOL))
            self._keeper.stdin.flush()
        watchdog = Watchdog(task, self._keeper)
        while (complaint := watchdog.complaint()) is None:
            match message := self._next_message():
                case Success() | Failure():
                    return message
                case TemporaryFolderError():
                    raise message
                case _OutputEnded():
                    return self._broken(f"its process {system.describe_exit(self.end())}")
                case ClockRunning() | ClockStopped():
                    watchdog.note(message)
                case Ready(provenance):
                    self._provenance = provenance
                case Notice(text):
                    _announce_once(text)
            if is_cancelled():
                raise CancelledError
        return self._broken(complaint)

    def end(self) -> int:
        """Ends the worker, and returns its exit code, which the keeper passes on."""
        with suppress(OSError):
            self._keeper.stdin.close()
        while True:
            with suppress(psutil.TimeoutExpired):
                return self._keeper.wait(POLL_SECONDS) or 0
            kill_descendants(self._keeper)

    def _broken(self, cause: str) -> Failure:
        self.is_broken = True
        return Failure(cause, self._provenance)

    def _next_message(self) -> object:
        try:
            return self._inbox.get(timeout=POLL_SECONDS)
        except Empty:
            return None

    def _listen(self) -> None:
        with suppress(Exception), self._keeper.stdout as replies:
            while True:
                self._inbox.put(pickle.load(replies))
        self._inbox.put(_OutputEnded())


@cache
def _announce_once(text: str) -> None:
    logging.getLogger("flowshop").warning(text)
