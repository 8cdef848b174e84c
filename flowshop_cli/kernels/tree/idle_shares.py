"""Ranking the two-ended tree's children by their bounds and by W (Libralesso et al. 2022).

W is the share of time that a machine has spent idle, summed over the machines and both ends of the
sequence. Taking a pool of neighbouring machines as one term spares most of the divisions.

A level's row of the guide holds, in this order: the `KeyWeights`; the weight of each pool in W,
forward and then backward; perhaps the price of each feature of a placed job, forward and then
backward; and a constant that keeps the keys above zero.
"""

import numpy as np

from flowshop_cli.kernels.evaluators.interface import implements
from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.simd.lanes import LANES, Array, Lanes, as_floats, load, splat, store
from flowshop_cli.kernels.tree.columns import live_blocks
from flowshop_cli.kernels.tree.interface import (
    BACKWARD,
    FORWARD,
    KeyWeights,
    Nodes,
    begin_level,
    rank,
)
from flowshop_cli.kernels.tree.two_ended import TwoEndedTree

_POOL_WEIGHTS = len(KeyWeights._fields)  # where they begin in a row
# Added to each divisor, so that a machine that has not started counts as not idle.
_TINY = 1e-6


@implements(begin_level, TwoEndedTree)
def _begin_level(tree: TwoEndedTree, guide: Array) -> None:
    pass


@implements(rank, TwoEndedTree)
def _rank(tree: TwoEndedTree, nodes: Nodes, node: int, direction: int, guide: Array) -> None:
    scratch = tree.scratch
    weights = KeyWeights(guide[0], guide[1], guide[2])
    pools = scratch.spans.shape[1]
    opposite = 1 - direction
    idle_at_other_end = 0.0
    for pool in range(pools):
        work = nodes.sums[node, opposite, pool]
        span = scratch.spans[opposite, pool]
        weight = guide[_POOL_WEIGHTS + opposite * pools + pool]
        idle_at_other_end += weight * (span - work) / (span + _TINY)

    prices = guide[_POOL_WEIGHTS + 2 * pools :]
    features = len(prices) // 2
    paid = prices[-1]
    for feature in range(features):
        paid += prices[feature] * nodes.sums[node, FORWARD, feature]
        paid += prices[features + feature] * nodes.sums[node, BACKWARD, feature]

    for block in range(live_blocks(tree.columns)):
        if scratch.alive[direction, block]:
            idle = _idle_shares(tree, nodes, node, direction, block, guide) + idle_at_other_end
            bounds = load(scratch.bounds, (direction * len(tree.columns.offered) + block) * LANES)
            # Counted from the root's, large bounds still leave room in a float for small shares.
            above_root = as_floats(bounds - tree.root_bound)
            idle_weight_at_root = weights.idle + weights.idle_by_bound * tree.root_bound
            idle_weight = above_root * weights.idle_by_bound + idle_weight_at_root
            key = above_root * weights.bound + idle * idle_weight + paid
            for feature in range(features):
                values = load(tree.columns.features, (block * features + feature) * LANES)
                key += values * prices[np.uintp(direction * features + feature)]
            store(scratch.keys, block * LANES, key)


@inlined
def _idle_shares(
    tree: TwoEndedTree, nodes: Nodes, node: int, direction: int, block: int, guide: Array
) -> Lanes:
    """Returns, for one block of children, the part of W from the end at which their jobs go."""
    scratch = tree.scratch
    blocks, features, _ = tree.columns.features.shape
    pools = scratch.spans.shape[1]
    slot = direction * blocks + block
    shares = splat(load(scratch.keys, 0), 0)
    for pool in range(pools):
        span = np.float32(scratch.spans[direction, pool])
        weight = guide[_POOL_WEIGHTS + direction * pools + pool]
        waits = as_floats(load(scratch.waits, (slot * pools + pool) * LANES))
        work = load(tree.columns.features, (block * features + pool) * LANES)
        idle = waits + (span - nodes.sums[node, direction, pool])
        shares += idle / (waits + work + (span + _TINY)) * weight
    return shares
