"""An objective as the numbers that kernels need, and its cost as jobs end one after another.

Every objective is a weighted sum of a few amounts, so all of them share the same compiled code.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.simd.lanes import Array, Lanes, positive_part, splat
from flowshop_cli.kernels.simd.machine_vectors import MachineVectors, broadcast
from flowshop_cli.model.criteria import Aggregate, Amount
from flowshop_cli.model.errors import FlowshopError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective

# A job's terms: its due date, the costs of a unit of its tardiness and of its earliness, its
# release date, the cost of a unit of its flow time, and the cost of its being late at all.
JOB_TERMS = 6
DUE, LATE, EARLY, RELEASE, FLOW, IF_LATE = range(JOB_TERMS)

# The forms of criterion that `add_job` computes. Any sum may have weights.
_FORMS = {
    (Aggregate.SUM, Amount.FLOWTIME),
    (Aggregate.SUM, Amount.TARDINESS),
    (Aggregate.SUM, Amount.EARLINESS),
    (Aggregate.SUM, Amount.IS_LATE),
    (Aggregate.MAX, Amount.COMPLETION),
    (Aggregate.MAX, Amount.TARDINESS),
}


class Weights(NamedTuple):
    """What one unit of each amount costs."""

    makespan: int
    late_job: int  # the most that any job costs for being late at all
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
    """Returns the objective's weights. The problem's costs must fit 64 bits."""
    for criterion in objective.criteria:
        if (criterion.aggregate, criterion.amount) not in _FORMS:
            raise FlowshopError(
                f'the kernels cannot compute {criterion.name}: see "Adding a criterion" in'
                " CONTRIBUTING.md"
            )
    jobs = np.zeros((instance.jobs, JOB_TERMS), np.int64)
    if instance.due is not None and objective.needs_due_dates:
        jobs[:, DUE] = instance.due
    jobs[:, RELEASE] = instance.release_dates
    jobs[:, FLOW] = objective.sum_rates(Amount.FLOWTIME, instance)
    jobs[:, LATE] = objective.sum_rates(Amount.TARDINESS, instance)
    jobs[:, EARLY] = objective.sum_rates(Amount.EARLINESS, instance)
    jobs[:, IF_LATE] = objective.sum_rates(Amount.IS_LATE, instance) * instance.scale
    return Weights(
        makespan=objective.max_rate(Amount.COMPLETION, instance),
        late_job=int(jobs[:, IF_LATE].max()),
        max_tardiness=objective.max_rate(Amount.TARDINESS, instance),
        counts_flow=bool(jobs[:, FLOW].any()),
        counts_due_dates=objective.needs_due_dates,
        jobs=jobs,
    )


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
            total += min(tardiness, splat(tardiness, 1)) * terms[IF_LATE]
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
