"""Heads and tails for any rule, a machine at a time. Both ends keep the machines in one order."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.heads import (
    NO_JOB,
    Visitors,
    added_idle,
    empty_heads,
    makespan_with,
    pass_job,
    setup_time,
    setups_between,
    setups_by_pair,
    value_of,
)
from flowshop_cli.kernels.evaluators.interface import implements
from flowshop_cli.kernels.evaluators.recurrence import Recurrence, step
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
    recurrence: Recurrence
    direction: int
    times: Array
    setups: Array | None
    release: Array | None
    visitors: Visitors | None
    gaps: Array | None  # with visitors: two rows of setups, gathered from different pairs
    room: Array  # for a row of heads
    heads: Array
    jobs: Array
    known: Array


def stepped_heads(
    recurrence: Recurrence, instance: Instance, dtype: type[np.integer]
) -> tuple[SteppedHeads, SteppedHeads]:
    (jobs, machines), visits = instance.times.shape, instance.visits
    times, setups = aligned_copy(instance.times, dtype), setups_by_pair(instance, dtype)
    skipping = setups is not None and not visits.all()
    forward, backward = (
        SteppedHeads(
            recurrence,
            direction,
            times,
            setups,
            None if instance.release is None else instance.release * (direction > 0),
            Visitors(visits.astype(np.uint8), np.zeros((jobs + 1, machines), np.int64))
            if skipping
            else None,
            np.zeros((2, machines), dtype) if skipping else None,
            np.zeros(machines + 1, dtype),
            *empty_heads(jobs, machines + 1, dtype),
        )
        for direction in (1, -1)
    )
    return forward, backward


@implements(pass_job, SteppedHeads)
def _pass_job(
    end: SteppedHeads, row: int, before: int, job: int, target: Array, offset: int
) -> None:
    one, machines = load_one(end.heads, 0), end.recurrence.stages
    free = _heads(end, row) + _setups(end, row, before, NO_JOB, job)
    leaves = per_lane(target, offset + _first_machine(end), end.direction, one)
    store(target, offset + machines, _through(end, job, free, leaves))
    _note_visits(end.visitors, row, job, offset > 0)


@implements(makespan_with, SteppedHeads)
def _makespan_with(
    forward: SteppedHeads, backward: SteppedHeads, job: int, before: int, after: int
) -> int:
    one, machines = load_one(forward.heads, 0), forward.recurrence.stages
    free = _heads(forward, before) + _setups(
        forward, before, item(forward.jobs, before), NO_JOB, job
    )
    _gather_onward(
        forward.visitors, backward.visitors, forward.gaps, forward, backward, job, before, after
    )
    onward = setups_between(forward, job, item(backward.jobs, after), 1, one)
    tails = broadcast(backward.heads, after * (machines + 1), 1, one)
    crossing = paths(tails + first_of(broadcast(forward.gaps, machines, 1, one), onward))
    _through(forward, job, free, crossing)
    return largest(longest(crossing))


@implements(added_idle, SteppedHeads)
def _added_idle(forward: SteppedHeads, job: int, position: int, length: int) -> int:
    pass_job(forward, position, item(forward.jobs, position), job, forward.room, 0)
    if position < length:
        after, room = (
            item(forward.jobs, position + 1),
            per_lane(forward.room, 0, 1, load_one(forward.room, 0)),
        )
        _through(forward, after, room + _setups(forward, position, job, job, after), room)
    idle, old = 0, forward.heads[min(position + 1, length)]
    for machine in range(forward.recurrence.stages):
        idle += item(forward.room, machine) - item(old, machine)
    return idle


@inlined
def _through(end: SteppedHeads, job: int, free: MachineVectors, leaves: MachineVectors) -> Lanes:
    one = load_one(end.heads, 0)
    times = broadcast(
        end.times, job * end.recurrence.stages + _first_machine(end), end.direction, one
    )
    return step(end.recurrence, splat(one, value_of(end.release, job)), free, times, leaves)


@inlined
def _first_machine(end: SteppedHeads) -> int:
    return 0 if end.direction > 0 else end.recurrence.stages - 1


@inlined
def _heads(end: SteppedHeads, row: int) -> MachineVectors:
    first = row * end.heads.shape[1] + _first_machine(end)
    return broadcast(end.heads, first, end.direction, load_one(end.heads, 0))


@inlined
def _setups(end: SteppedHeads, row: int, before: int, inserted: int, job: int) -> MachineVectors:
    """For a job that follows a row of the heads, and perhaps one `inserted` job."""
    one = load_one(end.heads, 0)
    _gather(end.visitors, end.gaps, end, row, inserted, job)
    gathered = broadcast(end.gaps, _first_machine(end), end.direction, one)
    return first_of(gathered, setups_between(end, before, job, end.direction, one))


@inlined
def _note_visits(visitors: Visitors | None, row: int, job: int, kept: bool) -> None:
    if visitors is not None and kept:
        for machine, visited in enumerate(visitors.visits[job]):
            visitors.last[row + 1, machine] = row + 1 if visited else visitors.last[row, machine]


@inlined
def _last_visitor(visitors: Visitors, end: SteppedHeads, row: int, inserted: int, at: int) -> int:
    if inserted != NO_JOB and visitors.visits[inserted, at]:
        return inserted
    return item(end.jobs, visitors.last[row, at])


@inlined
def _gather(
    visitors: Visitors | None, gaps: Array | None, end: SteppedHeads, row: int, new: int, job: int
) -> None:
    if visitors is not None and gaps is not None:
        for machine, visited in enumerate(visitors.visits[job]):
            other = _last_visitor(visitors, end, row, new, machine)
            before, after = (other, job) if end.direction > 0 else (job, other)
            gaps[0, machine] = setup_time(end.setups, before, after, machine) if visited else 0


@inlined
def _gather_onward(
    earlier: Visitors | None,
    later: Visitors | None,
    gaps: Array | None,
    forward: SteppedHeads,
    backward: SteppedHeads,
    job: int,
    before: int,
    after: int,
) -> None:
    """The setups for each machine's next visitor behind the inserted job."""
    if earlier is not None and later is not None and gaps is not None:
        for machine in range(forward.recurrence.stages):
            last = _last_visitor(earlier, forward, before, job, machine)
            following = _last_visitor(later, backward, after, NO_JOB, machine)
            gaps[1, machine] = setup_time(forward.setups, last, following, machine)
