"""Taillard's heads and tails in NumPy, for the plain makespan."""

import numpy as np

from flowshop_cli.model.numbers import Integers


def best_position(placed: Integers, work: Integers, tie_break: str) -> int:
    """Returns the best position for a job with the times `work`.

    `placed` has the other jobs' times, with a row per machine and a column per job.
    """
    # The tails are the heads of the mirrored shop, and both are computed in one pass.
    both_directions = _heads(np.stack([placed, placed[::-1, ::-1]], axis=1))
    heads = both_directions[:, 0]
    tails = both_directions[::-1, 1, ::-1]
    finish = _finish_times(heads, work[:, None])
    makespans = (finish + tails).max(axis=0)
    tied = np.flatnonzero(makespans == makespans.min())
    if tie_break == "idle" and len(tied) > 1:
        # Behind the last position stands a job without work.
        next_work = np.pad(placed, ((0, 0), (0, 1)))[:, tied]
        old = heads[:, np.minimum(tied + 1, placed.shape[1])]
        idle = (_finish_times(finish[:, tied], next_work) - old).sum(axis=0, dtype=object)
        return int(tied[idle.argmin()])
    return int(tied[-1 if tie_break == "last" else 0])


def _heads(times: Integers) -> Integers:
    """Returns completion times, by machine on the first axis and by jobs done on the last."""
    heads = np.zeros((*times.shape[:-1], times.shape[-1] + 1), np.int64)
    busy = times.cumsum(axis=-1)
    started = busy - times
    arrival = heads[0, ..., 1:]
    for machine in range(len(times)):
        waited = np.maximum.accumulate(arrival - started[machine], axis=-1)
        arrival = np.add(waited, busy[machine], out=heads[machine, ..., 1:])
    return heads


def _finish_times(free: Integers, work: Integers) -> Integers:
    """Returns when a job leaves each machine (the rows), if they are free from these times."""
    done = work.cumsum(axis=0)
    finish: Integers = done + np.maximum.accumulate(free - (done - work), axis=0)
    return finish
