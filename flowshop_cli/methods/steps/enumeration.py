"""Trying every sequence of a handful of jobs in NumPy, which is quicker than loading a kernel."""

import math
from itertools import permutations

import numpy as np

from flowshop_cli.model.criteria import Aggregate
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.schedule import sequenced_jobs
from flowshop_cli.model.traits import Trait

_MOST_JOBS = 8
_MOST_MACHINES = 200
# Sequences times machines. Eight jobs on twenty machines take about a tenth of a second.
_MOST_CELLS = 1_000_000
_CELLS_AT_ONCE = 30_000  # few enough for the processor's cache


def can_enumerate(problem: Problem) -> bool:
    """Returns whether trying every sequence is quick, and proves the optimum."""
    jobs, machines = problem.instance.times.shape
    return (
        problem.has(Trait.ONE_SEQUENCE)
        and jobs <= _MOST_JOBS
        and machines <= _MOST_MACHINES
        and math.factorial(jobs) * machines <= _MOST_CELLS
        and problem.cost_ceiling < 2**63
    )


def best_of_all_sequences(problem: Problem) -> tuple[list[int], int]:
    """Returns the best sequence and its cost. Of equal ones it is the first in dictionary order."""
    sequences = np.array(list(permutations(range(problem.instance.jobs))))
    cells = sequences.size * problem.instance.machines
    parts = np.array_split(sequences, -(-cells // _CELLS_AT_ONCE))
    costs = np.concatenate([_costs(problem, part.T.copy()) for part in parts])
    best = costs.argmin()
    return sequences[best].tolist(), int(costs[best])


def _costs(problem: Problem, sequences: Integers) -> Integers:
    """Returns the cost of each column of `sequences`, which has a row for each position."""
    instance = problem.instance
    completion = problem.shop.completion(sequenced_jobs(instance, sequences))[:, -1]
    costs = np.zeros(sequences.shape[1], np.int64)
    for criterion, rate in problem.objective.criterion_rates(instance).items():
        amounts = criterion.amount.of(instance, sequences, completion)
        weights = criterion.weights_in(instance)
        if weights is not None:
            amounts = amounts * weights[sequences]
        if criterion.aggregate is Aggregate.MAX:
            costs += rate * amounts.max(axis=0)
        else:
            costs += rate * amounts.sum(axis=0)
    return costs
