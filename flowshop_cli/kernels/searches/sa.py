"""Simulated annealing (Osman and Potts 1989)."""

import math

from flowshop_cli.kernels.evaluators.interface import Evaluator, cost_of
from flowshop_cli.kernels.jit import kernel
from flowshop_cli.kernels.rng import uniform
from flowshop_cli.kernels.searches.trajectory import (
    COST,
    ITERATIONS,
    Trajectory,
    end_iteration,
    random_move,
    should_continue,
)
from flowshop_cli.kernels.sequences import move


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
    """Tries up to `steps` random moves.

    The cooling T ← T/(1 + βT) adds β to 1/T in each iteration. `coldness` is 1/T before the first.
    """
    sequence = trajectory.sequence
    state = trajectory.state
    for _ in range(steps):
        if not should_continue(trajectory, iterations, bound):
            return
        source, target = random_move(trajectory)
        move(sequence, source, target)
        cost = cost_of(evaluator, sequence, len(sequence))
        loss = (cost - state[COST]) * (coldness + beta * state[ITERATIONS])
        if loss > 0 and uniform(trajectory.stream) >= math.exp(-loss):
            move(sequence, target, source)
            cost = state[COST]
        end_iteration(trajectory, cost)
