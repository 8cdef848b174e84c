"""The makespan tree, whose nodes fix a prefix and a suffix (Potts 1980; Gmys et al. 2020).

Per machine a node has its front (when the prefix ends), its back (the mirror value) and the load
of the free jobs. The largest sum of the three bounds the makespan.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import implements
from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.shops.classic.heads import GroupedHeads, grouped_heads, pass_group
from flowshop_cli.kernels.shops.classic.neighbours import narrowest
from flowshop_cli.kernels.simd.bits import bit_count, bits_of, total_of
from flowshop_cli.kernels.simd.lanes import (
    GROUP,
    LANES,
    Array,
    aligned_zeros,
    item,
    load,
    load_group,
    splat,
    store,
)
from flowshop_cli.kernels.simd.machine_vectors import broadcast, per_lane
from flowshop_cli.kernels.simd.shuffles import backwards
from flowshop_cli.kernels.tree.columns import Columns, live_blocks, new_columns, place
from flowshop_cli.kernels.tree.interface import BACK, EITHER, FRONT, Nodes, expand, grow, leaf_cost
from flowshop_cli.model.instance import Instance

FREE = 2  # after FRONT and BACK among a node's times


class TwoEndedTree(NamedTuple):
    columns: Columns
    root: Nodes  # a node's sums are each side's load, by pool
    front: GroupedHeads
    back: GroupedHeads
    pool: int  # machines that the guide takes together
    pooled: Array  # each job's times by pool, and then its other traits
    pool_sizes: Array
    floor: int  # the root's bound
    # One expansion, each by side:
    alive: Array
    ends: Array  # per machine, when this side falls free
    rest: Array  # per machine, the free load and the other side
    spans: Array  # `ends` summed by pool
    bounds: Array  # of the children
    growth: Array  # by block, pool and lane: how much later a child's machines start than `ends`
    keys: Array


def two_ended_tree(instance: Instance, upper: int, pool: int, *traits: Array) -> TwoEndedTree:
    """For nodes whose bounds are below `upper`. `traits` have a row per job, and get a price."""
    dtype, _ = narrowest(instance, upper)
    front, back = grouped_heads(instance, dtype)
    pooled = np.add.reduceat(instance.times, np.arange(0, instance.machines, pool), axis=1)
    pools, pooled = pooled.shape[1], np.hstack([pooled, *traits])
    columns = new_columns(instance.times, pooled, dtype)
    root = _root(front, back, columns)
    blocks, width = len(columns.roots), front.times.shape[1]
    return TwoEndedTree(
        columns,
        root,
        front,
        back,
        pool,
        pooled.astype(np.float32),
        pool_sizes=np.diff([*range(0, instance.machines, pool), instance.machines]).astype(
            np.float32
        ),
        floor=int((root.times[0, FRONT] + root.times[0, FREE] + root.times[0, BACK, ::-1]).max()),
        alive=aligned_zeros((2, blocks), np.int64),
        ends=aligned_zeros((2, width), dtype),
        rest=aligned_zeros((2, width), dtype),
        spans=aligned_zeros((2, pools), np.int64),
        bounds=aligned_zeros((2, blocks, LANES), dtype),
        growth=aligned_zeros((2, blocks, pools, LANES), dtype),
        keys=aligned_zeros(blocks * LANES, np.float32),
    )


def _root(front: GroupedHeads, back: GroupedHeads, columns: Columns) -> Nodes:
    """An empty side stands at the least time that any job needs to reach each machine."""
    times = [front.started.min(axis=0), back.started.min(axis=0), front.times.sum(axis=0)]
    loads = np.zeros((1, 2, columns.traits.shape[1]), np.float32)
    return Nodes(np.array([times], front.times.dtype), loads, columns.roots[None].copy())


@implements(grow, TwoEndedTree)
def _grow(
    tree: TwoEndedTree, old: Nodes, parent: int, job: int, side: int, new: Nodes, node: int
) -> None:
    width, pools = tree.ends.shape[1], tree.pooled.shape[1]
    source, target = parent * 3 * width, node * 3 * width
    end = tree.front if side == FRONT else tree.back
    waited = splat(load_group(tree.ends, 0), 0)
    for group in range(width // GROUP):
        machine = group * GROUP
        near, other, free = (
            side * width + machine,
            (1 - side) * width + machine,
            FREE * width + machine,
        )
        finish, waited = pass_group(end, job, machine, load_group(old.times, source + near), waited)
        work = load_group(tree.front.times, job * width + machine)
        store(new.times, target + near, finish)
        store(new.times, target + other, load_group(old.times, source + other))
        store(new.times, target + free, load_group(old.times, source + free) - work)
    before, after, loads = old.sums[parent], new.sums[node], tree.pooled[job]
    for pool in range(pools):
        after[np.uintp(side), pool] = before[np.uintp(side), pool] + loads[pool]
        after[np.uintp(1 - side), pool] = before[np.uintp(1 - side), pool]
    place(tree.columns, old.offered[parent], job, new.offered[node])


@implements(leaf_cost, TwoEndedTree)
def _makespan(tree: TwoEndedTree, nodes: Nodes, node: int) -> int:
    times, makespan = nodes.times[node], np.int64(0)
    for machine in range(times.shape[1]):
        makespan = max(
            makespan, np.int64(times[FRONT, machine]) + np.int64(times[BACK, -1 - machine])
        )
    return int(makespan)


@implements(expand, TwoEndedTree)
def _expand(tree: TwoEndedTree, nodes: Nodes, node: int, side: int, upper: int) -> int:
    """The side with fewer children left wins; on a tie, the one with the larger bounds."""
    _unpack(tree, nodes, node)
    offered, blocks = nodes.offered[node], len(tree.columns.roots)
    if side != EITHER:
        for block in range(live_blocks(tree.columns)):
            tree.alive[side, block] = _bound_children(
                tree, side, block, item(offered, block), upper
            )
        return side
    surplus = 0
    for block in range(live_blocks(tree.columns)):
        ahead = _bound_children(tree, FRONT, block, item(offered, block), upper)
        behind = _bound_children(tree, BACK, block, item(offered, block), upper)
        tree.alive[FRONT, block], tree.alive[BACK, block] = ahead, behind
        surplus += bit_count(ahead) - bit_count(behind)
    if surplus == 0:
        for block in range(live_blocks(tree.columns)):
            surplus -= total_of(load(tree.bounds, block * LANES), tree.alive[FRONT, block])
            surplus += total_of(
                load(tree.bounds, (blocks + block) * LANES), tree.alive[BACK, block]
            )
    return BACK if surplus > 0 else FRONT


@inlined
def _unpack(tree: TwoEndedTree, nodes: Nodes, node: int) -> None:
    """Lay out both sides with the machines in their front order."""
    width, machines = tree.ends.shape[1], tree.front.recurrence.stages
    for group in range(width // GROUP):
        machine = group * GROUP
        front = load_group(nodes.times, 3 * node * width + machine)
        back = backwards(load_group(nodes.times, (3 * node + 2) * width - GROUP - machine))
        free = load_group(nodes.times, (3 * node + FREE) * width + machine)
        store(tree.ends, machine, front)
        store(tree.ends, width + machine, back)
        store(tree.rest, machine, free + back)
        store(tree.rest, width + machine, free + front)
    for pool in range(tree.spans.shape[1]):
        ahead = behind = 0
        for machine in range(pool * tree.pool, min((pool + 1) * tree.pool, machines)):
            ahead += item(tree.ends, machine)
            behind += item(tree.ends, width + machine)
        tree.spans[FRONT, pool], tree.spans[BACK, pool] = ahead, behind


@inlined
def _bound_children(tree: TwoEndedTree, side: int, block: int, offered: int, upper: int) -> int:
    """One block of jobs placed at one side. Returns those whose bounds are below `upper`."""
    if not offered:
        return 0
    blocks, pools, machines = (
        len(tree.columns.roots),
        tree.spans.shape[1],
        tree.front.recurrence.stages,
    )
    row, slot = side * tree.ends.shape[1], side * blocks + block
    finish = bound = splat(load(tree.bounds, 0), 0)
    ends, rest = broadcast(tree.ends, row, 1, bound), broadcast(tree.rest, row, 1, bound)
    times = per_lane(tree.columns.times, block * machines * LANES, 1, bound)
    for step in range(pools):
        pool = step if side == FRONT else pools - 1 - step
        first = pool * tree.pool
        count = min(tree.pool, machines - first)
        # Sums wrap around, but what is left after taking off the parent's is small.
        growth = splat(finish, -item(tree.spans, side * pools + pool))
        for turn in range(count):
            machine = first + (turn if side == FRONT else count - 1 - turn)
            start = max(finish, ends[machine])
            bound = max(bound, start + rest[machine])
            finish = start + times[machine]
            growth += start
        store(tree.growth, (slot * pools + pool) * LANES, growth)
    store(tree.bounds, slot * LANES, bound)
    return offered & bits_of(bound < upper)
