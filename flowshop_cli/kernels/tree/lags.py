"""The no-idle makespan's tree, whose nodes fix both ends of the order.

The makespan is a constant plus the lags between neighbouring machines. At the root each lag is
Johnson's bound, and a job raises it by as much as the slack at its end falls short. A node's key is
its lags plus a charge for little slack, which the next jobs would need.

It works in single precision, for it only ranks. Its orders are scored again, and it proves nothing.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import implements
from flowshop_cli.kernels.simd.lanes import (
    LANES,
    Array,
    aligned_zeros,
    item,
    load,
    positive_part,
    splat,
    store,
)
from flowshop_cli.kernels.simd.machine_vectors import per_lane
from flowshop_cli.kernels.tree.columns import Columns, live_blocks, new_columns, place
from flowshop_cli.kernels.tree.interface import Nodes, begin_level, expand, grow, leaf_cost, rank

# A level's guide: these numbers, a price for each trait, and for each pair the lag that it is
# taken to need in any case.
(
    ENOUGH,  # the slack from which there is no charge
    CHARGE,  # on the square of what is less
    OFFSET,  # which keeps the keys above zero
    TRAIT_PRICES,
) = range(4)


class LagTree(NamedTuple):
    columns: Columns
    # A node's times are three for each pair: the slack at the front and at the back, and the lag.
    # Its sums are those of its jobs' traits.
    root: Nodes
    constant: int
    # One expansion:
    alive: Array
    keys: Array


def lag_tree(times: Array, least_lags: Array, traits: Array) -> LagTree:
    columns, loads = new_columns(times, traits, np.float32), times.sum(axis=0)
    slacks = np.column_stack([least_lags, least_lags + np.diff(loads), least_lags])
    sums = np.zeros((1, traits.shape[1]), np.float32)
    root = Nodes(slacks.reshape(1, -1).astype(np.float32), sums, columns.roots[None])
    blocks = len(columns.roots)
    alive, keys = np.zeros((2, blocks), np.int64), aligned_zeros(blocks * LANES, np.float32)
    return LagTree(columns, root, int(loads[-1]), alive, keys)


@implements(grow, LagTree)
def _grow(
    tree: LagTree, old: Nodes, parent: int, job: int, side: int, new: Nodes, node: int
) -> None:
    column, before, after = item(tree.columns.column_of, job), old.times[parent], new.times[node]
    times, traits = tree.columns.times[column >> 5], tree.columns.traits[column >> 5]
    for pair in range(len(times) - 1):
        near, far = times[pair + side, column & 31], times[pair + 1 - side, column & 31]
        short = max(near - before[3 * pair + side], np.float32(0))
        after[3 * pair + side] = before[3 * pair + side] + short - near + far
        after[3 * pair + 1 - side] = before[3 * pair + 1 - side] + short
        after[3 * pair + 2] = before[3 * pair + 2] + short
    for trait in range(len(traits)):
        new.sums[node, trait] = old.sums[parent, trait] + traits[trait, column & 31]
    place(tree.columns, old.offered[parent], job, new.offered[node])


@implements(leaf_cost, LagTree)
def _makespan(tree: LagTree, nodes: Nodes, node: int) -> int:
    makespan = tree.constant
    for lag in range(2, nodes.times.shape[1], 3):
        makespan += int(nodes.times[node, lag])
    return makespan


@implements(expand, LagTree)
def _expand(tree: LagTree, nodes: Nodes, node: int, side: int, upper: int) -> int:
    for block in range(live_blocks(tree.columns)):
        tree.alive[side, block] = nodes.offered[node, block]
    return side


@implements(begin_level, LagTree)
def _begin_level(tree: LagTree, guide: Array) -> None:
    pass


@implements(rank, LagTree)
def _rank(tree: LagTree, nodes: Nodes, node: int, side: int, guide: Array) -> None:
    machines, traits = tree.columns.times.shape[1], tree.columns.traits.shape[1]
    slacks, zero = nodes.times[node], splat(load(tree.keys, 0), 0)
    enough, needed = splat(zero, guide[ENOUGH]), guide[TRAIT_PRICES + traits :]
    for block in range(live_blocks(tree.columns)):
        if tree.alive[side, block]:
            times = per_lane(tree.columns.times, block * machines * LANES, 1, zero)
            key, wanting = zero + guide[OFFSET], zero
            for pair in range(machines - 1):
                granted = max(needed[pair] - slacks[3 * pair + 2], np.float32(0))
                slack = splat(zero, slacks[3 * pair + side] + granted)
                short = positive_part(times[pair + side], slack)
                here = positive_part(
                    enough, positive_part(slack, times[pair + side]) + times[pair + 1 - side]
                )
                there = positive_part(enough, short + (slacks[3 * pair + 1 - side] + granted))
                key += short + (slacks[3 * pair + 2] + granted - needed[pair])
                wanting += here * here + there * there
            job = per_lane(tree.columns.traits, block * traits * LANES, 1, zero)
            for trait in range(traits):
                key += (job[trait] + nodes.sums[node, trait]) * guide[TRAIT_PRICES + trait]
            store(tree.keys, block * LANES, max(key + wanting * guide[CHARGE], zero))
