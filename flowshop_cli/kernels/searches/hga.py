"""Dhingra and Chandna's (2009) genetic algorithm on job orders."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import Evaluator, costs_of
from flowshop_cli.kernels.jit import compiled, inlined, kernel
from flowshop_cli.kernels.orders import copy
from flowshop_cli.kernels.rng import below, new_stream, shuffle, uniform
from flowshop_cli.kernels.simd.lanes import Array, item
from flowshop_cli.kernels.sorting import argsort

_SLOTS_PER_PARENT = 64


class Settings(NamedTuple):
    elites: int
    crossed: int  # how many of the children come from crossover; the others copy one parent
    mutation: float


class Population(NamedTuple):
    orders: Array  # two generations, each with a row per member, that take turns as parents
    costs: Array  # of both
    generation: Array  # one number: how many have been scored
    ranking: Array  # the latest generation's members, best first
    wheel: Array  # per spin, the ranks under the pointers; a rank's share is 1/sqrt(rank)
    parents: Array
    unscored: Array
    taken: Array
    stream: Array

    def best(self) -> tuple[Array, int]:
        latest = 1 - self.generation[0] % 2
        return self.orders[latest, self.ranking[0]], int(self.costs[latest, self.ranking[0]])


def new_population(first: list[int], size: int, settings: Settings, seed: int) -> Population:
    parents = size - settings.elites + settings.crossed
    shares = (1 / np.sqrt(np.arange(1, size + 1))).cumsum()
    slots = (np.arange(parents * _SLOTS_PER_PARENT) + 0.5) / (parents * _SLOTS_PER_PARENT)
    return Population(
        np.array([[first] * size] * 2, np.int32),
        np.zeros((2, size), np.int64),
        np.zeros(1, np.int64),
        np.arange(size),
        np.searchsorted(shares, slots * shares[-1]).reshape(parents, -1).T.copy(),
        np.zeros(parents, np.int64),
        np.arange(size),
        np.zeros(len(first), np.int32),
        new_stream(seed),
    )


@kernel
def evolve(
    evaluator: Evaluator, population: Population, settings: Settings, generations: int
) -> None:
    """The very first generation keeps the given order and shuffles the other members."""
    for _ in range(generations):
        turn, unscored = population.generation[0] % 2, len(population.ranking)
        if population.generation[0] > 0:
            unscored = _breed(population, settings, turn)
        else:
            for member in range(1, unscored):
                shuffle(population.stream, population.orders[0, member])
        costs_of(
            evaluator,
            population.orders[turn],
            population.unscored[:unscored],
            population.costs[turn],
        )
        argsort(population.costs[turn], population.ranking)
        population.generation[0] += 1


@compiled
def _breed(population: Population, settings: Settings, turn: int) -> int:
    """Fill a generation from the other, and count those children that are no plain copies."""
    _select(population)
    old, new, stream = population.orders[1 - turn], population.orders[turn], population.stream
    unscored, jobs = 0, new.shape[1]
    for member in range(len(new)):
        child, birth = new[member], member - settings.elites
        parent = population.ranking[member] if birth < 0 else population.parents[birth]
        changed = 0 <= birth < settings.crossed
        if changed:
            one, other = below(stream, jobs), below(stream, jobs)
            mate = old[population.parents[-1 - birth]]
            cross(old[parent], mate, min(one, other), max(one, other) + 1, population.taken, child)
        else:
            copy(old[parent], child)
        if birth >= 0 and jobs > 1 and uniform(stream) < settings.mutation:
            one, other = below(stream, jobs), below(stream, jobs - 1)
            other += other >= one
            child[one], child[other], changed = child[other], child[one], True
        population.costs[turn, member] = population.costs[1 - turn, parent]
        population.unscored[unscored] = member
        unscored += changed
    return unscored


@inlined
def _select(population: Population) -> None:
    """Stochastic universal sampling: one spin, and evenly spaced pointers."""
    ranks = population.wheel[below(population.stream, _SLOTS_PER_PARENT)]
    for pointer in range(len(ranks)):
        population.parents[pointer] = item(population.ranking, ranks[pointer])
    shuffle(population.stream, population.parents)


@inlined
def cross(parent: Array, mate: Array, start: int, stop: int, taken: Array, child: Array) -> None:
    """OX: keep `parent[start:stop]`, and fill on from `stop` in the mate's order from `stop`.

    Each loop has the same length every time and no branch, for mispredictions would cost more
    than all the rest.
    """
    jobs = len(child)
    for position in range(jobs):
        taken[np.uintp(parent[position])] = (start <= position) & (position < stop)
    filled = stop
    for step in range(jobs):
        job = item(mate, stop + step - jobs * (stop + step >= jobs))
        child[np.uintp(filled - jobs * (filled >= jobs))] = job
        filled += 1 - item(taken, job)
    for position in range(jobs):
        kept = (start <= position) & (position < stop)
        child[position] = parent[position] if kept else child[position]
