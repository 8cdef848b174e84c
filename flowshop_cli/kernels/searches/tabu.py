"""Tabu search on insertions (Taillard 1990), a job's moves at a time."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import NO_LIMIT, Evaluator, insertion_costs
from flowshop_cli.kernels.jit import kernel
from flowshop_cli.kernels.orders import move
from flowshop_cli.kernels.rng import below
from flowshop_cli.kernels.searches.trajectory import (
    BEST_COST,
    ITERATIONS,
    Trajectory,
    arrive,
    goes_on,
)
from flowshop_cli.kernels.simd.lanes import Array

_CURSOR, _SOURCE, _TARGET, _COST, _TIED = range(5)


class Memory(NamedTuple):
    tenure: int  # below the number of jobs, so that one is always free
    free_from: Array  # the iteration, for each job
    scan: Array  # the five numbers above: where it stands, and its best move so far
    costs: Array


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
    order, scan, last = trajectory.order, memory.scan, len(trajectory.order) - 1
    for _ in range(steps):
        if not goes_on(trajectory, iterations, bound):
            return
        source = scan[_CURSOR]
        is_free = memory.free_from[order[source]] <= trajectory.state[ITERATIONS]
        move(order, source, last)
        insertion_costs(evaluator, order, last, memory.costs)
        move(order, last, source)
        for target in range(last + 1):
            cost = memory.costs[target]
            if (
                cost <= scan[_COST]
                and target != source
                and (is_free or cost < trajectory.state[BEST_COST])
            ):
                # Each of equally good moves has the same chance.
                scan[_TIED] = scan[_TIED] + 1 if cost == scan[_COST] else 1
                if below(trajectory.stream, scan[_TIED]) == 0:
                    scan[_SOURCE], scan[_TARGET], scan[_COST] = source, target, cost
        scan[_CURSOR] += 1
        if source == last:
            memory.free_from[order[scan[_SOURCE]]] = (
                trajectory.state[ITERATIONS] + 1 + memory.tenure
            )
            move(order, scan[_SOURCE], scan[_TARGET])
            arrive(trajectory, scan[_COST])
            scan[_CURSOR], scan[_COST] = 0, NO_LIMIT
