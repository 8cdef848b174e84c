"""How a run ended."""

from typing import NamedTuple

from flowshop_cli.model.numbers import Number


class Success(NamedTuple):
    value: Number
    sequence: str  # numbered from 1
    stop: str
    iterations: int
    seconds: float  # of CPU time
    trace: str  # JSON: a [seconds, value] for each improvement
    machine: str  # JSON: the hardware and the versions


class Failure(NamedTuple):
    reason: str
    machine: str = "{}"


Record = Success | Failure
