"""Branch and bound on the two-ended tree (Gmys, Mezmaz, Melab and Tuyttens 2020)."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.jit import inlined, kernel
from flowshop_cli.kernels.orders import copy
from flowshop_cli.kernels.simd.bits import lowest_bit
from flowshop_cli.kernels.simd.lanes import LANES, Array, item
from flowshop_cli.kernels.tree.interface import EITHER, Nodes, expand, grow
from flowshop_cli.kernels.tree.two_ended import TwoEndedTree

CHILD = np.dtype(
    [
        ("bound", np.int64),
        ("waits", np.float32),
        ("job", np.int32),
        ("depth", np.int32),
        ("side", np.int32),
    ]
)
STATE = np.dtype(
    [(name, np.int64) for name in ("open", "upper", "found")] + [("padding", np.int64, 13)]
)


class Dive(NamedTuple):
    nodes: Nodes  # from the root to the current one
    path: Array  # per depth, the job placed and its side, as job << 1 | side
    best: Array  # the path of the best leaf found
    stack: Array  # the open children of the path's nodes, the deepest on top
    state: Array


def new_dive(tree: TwoEndedTree, upper: int) -> Dive:
    """With nothing open yet. Only as much of the stack as is used takes memory."""
    jobs = len(tree.columns.jobs)
    nodes, state = tree.root.extended(jobs + 1), np.zeros(1, STATE)
    state["upper"], state["found"] = upper, -1
    stack = np.empty(jobs * (jobs + 1) // 2, CHILD)
    return Dive(nodes, np.zeros(jobs, np.int64), np.zeros(jobs, np.int64), stack, state)


@kernel
def search(tree: TwoEndedTree, dive: Dive, steps: int, from_root: bool) -> int:
    """Expand up to `steps` nodes, the least bound among siblings first. Returns the steps left."""
    state, depth = dive.state[0], 0
    while from_root or (steps > 0 and state.open > 0):
        if not from_root:
            siblings = _raise_best_sibling(dive.stack, state.open)
            state.open -= 1
            child = dive.stack[state.open]
            if child.bound >= state.upper:
                state.open -= siblings
                steps -= siblings >= LANES
                continue
            depth = child.depth + 1
            dive.path[child.depth] = child.job << 1 | child.side
            if depth == len(dive.path):
                # With no job left, the bound is the makespan.
                state.upper = state.found = child.bound
                copy(dive.path, dive.best)
                continue
            grow(
                tree,
                dive.nodes,
                depth - 1,
                np.int64(child.job),
                np.int64(child.side),
                dive.nodes,
                depth,
            )
        _push_children(tree, dive, depth)
        from_root, steps = False, steps - 1
    return steps


@inlined
def _push_children(tree: TwoEndedTree, dive: Dive, depth: int) -> None:
    state, blocks = dive.state[0], len(tree.columns.roots)
    side = expand(tree, dive.nodes, depth, EITHER, state.upper)
    for block in range(blocks):
        alive = tree.alive[side, block]
        while alive:
            job = block * LANES + lowest_bit(alive)
            child, lane = dive.stack[state.open], side * blocks * LANES + job
            child.bound, child.waits = item(tree.bounds, lane), item(tree.growth, lane)
            child.job, child.depth, child.side = job, depth, side
            state.open += 1
            alive &= alive - 1


@inlined
def _raise_best_sibling(stack: Array, count: int) -> int:
    """Returns how many siblings it has. Of equal bounds, the least waiting goes first."""
    top = best = stack[count - 1]
    siblings = 0
    for index in range(count - 2, -1, -1):
        other = stack[index]
        if other.depth != top.depth:
            break
        siblings += 1
        if (other.bound, other.waits) < (best.bound, best.waits):
            best = other
    top.bound, best.bound = best.bound, top.bound
    top.waits, best.waits = best.waits, top.waits
    top.job, best.job = best.job, top.job
    return siblings
