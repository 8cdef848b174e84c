"""Heads and tails for any recurrence, computed one machine at a time.

Both directions store their machines in the shop's own order, so tails are read from right to left.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.heads import (
    NO_JOB,
    Visitors,
    added_idle,
    empty_heads,
    item_or_zero,
    makespan_with,
    pass_job,
    release_dates,
    setup_table,
    setups_between,
)
from flowshop_cli.kernels.evaluators.interface import implements
from flowshop_cli.kernels.evaluators.recurrence import Recurrence, state_size, step
from flowshop_cli.kernels.evaluators.skipped_machines import (
    gather_onward_setups,
    gather_setups,
    new_visitors,
    note_visits,
)
from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.simd.lanes import Array, Lanes, aligned_copy, item, load_one, splat, store
from flowshop_cli.kernels.simd.machine_vectors import (
    MachineVectors,
    broadcast,
    first_of,
    longest,
    paths,
    per_lane,
)
from flowshop_cli.kernels.simd.shuffles import largest
from flowshop_cli.model.instance import Instance


class SteppedHeads(NamedTuple):
    """`Heads` that call the recurrence's `step` on vectors of one lane."""

    recurrence: Recurrence
    direction: int
    times: Array
    setups: Array | None
    release: Array | None
    visitors: Visitors | None
    gathered: Array | None  # with visitors: the setups before a job
    gathered_onward: Array | None  # and those after it
    spare_row: Array
    table: Array
    jobs: Array
    known: Array


def stepped_heads(
    recurrence: Recurrence, instance: Instance, dtype: type[np.integer], *directions: int
) -> list[SteppedHeads]:
    """Returns heads for each of the directions. They share the instance's tables."""
    size = state_size(recurrence)
    times = aligned_copy(instance.times, dtype)
    setups = setup_table(instance, size, dtype)

    def heads(direction: int) -> SteppedHeads:
        visitors = new_visitors(instance)
        return SteppedHeads(
            recurrence,
            direction,
            times,
            setups,
            release_dates(instance, direction),
            visitors,
            None if visitors is None else np.zeros(size, dtype),
            None if visitors is None else np.zeros(size, dtype),
            np.zeros(size + 1, dtype),
            *empty_heads(instance.jobs, size + 1, dtype),
        )

    return [heads(direction) for direction in directions]


@implements(pass_job, SteppedHeads)
def _pass_job(
    heads: SteppedHeads, row: int, before: int, job: int, target: Array, offset: int
) -> None:
    machine_free = _row(heads, row) + _setups(heads, row, before, NO_JOB, job)
    leaves = per_lane(target, offset + _first_machine(heads), heads.direction, _scalar(heads))
    finish = _step(heads, job, machine_free, leaves)
    store(target, offset + heads.table.shape[1] - 1, finish)
    # A row at offset 0 is a trial in some buffer, for row 0 of the table never changes.
    if offset > 0:
        note_visits(heads.visitors, row, job)


@implements(makespan_with, SteppedHeads)
def _makespan_with(
    forward: SteppedHeads, backward: SteppedHeads, job: int, before: int, after: int
) -> int:
    scalar = _scalar(forward)
    previous = item(forward.jobs, before)
    machine_free = _row(forward, before) + _setups(forward, before, previous, NO_JOB, job)
    gathered = forward.gathered_onward
    gather_onward_setups(
        forward.visitors, backward.visitors, gathered, forward, backward, job, before, after
    )
    onward = setups_between(forward, job, item(backward.jobs, after), 1, scalar)
    tails = broadcast(backward.table, after * backward.table.shape[1], 1, scalar)
    crossing = paths(tails + first_of(broadcast(gathered, 0, 1, scalar), onward))
    _step(forward, job, machine_free, crossing)
    return largest(longest(crossing))


@implements(added_idle, SteppedHeads)
def _added_idle(forward: SteppedHeads, job: int, position: int, length: int) -> int:
    pass_job(forward, position, item(forward.jobs, position), job, forward.spare_row, 0)
    if position < length:
        following = item(forward.jobs, position + 1)
        row = per_lane(forward.spare_row, 0, 1, _scalar(forward))
        _step(forward, following, row + _setups(forward, position, job, job, following), row)
    old_row = forward.table[min(position + 1, length)]
    idle = 0
    for machine in range(forward.recurrence.stages):
        idle += item(forward.spare_row, machine) - item(old_row, machine)
    return idle


@inlined
def _step(
    heads: SteppedHeads, job: int, machine_free: MachineVectors, leaves: MachineVectors
) -> Lanes:
    scalar = _scalar(heads)
    first = job * heads.times.shape[1] + _first_machine(heads)
    times = broadcast(heads.times, first, heads.direction, scalar)
    release = splat(scalar, item_or_zero(heads.release, job))
    return step(heads.recurrence, release, machine_free, times, leaves)


@inlined
def _scalar(heads: SteppedHeads) -> Lanes:
    """Returns a vector of one lane, of which only the type is used."""
    return load_one(heads.table, 0)


@inlined
def _first_machine(heads: SteppedHeads) -> int:
    return 0 if heads.direction > 0 else heads.recurrence.stages - 1


@inlined
def _row(heads: SteppedHeads, row: int) -> MachineVectors:
    first = row * heads.table.shape[1] + _first_machine(heads)
    return broadcast(heads.table, first, heads.direction, _scalar(heads))


@inlined
def _setups(heads: SteppedHeads, row: int, before: int, inserted: int, job: int) -> MachineVectors:
    """Returns the setups of a job that follows that row, and perhaps one `inserted` job."""
    scalar = _scalar(heads)
    gather_setups(heads.visitors, heads.gathered, heads, row, inserted, job)
    gathered = broadcast(heads.gathered, _first_machine(heads), heads.direction, scalar)
    return first_of(gathered, setups_between(heads, before, job, heads.direction, scalar))
