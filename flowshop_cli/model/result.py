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
    """A checked schedule and how it was found. `bound` is a cost that no sequence beats."""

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
    working: list[Explanation]  # empty unless the run was asked to explain itself

    def __repr__(self) -> str:
        return f"<Result of {self.method} on {self.instance.name}: {self.objective} {self.value}>"

    @property
    def instance(self) -> Instance:
        return self.schedule.instance

    @property
    def sequence(self) -> list[int]:
        """The order of the jobs, as 0-based rows of the instance."""
        return self.schedule.sequence

    @property
    def value(self) -> Number:
        return self.schedule.value(self.objective)

    @property
    def makespan(self) -> Number:
        return self.schedule.makespan

    @property
    def lower_bound(self) -> Number:
        return self.objective.value(self.bound, self.instance)

    @property
    def optimal(self) -> bool:
        """Whether this run has proved its sequence optimal."""
        return self.schedule.cost(self.objective) == self.bound


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a run. It stops the caller too, and carries the best result so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(f"the best value so far was {result.value}")
        self.result = result
