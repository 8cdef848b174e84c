"""Taillard's (1990) heads and tails, recomputed only from where an order has changed.

Tails are the heads of the mirrored shop, in which jobs and machines both run backwards, so one
piece of code serves both ends.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.lanes import Array


class End(NamedTuple):
    """The shop as seen from the front or from the back of an order."""

    times: Array
    step: int  # 1 from the front, -1 from the back
    heads: Array  # row k: when each machine is done with this end's first k jobs
    jobs: Array  # the jobs that those rows were computed for
    known: Array  # one number: how many of them


def both_ends(times: Array, dtype: DTypeLike) -> tuple[End, End]:
    jobs, machines = times.shape
    front, back = (
        End(
            np.array(times[:, ::step], dtype, order="C"),
            step,
            np.zeros((jobs + 1, machines), dtype),
            np.zeros(jobs, np.int64),
            np.zeros(1, np.int64),
        )
        for step in (1, -1)
    )
    return front, back


@inlined
def job_at(end: End, order: Array, length: int, position: int) -> int:
    """The job at a position of `order[:length]`, counted from this end."""
    job: int = order[position if end.step > 0 else length - 1 - position]
    return job


@inlined
def mirrored(row: Array, machine: int) -> np.int64:
    """A machine's entry in a row of the other end."""
    # An unsigned index spares the check for counting from the right.
    return np.int64(row[np.uintp(len(row) - 1 - machine)])


@compiled
def update_heads(end: End, order: Array, length: int, rows: int) -> None:
    """Make `end.heads[: rows + 1]` hold for `order[:length]`."""
    same, known = 0, min(end.known[0], rows)
    while same < known and end.jobs[same] == job_at(end, order, length, same):
        same += 1
    for position in range(same, rows):
        job = end.jobs[position] = job_at(end, order, length, position)
        work, before, after = end.times[job], end.heads[position], end.heads[position + 1]
        head = np.int64(0)
        for machine in range(len(work)):
            head = max(head, np.int64(before[machine])) + np.int64(work[machine])
            after[machine] = head
    if same < rows:
        end.known[0] = rows
