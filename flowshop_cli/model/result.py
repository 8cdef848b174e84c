"""What one run of a method gives."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from flowshop_cli.model.explanation import Explanation
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.schedule import Schedule


class Stop(StrEnum):
    """Why a run ended. Each member equals its word, so `result.stop == "time"` works."""

    FINISHED = "finished"  # the method came to its own end
    OPTIMAL = "optimal"  # a search proved its sequence optimal
    TIME = "time"
    ITERATIONS = "iterations"
    INTERRUPTED = "interrupted"  # by Ctrl-C

    def __repr__(self) -> str:
        return repr(self.value)


@dataclass(frozen=True, repr=False)
class Result:
    """The schedule that a method found, checked by the plain evaluator, and how it was found.

    Attributes:
        schedule: The `Schedule`, with the completion times and every criterion.
        objective: What was minimised.
        method: The method's name.
        params: The parameters that the method was given.
        bound: `lower_bound`, scaled to an integer as by `Schedule.cost`.
        stop: Why the run ended. It is "finished" if the method came to its own end, "optimal" if a
            search stopped at a proof, or else "time", "iterations" or "interrupted". To learn
            whether the sequence is known to be optimal, ask `optimal`.
        seed: The seed of its random numbers.
        threads: The number of threads that it was allowed.
        iterations: The number of iterations that it made.
        seconds: The time that it took, without loading and compiling.
        working: The tables of the method's steps, if it was asked to explain itself. Each has a
            `title`, the titles of its `columns`, and its `rows`.
    """

    schedule: Schedule
    objective: Objective
    method: str
    params: dict[str, Any]
    bound: int
    stop: Stop
    seed: int
    threads: int
    iterations: int
    seconds: float
    working: list[Explanation]

    def __repr__(self) -> str:
        return f"<Result of {self.method} on {self.instance.name}: {self.objective} {self.value}>"

    @property
    def instance(self) -> Instance:
        """The instance that was solved."""
        return self.schedule.instance

    @property
    def sequence(self) -> list[int]:
        """The jobs from first to last, as 0-based rows of the instance."""
        return self.schedule.sequence

    @property
    def value(self) -> Number:
        """The objective's value, in your units."""
        return self.schedule.value(self.objective)

    @property
    def makespan(self) -> Number:
        """The makespan, whatever the objective."""
        return self.schedule.makespan

    @property
    def lower_bound(self) -> Number:
        """A value that no sequence beats, as far as this run has proved."""
        return self.objective.value(self.bound, self.instance)

    @property
    def optimal(self) -> bool:
        """Whether this run has proved its sequence optimal."""
        return self.schedule.cost(self.objective) == self.bound


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a run. It stops the caller too, and its `result` is the best so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(f"the best value so far was {result.value}")
        self.result = result
