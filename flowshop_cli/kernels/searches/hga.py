"""Dhingra and Chandna's (2009) genetic algorithm on sequences."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import Evaluator, costs_of
from flowshop_cli.kernels.jit import compiled, inlined, kernel
from flowshop_cli.kernels.rng import below, new_stream, shuffle, uniform
from flowshop_cli.kernels.sequences import copy
from flowshop_cli.kernels.simd.lanes import Array, item
from flowshop_cli.kernels.sorting import argsort

_SPINS = 64  # the number of places at which the selection wheel can stop


class Settings(NamedTuple):
    """How a generation is made from the one before."""

    elites: int
    crossed: int  # how many of the children come from crossover; the others copy one parent
    mutation: float


class Population(NamedTuple):
    """Two generations, which take turns as parents and children, and the buffers for breeding."""

    sequences: Array  # by generation and member
    costs: Array  # likewise
    generation: Array  # one number: how many have been evaluated
    ranking: Array  # the latest generation's members, best first
    wheel: Array  # per spin, the ranks under the pointers; a rank's share is 1/sqrt(rank)
    parents: Array
    changed: Array  # the members that are no plain copies, and so must be evaluated
    taken: Array  # by job: whether the child has it already
    stream: Array

    def best(self) -> tuple[Array, int]:
        latest = 1 - self.generation[0] % 2
        return self.sequences[latest, self.ranking[0]], int(self.costs[latest, self.ranking[0]])


def new_population(first: list[int], size: int, settings: Settings, seed: int) -> Population:
    parents = size - settings.elites + settings.crossed
    shares = (1 / np.sqrt(np.arange(1, size + 1))).cumsum()
    pointers = (np.arange(parents * _SPINS) + 0.5) / (parents * _SPINS)
    return Population(
        sequences=np.array([[first] * size] * 2, np.int32),
        costs=np.zeros((2, size), np.int64),
        generation=np.zeros(1, np.int64),
        ranking=np.arange(size),
        wheel=np.searchsorted(shares, pointers * shares[-1]).reshape(parents, -1).T.copy(),
        parents=np.zeros(parents, np.int64),
        changed=np.arange(size),
        taken=np.zeros(len(first), np.int32),
        stream=new_stream(seed),
    )


@kernel
def evolve(
    evaluator: Evaluator, population: Population, settings: Settings, generations: int
) -> None:
    """Makes that many generations. The very first has the given sequence and random ones."""
    for _ in range(generations):
        latest = population.generation[0] % 2
        if population.generation[0] > 0:
            changed = _breed(population, settings, latest)
        else:
            changed = len(population.ranking)
            for member in range(1, changed):
                shuffle(population.stream, population.sequences[0, member])
        costs = population.costs[latest]
        costs_of(evaluator, population.sequences[latest], population.changed[:changed], costs)
        argsort(costs, population.ranking)
        population.generation[0] += 1


@compiled
def _breed(population: Population, settings: Settings, latest: int) -> int:
    """Fills one generation from the other, and returns how many children are no plain copies."""
    _select(population)
    old = population.sequences[1 - latest]
    new = population.sequences[latest]
    stream = population.stream
    jobs = new.shape[1]
    count = 0
    for member in range(len(new)):
        child = new[member]
        birth = member - settings.elites  # negative for the elites
        parent = population.ranking[member] if birth < 0 else population.parents[birth]
        changed = 0 <= birth < settings.crossed
        if changed:
            first = below(stream, jobs)
            second = below(stream, jobs)
            mate = old[population.parents[-1 - birth]]
            start = min(first, second)
            stop = max(first, second) + 1
            cross(old[parent], mate, start, stop, population.taken, child)
        else:
            copy(old[parent], child)
        if birth >= 0 and jobs > 1 and uniform(stream) < settings.mutation:
            _swap_two_jobs(child, stream)
            changed = True
        population.costs[latest, member] = population.costs[1 - latest, parent]
        population.changed[count] = member
        count += changed
    return count


@inlined
def _swap_two_jobs(child: Array, stream: Array) -> None:
    first = below(stream, len(child))
    second = below(stream, len(child) - 1)
    if second >= first:
        second += 1
    child[first], child[second] = child[second], child[first]


@inlined
def _select(population: Population) -> None:
    """Draws the parents by stochastic universal sampling: one spin, and evenly spaced pointers."""
    ranks = population.wheel[below(population.stream, _SPINS)]
    for pointer in range(len(ranks)):
        population.parents[pointer] = item(population.ranking, ranks[pointer])
    shuffle(population.stream, population.parents)


@inlined
def cross(parent: Array, mate: Array, start: int, stop: int, taken: Array, child: Array) -> None:
    """Order crossover (OX) keeps `parent[start:stop]`, and fills on from `stop` as the mate does.

    Each loop has the same length every time and no branch, for mispredictions would cost more
    than all the rest. So a position wraps around by subtracting `jobs` times a condition.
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
