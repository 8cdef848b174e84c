"""Taillard's (1990) heads and tails, recomputed only from where a sequence has changed.

Tails are the heads of the mirrored shop, so one piece of code serves both directions. Where a shop
has no setups or release dates, their arrays are None, and Numba compiles their code away. It does
so only for a function's own arguments, which is why small helpers take such fields one by one.
"""

from typing import NamedTuple, Protocol

import numpy as np

from flowshop_cli.kernels.evaluators.recurrence import Recurrence
from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.simd.lanes import GROUP, Array, Lanes, aligned_zeros, item
from flowshop_cli.kernels.simd.machine_vectors import MachineVectors, broadcast
from flowshop_cli.model.instance import Instance

NO_JOB = -1
FORWARD, BACKWARD = 1, -1
WIDTHS = (np.uint16, np.uint32, np.int64)


class Visitors(NamedTuple):
    """Which jobs visit which machines, in a shop where jobs skip some and there are setups."""

    visits: Array  # by job and machine
    last: Array  # by row of the heads and machine: its last visitor's place in `Heads.jobs`


class Heads(Protocol):
    """The heads of a sequence in one direction, and the shop as seen in it: a named tuple."""

    @property
    def recurrence(self) -> Recurrence: ...

    @property
    def direction(self) -> int:
        """FORWARD for heads, and BACKWARD for tails."""

    @property
    def times(self) -> Array: ...

    @property
    def setups(self) -> Array | None:
        """The table from `setup_table`, which is the same in both directions."""

    @property
    def release(self) -> Array | None:
        """The jobs' release dates, which are zero backwards."""

    @property
    def visitors(self) -> Visitors | None: ...

    @property
    def table(self) -> Array:
        """Row k has the state after the first k jobs. Its last number is when the k-th job ends."""

    @property
    def jobs(self) -> Array:
        """NO_JOB, and then the jobs for which the rows were computed."""

    @property
    def known(self) -> Array:
        """One number: how many jobs the rows were computed for."""


def pass_job(heads: Heads, row: int, before: int, job: int, target: Array, offset: int) -> None:
    """Writes to `target` the row that `job` makes after `row`, whose own job is `before`."""
    raise TypeError("only kernels can use heads")


def makespan_with(forward: Heads, backward: Heads, job: int, before: int, after: int) -> int:
    """Returns the longest path across a job that has that many others before it and after it."""
    raise TypeError("only kernels can use heads")


def added_idle(forward: Heads | None, job: int, position: int, length: int) -> int:
    """Returns Fernandez-Viagas and Framinan's (2014) estimate of the idle time of an insertion.

    It is how much later the next job leaves the machines, or at the last position, how much later
    they fall free. It may be off by the same amount at every position.
    """
    raise TypeError("only kernels can use heads")


def width_for(highest: int) -> type[np.integer]:
    """Returns the narrowest integer type that holds this number."""
    return next((dtype for dtype in WIDTHS if highest <= np.iinfo(dtype).max), np.int64)


def setup_table(instance: Instance, columns: int, dtype: type[np.integer]) -> Array | None:
    """Returns the setups from job a to job b at [a + 1, b + 1, machine], if there are any.

    The setups after NO_JOB are the machines' earliest starts. Zeros pad the last axis to at least
    that many columns, in whole groups.
    """
    if not instance.has_setups_or_ready_times:
        return None
    shape = instance.jobs + 1, instance.jobs + 1, columns + -columns % GROUP
    setups = aligned_zeros(shape, dtype)
    setups[:, 1:, : instance.machines] = instance.setup_table(dtype)
    return setups


def release_dates(instance: Instance, direction: int) -> Array | None:
    if instance.release is None:
        return None
    return instance.release.copy() if direction == FORWARD else np.zeros_like(instance.release)


def empty_heads(jobs: int, width: int, dtype: type[np.integer]) -> tuple[Array, Array, Array]:
    """Returns the fields `table`, `jobs` and `known` of heads that hold no job yet."""
    return aligned_zeros((jobs + 1, width), dtype), np.full(jobs + 2, NO_JOB), np.zeros(1, np.int64)


@inlined
def job_at(heads: Heads, sequence: Array, length: int, position: int) -> int:
    """Returns the job at a position of `sequence[:length]`, counted in the heads' direction."""
    return item(sequence, position if heads.direction > 0 else length - 1 - position)


@inlined
def item_or_zero(values: Array | None, offset: int) -> int:
    if values is None:
        return 0
    return item(values, offset)


@inlined
def setup_offset(setups: Array | None, before: int, after: int) -> int:
    """Returns the flat offset at which the setups between two jobs begin."""
    if setups is None:
        return 0
    return int(((before + 1) * len(setups) + after + 1) * setups.shape[2])


@inlined
def setup_time(setups: Array | None, before: int, after: int, machine: int) -> int:
    return item_or_zero(setups, setup_offset(setups, before, after) + machine)


@inlined
def setups_between(
    heads: Heads, before: int, after: int, direction: int, like: Lanes
) -> MachineVectors:
    """Returns the setups between two jobs, with jobs and machines as seen in that direction."""
    if direction > 0:
        return broadcast(heads.setups, setup_offset(heads.setups, before, after), 1, like)
    last = setup_offset(heads.setups, after, before) + heads.recurrence.stages - 1
    return broadcast(heads.setups, last, -1, like)


@inlined
def times_of(heads: Heads, job: int, like: Lanes) -> MachineVectors:
    """Returns a job's processing times, the same in every lane."""
    return broadcast(heads.times, job * heads.times.shape[1], 1, like)


@compiled
def update_heads(heads: Heads, sequence: Array, length: int, rows: int) -> None:
    """Makes `heads.table[: rows + 1]` hold for `sequence[:length]`."""
    known = min(heads.known[0], rows)
    width = heads.table.shape[1]
    same = 0
    while same < known and item(heads.jobs, same + 1) == job_at(heads, sequence, length, same):
        same += 1
    for position in range(same, rows):
        job = job_at(heads, sequence, length, position)
        heads.jobs[position + 1] = job
        before = item(heads.jobs, position)
        pass_job(heads, position, before, job, heads.table, (position + 1) * width)
    if same < rows:
        heads.known[0] = rows
