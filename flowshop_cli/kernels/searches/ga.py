"""Reeves's (1995) genetic algorithm, which breeds one child at a time."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import NO_LIMIT, Evaluator, cost_of
from flowshop_cli.kernels.jit import compiled, kernel
from flowshop_cli.kernels.orders import copy, move
from flowshop_cli.kernels.rng import below, shuffle, uniform
from flowshop_cli.kernels.searches.trajectory import (
    ITERATIONS,
    Trajectory,
    arrive,
    goes_on,
    random_move,
)
from flowshop_cli.kernels.simd.lanes import Array

_FIRST_MUTATION, _DECAY, _CONVERGED = 0.8, 0.99, 0.95


class Population(NamedTuple):
    orders: Array
    rows: Array  # of the members, best first
    costs: Array  # in that order
    taken: Array
    mutation: Array  # one number: its chance


def new_population(first: list[int], cost: int, size: int) -> Population:
    costs, taken = np.array([cost] + [NO_LIMIT] * (size - 1)), np.zeros(len(first), bool)
    return Population(
        np.array([first] * size), np.arange(size), costs, taken, np.full(1, _FIRST_MUTATION)
    )


@kernel
def evolve(
    evaluator: Evaluator,
    trajectory: Trajectory,
    steps: int,
    iterations: int,
    bound: int,
    members: Population,
) -> None:
    """The walk's order is the child. Filling the population takes no iterations."""
    size = len(members.rows)
    for _ in range(steps):
        if not goes_on(trajectory, iterations, bound):
            return
        if members.costs[-1] == NO_LIMIT:
            shuffle(trajectory.stream, trajectory.order)
            trajectory.state[ITERATIONS] -= 1
            replaced = size - 1
        else:
            _breed(trajectory, members)
            replaced = size - 1 - below(trajectory.stream, size // 2)
        cost = cost_of(evaluator, trajectory.order, len(trajectory.order))
        _replace(members, replaced, trajectory.order, cost)
        arrive(trajectory, cost)


@compiled
def _breed(trajectory: Trajectory, members: Population) -> None:
    size, child, stream = len(members.rows), trajectory.order, trajectory.stream
    rank, ticket = 0, below(stream, size * (size + 1) // 2)
    while ticket >= size - rank:
        ticket, rank = ticket - (size - rank), rank + 1
    parent, filled = members.orders[members.rows[rank]], 1 + below(stream, len(child) - 1)
    for position in range(len(child)):
        child[position], members.taken[parent[position]] = parent[position], position < filled
    for job in members.orders[below(stream, size)]:
        if not members.taken[job]:
            child[filled] = job
            filled += 1
    if uniform(stream) < members.mutation[0]:
        source, target = random_move(trajectory)
        move(child, source, target)
    total = 0.0
    for cost in members.costs:
        total += cost
    converged = members.costs[0] > _CONVERGED * total / size
    members.mutation[0] = _FIRST_MUTATION if converged else members.mutation[0] * _DECAY


@compiled
def _replace(members: Population, rank: int, order: Array, cost: int) -> None:
    copy(order, members.orders[members.rows[rank]])
    members.costs[rank], place = cost, 0
    for other in range(len(members.rows)):
        place += other != rank and members.costs[other] <= cost
    move(members.rows, rank, place)
    move(members.costs, rank, place)
