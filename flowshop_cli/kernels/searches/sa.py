"""Simulated annealing (Osman and Potts 1989)."""

import math

from flowshop_cli.kernels.evaluators.interface import Evaluator, cost_of
from flowshop_cli.kernels.jit import kernel
from flowshop_cli.kernels.orders import move
from flowshop_cli.kernels.rng import uniform
from flowshop_cli.kernels.searches.trajectory import (
    COST,
    ITERATIONS,
    Trajectory,
    arrive,
    goes_on,
    random_move,
)


@kernel
def anneal(
    evaluator: Evaluator,
    trajectory: Trajectory,
    steps: int,
    iterations: int,
    bound: int,
    coldness: float,
    beta: float,
) -> None:
    """T ← T/(1 + βT) adds β to 1/T, which is `coldness` before the first iteration."""
    for _ in range(steps):
        if not goes_on(trajectory, iterations, bound):
            return
        source, target = random_move(trajectory)
        move(trajectory.order, source, target)
        cost = cost_of(evaluator, trajectory.order, len(trajectory.order))
        loss = (cost - trajectory.state[COST]) * (coldness + beta * trajectory.state[ITERATIONS])
        if loss > 0 and uniform(trajectory.stream) >= math.exp(-loss):
            move(trajectory.order, target, source)
            cost = trajectory.state[COST]
        arrive(trajectory, cost)
