"""Trying every order of a handful of jobs, which is done before any kernel has loaded."""

import math
from itertools import permutations

import numpy as np

from flowshop_cli.model.criteria import Aggregate
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.schedule import sequenced_jobs

# Orders times machines: eight jobs on twenty machines, in about a tenth of a second.
_MOST_JOBS, _MOST_CELLS, _MOST_MACHINES = 8, 1_000_000, 200
_CELLS_AT_ONCE = 30_000  # for the processor's cache


def can_enumerate(instance: Instance, objective: Objective) -> bool:
    return (
        instance.jobs <= _MOST_JOBS
        and instance.machines <= _MOST_MACHINES
        and math.factorial(instance.jobs) * instance.machines <= _MOST_CELLS
        and Problem(instance, objective).cost_ceiling < 2**63
    )


def best_of_all_orders(instance: Instance, objective: Objective) -> list[int]:
    """Of equally good orders, the first in dictionary order."""
    orders = np.array(list(permutations(range(instance.jobs))))
    parts = np.array_split(orders, -(-orders.size * instance.machines // _CELLS_AT_ONCE))
    costs = [_costs(instance, objective, part.T.copy()) for part in parts]
    best: list[int] = orders[np.concatenate(costs).argmin()].tolist()
    return best


def _costs(instance: Instance, objective: Objective, orders: Integers) -> Integers:
    """`orders` has a row per position and a column per order."""
    ends = instance.shop_model.completion(sequenced_jobs(instance, orders))[:, -1]
    costs = np.zeros(orders.shape[1], np.int64)
    for criterion, rate in objective.rates(instance).items():
        each = criterion.amount.of(instance, orders, ends)
        weights = criterion.weights_in(instance)
        each = each if weights is None else each * weights[orders]
        is_max = criterion.aggregate is Aggregate.MAX
        costs += rate * (each.max(axis=0) if is_max else each.sum(axis=0))
    return costs
