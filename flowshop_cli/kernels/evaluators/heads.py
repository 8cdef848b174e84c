"""Taillard's (1990) heads and tails, recomputed only from where an order has changed.

Tails are the heads of the mirrored shop, so one piece of code serves both ends. Where a shop has
no setups or release dates, Numba compiles their code away.
"""

from typing import NamedTuple, Protocol

import numpy as np

from flowshop_cli.kernels.evaluators.recurrence import Recurrence
from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.simd.lanes import GROUP, Array, Lanes, aligned_zeros, item
from flowshop_cli.kernels.simd.machine_vectors import MachineVectors, broadcast
from flowshop_cli.model.instance import Instance

NO_JOB = -1
WIDTHS = (np.uint16, np.uint32, np.int64)


class Visitors(NamedTuple):
    """Where jobs skip machines, a setup follows the machine's last visitor."""

    visits: Array  # by job and machine
    last: Array  # by row of the heads and machine: that visitor's place in `End.jobs`


class Heads(Protocol):
    """The shop as seen from the front or from the back of an order: a named tuple."""

    @property
    def recurrence(self) -> Recurrence: ...
    @property
    def direction(self) -> int:
        """1 from the front, -1 from the back."""

    @property
    def times(self) -> Array: ...
    @property
    def setups(self) -> Array | None:
        """At [a + 1, b + 1, machine] as seen from the front. After NO_JOB come the openings."""

    @property
    def release(self) -> Array | None:
        """Zero from the back."""

    @property
    def visitors(self) -> Visitors | None: ...
    @property
    def heads(self) -> Array:
        """Row k: when each machine is done with this end's first k jobs, and lastly the k-th."""

    @property
    def jobs(self) -> Array:
        """NO_JOB, then the jobs that those rows were computed for."""

    @property
    def known(self) -> Array:
        """One number: how many they are."""


def pass_job(end: Heads, row: int, before: int, job: int, target: Array, offset: int) -> None:
    """Write to `target` the row of heads that `job` makes after that row, whose job is `before`."""
    raise TypeError("only kernels can call an end")


def makespan_with(forward: Heads, backward: Heads, job: int, before: int, after: int) -> int:
    """The longest path across a job that has that many others before it and after it."""
    raise TypeError("only kernels can call an end")


def added_idle(forward: Heads | None, job: int, position: int, length: int) -> int:
    """Fernandez-Viagas and Framinan's (2014) estimate of the idle time that an insertion adds.

    It is how much later the next job leaves the machines; at the end, how much later they fall
    free. It may be off by the same amount at every position.
    """
    raise TypeError("only kernels can call an end")


def width_for(highest: int) -> type[np.integer]:
    return next((dtype for dtype in WIDTHS if highest <= np.iinfo(dtype).max), np.int64)


def setups_by_pair(instance: Instance, dtype: type[np.integer]) -> Array | None:
    """With the machines filled up to whole groups."""
    if not instance.has_setups_or_ready_times:
        return None
    width = instance.machines + -instance.machines % GROUP
    setups = aligned_zeros((instance.jobs + 1, instance.jobs + 1, width), dtype)
    setups[:, 1:, : instance.machines] = instance.setup_table(dtype)
    return setups


def empty_heads(jobs: int, width: int, dtype: type[np.integer]) -> tuple[Array, Array, Array]:
    """An end's last three fields."""
    return aligned_zeros((jobs + 1, width), dtype), np.full(jobs + 2, NO_JOB), np.zeros(1, np.int64)


@inlined
def job_at(end: Heads, order: Array, length: int, position: int) -> int:
    """The job at a position of `order[:length]`, counted from this end."""
    return item(order, position if end.direction > 0 else length - 1 - position)


@inlined
def value_of(values: Array | None, job: int) -> int:
    if values is None:
        return 0
    return item(values, job)


@inlined
def setup_cell(setups: Array | None, before: int, after: int) -> int:
    """Where the setups between two jobs begin."""
    if setups is None:
        return 0
    return int(((before + 1) * len(setups) + after + 1) * setups.shape[2])


@inlined
def setup_time(setups: Array | None, before: int, after: int, machine: int) -> int:
    return value_of(setups, setup_cell(setups, before, after) + machine)


@inlined
def setups_between(
    end: Heads, before: int, after: int, direction: int, like: Lanes
) -> MachineVectors:
    """With the two jobs and the machines as seen in that direction."""
    if direction > 0:
        return broadcast(end.setups, setup_cell(end.setups, before, after), 1, like)
    last = setup_cell(end.setups, after, before) + end.recurrence.stages - 1
    return broadcast(end.setups, last, -1, like)


@compiled
def update_heads(end: Heads, order: Array, length: int, rows: int) -> None:
    """Make `end.heads[: rows + 1]` hold for `order[:length]`."""
    same, known, width = 0, min(end.known[0], rows), end.heads.shape[1]
    while same < known and item(end.jobs, same + 1) == job_at(end, order, length, same):
        same += 1
    for position in range(same, rows):
        job = end.jobs[position + 1] = job_at(end, order, length, position)
        pass_job(end, position, item(end.jobs, position), job, end.heads, (position + 1) * width)
    if same < rows:
        end.known[0] = rows
