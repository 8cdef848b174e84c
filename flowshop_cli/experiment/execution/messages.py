"""What passes between a supervisor and its worker, beside the outcome that ends each task."""

from typing import Any, NamedTuple

from flowshop_cli.experiment.implementations import Implementation
from flowshop_cli.experiment.instances import ListedInstance
from flowshop_cli.experiment.outcome import Provenance
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.objective import Objective

# Read-only arrays stay so only from this protocol on, and kernels are compiled for that kind.
PICKLE_PROTOCOL = 5


class Task(NamedTuple):
    """All that a run needs, so that it can go to another computer."""

    instance: ListedInstance
    shop: str
    objective: Objective
    implementation: Implementation
    params: dict[str, Any]
    budget: Budget
    seed: int
    timeout: float  # seconds after which it has failed
    start: str | None = None  # the constructive heuristic that gives it its first sequence


class Ready(NamedTuple):
    """The worker has started, on this computer and with these versions."""

    provenance: Provenance


class Notice(NamedTuple):
    """The worker has a warning for the user."""

    text: str


class ClockStopped(NamedTuple):
    """The worker is loading or compiling, which does not count toward the timeout."""


class ClockRunning(NamedTuple):
    """The run has started, or goes on after its clock was stopped."""

    wall_so_far: float
    cpu_origin: float  # the worker's CPU time as others see it, less what counts for this run
