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
from flowshop_cli.experiment.execution.watch import LOOK_SECONDS, Watch, overrun
from flowshop_cli.experiment.outcome import Failure, Provenance, RunOutcome, Success
from flowshop_cli.experiment.processes import kill_descendants
from flowshop_cli.formats.files import reason
from flowshop_cli.system import system
from flowshop_cli.temporary import TemporaryFolderError

_MOST_PROCESSES = 4
_ENDED = object()


class CancelledError(Exception):
    """Nobody waits for this run any more."""


class Supervisor:
    """One task at a time. It keeps a few processes, for methods that must not share one."""

    def __init__(self) -> None:
        self._processes: dict[object, _Process] = {}  # the one used last comes last

    def carry_out(self, task: Task, cancelled: Callable[[], bool]) -> RunOutcome:
        key = task.solver.process_key
        try:
            process = self._processes.pop(key) if key in self._processes else _Process()
        except OSError as error:
            return Failure(f"cannot start a process: {reason(error)}")
        self._processes[key] = process
        if len(self._processes) > _MOST_PROCESSES:
            self._processes.pop(next(iter(self._processes))).end()
        try:
            record = process.exchange(task, cancelled)
        except (CancelledError, TemporaryFolderError):
            self.close()
            raise
        if process.broken:
            self._processes.pop(key).end()
        if isinstance(record, Success) and record.seconds > task.timeout:
            return Failure(overrun(task), record.provenance)
        return record

    def close(self) -> None:
        while self._processes:
            self._processes.popitem()[1].end()


class _Process:
    def __init__(self) -> None:
        self.broken, self._machine = False, Provenance()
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

    def exchange(self, task: Task, cancelled: Callable[[], bool]) -> RunOutcome:
        with suppress(OSError):  # a worker that has died shows in the inbox
            self._keeper.stdin.write(pickle.dumps(task, PICKLE_PROTOCOL))
            self._keeper.stdin.flush()
        watch = Watch(task, self._keeper)
        while (complaint := watch.complaint()) is None:
            match message := self._next_message():
                case Success() | Failure():
                    return message
                case TemporaryFolderError():
                    raise message
                case ClockRunning() | ClockStopped():
                    watch.note(message)
                case Ready(machine):
                    self._machine = machine
                case Notice(text):
                    _announce_once(text)
            if message is _ENDED:
                complaint = f"its process {system.describe_exit(self.end())}"
                break
            if cancelled():
                raise CancelledError
        self.broken = True
        return Failure(complaint, self._machine)

    def end(self) -> int:
        """The keeper follows its worker, and passes on the exit code."""
        with suppress(OSError):
            self._keeper.stdin.close()
        while True:
            with suppress(psutil.TimeoutExpired):
                return self._keeper.wait(LOOK_SECONDS) or 0
            kill_descendants(self._keeper)

    def _next_message(self) -> object:
        with suppress(Empty):
            return self._inbox.get(timeout=LOOK_SECONDS)
        return None

    def _listen(self) -> None:
        with suppress(Exception), self._keeper.stdout as replies:
            while True:
                self._inbox.put(pickle.load(replies))
        self._inbox.put(_ENDED)


@cache
def _announce_once(text: str) -> None:
    logging.getLogger("flowshop").warning(text)
