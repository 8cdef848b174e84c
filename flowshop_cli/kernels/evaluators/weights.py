"""An objective as the numbers that kernels need, and its cost as jobs end one after another.

Every objective is a weighted sum of a few amounts, so all of them share the same compiled code.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import NO_LIMIT
from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.simd.lanes import Array, Lanes, positive_part, splat
from flowshop_cli.kernels.simd.machine_vectors import MachineVectors, broadcast
from flowshop_cli.model.bounds import cost_ceiling
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective

# A job's terms: its due date, the costs of a unit of its tardiness and of its earliness, its
# release date, and the cost of a unit of its flow time.
JOB_TERMS = 5
DUE, LATE, EARLY, RELEASE, FLOW = range(JOB_TERMS)


class Weights(NamedTuple):
    """What one unit of each amount costs."""

    makespan: int
    late_job: int
    max_tardiness: int
    counts_flow: bool  # whether any job's flow time has a cost
    counts_due_dates: bool
    jobs: Array  # a row of terms for each job


class PartialCost(NamedTuple):
    """What the jobs sequenced so far contribute to the cost."""

    total: Lanes  # of all the amounts that are summed, with their weights
    makespan: Lanes
    max_tardiness: Lanes


PARTIAL_COST_SIZE = len(PartialCost._fields)


def weights_for(instance: Instance, objective: Objective) -> Weights:
    coefficient = objective.rates(instance).get
    jobs = np.zeros((instance.jobs, JOB_TERMS), np.int64)
    if instance.due is not None and objective.needs_due_dates:
        jobs[:, DUE] = instance.due
    jobs[:, RELEASE] = instance.release_dates
    jobs[:, FLOW] = coefficient("flowtime", 0)
    sides = (LATE, "tardiness", instance.weights), (EARLY, "earliness", instance.earliness_weights)
    for column, name, weights in sides:
        weighted = coefficient(f"weighted-{name}", 0) * (1 if weights is None else weights)
        jobs[:, column] = coefficient(name, 0) + weighted
    return Weights(
        makespan=coefficient("makespan", 0),
        late_job=coefficient("late-jobs", 0) * instance.scale,
        max_tardiness=coefficient("max-tardiness", 0),
        counts_flow=bool(jobs[:, FLOW].any()),
        counts_due_dates=objective.needs_due_dates,
        jobs=jobs,
    )


def width_of_costs(instance: Instance, objective: Objective) -> type[np.integer]:
    """Returns 32-bit integers if the worst sequence's cost fits them, and otherwise 64-bit ones."""
    highest = cost_ceiling(instance, objective)
    if highest >= NO_LIMIT:
        raise InputError(
            f"on {instance.name} this objective can exceed the 64 bits that a search works in:"
            " use fewer decimals or smaller weights"
        )
    return np.int32 if highest < 2**31 else np.int64


@inlined
def job_terms(weights: Weights, job: int, like: Lanes) -> MachineVectors:
    """Returns one job's terms, the same in every lane."""
    return broadcast(weights.jobs, JOB_TERMS * job, 1, like)


@inlined
def empty_cost(like: Lanes) -> PartialCost:
    zero = splat(like, 0)
    return PartialCost(zero, zero, zero)


@inlined
def add_job(
    weights: Weights, partial: PartialCost, finish: Lanes, terms: MachineVectors
) -> PartialCost:
    """Returns the partial cost with one more job, which has those terms and ends at `finish`."""
    total = partial.total
    max_tardiness = partial.max_tardiness
    if weights.counts_flow:
        total += (finish - terms[RELEASE]) * terms[FLOW]
    if weights.counts_due_dates:
        tardiness = positive_part(finish, terms[DUE])
        earliness = positive_part(terms[DUE], finish)
        total = total + tardiness * terms[LATE] + earliness * terms[EARLY]
        max_tardiness = max(max_tardiness, tardiness)
        if weights.late_job:
            total += min(tardiness, splat(tardiness, 1)) * weights.late_job
    return PartialCost(total, max(partial.makespan, finish), max_tardiness)


@inlined
def total_cost(weights: Weights, partial: PartialCost) -> Lanes:
    return (
        partial.total
        + partial.makespan * weights.makespan
        + partial.max_tardiness * weights.max_tardiness
    )


@inlined
def load_partial_cost(memory: MachineVectors) -> PartialCost:
    return PartialCost(memory[0], memory[1], memory[2])


@inlined
def store_partial_cost(memory: MachineVectors, partial: PartialCost) -> None:
    memory[0] = partial.total
    memory[1] = partial.makespan
    memory[2] = partial.max_tardiness
