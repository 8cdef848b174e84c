"""The classic recurrence, and its heads for eight machines at a time.

Let S[i] = p[1] + ... + p[i - 1] be the job's start on machine i if it never waited. Unrolling
C[i] = max(C[i - 1], F[i]) + p[i] gives

    C[i] = S[i] + p[i] + max(r, F[1] - S[1], ..., F[i] - S[i])

which is a running maximum across the lanes. Machines without work pad the rows to whole groups,
and the backward heads store their machines mirrored.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.heads import (
    BACKWARD,
    FORWARD,
    added_idle,
    empty_heads,
    item_or_zero,
    makespan_with,
    pass_job,
    release_dates,
    setup_offset,
    setup_table,
    setup_time,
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
    """The recurrence of the classic shop."""

    stages: int


@implements(step, Classic)
def _step(
    recurrence: Classic,
    release: Lanes,
    machine_free: MachineVectors,
    times: MachineVectors,
    leaves: MachineVectors,
) -> Lanes:
    finish = release
    for machine in range(recurrence.stages):
        finish = max(finish, machine_free[machine]) + times[machine]
        leaves[machine] = finish
    return finish


class GroupedHeads(NamedTuple):
    """`Heads` of the classic shop, with a machine in each lane."""

    recurrence: Classic
    direction: int
    times: Array
    started: Array  # S in the formula above, by job and machine
    setups: Array | None
    release: Array | None
    visitors: None
    table: Array
    jobs: Array
    known: Array


def grouped_heads(instance: Instance, dtype: type[np.integer]) -> tuple[GroupedHeads, GroupedHeads]:
    """Returns the forward heads and the backward ones."""
    padded = np.pad(instance.times, ((0, 0), (0, -instance.machines % GROUP)))
    setups = setup_table(instance, instance.machines, dtype)

    def heads(direction: int) -> GroupedHeads:
        times = padded[:, ::direction]
        return GroupedHeads(
            Classic(instance.machines),
            direction,
            aligned_copy(times, dtype),
            aligned_copy(times.cumsum(axis=1) - times, dtype),
            setups,
            release_dates(instance, direction),
            None,
            *empty_heads(instance.jobs, padded.shape[1], dtype),
        )

    return heads(FORWARD), heads(BACKWARD)


@inlined
def pass_group(
    heads: GroupedHeads, job: int, machine: int, machine_free: Lanes, waited: Lanes
) -> tuple[Lanes, Lanes]:
    """Takes a job through the group of machines that starts at `machine`.

    `waited` is the running maximum up to that group. Returns the job's completion times in the
    group, and the running maximum for the next one.
    """
    offset = job * heads.times.shape[1] + machine
    started = load_group(heads.started, offset)
    waited = max(waited, running_maximum(positive_part(machine_free, started)))
    return waited + (started + load_group(heads.times, offset)), spread_last(waited)


@implements(pass_job, GroupedHeads)
def _pass_job(
    heads: GroupedHeads, row: int, before: int, job: int, target: Array, offset: int
) -> None:
    width = heads.times.shape[1]
    waited = _release(heads, job)
    for group in range(width // GROUP):
        machine = group * GROUP
        free = load_group(heads.table, row * width + machine)
        free = _plus_setups(free, heads.setups, heads.direction, before, job, machine)
        finish, waited = pass_group(heads, job, machine, free, waited)
        store(target, offset + machine, finish)


@implements(makespan_with, GroupedHeads)
def _makespan_with(
    forward: GroupedHeads, backward: GroupedHeads, job: int, before: int, after: int
) -> int:
    width = forward.times.shape[1]
    waited = _release(forward, job)
    previous = item(forward.jobs, before)
    following = item(backward.jobs, after)
    paths = splat(waited, 0)
    for group in range(width // GROUP):
        machine = group * GROUP
        free = load_group(forward.table, before * width + machine)
        free = _plus_setups(free, forward.setups, FORWARD, previous, job, machine)
        finish, waited = pass_group(forward, job, machine, free, waited)
        tails = backwards(load_group(backward.table, (after + 1) * width - GROUP - machine))
        tails = _plus_setups(tails, forward.setups, FORWARD, job, following, machine)
        paths = max(paths, finish + tails)
    return largest(paths)


@implements(added_idle, GroupedHeads)
def _added_idle(forward: GroupedHeads, job: int, position: int, length: int) -> int:
    width = forward.times.shape[1]
    has_next = position < length
    before = forward.jobs[position]
    after = forward.jobs[position + 1] if has_next else job
    old_row = position + 1 if has_next else position
    finish = item_or_zero(forward.release, job)
    next_finish = item_or_zero(forward.release, after)
    idle = 0
    for machine in range(forward.recurrence.stages):
        work = item(forward.times, job * width + machine)
        free = item(forward.table, position * width + machine)
        finish = max(finish, free + setup_time(forward.setups, before, job, machine)) + work
        next_finish = max(next_finish, finish + setup_time(forward.setups, job, after, machine))
        if has_next:
            next_finish += item(forward.times, after * width + machine)
        idle += next_finish - item(forward.table, old_row * width + machine) - work
    return idle


@inlined
def _release(heads: GroupedHeads, job: int) -> Lanes:
    """Returns the job's release date in every lane, where the running maximum starts."""
    return splat(load_group(heads.table, 0), item_or_zero(heads.release, job))


@inlined
def _plus_setups(
    times: Lanes, setups: Array | None, direction: int, before: int, after: int, machine: int
) -> Lanes:
    """Adds the setups of a group of machines. Jobs and machines are as seen in that direction."""
    if setups is None:
        return times
    if direction > 0:
        return times + load_group(setups, setup_offset(setups, before, after) + machine)
    offset = setup_offset(setups, after, before) + setups.shape[2] - GROUP - machine
    return times + backwards(load_group(setups, offset))
