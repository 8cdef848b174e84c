"""What passes between a supervisor and its worker, beside the record that ends each task."""

from typing import Any, NamedTuple

from flowshop_cli.experiment.implementations import Solver
from flowshop_cli.experiment.instances import Listed
from flowshop_cli.experiment.outcome import Provenance
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.objective import Objective

# Read-only arrays stay so only from this protocol on, and kernels are compiled for that kind.
PICKLE_PROTOCOL = 5


class Task(NamedTuple):
    """All that a run needs, so that it can go to another machine."""

    instance: Listed
    shop: str
    objective: Objective
    solver: Solver
    params: dict[str, Any]
    budget: Budget
    seed: int
    timeout: float  # seconds after which it has failed
    start: str | None = None  # a rule


class Ready(NamedTuple):
    provenance: Provenance


class Notice(NamedTuple):
    text: str


class ClockStopped(NamedTuple):
    """For loading or compiling."""


class ClockRunning(NamedTuple):
    wall_so_far: float
    cpu_origin: float  # the worker's CPU time as others see it, less what counts for this run
