"""The classic flowtime's tree, whose nodes fix a prefix (Libralesso et al. 2022).

A child's key is a weighted sum of its flowtime so far and its machines' idle time so far. A level's
row of the guide begins with those `KeyWeights`.
"""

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
from flowshop_cli.kernels.tree.columns import Columns, live_blocks, new_columns, offer_after
from flowshop_cli.kernels.tree.interface import (
    FORWARD,
    KeyWeights,
    Nodes,
    begin_level,
    expand,
    grow,
    leaf_cost,
    rank,
)
from flowshop_cli.model.bounds import makespan_ceiling
from flowshop_cli.model.instance import Instance

# A node's sums:
_FLOWTIME = 0  # of the placed jobs
_WORK_DONE = 1  # their processing times
_FREE_JOBS = 2
_LAST_LOAD = 3  # the free jobs' times on the last machine


class ForwardScratch(NamedTuple):
    """What one expansion writes."""

    alive: Array
    starts: Array  # when each child's job starts on the last machine
    waits: Array  # how long it makes the machines wait, in all
    keys: Array


class ForwardTree(NamedTuple):
    """A tree of prefixes. A node's times say when each machine falls free."""

    columns: Columns
    root: Nodes
    shop: GroupedHeads
    total_times: Array  # by job
    scratch: ForwardScratch


def forward_tree(instance: Instance) -> ForwardTree:
    total_times = instance.times.sum(axis=1)
    longest_waits = instance.machines * int(total_times.max())
    dtype = width_for(max(makespan_ceiling(instance) + 1, longest_waits))
    shop, _ = grouped_heads(instance, dtype)
    columns = new_columns(instance.times, total_times[:, None], dtype)
    sums = np.array([[0, 0, instance.jobs, instance.times[:, -1].sum()]], np.int64)
    root = Nodes(shop.table[:1].copy(), sums, columns.offered[None].copy())
    blocks = len(columns.offered)
    scratch = ForwardScratch(
        alive=np.zeros((1, blocks), np.int64),
        starts=aligned_zeros(blocks * LANES, dtype),
        waits=aligned_zeros(blocks * LANES, dtype),
        keys=aligned_zeros(blocks * LANES, np.float32),
    )
    return ForwardTree(columns, root, shop, total_times, scratch)


@implements(grow, ForwardTree)
def _grow(
    tree: ForwardTree, nodes: Nodes, parent: int, job: int, direction: int, child: int
) -> None:
    row_size = tree.shop.times.shape[1]
    waited = splat(load_group(nodes.times, 0), 0)
    for group in range(row_size // GROUP):
        machine = group * GROUP
        machine_free = load_group(nodes.times, parent * row_size + machine)
        finish, waited = pass_group(tree.shop, job, machine, machine_free, waited)
        store(nodes.times, child * row_size + machine, finish)
    completion = item(nodes.times, (child + 1) * row_size - 1)
    last_time = item(tree.shop.times, job * row_size + tree.shop.recurrence.stages - 1)
    before = nodes.sums[parent]
    after = nodes.sums[child]
    after[_FLOWTIME] = before[_FLOWTIME] + completion
    after[_WORK_DONE] = before[_WORK_DONE] + tree.total_times[job]
    after[_FREE_JOBS] = before[_FREE_JOBS] - 1
    after[_LAST_LOAD] = before[_LAST_LOAD] - last_time
    offer_after(tree.columns, nodes.offered[parent], job, nodes.offered[child])


@implements(leaf_cost, ForwardTree)
def _flowtime(tree: ForwardTree, nodes: Nodes, node: int) -> np.int64:
    return np.int64(nodes.sums[node, _FLOWTIME])


@implements(expand, ForwardTree)
def _expand(tree: ForwardTree, nodes: Nodes, node: int, direction: int, upper: int) -> int:
    """Prunes the children that start too late on the last machine.

    No free job ends before that start plus its own time there.
    """
    scratch = tree.scratch
    machines = tree.shop.recurrence.stages
    machine_free = nodes.times[node]
    sums = nodes.sums[node]
    allowance = max(upper - sums[_FLOWTIME] - sums[_LAST_LOAD], 0)
    allowance_per_job = (allowance + sums[_FREE_JOBS] - 1) // sums[_FREE_JOBS]
    too_late = min(allowance_per_job, np.iinfo(machine_free.dtype).max)
    zero = splat(load(scratch.starts, 0), 0)
    for block in range(live_blocks(tree.columns)):
        offered = nodes.offered[node, block]
        start = finish = waits = zero
        if offered:
            for machine in range(machines):
                ready = splat(zero, machine_free[machine])
                start = max(finish, ready)
                finish = start + load(tree.columns.times, (block * machines + machine) * LANES)
                waits += start - ready
        store(scratch.starts, block * LANES, start)
        store(scratch.waits, block * LANES, waits)
        scratch.alive[FORWARD, block] = offered & bits_of(start < too_late)
    return FORWARD


@implements(begin_level, ForwardTree)
def _begin_level(tree: ForwardTree, guide: Array) -> None:
    pass


@implements(rank, ForwardTree)
def _rank(tree: ForwardTree, nodes: Nodes, node: int, direction: int, guide: Array) -> None:
    scratch = tree.scratch
    machines = tree.shop.recurrence.stages
    weights = KeyWeights(guide[0], guide[1], guide[2])
    sums = nodes.sums[node]
    idle = -float(sums[_WORK_DONE])
    for machine in range(machines):
        idle += nodes.times[node, machine]
    parents_key = weights.bound * sums[_FLOWTIME] + weights.idle * idle
    for block in range(live_blocks(tree.columns)):
        last_times = load(tree.columns.times, ((block + 1) * machines - 1) * LANES)
        finish = as_floats(load(scratch.starts, block * LANES) + last_times)
        waits = as_floats(load(scratch.waits, block * LANES))
        added = finish * weights.bound + waits * weights.idle
        store(scratch.keys, block * LANES, added + parents_key)
