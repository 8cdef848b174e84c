"""Tabu search on insertions (Taillard 1990).

An iteration scans every move of every job. A step scans one job's, so a slice can end in between.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import NO_LIMIT, Evaluator, insertion_costs
from flowshop_cli.kernels.jit import inlined, kernel
from flowshop_cli.kernels.rng import below
from flowshop_cli.kernels.searches.trajectory import (
    BEST_COST,
    ITERATIONS,
    Trajectory,
    end_iteration,
    should_continue,
)
from flowshop_cli.kernels.sequences import move
from flowshop_cli.kernels.simd.lanes import Array

# The next position to scan, the best move so far, its cost, and how many moves share that cost.
_CURSOR, _SOURCE, _TARGET, _COST, _TIED = range(5)


class Memory(NamedTuple):
    """Which jobs are tabu, and how far the iteration's scan has got."""

    tenure: int  # below the number of jobs, so that some job is always free to move
    free_from: Array  # for each job, the iteration from which it may move again
    scan: Array  # indexed by the five constants above
    costs: Array  # of one job at each position


def new_memory(jobs: int, tenure: int) -> Memory:
    scan = np.array([0, 0, 0, NO_LIMIT, 0])
    return Memory(min(tenure, jobs - 1), np.zeros(jobs, np.int64), scan, np.zeros(jobs, np.int64))


@kernel
def search(
    evaluator: Evaluator,
    trajectory: Trajectory,
    steps: int,
    iterations: int,
    bound: int,
    memory: Memory,
) -> None:
    sequence = trajectory.sequence
    scan = memory.scan
    for _ in range(steps):
        if not should_continue(trajectory, iterations, bound):
            return
        _scan_job(evaluator, trajectory, memory, scan[_CURSOR])
        scan[_CURSOR] += 1
        if scan[_CURSOR] == len(sequence):
            job = sequence[scan[_SOURCE]]
            memory.free_from[job] = trajectory.state[ITERATIONS] + 1 + memory.tenure
            move(sequence, scan[_SOURCE], scan[_TARGET])
            end_iteration(trajectory, scan[_COST])
            scan[_CURSOR] = 0
            scan[_COST] = NO_LIMIT


@inlined
def _scan_job(evaluator: Evaluator, trajectory: Trajectory, memory: Memory, source: int) -> None:
    """Tries the job at `source` everywhere else. If it is tabu, only a new best cost counts."""
    sequence = trajectory.sequence
    scan = memory.scan
    last = len(sequence) - 1
    is_free = memory.free_from[sequence[source]] <= trajectory.state[ITERATIONS]
    move(sequence, source, last)
    insertion_costs(evaluator, sequence, last, memory.costs)
    move(sequence, last, source)
    for target in range(last + 1):
        cost = memory.costs[target]
        if cost > scan[_COST] or target == source:
            continue
        if is_free or cost < trajectory.state[BEST_COST]:
            # Each of equally good moves has the same chance.
            scan[_TIED] = scan[_TIED] + 1 if cost == scan[_COST] else 1
            if below(trajectory.stream, scan[_TIED]) == 0:
                scan[_SOURCE] = source
                scan[_TARGET] = target
                scan[_COST] = cost
