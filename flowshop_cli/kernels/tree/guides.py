"""Libralesso et al.'s (2022) two guides for the makespan tree.

Both use W, the sum over machines and sides of the share of time spent idle. Neighbouring machines
may be pooled into one term, which spares most of the divisions.
"""

import numpy as np

from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.lanes import LANES, Vector, add, as_floats, divide, load, multiply, splat, store, subtract
from flowshop_cli.kernels.shop import implements
from flowshop_cli.kernels.tree.columns import live_blocks
from flowshop_cli.kernels.tree.seam import Guide, Nodes, rank
from flowshop_cli.kernels.tree.two_ended import TwoEndedTree

# Makes a machine that has not started count as not idle.
_TINY = 1e-6


@implements(rank, TwoEndedTree)
def _rank(tree: TwoEndedTree, nodes: Nodes, node: int, side: int, guide: Guide) -> None:
    other_side = 0.0
    for pool in range(tree.spans.shape[1]):
        load_there, span = nodes.sums[node, 1 - side, pool], tree.spans[1 - side, pool]
        other_side += _machines_in(tree, pool) * (span - load_there) / (span + _TINY)
    for block in range(live_blocks(tree.columns)):
        if tree.alive[side, block]:
            idle = _idle_shares(tree, nodes, node, side, block)
            idle = add(idle, splat(idle, other_side))
            bounds = load(tree.bounds, (side * len(tree.columns.roots) + block) * LANES)
            if guide.by_bound:
                above = as_floats(subtract(bounds, splat(bounds, tree.floor)))
                keys = add(above, multiply(idle, splat(idle, guide.patience / (2 * tree.front.machines))))
            else:
                waste = multiply(idle, splat(idle, (1 - guide.placed) * guide.patience))
                keys = multiply(as_floats(bounds), add(waste, splat(idle, guide.placed)))
            store(tree.keys, block * LANES, keys)


@inlined
def _idle_shares(tree: TwoEndedTree, nodes: Nodes, node: int, side: int, block: int) -> Vector:
    """The chosen side's part of W, for one block of children."""
    blocks, pools, _ = tree.columns.pooled.shape
    shares = splat(load(tree.keys, 0), 0)
    for pool in range(pools):
        span, weight = np.float32(tree.spans[side, pool]), _machines_in(tree, pool)
        waits = as_floats(load(tree.growth, ((side * blocks + block) * pools + pool) * LANES))
        work = load(tree.columns.pooled, (block * pools + pool) * LANES)
        idle = add(waits, splat(shares, span - nodes.sums[node, side, pool]))
        share = divide(idle, add(add(waits, work), splat(shares, span + _TINY)))
        shares = add(shares, multiply(share, splat(shares, weight)))
    return shares


@inlined
def _machines_in(tree: TwoEndedTree, pool: int) -> int:
    return min(tree.pool, tree.front.machines - pool * tree.pool)
