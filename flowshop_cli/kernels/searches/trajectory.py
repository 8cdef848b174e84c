"""What `sa`, `tabu` and `ga` share: a current sequence, the best so far, and their costs."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.rng import below, new_stream
from flowshop_cli.kernels.sequences import copy
from flowshop_cli.kernels.simd.lanes import Array

COST, BEST_COST, ITERATIONS = range(3)


class Trajectory(NamedTuple):
    """The state of a search that goes from one sequence to the next."""

    sequence: Array
    best: Array
    state: Array  # indexed by COST, BEST_COST and ITERATIONS
    stream: Array


def new_trajectory(sequence: list[int], cost: int, seed: int) -> Trajectory:
    state = np.array([cost, cost, 0])
    return Trajectory(np.array(sequence), np.array(sequence), state, new_stream(seed))


@inlined
def should_continue(trajectory: Trajectory, iterations: int, bound: int) -> bool:
    """Returns whether iterations are left, and the best cost is still above the lower bound."""
    return bool(trajectory.state[ITERATIONS] < iterations and trajectory.state[BEST_COST] > bound)


@inlined
def end_iteration(trajectory: Trajectory, cost: int) -> None:
    """Counts an iteration that ends at `trajectory.sequence`, and keeps that if it is the best."""
    trajectory.state[COST] = cost
    trajectory.state[ITERATIONS] += 1
    if cost < trajectory.state[BEST_COST]:
        trajectory.state[BEST_COST] = cost
        copy(trajectory.sequence, trajectory.best)


@inlined
def random_move(trajectory: Trajectory) -> tuple[int, int]:
    """Returns two different positions."""
    jobs = len(trajectory.sequence)
    source = below(trajectory.stream, jobs)
    target = below(trajectory.stream, jobs - 1)
    return source, target + 1 if target >= source else target
