"""The process in which methods run. Tasks arrive on standard input, one at a time."""

import json
import logging
import os
import pickle
import sys
import tempfile
import threading
import time
from contextlib import suppress
from typing import BinaryIO

from flowshop_cli import clock
from flowshop_cli.experiment.execution.machine import describe_machine
from flowshop_cli.experiment.execution.messages import (
    ClockRunning,
    ClockStopped,
    Notice,
    Ready,
    Task,
)
from flowshop_cli.experiment.outcome import Failure, Provenance, RunOutcome, Success
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.runner import execute, started_by
from flowshop_cli.model.errors import FlowshopError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.sequence import numbered
from flowshop_cli.system import system
from flowshop_cli.temporary import TemporaryFolderError


def main() -> None:
    system.gather_descendants()
    tempfile.tempdir = sys.argv.pop()  # the keeper removes it, however this process ends
    tasks, replies = _take_over_standard_streams()
    with suppress(EOFError, BrokenPipeError):
        _Worker(replies).serve(tasks)
    # Threads that a method left running must not keep the process alive.
    os._exit(0)


class _Worker(logging.Handler):
    def __init__(self, replies: BinaryIO) -> None:
        super().__init__()
        self._replies, self._sending, self._pid = replies, threading.Lock(), os.getpid()
        self._machine = Provenance(describe_machine())
        self._bounds: dict[object, int] = {}
        self._clocks: tuple[clock.Clock, clock.Clock] | None = None
        logging.getLogger("flowshop").handlers = [self]
        clock.watchers.append(self._report_clock)

    def serve(self, tasks: BinaryIO) -> None:
        self._send(Ready(self._machine))
        while True:
            record = self._attempt(pickle.load(tasks))
            sys.stdout.flush()
            self._send(record)

    def emit(self, record: logging.LogRecord) -> None:
        self._send(Notice(record.getMessage()))

    def _attempt(self, task: Task) -> RunOutcome | TemporaryFolderError:
        try:
            return self._carry_out(task)
        except TemporaryFolderError as error:
            return error
        except Exception as error:
            kind = "" if isinstance(error, FlowshopError) else f"{type(error).__name__}: "
            reason = f"{kind}{error}".encode(errors="backslashreplace").decode()
            return Failure(reason, self._machine)
        finally:
            self._clocks = None

    def _carry_out(self, task: Task) -> Success:
        """On one thread and by CPU time, so that a busy machine does not shorten the budget."""
        method, own_provenance = task.solver.load()
        instance = task.instance.in_shop(task.shop)
        run = Run(Problem(instance, task.objective), task.budget, task.seed, one_of_many=True)
        run.bound = self._lower_bound(task, instance)
        self._clocks = clock.Clock("wall"), clock.Clock("cpu")
        self._report_clock(running=True)
        result = execute(
            started_by(task.start, method) if task.start else method, task.params, run, clock="cpu"
        )
        trace = [
            [round(seconds, 6), task.objective.value(cost, instance)]
            for seconds, cost in run.trace.points
        ]
        return Success(
            result.value,
            numbered(result.sequence),
            result.stop,
            result.iterations,
            round(result.seconds, 6),
            json.dumps(trace, separators=(",", ":")),
            self._machine.with_facts(own_provenance()),
            result.lower_bound,
        )

    def _lower_bound(self, task: Task, instance: Instance) -> int:
        """It takes longer than most rules do."""
        key = task.instance.info.fingerprint, task.shop, task.objective
        if key not in self._bounds:
            self._bounds[key] = Problem(instance, task.objective).lower_bound
        return self._bounds[key]

    def _report_clock(self, running: bool) -> None:
        if self._clocks is not None:
            wall, cpu = (one.elapsed() for one in self._clocks)
            seen = clock.cpu_time() if system.shows_ended_children else time.process_time()
            self._send(ClockRunning(wall, seen - cpu) if running else ClockStopped())

    def _send(self, message: object) -> None:
        if os.getpid() == self._pid:  # and not a process that a method forked
            with self._sending:
                self._replies.write(pickle.dumps(message))
                self._replies.flush()


def _take_over_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """From here on a method reads nothing, and what it prints goes to standard error."""
    streams = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return streams
