"""The seam between the beam and the kinds of tree that it searches.

A tree is a named tuple with `columns`, a `root` and the operations below. It also holds the room
for one expansion, so each thread has its own.
"""

from typing import Any, NamedTuple

import numpy as np

from flowshop_cli.kernels.simd.lanes import Array, aligned_copy

Tree = Any
Whole = int | np.int64

FRONT, BACK, EITHER = range(3)


class Nodes(NamedTuple):
    """Each array has a row per node."""

    times: Array  # per machine, as the tree defines them
    sums: Array  # what its guide needs
    offered: Array  # the jobs that can come next, as bits by column

    def extended(self, count: int) -> "Nodes":
        """These nodes, and room for more. Memory is taken only as they are written."""
        nodes = Nodes(*(np.empty((count, *array.shape[1:]), array.dtype) for array in self))
        for target, source in zip(nodes, self, strict=True):
            target[: len(source)] = source
        return nodes


class Guide(NamedTuple):
    """A child's key is `bound` times its bound, plus its idle time times the other two."""

    bound: float
    idle: float
    idle_by_bound: float  # which also multiplies the bound


def for_threads(tree: Tree, count: int) -> list[Tree]:
    """Trees that share all but their room for an expansion, which begins at `alive`."""
    first = tree._fields.index("alive")
    return [
        type(tree)(*tree[:first], *(aligned_copy(room, room.dtype) for room in tree[first:]))
        for _ in range(count)
    ]


def grow(
    tree: Tree, old: Nodes, parent: int, job: Whole, side: Whole, new: Nodes, node: int
) -> None:
    """Write the child of `parent` that places `job` at one side."""
    raise TypeError("only kernels can call a tree")


def expand(tree: Tree, nodes: Nodes, node: int, side: int, upper: int) -> int:
    """Set `tree.alive[side]` to the children that may beat `upper`. Returns the side chosen."""
    raise TypeError("only kernels can call a tree")


def rank(tree: Tree, nodes: Nodes, node: int, side: int, guide: Array) -> None:
    """Set `tree.keys` for the children that `expand` left alive. Smaller is better."""
    raise TypeError("only kernels can call a tree")


def begin_level(tree: Tree, guide: Array) -> None:
    """Work out what holds for all nodes of a level. The guide is that level's row of numbers."""
    raise TypeError("only kernels can call a tree")


def leaf_cost(tree: Tree, nodes: Nodes, node: int) -> int:
    raise TypeError("only kernels can call a tree")
