"""The no-idle makespan's tree, whose nodes fix a prefix and a suffix.

The makespan is the last machine's load plus the lags between the starts of neighbouring machines.
At the root each lag is the least that Johnson's rule allows. For such a pair of machines, the slack
at one end of the sequence is how long a job placed there may take on the machine that it meets
first. A longer job raises the lag by its shortfall:

    shortfall = max(first time - slack, 0)
    slack     = slack + shortfall - first time + second time

The slack at the other end grows by the shortfall too. A node's key is its lags plus a charge for
little slack, which the next jobs would need.

The tree works in single precision, for it only ranks, and it proves nothing.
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
from flowshop_cli.kernels.tree.columns import (
    BLOCK_SHIFT,
    LANE_MASK,
    Columns,
    live_blocks,
    new_columns,
    offer_after,
)
from flowshop_cli.kernels.tree.interface import Nodes, begin_level, expand, grow, leaf_cost, rank

# A level's row of the guide:
_ENOUGH = 0  # the slack from which there is no charge
_CHARGE = 1  # the price of the square of the slack that is missing
_OFFSET = 2  # a constant that keeps the keys above zero
_FEATURE_PRICES = 3  # a price for each feature, and then the lag expected of each pair in any case

# A node's times are three for each pair of machines: its slack in each direction, and its lag.
_LAG = 2
_PER_PAIR = 3


class LagScratch(NamedTuple):
    """What one expansion writes."""

    alive: Array
    keys: Array


class LagTree(NamedTuple):
    """A tree of prefixes and suffixes. A node's sums are those of its placed jobs' features."""

    columns: Columns
    root: Nodes
    last_load: int
    scratch: LagScratch


def lag_tree(times: Array, least_lags: Array, features: Array) -> LagTree:
    columns = new_columns(times, features, np.float32)
    loads = times.sum(axis=0)
    pairs = np.column_stack([least_lags, least_lags + np.diff(loads), least_lags])
    sums = np.zeros((1, features.shape[1]), np.float32)
    root = Nodes(pairs.reshape(1, -1).astype(np.float32), sums, columns.offered[None])
    blocks = len(columns.offered)
    scratch = LagScratch(np.zeros((2, blocks), np.int64), aligned_zeros(blocks * LANES, np.float32))
    return LagTree(columns, root, int(loads[-1]), scratch)


@implements(grow, LagTree)
def _grow(tree: LagTree, nodes: Nodes, parent: int, job: int, direction: int, child: int) -> None:
    column = item(tree.columns.column_of, job)
    lane = column & LANE_MASK
    times = tree.columns.times[column >> BLOCK_SHIFT]
    features = tree.columns.features[column >> BLOCK_SHIFT]
    before = nodes.times[parent]
    after = nodes.times[child]
    opposite = 1 - direction
    for pair in range(len(times) - 1):
        cell = _PER_PAIR * pair
        first_time = times[pair + direction, lane]
        second_time = times[pair + opposite, lane]
        shortfall = max(first_time - before[cell + direction], np.float32(0))
        after[cell + direction] = before[cell + direction] + shortfall - first_time + second_time
        after[cell + opposite] = before[cell + opposite] + shortfall
        after[cell + _LAG] = before[cell + _LAG] + shortfall
    for feature in range(len(features)):
        nodes.sums[child, feature] = nodes.sums[parent, feature] + features[feature, lane]
    offer_after(tree.columns, nodes.offered[parent], job, nodes.offered[child])


@implements(leaf_cost, LagTree)
def _makespan(tree: LagTree, nodes: Nodes, node: int) -> int:
    makespan = tree.last_load
    for cell in range(_LAG, nodes.times.shape[1], _PER_PAIR):
        makespan += int(nodes.times[node, cell])
    return makespan


@implements(expand, LagTree)
def _expand(tree: LagTree, nodes: Nodes, node: int, direction: int, upper: int) -> int:
    for block in range(live_blocks(tree.columns)):
        tree.scratch.alive[direction, block] = nodes.offered[node, block]
    return direction


@implements(begin_level, LagTree)
def _begin_level(tree: LagTree, guide: Array) -> None:
    pass


@implements(rank, LagTree)
def _rank(tree: LagTree, nodes: Nodes, node: int, direction: int, guide: Array) -> None:
    scratch = tree.scratch
    machines = tree.columns.times.shape[1]
    features = tree.columns.features.shape[1]
    pairs = nodes.times[node]
    opposite = 1 - direction
    zero = splat(load(scratch.keys, 0), 0)
    enough = splat(zero, guide[_ENOUGH])
    expected_lags = guide[_FEATURE_PRICES + features :]
    for block in range(live_blocks(tree.columns)):
        if not scratch.alive[direction, block]:
            continue
        times = per_lane(tree.columns.times, block * machines * LANES, 1, zero)
        key = zero + guide[_OFFSET]
        squares = zero
        for pair in range(machines - 1):
            cell = _PER_PAIR * pair
            # The lag that is expected in any case costs nothing, and gives slack at both ends.
            granted = max(expected_lags[pair] - pairs[cell + _LAG], np.float32(0))
            slack = splat(zero, pairs[cell + direction] + granted)
            shortfall = positive_part(times[pair + direction], slack)
            slack_here = positive_part(slack, times[pair + direction]) + times[pair + opposite]
            slack_there = shortfall + (pairs[cell + opposite] + granted)
            missing_here = positive_part(enough, slack_here)
            missing_there = positive_part(enough, slack_there)
            key += shortfall + (pairs[cell + _LAG] + granted - expected_lags[pair])
            squares += missing_here * missing_here + missing_there * missing_there
        job = per_lane(tree.columns.features, block * features * LANES, 1, zero)
        for feature in range(features):
            key += (job[feature] + nodes.sums[node, feature]) * guide[_FEATURE_PRICES + feature]
        store(scratch.keys, block * LANES, max(key + squares * guide[_CHARGE], zero))
