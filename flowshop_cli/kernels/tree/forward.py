"""The flowtime tree, whose nodes fix a prefix (Libralesso et al. 2022)."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.heads import width_for
from flowshop_cli.kernels.evaluators.interface import implements
from flowshop_cli.kernels.shops.classic.heads import GroupedHeads, grouped_heads, pass_group
from flowshop_cli.kernels.simd.bits import bits_of
from flowshop_cli.kernels.simd.lanes import (
    GROUP,
    LANES,
    Array,
    aligned_zeros,
    as_floats,
    item,
    load,
    load_group,
    splat,
    store,
)
from flowshop_cli.kernels.tree.columns import Columns, live_blocks, new_columns, place
from flowshop_cli.kernels.tree.interface import (
    FRONT,
    Guide,
    Nodes,
    begin_level,
    expand,
    grow,
    leaf_cost,
    rank,
)
from flowshop_cli.model.bounds import makespan_ceiling
from flowshop_cli.model.instance import Instance

# A node's sums: of its jobs' completion times, of their times, of the jobs left, and of those
# jobs' times on the last machine.
FLOWTIME, LOAD, LEFT, LAST_LOAD = range(4)


class ForwardTree(NamedTuple):
    columns: Columns
    root: Nodes  # a node's times say when each machine falls free
    front: GroupedHeads
    totals: Array  # of each job
    # One expansion:
    alive: Array
    starts: Array  # of the children on the last machine
    growth: Array  # how long each child makes the machines wait
    keys: Array


def forward_tree(instance: Instance) -> ForwardTree:
    totals = instance.times.sum(axis=1)
    highest = max(makespan_ceiling(instance) + 1, instance.machines * int(totals.max()))
    dtype = width_for(highest)
    front = grouped_heads(instance, dtype)[0]
    columns = new_columns(instance.times, totals[:, None], dtype)
    sums = np.array([[0, 0, instance.jobs, instance.times[:, -1].sum()]], np.int64)
    root = Nodes(front.heads[:1].copy(), sums, columns.roots[None].copy())
    lanes = len(columns.roots) * LANES
    starts, growth, keys = (aligned_zeros(lanes, kind) for kind in (dtype, dtype, np.float32))
    alive = np.zeros((1, len(columns.roots)), np.int64)
    return ForwardTree(columns, root, front, totals, alive, starts, growth, keys)


@implements(grow, ForwardTree)
def _grow(
    tree: ForwardTree, old: Nodes, parent: int, job: int, side: int, new: Nodes, node: int
) -> None:
    width, waited = tree.front.times.shape[1], splat(load_group(old.times, 0), 0)
    for group in range(width // GROUP):
        machine = group * GROUP
        free = load_group(old.times, parent * width + machine)
        finish, waited = pass_group(tree.front, job, machine, free, waited)
        store(new.times, node * width + machine, finish)
    before, after = old.sums[parent], new.sums[node]
    after[FLOWTIME] = before[FLOWTIME] + item(new.times, (node + 1) * width - 1)
    after[LOAD], after[LEFT] = before[LOAD] + tree.totals[job], before[LEFT] - 1
    after[LAST_LOAD] = before[LAST_LOAD] - item(
        tree.front.times, job * width + tree.front.recurrence.stages - 1
    )
    place(tree.columns, old.offered[parent], job, new.offered[node])


@implements(leaf_cost, ForwardTree)
def _flowtime(tree: ForwardTree, nodes: Nodes, node: int) -> np.int64:
    return np.int64(nodes.sums[node, FLOWTIME])


@implements(expand, ForwardTree)
def _expand(tree: ForwardTree, nodes: Nodes, node: int, side: int, upper: int) -> int:
    """No job left ends before the child starts on the last machine plus its own time there."""
    sums, free, machines = nodes.sums[node], nodes.times[node], tree.front.recurrence.stages
    room = max(upper - sums[FLOWTIME] - sums[LAST_LOAD], 0)
    too_late = min((room + sums[LEFT] - 1) // sums[LEFT], np.iinfo(free.dtype).max)
    for block in range(live_blocks(tree.columns)):
        start = finish = growth = splat(load(tree.starts, 0), 0)
        for machine in range(machines if nodes.offered[node, block] else 0):
            ready = splat(start, free[machine])
            start = max(finish, ready)
            finish = start + load(tree.columns.times, (block * machines + machine) * LANES)
            growth += start - ready
        store(tree.starts, block * LANES, start)
        store(tree.growth, block * LANES, growth)
        tree.alive[FRONT, block] = nodes.offered[node, block] & bits_of(start < too_late)
    return FRONT


@implements(begin_level, ForwardTree)
def _begin_level(tree: ForwardTree, guide: Array) -> None:
    pass


@implements(rank, ForwardTree)
def _rank(tree: ForwardTree, nodes: Nodes, node: int, side: int, weights: Array) -> None:
    """Flowtime so far and idle time so far, the first counting more as the prefix grows."""
    sums, machines = nodes.sums[node], tree.front.recurrence.stages
    guide, idle = Guide(weights[0], weights[1], weights[2]), -float(sums[LOAD])
    for machine in range(machines):
        idle += nodes.times[node, machine]
    for block in range(live_blocks(tree.columns)):
        last_times = load(tree.columns.times, ((block + 1) * machines - 1) * LANES)
        finish = as_floats(load(tree.starts, block * LANES) + last_times)
        waits = as_floats(load(tree.growth, block * LANES))
        own = finish * guide.bound + waits * guide.idle
        store(tree.keys, block * LANES, own + (guide.bound * sums[FLOWTIME] + guide.idle * idle))
