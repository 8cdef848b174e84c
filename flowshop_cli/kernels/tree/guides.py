"""Ranking the makespan tree's children by their bounds and by W (Libralesso et al. 2022).

W is the sum, over machines and sides, of the share of time spent idle. Neighbouring machines may
be pooled into one term, which spares most of the divisions.
"""

import numpy as np

from flowshop_cli.kernels.evaluators.interface import implements
from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.simd.lanes import (
    LANES,
    Array,
    Lanes,
    as_floats,
    load,
    splat,
    store,
)
from flowshop_cli.kernels.tree.columns import live_blocks
from flowshop_cli.kernels.tree.interface import BACK, FRONT, Guide, Nodes, begin_level, rank
from flowshop_cli.kernels.tree.two_ended import TwoEndedTree

# A level's row has a `Guide`; from here each side's weights of the pools; perhaps each side's
# prices of the traits placed there; and lastly a constant.
_WEIGHTS = 3
# Makes a machine that has not started count as not idle.
_TINY = 1e-6


@implements(begin_level, TwoEndedTree)
def _begin_level(tree: TwoEndedTree, guide: Array) -> None:
    pass


@implements(rank, TwoEndedTree)
def _rank(tree: TwoEndedTree, nodes: Nodes, node: int, side: int, row: Array) -> None:
    guide, other_side, pools = Guide(row[0], row[1], row[2]), 0.0, tree.spans.shape[1]
    for pool in range(pools):
        load_there, span = nodes.sums[node, 1 - side, pool], tree.spans[1 - side, pool]
        other_side += (
            row[_WEIGHTS + (1 - side) * pools + pool] * (span - load_there) / (span + _TINY)
        )
    prices = row[_WEIGHTS + 2 * pools :]
    traits, paid = len(prices) // 2, prices[-1]
    for trait in range(traits):
        paid += prices[trait] * nodes.sums[node, FRONT, trait]
        paid += prices[traits + trait] * nodes.sums[node, BACK, trait]
    for block in range(live_blocks(tree.columns)):
        if tree.alive[side, block]:
            idle = _idle_shares(tree, nodes, node, side, block, row) + other_side
            bounds = load(tree.bounds, (side * len(tree.columns.roots) + block) * LANES)
            # Counted from the floor, large bounds still leave room in a float for small shares.
            above = as_floats(bounds - tree.floor)
            rate = above * guide.idle_by_bound + (guide.idle + guide.idle_by_bound * tree.floor)
            key = above * guide.bound + idle * rate + paid
            for trait in range(traits):
                own = load(tree.columns.traits, (block * traits + trait) * LANES)
                key += own * prices[np.uintp(side * traits + trait)]
            store(tree.keys, block * LANES, key)


@inlined
def _idle_shares(
    tree: TwoEndedTree, nodes: Nodes, node: int, side: int, block: int, row: Array
) -> Lanes:
    """The chosen side's part of W, for one block of children."""
    (blocks, traits, _), pools = tree.columns.traits.shape, tree.spans.shape[1]
    shares = splat(load(tree.keys, 0), 0)
    for pool in range(pools):
        span, weight = np.float32(tree.spans[side, pool]), row[_WEIGHTS + side * pools + pool]
        waits = as_floats(load(tree.growth, ((side * blocks + block) * pools + pool) * LANES))
        work = load(tree.columns.traits, (block * traits + pool) * LANES)
        idle = waits + (span - nodes.sums[node, side, pool])
        shares += idle / (waits + work + (span + _TINY)) * weight
    return shares
