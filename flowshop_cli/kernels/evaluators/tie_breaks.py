"""Choosing the best position of an insertion, and breaking ties between equally good ones."""

from typing import NamedTuple

from flowshop_cli.kernels.evaluators.heads import Heads, added_idle
from flowshop_cli.kernels.evaluators.interface import default
from flowshop_cli.kernels.jit import compiled, inlined

FIRST, LAST, LEAST_IDLE = range(3)
TIE_BREAKS = {"first": FIRST, "last": LAST, "idle": LEAST_IDLE}

_NO_POSITION = -1


class BestPosition(NamedTuple):
    """The best position so far."""

    position: int
    cost: int
    idle: int  # the idle time that the insertion adds, if that breaks ties


@inlined
def no_choice(limit: int) -> BestPosition:
    """Returns the choice before any position, which accepts costs of at most `limit`."""
    return BestPosition(_NO_POSITION, limit, 0)


@inlined
def consider(
    choice: BestPosition,
    forward: Heads | None,
    job: int,
    position: int,
    length: int,
    cost: int,
    tie_break: int,
) -> BestPosition:
    """Returns the choice after one more position. Positions must come in rising order."""
    if cost > choice.cost:
        return choice
    idle = _idle(forward, job, position, length) if tie_break == LEAST_IDLE else 0
    if choice.position < 0 or cost < choice.cost or tie_break == LAST or idle < choice.idle:
        return BestPosition(position, cost, idle)
    return choice


@compiled
def _idle(forward: Heads | None, job: int, position: int, length: int) -> int:
    """Keeps `added_idle` out of the caller's loop, where it is seldom needed."""
    return added_idle(forward, job, position, length)


@default(added_idle)
def _no_idle_time_without_heads(forward: None, job: int, position: int, length: int) -> int:
    return 0
