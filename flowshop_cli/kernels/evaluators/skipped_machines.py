"""Setups where jobs skip machines.

A setup then follows the machine's last visitor, which need not be the job before. So each machine's
setup comes from another pair of jobs, and they are gathered into a buffer. In any other shop the
visitors and buffers are None, and these functions compile to nothing.
"""

import numpy as np

from flowshop_cli.kernels.evaluators.heads import NO_JOB, Heads, Visitors, setup_time
from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.simd.lanes import Array, Lanes, item, splat, store, where
from flowshop_cli.model.instance import Instance


def new_visitors(instance: Instance) -> Visitors | None:
    """Returns None unless there are both setups and skipped machines."""
    if not instance.has_setups_or_ready_times or instance.visits.all():
        return None
    last = np.zeros((instance.jobs + 1, instance.machines), np.int64)
    return Visitors(instance.visits.astype(np.uint8), last)


@inlined
def note_visits(visitors: Visitors | None, row: int, job: int) -> None:
    """Records the machines' last visitors once `job` has followed that row of the heads."""
    if visitors is not None:
        for machine, visited in enumerate(visitors.visits[job]):
            visitors.last[row + 1, machine] = row + 1 if visited else visitors.last[row, machine]


@inlined
def _last_visitor(visitors: Visitors, heads: Heads, row: int, inserted: int, machine: int) -> int:
    """Returns a machine's last visitor up to that row, which one `inserted` job may follow."""
    if inserted != NO_JOB and visitors.visits[inserted, machine]:
        return inserted
    return item(heads.jobs, visitors.last[row, machine])


@inlined
def gather_setups(
    visitors: Visitors | None, target: Array | None, heads: Heads, row: int, inserted: int, job: int
) -> None:
    """Gathers the setups of a job that follows that row, and perhaps one `inserted` job."""
    if visitors is not None and target is not None:
        for machine, visited in enumerate(visitors.visits[job]):
            other = _last_visitor(visitors, heads, row, inserted, machine)
            before, after = (other, job) if heads.direction > 0 else (job, other)
            target[machine] = setup_time(heads.setups, before, after, machine) if visited else 0


@inlined
def gather_onward_setups(
    earlier: Visitors | None,
    later: Visitors | None,
    target: Array | None,
    forward: Heads,
    backward: Heads,
    job: int,
    before: int,
    after: int,
) -> None:
    """Gathers the setups of each machine's next visitor behind an inserted job."""
    if earlier is not None and later is not None and target is not None:
        for machine in range(forward.recurrence.stages):
            last = _last_visitor(earlier, forward, before, job, machine)
            following = _last_visitor(later, backward, after, NO_JOB, machine)
            target[machine] = setup_time(forward.setups, last, following, machine)


@inlined
def gather_setups_by_lane(
    visitors: Visitors | None,
    target: Array | None,
    forward: Heads,
    row: int,
    inserted: int,
    positions: Lanes,
) -> None:
    """Gathers the setups of the job after that row, with `inserted` at each lane's position."""
    if visitors is not None and target is not None:
        job = item(forward.jobs, row + 1)
        for machine, visited in enumerate(visitors.visits[job]):
            usual = _last_visitor(visitors, forward, row, NO_JOB, machine)
            latest = _last_visitor(visitors, forward, row, inserted, machine)
            setups = where(
                positions < visitors.last[row, machine],
                splat(positions, setup_time(forward.setups, usual, job, machine)),
                setup_time(forward.setups, latest, job, machine),
            )
            store(target, machine * len(positions), setups * visited)
