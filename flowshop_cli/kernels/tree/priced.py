"""A tree of prefixes for any recurrence and objective, ranked by prices.

A node's key estimates the cost of its best completion, up to a constant for its level:

    its cost so far
    + the sum over the machines of (when it falls free) * (the machine's price)
    + the sum over the free jobs of (the job's price).

The prices depend on the level alone. A job's price is worked out from its features and the level's
row of the guide, which `methods/searches/beam/guides/priced.py` makes.

The tree works in single precision, for it only ranks, and it proves nothing.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import implements
from flowshop_cli.kernels.evaluators.recurrence import Recurrence, step
from flowshop_cli.kernels.evaluators.weights import (
    DUE,
    EARLY,
    FLOW,
    JOB_TERMS,
    LATE,
    PARTIAL_COST_SIZE,
    RELEASE,
    Weights,
    add_job,
    load_partial_cost,
    store_partial_cost,
    total_cost,
)
from flowshop_cli.kernels.simd.bits import only
from flowshop_cli.kernels.simd.lanes import (
    LANES,
    Array,
    aligned_zeros,
    item,
    load,
    load_one,
    positive_part,
    splat,
    store,
)
from flowshop_cli.kernels.simd.machine_vectors import (
    broadcast,
    per_lane,
    priced,
    scattered,
    total_price,
)
from flowshop_cli.kernels.simd.shuffles import spread_sum
from flowshop_cli.kernels.tree.columns import (
    BLOCK_SHIFT,
    LANE_MASK,
    Columns,
    by_column,
    live_blocks,
    new_columns,
    offer_after,
)
from flowshop_cli.kernels.tree.interface import (
    FORWARD,
    Nodes,
    begin_level,
    expand,
    grow,
    leaf_cost,
    rank,
)
from flowshop_cli.kernels.tree.setups import advance_setups, setups_of_visits
from flowshop_cli.model.instance import Instance

# A job's features are its terms of the objective, and then these:
_PRESSURE = JOB_TERMS  # the pressure at its due date
_SIZE = JOB_TERMS + 1  # its mean processing time, which is the first of those with a plain price

# A level's row of the guide. A free job's slack is how far its due date lies after NOW, and its
# lateness how far before. Its urgency is 1 / (1 + slack * FADING) ** 2. The pressure at a time
# measures how many jobs are late up to then.
(
    NOW,  # about when the job placed at this level ends
    FADING,
    LATE_SLACK,  # the price of a job's slack, times its weight of tardiness
    EARLY_SLACK,  # the price of its slack, times its weight of earliness
    LATE_URGENCY,  # the price of its urgency, times its weight of tardiness
    URGENT_SIZE,  # the price of its urgency, times its size
    PRESSURE_NOW,
    PRESSURE_AHEAD,  # the price of the pressure between NOW and its due date
    SLACK,  # the price of its slack, whatever its weights
    LATENESS,  # the price of its lateness, whatever its weights
    OVERDUE,  # the price of its being late at all
    MAKESPAN,  # the price of the latest completion so far
    OFFSET,  # a constant that keeps the keys above zero
    FEATURE_PRICES,  # a price for each feature from the size on, and then one for each machine
) = range(14)

_HIGHEST_COST = 2.0**62  # a float that converts to a 64-bit integer


class PricedScratch(NamedTuple):
    """What one level and one expansion write."""

    alive: Array
    prices: Array  # of the jobs, by column
    keys: Array


class PricedTree(NamedTuple):
    """A tree of prefixes.

    A node's times say when each machine falls free, and end with its partial cost. Its sums are
    the offsets of its setups, if there are any.
    """

    columns: Columns
    root: Nodes
    recurrence: Recurrence
    weights: Weights
    setups: Array | None  # by row, block, machine and lane
    visits: Array  # by job and machine
    scratch: PricedScratch


def priced_tree(
    instance: Instance, recurrence: Recurrence, weights: Weights, features: Array
) -> PricedTree:
    """Returns the tree. `features` has a row for each job, which begins with the job's size."""
    setups = None
    setup_offsets = np.zeros((1, 0), np.int32)
    if instance.has_setups_or_ready_times:
        setups = _setups_by_column(instance)
        setup_offsets = LANES * np.arange(instance.machines, dtype=np.int32)[None]
    pressures = np.zeros((instance.jobs, 1))
    features = np.hstack([weights.jobs, pressures, features])
    columns = new_columns(instance.times, features, np.float32, interchangeable=setups is None)
    times = np.zeros((1, instance.machines + PARTIAL_COST_SIZE), np.float32)
    root = Nodes(times, setup_offsets, columns.offered[None])
    blocks = len(columns.offered)
    scratch = PricedScratch(
        alive=np.zeros((1, blocks), np.int64),
        prices=aligned_zeros(blocks * LANES, np.float32),
        keys=aligned_zeros(blocks * LANES, np.float32),
    )
    return PricedTree(columns, root, recurrence, weights, setups, instance.visits.copy(), scratch)


def set_pressures(tree: PricedTree, by_job: Array) -> None:
    """Gives each job the pressure at its due date."""
    tree.columns.features[:, _PRESSURE] = by_column(by_job[:, None], np.float32)[:, 0]


def _setups_by_column(instance: Instance) -> Array:
    """Returns the table in 16 bits if it fits them, for it may be much larger than the caches."""
    longest = instance.earliest_starts.max()
    if instance.setups is not None:
        longest = max(longest, instance.setups.max())
    dtype = np.uint16 if longest < 2**16 else np.float32
    return by_column(setups_of_visits(instance, dtype), dtype)


@implements(begin_level, PricedTree)
def _price_jobs(tree: PricedTree, guide: Array) -> None:
    prices = tree.scratch.prices
    machines = tree.recurrence.stages
    features = tree.columns.features.shape[1]
    zero = splat(load(prices, 0), 0)
    row = broadcast(guide, 0, 1, zero)
    for block in range(live_blocks(tree.columns)):
        job = per_lane(tree.columns.features, block * features * LANES, 1, zero)
        times = per_lane(tree.columns.times, block * machines * LANES, 1, zero)
        lateness = positive_part(row[NOW], job[DUE])
        slack = positive_part(job[DUE], row[NOW])
        fading = slack * row[FADING] + 1
        urgency_price = job[LATE] * row[LATE_URGENCY] + job[_SIZE] * row[URGENT_SIZE]
        price = lateness * (job[LATE] + row[LATENESS]) + slack * row[SLACK]
        price += min(lateness, splat(zero, 1)) * row[OVERDUE]
        price += slack * (job[LATE] * row[LATE_SLACK] + job[EARLY] * row[EARLY_SLACK])
        price += positive_part(job[_PRESSURE], row[PRESSURE_NOW]) * row[PRESSURE_AHEAD]
        price += urgency_price / (fading * fading) - job[RELEASE] * job[FLOW]
        for feature in range(_SIZE, features):
            price += job[feature] * row[FEATURE_PRICES + feature - _SIZE]
        # A job's own work must be done sooner or later, so only the idle time that it causes
        # should count against placing it now.
        for machine in range(machines):
            price += times[machine] * row[len(guide) - machines + machine]
        store(prices, block * LANES, price)
    # All nodes of a level have equally many free jobs, so shifting every price changes no rank.
    cheapest = np.float32(0)
    for column in range(tree.columns.live[0]):
        cheapest = min(cheapest, prices[column])
    for column in range(tree.columns.live[0]):
        prices[column] -= cheapest


@implements(grow, PricedTree)
def _grow(
    tree: PricedTree, nodes: Nodes, parent: int, job: int, direction: int, child: int
) -> None:
    columns = tree.columns
    machines = tree.recurrence.stages
    row_size = nodes.times.shape[1]
    single = load_one(tree.scratch.keys, 0)  # the recurrence runs on one lane here
    column = item(columns.column_of, job)
    block = column >> BLOCK_SHIFT
    lane = column & LANE_MASK
    cell = block * machines * LANES + lane
    terms = per_lane(columns.features, block * columns.features[0].size + lane, LANES, single)
    times = per_lane(columns.times, cell, LANES, single)
    setups = scattered(tree.setups, cell, nodes.sums[parent], single)
    machine_free = per_lane(nodes.times, parent * row_size, 1, single)
    leaves = per_lane(nodes.times, child * row_size, 1, single)
    finish = step(tree.recurrence, terms[RELEASE], machine_free + setups, times, leaves)
    before = load_partial_cost(per_lane(nodes.times, parent * row_size + machines, 1, single))
    after = add_job(tree.weights, before, finish, terms)
    store_partial_cost(per_lane(nodes.times, child * row_size + machines, 1, single), after)
    advance_setups(tree.setups, tree.visits, job, nodes.sums[parent], nodes.sums[child])
    offer_after(columns, nodes.offered[parent], job, nodes.offered[child])


@implements(leaf_cost, PricedTree)
def _cost(tree: PricedTree, nodes: Nodes, node: int) -> int:
    keys = tree.scratch.keys
    cell = node * nodes.times.shape[1] + tree.recurrence.stages
    partial = load_partial_cost(per_lane(nodes.times, cell, 1, load_one(keys, 0)))
    store(keys, 0, total_cost(tree.weights, partial))
    return int(min(keys[0], _HIGHEST_COST))


@implements(expand, PricedTree)
def _expand(tree: PricedTree, nodes: Nodes, node: int, direction: int, upper: int) -> int:
    for block in range(live_blocks(tree.columns)):
        tree.scratch.alive[FORWARD, block] = nodes.offered[node, block]
    return FORWARD


@implements(rank, PricedTree)
def _rank(tree: PricedTree, nodes: Nodes, node: int, direction: int, guide: Array) -> None:
    scratch = tree.scratch
    columns = tree.columns
    machines = tree.recurrence.stages
    row = node * nodes.times.shape[1]
    zero = splat(load(scratch.keys, 0), 0)
    machine_free = broadcast(nodes.times, row, 1, zero)
    so_far = load_partial_cost(broadcast(nodes.times, row + machines, 1, zero))

    free_jobs_price = zero
    for block in range(live_blocks(columns)):
        free_jobs_price += only(load(scratch.prices, block * LANES), scratch.alive[FORWARD, block])
    free_jobs_price = spread_sum(free_jobs_price) + guide[OFFSET]

    for block in range(live_blocks(columns)):
        if not scratch.alive[FORWARD, block]:
            continue
        cell = block * machines * LANES
        terms = per_lane(columns.features, block * columns.features[0].size, 1, zero)
        times = per_lane(columns.times, cell, 1, zero)
        setups = scattered(tree.setups, cell, nodes.sums[node], zero)
        leaves = priced(broadcast(guide, len(guide) - machines, 1, zero))
        finish = step(tree.recurrence, terms[RELEASE], machine_free + setups, times, leaves)
        partial = add_job(tree.weights, so_far, finish, terms)
        cost = partial.total + partial.max_tardiness * tree.weights.max_tardiness
        cost += partial.makespan * guide[MAKESPAN]
        others_price = free_jobs_price - load(scratch.prices, block * LANES)
        store(scratch.keys, block * LANES, max(cost + total_price(leaves) + others_price, zero))
