"""The classic makespan's tree, whose nodes fix a prefix and a suffix (Potts 1980).

For each machine i a node has its head, which is when the prefix leaves i; its tail, which is the
time that the suffix takes from i on; and the load of the free jobs. Its bound is

    max over i of head(i) + load(i) + tail(i).

A node's children are all bounded at once, in both directions if need be (Gmys et al. 2020).
`idle_shares.py` ranks them for the beam. It takes neighbouring machines together, as a pool.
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
from flowshop_cli.kernels.tree.columns import Columns, live_blocks, new_columns, offer_after
from flowshop_cli.kernels.tree.interface import (
    BACKWARD,
    EITHER,
    FORWARD,
    Nodes,
    expand,
    grow,
    leaf_cost,
)
from flowshop_cli.model.instance import Instance

# A node's times have three rows: the heads at FORWARD, the tails at BACKWARD, with the machines
# in reverse, and the free jobs' loads. Each is padded to whole groups of machines.
_LOADS = 2
_ROWS = 3


class TwoEndedScratch(NamedTuple):
    """What one expansion writes. All arrays but `keys` have a row for each direction."""

    alive: Array
    machine_free: Array  # by machine: the heads, or the tails
    rest: Array  # by machine: the other two terms of the bound
    spans: Array  # `machine_free` summed by pool
    bounds: Array  # by child
    waits: Array  # by block, pool and lane: how long after `machine_free` a child's job starts
    keys: Array


class TwoEndedTree(NamedTuple):
    """A tree of prefixes and suffixes. A node's sums are its jobs' features, by direction."""

    columns: Columns
    root: Nodes
    forward: GroupedHeads
    backward: GroupedHeads  # for the mirrored shop
    pool: int  # machines in a pool, but perhaps for the last
    features: Array  # by job: its time in each pool, and then any others
    root_bound: int
    scratch: TwoEndedScratch


def pool_sizes(machines: int, pool: int) -> Array:
    """Returns the number of machines in each pool."""
    return np.diff([*range(0, machines, pool), machines]).astype(float)


def two_ended_tree(instance: Instance, upper: int, pool: int, *features: Array) -> TwoEndedTree:
    """Returns a tree whose integers hold the nodes with bounds below `upper`.

    Further `features` have a row for each job, and get a price from the guide.
    """
    dtype, _ = narrowest(instance, upper)
    forward, backward = grouped_heads(instance, dtype)
    pooled_times = np.add.reduceat(instance.times, np.arange(0, instance.machines, pool), axis=1)
    all_features = np.hstack([pooled_times, *features])
    columns = new_columns(instance.times, all_features, dtype)

    # An empty prefix or suffix counts as the least time that any job needs to reach each machine.
    heads = forward.started.min(axis=0)
    tails = backward.started.min(axis=0)
    times = np.array([[heads, tails, forward.times.sum(axis=0)]], dtype)
    sums = np.zeros((1, 2, all_features.shape[1]), np.float32)
    root_bound = (times[0, FORWARD] + times[0, _LOADS] + times[0, BACKWARD, ::-1]).max()

    blocks = len(columns.offered)
    pools = pooled_times.shape[1]
    scratch = TwoEndedScratch(
        alive=aligned_zeros((2, blocks), np.int64),
        machine_free=aligned_zeros((2, len(heads)), dtype),
        rest=aligned_zeros((2, len(heads)), dtype),
        spans=aligned_zeros((2, pools), np.int64),
        bounds=aligned_zeros((2, blocks, LANES), dtype),
        waits=aligned_zeros((2, blocks, pools, LANES), dtype),
        keys=aligned_zeros(blocks * LANES, np.float32),
    )
    return TwoEndedTree(
        columns=columns,
        root=Nodes(times, sums, columns.offered[None].copy()),
        forward=forward,
        backward=backward,
        pool=pool,
        features=all_features.astype(np.float32),
        root_bound=int(root_bound),
        scratch=scratch,
    )


@implements(grow, TwoEndedTree)
def _grow(
    tree: TwoEndedTree, nodes: Nodes, parent: int, job: int, direction: int, child: int
) -> None:
    times = nodes.times
    row_size = tree.scratch.machine_free.shape[1]
    source = parent * _ROWS * row_size
    target = child * _ROWS * row_size
    shop = tree.forward if direction == FORWARD else tree.backward
    waited = splat(load_group(times, 0), 0)
    for group in range(row_size // GROUP):
        machine = group * GROUP
        this_end = direction * row_size + machine
        other_end = (1 - direction) * row_size + machine
        loads = _LOADS * row_size + machine
        machine_free = load_group(times, source + this_end)
        finish, waited = pass_group(shop, job, machine, machine_free, waited)
        work = load_group(tree.forward.times, job * row_size + machine)
        store(times, target + this_end, finish)
        store(times, target + other_end, load_group(times, source + other_end))
        store(times, target + loads, load_group(times, source + loads) - work)

    before = nodes.sums[parent]
    after = nodes.sums[child]
    added = tree.features[job]
    this_row = np.uintp(direction)
    other_row = np.uintp(1 - direction)
    for feature in range(len(added)):
        after[this_row, feature] = before[this_row, feature] + added[feature]
        after[other_row, feature] = before[other_row, feature]
    offer_after(tree.columns, nodes.offered[parent], job, nodes.offered[child])


@implements(leaf_cost, TwoEndedTree)
def _makespan(tree: TwoEndedTree, nodes: Nodes, node: int) -> int:
    times = nodes.times[node]
    makespan = np.int64(0)
    for machine in range(times.shape[1]):
        head = np.int64(times[FORWARD, machine])
        tail = np.int64(times[BACKWARD, -1 - machine])
        makespan = max(makespan, head + tail)
    return int(makespan)


@implements(expand, TwoEndedTree)
def _expand(tree: TwoEndedTree, nodes: Nodes, node: int, direction: int, upper: int) -> int:
    """Chooses the direction that leaves fewer children, and on a tie that of the larger bounds."""
    _unpack(tree, nodes, node)
    offered = nodes.offered[node]
    alive = tree.scratch.alive
    blocks = live_blocks(tree.columns)
    if direction != EITHER:
        for block in range(blocks):
            children = item(offered, block)
            alive[direction, block] = _bound_children(tree, direction, block, children, upper)
        return direction

    backward_lead = 0
    for block in range(blocks):
        forward = _bound_children(tree, FORWARD, block, item(offered, block), upper)
        backward = _bound_children(tree, BACKWARD, block, item(offered, block), upper)
        alive[FORWARD, block] = forward
        alive[BACKWARD, block] = backward
        backward_lead += bit_count(forward) - bit_count(backward)
    if backward_lead == 0:
        for block in range(blocks):
            forward_bounds = load(tree.scratch.bounds, block * LANES)
            backward_bounds = load(tree.scratch.bounds, (alive.shape[1] + block) * LANES)
            backward_lead -= total_of(forward_bounds, alive[FORWARD, block])
            backward_lead += total_of(backward_bounds, alive[BACKWARD, block])
    return BACKWARD if backward_lead > 0 else FORWARD


@inlined
def _unpack(tree: TwoEndedTree, nodes: Nodes, node: int) -> None:
    """Fills `machine_free`, `rest` and `spans` for both directions, with the machines in order."""
    scratch = tree.scratch
    row_size = scratch.machine_free.shape[1]
    first_row = _ROWS * node
    tails_end = (first_row + BACKWARD + 1) * row_size
    for group in range(row_size // GROUP):
        machine = group * GROUP
        heads = load_group(nodes.times, first_row * row_size + machine)
        tails = backwards(load_group(nodes.times, tails_end - GROUP - machine))
        loads = load_group(nodes.times, (first_row + _LOADS) * row_size + machine)
        store(scratch.machine_free, machine, heads)
        store(scratch.machine_free, row_size + machine, tails)
        store(scratch.rest, machine, loads + tails)
        store(scratch.rest, row_size + machine, loads + heads)

    machines = tree.forward.recurrence.stages
    for pool in range(scratch.spans.shape[1]):
        summed_heads = 0
        summed_tails = 0
        for machine in range(pool * tree.pool, min((pool + 1) * tree.pool, machines)):
            summed_heads += item(scratch.machine_free, machine)
            summed_tails += item(scratch.machine_free, row_size + machine)
        scratch.spans[FORWARD, pool] = summed_heads
        scratch.spans[BACKWARD, pool] = summed_tails


@inlined
def _bound_children(
    tree: TwoEndedTree, direction: int, block: int, offered: int, upper: int
) -> int:
    """Bounds one block of children, and returns as bits those whose bounds are below `upper`."""
    if not offered:
        return 0
    scratch = tree.scratch
    machines = tree.forward.recurrence.stages
    pools = scratch.spans.shape[1]
    row = direction * scratch.machine_free.shape[1]
    slot = direction * len(tree.columns.offered) + block
    zero = splat(load(scratch.bounds, 0), 0)
    machine_free = broadcast(scratch.machine_free, row, 1, zero)
    rest = broadcast(scratch.rest, row, 1, zero)
    times = per_lane(tree.columns.times, block * machines * LANES, 1, zero)
    finish = zero
    bound = zero
    for pools_passed in range(pools):
        pool = pools_passed if direction == FORWARD else pools - 1 - pools_passed
        first = pool * tree.pool
        count = min(tree.pool, machines - first)
        # The sum of the starts may wrap around, but its difference to the parent's span is small.
        waits = splat(zero, -item(scratch.spans, direction * pools + pool))
        for passed in range(count):
            machine = first + (passed if direction == FORWARD else count - 1 - passed)
            start = max(finish, machine_free[machine])
            bound = max(bound, start + rest[machine])
            finish = start + times[machine]
            waits += start
        store(scratch.waits, (slot * pools + pool) * LANES, waits)
    store(scratch.bounds, slot * LANES, bound)
    return offered & bits_of(bound < upper)
