"""Karacan et al.'s (2021) random-key GA, whose genes are TOPSIS's weights."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import NO_LIMIT, Evaluator, cost_of
from flowshop_cli.kernels.jit import compiled, kernel
from flowshop_cli.kernels.rng import below, new_stream, uniform
from flowshop_cli.kernels.sequences import copy
from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.sorting import argsort


class Settings(NamedTuple):
    """How a generation is made. Members that are neither elites nor children are drawn afresh."""

    elites: int
    children: int
    inheritance: float  # the chance that a gene comes from the fitter parent


class Distances(NamedTuple):
    """The squared differences to both ideals, by machine and job, and room for their sums."""

    to_ideal: Array
    to_anti_ideal: Array
    near: Array  # by job: the weighted sum of `to_ideal`
    far: Array  # and of `to_anti_ideal`
    sequence: Array  # the jobs by falling closeness


class Population(NamedTuple):
    """The ranked chromosomes, and the buffers for the next generation."""

    genes: Array  # a row per chromosome, the best first
    costs: Array  # NO_LIMIT before the first generation
    next_genes: Array
    next_costs: Array
    ranking: Array
    best: Array  # the sequence that the first chromosome gives
    stream: Array


def new_distances(to_ideal: Array, to_anti_ideal: Array) -> Distances:
    jobs = len(to_ideal)
    sums = np.zeros(jobs), np.zeros(jobs)
    return Distances(to_ideal.T.copy(), to_anti_ideal.T.copy(), *sums, np.zeros(jobs, np.int64))


def new_population(size: int, jobs: int, machines: int, seed: int) -> Population:
    return Population(
        genes=np.zeros((size, machines)),
        costs=np.full(size, NO_LIMIT),
        next_genes=np.zeros((size, machines)),
        next_costs=np.full(size, NO_LIMIT),
        ranking=np.arange(size),
        best=np.arange(jobs),
        stream=new_stream(seed),
    )


@kernel
def evolve(
    evaluator: Evaluator,
    population: Population,
    distances: Distances,
    settings: Settings,
    generations: int,
) -> None:
    """Makes that many generations. The very first has no parents, and is all drawn afresh."""
    genes = population.next_genes
    costs = population.next_costs
    for _ in range(generations):
        started = population.costs[0] < NO_LIMIT
        for index in range(len(genes)):
            if started and index < settings.elites:
                copy(population.genes[index], genes[index])
                costs[index] = population.costs[index]
                continue
            if started and index < settings.elites + settings.children:
                _breed(population, genes[index], settings.inheritance)
            else:
                for machine in range(genes.shape[1]):
                    genes[index, machine] = uniform(population.stream)
            _sort_jobs(distances, genes[index])
            costs[index] = cost_of(evaluator, distances.sequence, len(distances.sequence))
        argsort(costs, population.ranking)
        for rank, index in enumerate(population.ranking):
            copy(genes[index], population.genes[rank])
            population.costs[rank] = costs[index]
    _sort_jobs(distances, population.genes[0])
    copy(distances.sequence, population.best)


@compiled
def _breed(population: Population, child: Array, inheritance: float) -> None:
    size = len(population.genes)
    first = below(population.stream, size)
    second = below(population.stream, size)
    fitter = min(first, second)
    weaker = max(first, second)
    for machine in range(len(child)):
        parent = fitter if uniform(population.stream) < inheritance else weaker
        child[machine] = population.genes[parent, machine]


@compiled
def _sort_jobs(distances: Distances, weights: Array) -> None:
    """Sorts the jobs by TOPSIS with these weights.

    Each job's sums run over the machines in one order, so no vector width changes a bit.
    """
    near = distances.near
    far = distances.far
    for job in range(len(near)):
        near[job] = far[job] = 0.0
    for machine in range(len(weights)):
        square = weights[machine] * weights[machine]
        to_ideal = distances.to_ideal[machine]
        to_anti_ideal = distances.to_anti_ideal[machine]
        for job in range(len(near)):
            near[job] += square * to_ideal[job]
            far[job] += square * to_anti_ideal[job]
    # Rising d+^2 / (d+^2 + d-^2) is falling closeness, without the square roots.
    for job in range(len(near)):
        near[job] = near[job] / (near[job] + far[job]) if near[job] > 0 else 0.0
    argsort(near, distances.sequence)
