"""Calls of `fs.solve` from inside a user's own method, while `bench` runs that method."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from flowshop_cli.methods.registry import Method
from flowshop_cli.methods.running.run import Run
from flowshop_cli.model.errors import InputError

ADVICE = "Call run.solve, which passes on the run's objective, seed and budget."


def wrong_objective(study: object) -> str:
    return f"calls fs.solve without an objective, and so minimises makespan in a study of {study}"


@dataclass
class Nesting:
    """What `solve` must know about its caller, and cannot learn from its arguments.

    A worker runs one task at a time, so its process has one of these. It is no `ContextVar`,
    because the threads that a user's method starts would not inherit that. Their calls would then
    take every core, count wall time, and be missing from the stored run's record of what it used.

    Attributes:
        observer: Is called with each method that the user's code runs, and the cautions about it.
        outer: The run of the user's method.
    """

    observer: Callable[[Method, list[str]], None] | None = None
    outer: Run | None = None

    @property
    def in_bench(self) -> bool:
        """Whether this process is a worker, in which a run has one thread and counts CPU time."""
        return self.observer is not None

    def check_time_limit(self, limit: object) -> None:
        """Refuses the infinite `run.seconds_left()` of a run whose budget is in iterations."""
        if self.outer and limit == math.inf:
            raise InputError(f"this run's budget is {self.outer.budget}, not a time. {ADVICE}")

    def note(self, method: Method, inner: Run, objective_stated: bool = True) -> None:
        """Tells the observer of a call, and of anything in it that makes the study unfair."""
        cautions = []
        if self.outer and not objective_stated and inner.objective != self.outer.objective:
            cautions.append(wrong_objective(self.outer.objective))
        if self.outer and method.search and (allowed := self.outer.budget.iterations) is not None:
            given = (inner.budget or method.budget).iterations
            if given is None:
                cautions.append(
                    "gives fs.solve a time in a study of iterations, so results depend on the CPU"
                )
            elif given > allowed:
                cautions.append(f"gives fs.solve more iterations than its own budget of {allowed}")
        if self.observer:
            self.observer(method, cautions)


nesting = Nesting()
