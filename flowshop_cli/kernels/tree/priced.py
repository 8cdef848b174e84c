"""A tree of prefixes for any rule and objective, ranked by prices.

A node's key is its cost so far, plus a price for its front (when each machine falls free), plus a
price for each job still free. The prices depend on the level alone.

It works in single precision, for it only ranks. Its orders are scored again, and it proves nothing.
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
    RELEASE,
    PartialCost,
    Weights,
    add_job,
    total_cost,
)
from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.simd.bits import only
from flowshop_cli.kernels.simd.lanes import (
    LANES,
    Array,
    Lanes,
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
from flowshop_cli.kernels.tree.columns import Columns, by_column, live_blocks, new_columns, place
from flowshop_cli.kernels.tree.interface import (
    FRONT,
    Nodes,
    begin_level,
    expand,
    grow,
    leaf_cost,
    rank,
)
from flowshop_cli.model.instance import Instance

# A job's traits: its terms, the pressure at its due date, its size, and others with a price.
PRESSURE, SIZE = JOB_TERMS, JOB_TERMS + 1
# A level's guide: these numbers, a price for each trait from SIZE on, and one for each machine.
(
    NOW,  # about when the level's job will end
    FADING,  # urgency is 1 / (1 + slack * FADING) ** 2
    LATE_SLACK,  # the price of a job's slack, times its rate for being late
    EARLY_SLACK,
    LATE_URGENCY,  # the price of its urgency, times its rate for being late
    URGENT_SIZE,  # and times its size
    PRESSURE_NOW,  # pressure is how much lateness there is up to some time
    PRESSURE_AHEAD,  # the price of a job's pressure beyond that
    SLACK,  # these two are the same for all jobs
    LATENESS,
    OVERDUE,  # the price of being late at all
    LATEST,  # the price of the latest end so far
    OFFSET,  # which keeps the keys above zero
    TRAIT_PRICES,
) = range(14)


class PricedTree(NamedTuple):
    columns: Columns
    root: Nodes  # a node's times are its front and its tally; its sums say where its setups lie
    rule: Recurrence
    rates: Weights
    setups: Array | None  # by job before + 1, block, machine and lane
    skips: bool
    # One level and one expansion:
    alive: Array
    prices: Array  # of the jobs
    keys: Array


def priced_tree(instance: Instance, rule: Recurrence, rates: Weights, traits: Array) -> PricedTree:
    """`traits` has a row per job, and begins with its size."""
    traits, setups = np.hstack([rates.jobs, 0 * traits[:, :1], traits]), None
    columns = new_columns(
        instance.times, traits, np.float32, alike=not instance.has_setups_or_ready_times
    )
    starts = np.arange(instance.machines * instance.has_setups_or_ready_times)[None] * LANES
    if instance.has_setups_or_ready_times:
        longest = max(
            instance.earliest_starts.max(), 0 if instance.setups is None else instance.setups.max()
        )
        dtype = np.uint16 if longest < 2**16 else np.float32
        setups = by_column(instance.setup_table(dtype) * instance.visits, dtype)
    times = np.zeros((1, instance.machines + len(PartialCost._fields)), np.float32)
    root, blocks = Nodes(times, starts.astype(np.int32), columns.roots[None]), len(columns.roots)
    room = (aligned_zeros(blocks * LANES, np.float32) for _ in range(2))
    alive = np.zeros((1, blocks), np.int64)
    return PricedTree(
        columns, root, rule, rates, setups, instance.shop_model.skips_zero_times, alive, *room
    )


def set_pressures(tree: PricedTree, by_job: Array) -> None:
    tree.columns.traits[:, PRESSURE] = by_column(by_job[:, None], np.float32)[:, 0]


@implements(begin_level, PricedTree)
def _price_jobs(tree: PricedTree, guide: Array) -> None:
    machines, traits = tree.rule.stages, tree.columns.traits.shape[1]
    zero, cheapest = splat(load(tree.keys, 0), 0), np.float32(0)
    numbers = broadcast(guide, 0, 1, zero)
    for block in range(live_blocks(tree.columns)):
        job = per_lane(tree.columns.traits, block * traits * LANES, 1, zero)
        times = per_lane(tree.columns.times, block * machines * LANES, 1, zero)
        late, slack = positive_part(numbers[NOW], job[DUE]), positive_part(job[DUE], numbers[NOW])
        fading = slack * numbers[FADING] + 1
        urgency = job[LATE] * numbers[LATE_URGENCY] + job[SIZE] * numbers[URGENT_SIZE]
        price = late * (job[LATE] + numbers[LATENESS]) + slack * numbers[SLACK]
        price += min(late, splat(late, 1)) * numbers[OVERDUE]
        price += slack * (job[LATE] * numbers[LATE_SLACK] + job[EARLY] * numbers[EARLY_SLACK])
        price += positive_part(job[PRESSURE], numbers[PRESSURE_NOW]) * numbers[PRESSURE_AHEAD]
        price += urgency / (fading * fading) - job[RELEASE] * job[FLOW]
        for trait in range(SIZE, traits):
            price += job[trait] * numbers[TRAIT_PRICES + trait - SIZE]
        # Work that is placed earns back what it adds to the front.
        for machine in range(machines):
            price += times[machine] * numbers[len(guide) - machines + machine]
        store(tree.prices, block * LANES, price)
    for column in range(tree.columns.live[0]):
        cheapest = min(cheapest, tree.prices[column])
    for column in range(tree.columns.live[0]):
        tree.prices[column] -= cheapest


@implements(grow, PricedTree)
def _grow(
    tree: PricedTree, old: Nodes, parent: int, job: int, side: int, new: Nodes, node: int
) -> None:
    machines, width, one = tree.rule.stages, old.times.shape[1], load_one(tree.keys, 0)
    column = item(tree.columns.column_of, job)
    block, lane = column >> 5, column & 31
    cell = block * machines * LANES + lane
    terms = per_lane(tree.columns.traits, block * tree.columns.traits[0].size + lane, LANES, one)
    free = per_lane(old.times, parent * width, 1, one)
    free = free + scattered(tree.setups, cell, old.sums[parent], one)
    after = per_lane(new.times, node * width, 1, one)
    finish = step(
        tree.rule, terms[RELEASE], free, per_lane(tree.columns.times, cell, LANES, one), after
    )
    tally = add_job(tree.rates, _tally_of(tree, old, parent, one), finish, terms)
    after[machines], after[machines + 1], after[machines + 2] = tally
    for machine in range(new.sums.shape[1]):
        stays = tree.skips and tree.columns.times[block, machine, lane] == 0
        start = (job + 1) * tree.columns.times.size + machine * LANES
        new.sums[node, machine] = old.sums[parent, machine] if stays else start
    place(tree.columns, old.offered[parent], job, new.offered[node])


@implements(leaf_cost, PricedTree)
def _cost(tree: PricedTree, nodes: Nodes, node: int) -> int:
    tally = _tally_of(tree, nodes, node, load_one(tree.keys, 0))
    store(tree.keys, 0, total_cost(tree.rates, tally))
    return int(min(tree.keys[0], 2.0**62))


@implements(expand, PricedTree)
def _expand(tree: PricedTree, nodes: Nodes, node: int, side: int, upper: int) -> int:
    for block in range(live_blocks(tree.columns)):
        tree.alive[FRONT, block] = nodes.offered[node, block]
    return FRONT


@implements(rank, PricedTree)
def _rank(tree: PricedTree, nodes: Nodes, node: int, side: int, guide: Array) -> None:
    machines, zero = tree.rule.stages, splat(load(tree.keys, 0), 0)
    front = broadcast(nodes.times, node * nodes.times.shape[1], 1, zero)
    so_far, to_come = _tally_of(tree, nodes, node, zero), zero
    for block in range(live_blocks(tree.columns)):
        to_come += only(load(tree.prices, block * LANES), tree.alive[FRONT, block])
    to_come = spread_sum(to_come) + guide[OFFSET]
    for block in range(live_blocks(tree.columns)):
        if tree.alive[FRONT, block]:
            cell = block * machines * LANES
            terms = per_lane(tree.columns.traits, block * tree.columns.traits[0].size, 1, zero)
            free = front + scattered(tree.setups, cell, nodes.sums[node], zero)
            leaves = priced(broadcast(guide, len(guide) - machines, 1, zero))
            times = per_lane(tree.columns.times, cell, 1, zero)
            finish = step(tree.rule, terms[RELEASE], free, times, leaves)
            tally = add_job(tree.rates, so_far, finish, terms)
            cost = (
                tally.total
                + tally.max_tardiness * tree.rates.max_tardiness
                + tally.makespan * guide[LATEST]
            )
            rest = to_come - load(tree.prices, block * LANES)
            store(tree.keys, block * LANES, max(cost + total_price(leaves) + rest, zero))


@inlined
def _tally_of(tree: PricedTree, nodes: Nodes, node: int, like: Lanes) -> PartialCost:
    kept = broadcast(nodes.times, node * nodes.times.shape[1] + tree.rule.stages, 1, like)
    return PartialCost(kept[0], kept[1], kept[2])
