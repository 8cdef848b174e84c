"""The classic rule, and its heads eight machines at a time, as a running maximum.

Machines without work fill the rows up to whole groups. The back end has its machines mirrored.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.heads import (
    added_idle,
    empty_heads,
    makespan_with,
    pass_job,
    setup_cell,
    setup_time,
    setups_by_pair,
    value_of,
)
from flowshop_cli.kernels.evaluators.interface import implements
from flowshop_cli.kernels.evaluators.recurrence import step
from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.simd.lanes import (
    GROUP,
    Array,
    Lanes,
    aligned_copy,
    item,
    load_group,
    positive_part,
    splat,
    store,
)
from flowshop_cli.kernels.simd.machine_vectors import MachineVectors
from flowshop_cli.kernels.simd.shuffles import backwards, largest, running_maximum, spread_last
from flowshop_cli.model.instance import Instance


class Classic(NamedTuple):
    stages: int


@implements(step, Classic)
def _step(
    recurrence: Classic,
    release: Lanes,
    free: MachineVectors,
    times: MachineVectors,
    leaves: MachineVectors,
) -> Lanes:
    ready = release
    for machine in range(recurrence.stages):
        ready = leaves[machine] = max(ready, free[machine]) + times[machine]
    return ready


class GroupedHeads(NamedTuple):
    recurrence: Classic
    direction: int
    times: Array
    started: Array  # when each job would start on each machine, if it never waited
    setups: Array | None
    release: Array | None
    visitors: None
    heads: Array
    jobs: Array
    known: Array


def grouped_heads(instance: Instance, dtype: type[np.integer]) -> tuple[GroupedHeads, GroupedHeads]:
    padded = np.pad(instance.times, ((0, 0), (0, -instance.machines % GROUP)))
    setups = setups_by_pair(instance, dtype)
    forward, backward = (
        GroupedHeads(
            Classic(instance.machines),
            direction,
            aligned_copy(seen, dtype),
            aligned_copy(seen.cumsum(axis=1) - seen, dtype),
            setups,
            None if instance.release is None else instance.release * (direction > 0),
            None,
            *empty_heads(instance.jobs, padded.shape[1], dtype),
        )
        for direction, seen in ((1, padded), (-1, padded[:, ::-1]))
    )
    return forward, backward


@inlined
def pass_group(
    end: GroupedHeads, job: int, machine: int, free: Lanes, waited: Lanes
) -> tuple[Lanes, Lanes]:
    """Take a job through the group of machines that starts at `machine`.

    It leaves each as late as it would alone, plus the longest wait so far. That wait is returned
    too, for the next group.
    """
    cell = job * end.times.shape[1] + machine
    started = load_group(end.started, cell)
    waited = max(waited, running_maximum(positive_part(free, started)))
    return waited + (started + load_group(end.times, cell)), spread_last(waited)


@implements(pass_job, GroupedHeads)
def _pass_job(
    end: GroupedHeads, row: int, before: int, job: int, target: Array, offset: int
) -> None:
    width, waited = end.times.shape[1], _arrival(end, job)
    for group in range(width // GROUP):
        machine = group * GROUP
        free = load_group(end.heads, row * width + machine)
        free = _plus_setups(free, end.setups, end.direction, before, job, machine)
        finish, waited = pass_group(end, job, machine, free, waited)
        store(target, offset + machine, finish)


@implements(makespan_with, GroupedHeads)
def _makespan_with(
    forward: GroupedHeads, backward: GroupedHeads, job: int, before: int, after: int
) -> int:
    width, waited = forward.times.shape[1], _arrival(forward, job)
    previous, following, paths = (
        item(forward.jobs, before),
        item(backward.jobs, after),
        splat(waited, 0),
    )
    for group in range(width // GROUP):
        machine = group * GROUP
        free = load_group(forward.heads, before * width + machine)
        free = _plus_setups(free, forward.setups, 1, previous, job, machine)
        finish, waited = pass_group(forward, job, machine, free, waited)
        tails = backwards(load_group(backward.heads, (after + 1) * width - GROUP - machine))
        paths = max(paths, finish + _plus_setups(tails, forward.setups, 1, job, following, machine))
    return largest(paths)


@implements(added_idle, GroupedHeads)
def _added_idle(forward: GroupedHeads, job: int, position: int, length: int) -> int:
    width, has_next = forward.times.shape[1], position < length
    before, after = forward.jobs[position], forward.jobs[position + 1] if has_next else job
    finish, next_finish = value_of(forward.release, job), value_of(forward.release, after)
    idle = 0
    for machine in range(forward.recurrence.stages):
        work = item(forward.times, job * width + machine)
        free = item(forward.heads, position * width + machine)
        finish = max(finish, free + setup_time(forward.setups, before, job, machine)) + work
        next_finish = max(next_finish, finish + setup_time(forward.setups, job, after, machine))
        next_finish += item(forward.times, after * width + machine) * has_next
        idle += next_finish - item(forward.heads, (position + has_next) * width + machine) - work
    return idle


@inlined
def _arrival(end: GroupedHeads, job: int) -> Lanes:
    """The wait with which a job enters the shop."""
    return splat(load_group(end.heads, 0), value_of(end.release, job))


@inlined
def _plus_setups(
    free: Lanes, setups: Array | None, direction: int, before: int, after: int, machine: int
) -> Lanes:
    """Add the setups of a group of machines. Jobs and machines are as seen in that direction."""
    if setups is None:
        return free
    if direction > 0:
        return free + load_group(setups, setup_cell(setups, before, after) + machine)
    cell = setup_cell(setups, after, before) + setups.shape[2] - GROUP - machine
    return free + backwards(load_group(setups, cell))
