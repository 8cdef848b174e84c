"""Taillard's (1990) heads and tails, recomputed only from where an order has changed.

Tails are the heads of the mirrored shop, in which jobs and machines both run backwards, so one
piece of code serves both ends. Machines without work fill the rows up to whole groups.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.lanes import (
    GROUP,
    Array,
    Vector,
    add,
    aligned_copy,
    aligned_zeros,
    excess,
    item,
    load_group,
    maximum,
    running_maximum,
    splat,
    spread_last,
    store,
)


class End(NamedTuple):
    """The shop as seen from the front or from the back of an order."""

    step: int  # 1 from the front, -1 from the back
    times: Array
    started: Array  # when each job would start on each machine, if it never waited
    heads: Array  # row k: when each machine is done with this end's first k jobs
    jobs: Array  # how many rows are known, then the jobs that they were computed for


def both_ends(times: Array, dtype: DTypeLike) -> tuple[End, End]:
    padded = np.pad(times, ((0, 0), (0, -times.shape[1] % GROUP)))
    jobs, width = padded.shape
    front, back = (
        End(
            step,
            aligned_copy(seen, dtype),
            aligned_copy(seen.cumsum(axis=1) - seen, dtype),
            aligned_zeros((jobs + 1, width), dtype),
            np.zeros(jobs + 1, np.int64),
        )
        for step, seen in ((1, padded), (-1, padded[:, ::-1]))
    )
    return front, back


@inlined
def job_at(end: End, order: Array, length: int, position: int) -> int:
    """The job at a position of `order[:length]`, counted from this end."""
    job: int = item(order, position if end.step > 0 else length - 1 - position)
    return job


@inlined
def pass_group(end: End, cell: int, free: Vector, waited: Vector) -> tuple[Vector, Vector]:
    """Take a job through a group of machines, from the flat offset `cell` of its times.

    It leaves each as late as it would alone, plus the longest wait so far. That wait is returned
    too, for the next group.
    """
    started = load_group(end.started, cell)
    waited = maximum(waited, running_maximum(excess(free, started)))
    return add(waited, add(started, load_group(end.times, cell))), spread_last(waited)


@compiled
def update_heads(end: End, order: Array, length: int, rows: int) -> None:
    """Make `end.heads[: rows + 1]` hold for `order[:length]`."""
    same, known, width = 0, min(end.jobs[0], rows), end.times.shape[1]
    while same < known and item(end.jobs, same + 1) == job_at(end, order, length, same):
        same += 1
    for position in range(same, rows):
        job = end.jobs[position + 1] = job_at(end, order, length, position)
        waited = splat(load_group(end.heads, 0), 0)
        for group in range(width // GROUP):
            cell = position * width + group * GROUP
            free = load_group(end.heads, cell)
            finish, waited = pass_group(end, job * width + group * GROUP, free, waited)
            store(end.heads, cell + width, finish)
    if same < rows:
        end.jobs[0] = rows
