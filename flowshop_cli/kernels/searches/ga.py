"""Reeves's (1995) genetic algorithm, which breeds one child at a time."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import NO_LIMIT, Evaluator, cost_of
from flowshop_cli.kernels.jit import compiled, inlined, kernel
from flowshop_cli.kernels.rng import below, shuffle, uniform
from flowshop_cli.kernels.searches.trajectory import (
    ITERATIONS,
    Trajectory,
    end_iteration,
    random_move,
    should_continue,
)
from flowshop_cli.kernels.sequences import copy, move
from flowshop_cli.kernels.simd.lanes import Array

# The chance of a mutation decays with each child. It starts afresh when the population has
# converged, which is when the best cost exceeds this share of the mean.
_FIRST_MUTATION = 0.8
_DECAY = 0.99
_CONVERGED = 0.95


class Population(NamedTuple):
    """The members' sequences, ranked by cost."""

    sequences: Array
    rows: Array  # of the members, best first
    costs: Array  # in that order, and NO_LIMIT for a member that is yet to be drawn
    taken: Array  # by job: whether the child has it already
    mutation: Array  # one number: its chance


def new_population(first: list[int], cost: int, size: int) -> Population:
    return Population(
        sequences=np.array([first] * size),
        rows=np.arange(size),
        costs=np.array([cost] + [NO_LIMIT] * (size - 1)),
        taken=np.zeros(len(first), bool),
        mutation=np.full(1, _FIRST_MUTATION),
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
    """Makes up to `steps` children, each in `trajectory.sequence`.

    Until the population is full they are random sequences, which do not count as iterations.
    """
    size = len(members.rows)
    child = trajectory.sequence
    for _ in range(steps):
        if not should_continue(trajectory, iterations, bound):
            return
        if members.costs[-1] == NO_LIMIT:
            shuffle(trajectory.stream, child)
            trajectory.state[ITERATIONS] -= 1
            replaced = size - 1
        else:
            _cross(members, child, trajectory.stream)
            _mutate(members, trajectory)
            replaced = size - 1 - below(trajectory.stream, size // 2)
        cost = cost_of(evaluator, child, len(child))
        _replace(members, replaced, child, cost)
        end_iteration(trajectory, cost)


@inlined
def _draw_rank(size: int, stream: Array) -> int:
    """Returns rank k with a chance in proportion to `size - k`."""
    ticket = below(stream, size * (size + 1) // 2)
    rank = 0
    while ticket >= size - rank:
        ticket -= size - rank
        rank += 1
    return rank


@compiled
def _cross(members: Population, child: Array, stream: Array) -> None:
    """Takes a prefix from a parent drawn by rank, and the other jobs in a random mate's order."""
    size = len(members.rows)
    parent = members.sequences[members.rows[_draw_rank(size, stream)]]
    filled = 1 + below(stream, len(child) - 1)
    for position in range(len(child)):
        job = parent[position]
        child[position] = job
        members.taken[job] = position < filled
    for job in members.sequences[below(stream, size)]:
        if not members.taken[job]:
            child[filled] = job
            filled += 1


@compiled
def _mutate(members: Population, trajectory: Trajectory) -> None:
    if uniform(trajectory.stream) < members.mutation[0]:
        source, target = random_move(trajectory)
        move(trajectory.sequence, source, target)
    total = 0.0
    for cost in members.costs:
        total += cost
    converged = members.costs[0] > _CONVERGED * total / len(members.rows)
    members.mutation[0] = _FIRST_MUTATION if converged else members.mutation[0] * _DECAY


@compiled
def _replace(members: Population, rank: int, child: Array, cost: int) -> None:
    """Replaces the member of that rank, and ranks the child behind all that are as good."""
    copy(child, members.sequences[members.rows[rank]])
    members.costs[rank] = cost
    new_rank = 0
    for other in range(len(members.rows)):
        if other != rank and members.costs[other] <= cost:
            new_rank += 1
    move(members.rows, rank, new_rank)
    move(members.costs, rank, new_rank)
