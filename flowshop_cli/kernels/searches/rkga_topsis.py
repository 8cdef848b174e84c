"""Karacan et al.'s (2021) random-key GA, whose genes are TOPSIS's weights."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import NO_LIMIT, Evaluator, cost_of
from flowshop_cli.kernels.jit import compiled, kernel
from flowshop_cli.kernels.orders import copy
from flowshop_cli.kernels.rng import below, new_stream, uniform
from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.sorting import argsort


class Settings(NamedTuple):
    elites: int
    children: int
    inheritance: float


class Distances(NamedTuple):
    """The squared differences to both ideals, by machine and job, and room for their sums."""

    to_ideal: Array
    to_anti_ideal: Array
    near: Array
    far: Array
    order: Array


class Population(NamedTuple):
    genes: Array  # a row per chromosome, the best first
    costs: Array  # NO_LIMIT before the first generation
    next_genes: Array
    next_costs: Array
    ranking: Array
    best: Array  # the order that the first chromosome gives
    stream: Array


def new_distances(to_ideal: Array, to_anti_ideal: Array) -> Distances:
    jobs = len(to_ideal)
    sums = np.zeros(jobs), np.zeros(jobs)
    return Distances(to_ideal.T.copy(), to_anti_ideal.T.copy(), *sums, np.zeros(jobs, np.int64))


def new_population(size: int, jobs: int, machines: int, seed: int) -> Population:
    genes, costs = np.zeros((size, machines)), np.full(size, NO_LIMIT)
    ranking, best = np.arange(size), np.arange(jobs)
    return Population(genes, costs, genes.copy(), costs.copy(), ranking, best, new_stream(seed))


@kernel
def evolve(
    evaluator: Evaluator,
    population: Population,
    distances: Distances,
    settings: Settings,
    generations: int,
) -> None:
    """The very first generation has no parents, and is all drawn afresh."""
    genes, costs = population.next_genes, population.next_costs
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
            _order_jobs(distances, genes[index])
            costs[index] = cost_of(evaluator, distances.order, len(distances.order))
        argsort(costs, population.ranking)
        for rank, index in enumerate(population.ranking):
            copy(genes[index], population.genes[rank])
            population.costs[rank] = costs[index]
    _order_jobs(distances, population.genes[0])
    copy(distances.order, population.best)


@compiled
def _breed(population: Population, child: Array, inheritance: float) -> None:
    size = len(population.genes)
    one, other = below(population.stream, size), below(population.stream, size)
    fitter, weaker = min(one, other), max(one, other)
    for machine in range(len(child)):
        parent = fitter if uniform(population.stream) < inheritance else weaker
        child[machine] = population.genes[parent, machine]


@compiled
def _order_jobs(distances: Distances, weights: Array) -> None:
    """Sums run over machines in one order for each job, so no vector width changes a bit."""
    near, far = distances.near, distances.far
    for job in range(len(near)):
        near[job] = far[job] = 0.0
    for machine in range(len(weights)):
        square = weights[machine] * weights[machine]
        to_ideal, to_anti_ideal = distances.to_ideal[machine], distances.to_anti_ideal[machine]
        for job in range(len(near)):
            near[job] += square * to_ideal[job]
            far[job] += square * to_anti_ideal[job]
    # Rising d+^2 / (d+^2 + d-^2) is falling closeness, without the square roots.
    for job in range(len(near)):
        near[job] = near[job] / (near[job] + far[job]) if near[job] > 0 else 0.0
    argsort(near, distances.order)
