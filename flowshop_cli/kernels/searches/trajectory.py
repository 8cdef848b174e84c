"""What the searches share that walk from order to order."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.orders import copy
from flowshop_cli.kernels.rng import below, new_stream
from flowshop_cli.kernels.simd.lanes import Array

COST, BEST_COST, ITERATIONS = range(3)


class Trajectory(NamedTuple):
    order: Array
    best: Array
    state: Array  # the three numbers above
    stream: Array


def new_trajectory(order: list[int], cost: int, seed: int) -> Trajectory:
    return Trajectory(np.array(order), np.array(order), np.array([cost, cost, 0]), new_stream(seed))


@inlined
def goes_on(trajectory: Trajectory, iterations: int, bound: int) -> bool:
    return bool(trajectory.state[ITERATIONS] < iterations and trajectory.state[BEST_COST] > bound)


@inlined
def arrive(trajectory: Trajectory, cost: int) -> None:
    """End an iteration at `walk.order`."""
    trajectory.state[COST] = cost
    trajectory.state[ITERATIONS] += 1
    if cost < trajectory.state[BEST_COST]:
        trajectory.state[BEST_COST] = cost
        copy(trajectory.order, trajectory.best)


@inlined
def random_move(trajectory: Trajectory) -> tuple[int, int]:
    """Two different positions."""
    source, target = (
        below(trajectory.stream, len(trajectory.order)),
        below(trajectory.stream, len(trajectory.order) - 1),
    )
    return source, target + (target >= source)
