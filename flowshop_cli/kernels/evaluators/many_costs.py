"""The costs of many orders, as a population needs them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from flowshop_cli.kernels.evaluators.interface import Evaluator, cost_of, costs_of, implements
from flowshop_cli.kernels.evaluators.recurrence import step
from flowshop_cli.kernels.evaluators.weights import (
    RELEASE,
    Weights,
    add_job,
    empty_cost,
    total_cost,
)
from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.simd.lanes import (
    GROUP,
    Array,
    aligned_copy,
    aligned_zeros,
    item,
    load_group,
    splat,
    store,
)
from flowshop_cli.kernels.simd.machine_vectors import per_lane
from flowshop_cli.kernels.simd.shuffles import transpose
from flowshop_cli.model.instance import Instance


class Orders(NamedTuple):
    table: Array  # a row per job: its times, then its rates up to the last in which jobs differ
    numbers: Array  # all those columns, for each lane's job
    setups: Array
    heads: Array
    starts: Array  # of each lane's order
    jobs: Array
    pairs: Array  # each lane's row of the setups


def orders_on_lanes(instance: Instance, weights: Weights, dtype: DTypeLike, lanes: int) -> Orders:
    table = np.hstack([instance.times, weights.jobs, np.zeros((instance.jobs, GROUP), np.int64)])
    varying = 1 + np.flatnonzero((table != table[0]).any(axis=0)).max(initial=0)
    numbers = aligned_copy(np.repeat(table[0, :, None], lanes, axis=1), dtype)
    setups, heads = (aligned_zeros(numbers.shape, dtype) for _ in range(2))
    indices = (np.zeros(lanes, np.int64) for _ in range(3))
    table = aligned_copy(table[:, : varying + -varying % GROUP], dtype)
    return Orders(table, numbers, setups, heads, *indices)


@implements(costs_of, None, field="many")
def _one_by_one(evaluator: Evaluator, orders: Array, rows: Array, costs: Array) -> None:
    for row in rows:
        costs[row] = cost_of(evaluator, orders[row], orders.shape[1])


@implements(costs_of, Orders, field="many")
def _eight_at_once(evaluator: Any, orders: Array, rows: Array, costs: Array) -> None:
    """An order in each lane. The jobs' rows of numbers are turned into a vector per machine."""
    jobs, recurrence, work = orders.shape[1], evaluator.forward.recurrence, evaluator.many
    zero = splat(load_group(work.heads, 0), 0)
    heads, times = per_lane(work.heads, 0, 1, zero), per_lane(work.numbers, 0, 1, zero)
    free = heads + per_lane(work.setups, 0, 1, zero)
    terms = per_lane(work.numbers, recurrence.stages * GROUP, 1, zero)
    for first in range(0, len(rows), GROUP):
        partial = empty_cost(zero)
        for machine in range(recurrence.stages):
            heads[machine] = zero
        for lane in range(GROUP):
            work.starts[lane] = rows[min(first + lane, len(rows) - 1)] * jobs
            work.jobs[lane] = -1
        for position in range(jobs):
            fetch(work, evaluator.forward.setups, orders, position)
            finish = step(recurrence, terms[RELEASE], free, times, heads)
            partial = add_job(evaluator.weights, partial, finish, terms)
        store(work.heads, 0, total_cost(evaluator.weights, partial))
        for lane in range(min(GROUP, len(rows) - first)):
            costs[rows[first + lane]] = item(work.heads, lane)


@inlined
def fetch(work: Orders, setups: Array | None, orders: Array, position: int) -> None:
    for lane in range(len(work.jobs)):
        job = item(orders, work.starts[lane] + position)
        work.pairs[lane] = (work.jobs[lane] + 1) * (len(work.table) + 1) + job + 1
        work.jobs[lane] = job
    transpose(work.table, work.jobs, work.numbers)
    if setups is not None:
        transpose(setups, work.pairs, work.setups)
