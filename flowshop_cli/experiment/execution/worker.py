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
from typing import Any, BinaryIO

from flowshop_cli import clock
from flowshop_cli.experiment.execution.computer import this_computer
from flowshop_cli.experiment.execution.messages import (
    ClockRunning,
    ClockStopped,
    Notice,
    Ready,
    Task,
)
from flowshop_cli.experiment.outcome import Failure, RunOutcome, Success
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.runner import execute, started_by
from flowshop_cli.model.errors import FlowshopError
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.sequence import numbered
from flowshop_cli.system import system
from flowshop_cli.temporary import TemporaryFolderError

_STDIN, _STDOUT, _STDERR = range(3)


def main() -> None:
    system.gather_descendants()
    tempfile.tempdir = sys.argv.pop()  # the keeper removes it, however this process ends
    tasks, replies = _take_over_standard_streams()
    with suppress(EOFError, BrokenPipeError):
        _Worker(replies).serve(tasks)
    # Threads that a method left running must not keep the process alive.
    os._exit(0)


class _Worker(logging.Handler):
    """Answers each task with its outcome. As a handler, it passes warnings to the supervisor."""

    def __init__(self, replies: BinaryIO) -> None:
        super().__init__()
        self._replies = replies
        self._sending = threading.Lock()
        self._pid = os.getpid()
        self._computer = this_computer()
        self._bounds: dict[object, int] = {}
        self._clocks: tuple[clock.Clock, clock.Clock] | None = None  # wall and CPU, during a run
        logging.getLogger("flowshop").handlers = [self]
        clock.watchers.append(self._report_clock)

    def serve(self, tasks: BinaryIO) -> None:
        self._send(Ready(self._computer))
        while True:
            outcome = self._attempt(pickle.load(tasks))
            sys.stdout.flush()
            self._send(outcome)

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
            return Failure(reason, self._computer)
        finally:
            self._clocks = None

    def _carry_out(self, task: Task) -> Success:
        """Runs on one thread and by CPU time, so that a busy computer does not cut the budget."""
        facts: dict[str, Any] = {}
        with task.implementation.loaded(task.budget, facts) as method:
            problem = Problem(task.instance.in_shop(task.shop), task.objective)
            run = Run(problem, task.budget, task.seed, one_of_many=True)
            run.bound = self._lower_bound(task, problem)
            self._clocks = clock.Clock("wall"), clock.Clock("cpu")
            self._report_clock(running=True)
            if task.start:
                method = started_by(task.start, method)
            result = execute(method, task.params, run, clock="cpu")
        trace = [
            [round(seconds, 6), task.objective.value(cost, problem.instance)]
            for seconds, cost in run.trace.points
        ]
        return Success(
            value=result.value,
            sequence=numbered(result.sequence),
            stop=result.stop,
            iterations=result.iterations,
            seconds=round(result.seconds, 6),
            trace=json.dumps(trace, separators=(",", ":")),
            provenance=self._computer.with_facts(facts),
            lower_bound=result.lower_bound,
        )

    def _lower_bound(self, task: Task, problem: Problem) -> int:
        """Computes each bound once, for that takes longer than most constructive heuristics do."""
        key = task.instance.info.fingerprint, task.shop, task.objective
        if key not in self._bounds:
            self._bounds[key] = problem.lower_bound
        return self._bounds[key]

    def _report_clock(self, running: bool) -> None:
        if self._clocks is None:
            return
        if not running:
            self._send(ClockStopped())
            return
        wall, cpu = (stopwatch.elapsed() for stopwatch in self._clocks)
        seen_from_outside = clock.cpu_time() if system.shows_ended_children else time.process_time()
        self._send(ClockRunning(wall_so_far=wall, cpu_origin=seen_from_outside - cpu))

    def _send(self, message: object) -> None:
        if os.getpid() == self._pid:  # and not a process that a method forked
            with self._sending:
                self._replies.write(pickle.dumps(message))
                self._replies.flush()


def _take_over_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """Returns the pipes from and to the supervisor.

    From here on a method reads nothing, and what it prints goes to standard error.
    """
    tasks = os.fdopen(os.dup(_STDIN), "rb")
    replies = os.fdopen(os.dup(_STDOUT), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), _STDIN)
    os.dup2(_STDERR, _STDOUT)
    sys.stdout = sys.stderr
    return tasks, replies
