"""Depth-first branch and bound on the two-ended tree (Gmys, Mezmaz, Melab and Tuyttens 2020)."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.jit import inlined, kernel
from flowshop_cli.kernels.sequences import copy
from flowshop_cli.kernels.simd.bits import lowest_bit
from flowshop_cli.kernels.simd.lanes import LANES, Array, item
from flowshop_cli.kernels.tree.interface import EITHER, Nodes, expand, grow
from flowshop_cli.kernels.tree.records import thread_record
from flowshop_cli.kernels.tree.two_ended import TwoEndedTree

OPEN_NODE = np.dtype(
    [
        ("bound", np.int64),
        ("waits", np.float32),  # how long its job makes the machines wait
        ("job", np.int32),
        ("depth", np.int32),  # its parent's
        ("direction", np.int32),
    ]
)
# The number of open nodes, the cost that a node must be able to beat, and the cost of `best`.
_STATE = thread_record("open", "upper", "best_cost")


class Dive(NamedTuple):
    """One thread's part of a depth-first search."""

    nodes: Nodes  # from the root to the current node
    path: Array  # the placements that lead there, each as job << 1 | direction
    best: Array  # the path to the best leaf found
    stack: Array  # the open children of the path's nodes, with the deepest on top
    state: Array


def new_dive(tree: TwoEndedTree, upper: int) -> Dive:
    """Returns a dive with no open node. Only the part of its stack that is used takes memory."""
    jobs = len(tree.columns.jobs)
    state = np.zeros(1, _STATE)
    state["upper"] = upper
    state["best_cost"] = np.iinfo(np.int64).max
    return Dive(
        nodes=tree.root.extended(jobs + 1),
        path=np.zeros(jobs, np.int64),
        best=np.zeros(jobs, np.int64),
        stack=np.empty(jobs * (jobs + 1) // 2, OPEN_NODE),
        state=state,
    )


@kernel
def search(tree: TwoEndedTree, dive: Dive, steps: int, from_root: bool) -> int:
    """Expands up to `steps` nodes, and returns the steps left. With `from_root` the root is first.

    Among siblings, the one with the least bound goes first.
    """
    state = dive.state[0]
    depth = 0
    while from_root or (steps > 0 and state.open > 0):
        if not from_root:
            siblings = _raise_best_sibling(dive.stack, state.open)
            state.open -= 1
            child = dive.stack[state.open]
            if child.bound >= state.upper:
                # Its siblings are no better. Looking through many of them counts as a step.
                state.open -= siblings
                if siblings >= LANES:
                    steps -= 1
                continue
            depth = child.depth + 1
            dive.path[child.depth] = child.job << 1 | child.direction
            if depth == len(dive.path):
                # With no job left, the bound is the makespan.
                state.upper = child.bound
                state.best_cost = child.bound
                copy(dive.path, dive.best)
                continue
            grow(tree, dive.nodes, depth - 1, np.int64(child.job), np.int64(child.direction), depth)
        _push_children(tree, dive, depth)
        from_root = False
        steps -= 1
    return steps


@inlined
def _push_children(tree: TwoEndedTree, dive: Dive, depth: int) -> None:
    state = dive.state[0]
    scratch = tree.scratch
    blocks = len(tree.columns.offered)
    direction = expand(tree, dive.nodes, depth, EITHER, state.upper)
    for block in range(blocks):
        alive = scratch.alive[direction, block]
        while alive:
            job = block * LANES + lowest_bit(alive)
            cell = direction * blocks * LANES + job
            child = dive.stack[state.open]
            child.bound = item(scratch.bounds, cell)
            child.waits = item(scratch.waits, cell)  # this search's tree has a single pool
            child.job = job
            child.depth = depth
            child.direction = direction
            state.open += 1
            alive &= alive - 1


@inlined
def _raise_best_sibling(stack: Array, count: int) -> int:
    """Swaps the top node with its best sibling, and returns how many siblings it has.

    The best has the least bound, and then the least waiting.
    """
    top = stack[count - 1]
    best = top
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
