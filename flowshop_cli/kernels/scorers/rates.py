"""Any objective as rates, and its cost as jobs end one after another."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.scorers.seam import NO_LIMIT
from flowshop_cli.kernels.simd.lanes import Array, Lanes, excess, splat
from flowshop_cli.kernels.simd.rows import Rows, shared
from flowshop_cli.model.bounds import cost_ceiling
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective

# A job's due date, its costs per unit of time late and early, and its release date.
DUE, LATE, EARLY, RELEASE = range(4)


class Rates(NamedTuple):
    makespan: int
    flowtime: int
    late_job: int
    worst: int  # of the largest tardiness
    dated: bool  # whether due dates count
    jobs: Array  # a row per job, with the four columns above


class Tally(NamedTuple):
    """Of the jobs so far."""

    total: Lanes  # of all that is a sum
    latest: Lanes  # end
    worst: Lanes  # tardiness


def rates_of(instance: Instance, objective: Objective) -> Rates:
    coefficient, jobs = objective.rates(instance).get, np.zeros((instance.jobs, 4), np.int64)
    if instance.due is not None and objective.needs_due_dates:
        jobs[:, DUE] = instance.due
    jobs[:, RELEASE] = instance.release_dates
    sides = (LATE, "tardiness", instance.weights), (EARLY, "earliness", instance.earliness_weights)
    for column, name, weights in sides:
        weighted = coefficient(f"weighted-{name}", 0) * (1 if weights is None else weights)
        jobs[:, column] = coefficient(name, 0) + weighted
    late_job, worst = coefficient("late-jobs", 0) * instance.scale, coefficient("max-tardiness", 0)
    undated = coefficient("makespan", 0), coefficient("flowtime", 0)
    return Rates(*undated, late_job, worst, objective.needs_due_dates, jobs)


def width_of_costs(instance: Instance, objective: Objective) -> type[np.integer]:
    """32 bits if the worst order's cost fits them."""
    highest = cost_ceiling(instance, objective)
    if highest >= NO_LIMIT:
        raise InputError(
            f"on {instance.name} this objective can exceed the 64 bits that a search works in:"
            " use fewer decimals or smaller weights"
        )
    return np.int32 if highest < 2**31 else np.int64


@inlined
def terms_of(rates: Rates, job: int, like: Lanes) -> Rows:
    return shared(rates.jobs, 4 * job, 1, like)


@inlined
def tallied(rates: Rates, tally: Tally, finish: Lanes, terms: Rows) -> Tally:
    """With one more job, which has those four terms."""
    total, worst = tally.total, tally.worst
    if rates.flowtime:
        total += (finish - terms[RELEASE]) * rates.flowtime
    if rates.dated:
        late, early = excess(finish, terms[DUE]), excess(terms[DUE], finish)
        total, worst = total + late * terms[LATE] + early * terms[EARLY], max(worst, late)
        if rates.late_job:
            total += min(late, splat(late, 1)) * rates.late_job
    return Tally(total, max(tally.latest, finish), worst)


@inlined
def cost_of_tally(rates: Rates, tally: Tally) -> Lanes:
    return tally.total + tally.latest * rates.makespan + tally.worst * rates.worst


@inlined
def no_jobs(like: Lanes) -> Tally:
    zero = splat(like, 0)
    return Tally(zero, zero, zero)
