"""Choosing among the positions of an insertion."""

from flowshop_cli.kernels.evaluators.heads import Heads, added_idle
from flowshop_cli.kernels.evaluators.interface import implements
from flowshop_cli.kernels.jit import compiled, inlined

FIRST, LAST, LEAST_IDLE = range(3)

# The best position so far (-1 for none), its cost, and the idle time that it adds.
Choice = tuple[int, int, int]


@inlined
def better(
    choice: Choice, forward: Heads | None, job: int, position: int, length: int, cost: int, tie: int
) -> Choice:
    """The choice after one more position. They must come in rising order."""
    best, least_cost, least_idle = choice
    if cost > least_cost:
        return choice
    idle = _idle(forward, job, position, length) if tie == LEAST_IDLE else 0
    if best < 0 or cost < least_cost or tie == LAST or idle < least_idle:
        return position, cost, idle
    return choice


@compiled
def _idle(forward: Heads | None, job: int, position: int, length: int) -> int:
    """Not inlined, for it is seldom needed."""
    return added_idle(forward, job, position, length)


@implements(added_idle, None)
def _without_heads(forward: None, job: int, position: int, length: int) -> int:
    return 0
