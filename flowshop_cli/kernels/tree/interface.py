"""What a search needs of a tree, whatever problem the tree stands for.

A node at level k has placed k jobs. The others are its free jobs, and each child places one of
them: forward, behind the prefix, or backward, before the suffix.

A tree is a named tuple that implements the operations below and has at least these fields:

- `columns`, the jobs' data with one job in each lane;
- `root`, its first node;
- `scratch`, a named tuple of the arrays that one expansion writes. Among them, `alive` has the
  children that are worth keeping, as bits by direction and block, and `keys` has their ranks.
"""

from typing import Any, NamedTuple

import numpy as np

from flowshop_cli.kernels.simd.lanes import Array, aligned_copy
from flowshop_cli.model.problem import Problem

Tree = Any
Integer = int | np.int64

FORWARD, BACKWARD, EITHER = range(3)


class Nodes(NamedTuple):
    """The nodes of a search. Each array has a row for each node."""

    times: Array  # the state of the machines, as the tree defines it
    sums: Array  # what else the tree keeps about the placed jobs
    offered: Array  # the jobs that can come next, as bits by column

    def extended(self, count: int) -> "Nodes":
        """Returns room for `count` nodes, these first. Memory is taken only as it is written."""
        nodes = Nodes(*(np.empty((count, *array.shape[1:]), array.dtype) for array in self))
        for target, source in zip(nodes, self, strict=True):
            target[: len(source)] = source
        return nodes


class KeyWeights(NamedTuple):
    """The weights of a child's bound, its idle time and their product in its key."""

    bound: float
    idle: float
    idle_by_bound: float


def for_threads(tree: Tree, count: int) -> list[Tree]:
    """Returns a tree for each thread. They share everything but their scratch arrays."""
    trees = []
    for _ in range(count):
        scratch = tree.scratch._make(aligned_copy(array, array.dtype) for array in tree.scratch)
        trees.append(tree._replace(scratch=scratch))
    return trees


def fits_single_precision(problem: Problem) -> bool:
    """Returns whether a tree that works in 32-bit floats computes the problem's costs exactly."""
    # They hold whole numbers up to 2**24. One bit is left for the sums on the way to a cost.
    return problem.cost_ceiling < 2**23


def sequence_of(placements: list[int]) -> list[int]:
    """Returns the sequence built by a path's placements, each being `job << 1 | direction`."""
    prefix = [placement >> 1 for placement in placements if placement & 1 == FORWARD]
    suffix = [placement >> 1 for placement in placements if placement & 1 == BACKWARD]
    return prefix + suffix[::-1]


def begin_level(tree: Tree, guide: Array) -> None:
    """Works out what holds for all nodes of a level. `guide` is that level's row of numbers."""
    raise TypeError("only kernels can call a tree")


def grow(
    tree: Tree, nodes: Nodes, parent: int, job: Integer, direction: Integer, child: int
) -> None:
    """Writes into the row `child` the node that follows from `parent` by placing `job`."""
    raise TypeError("only kernels can call a tree")


def expand(tree: Tree, nodes: Nodes, node: int, direction: int, upper: int) -> int:
    """Marks as `alive` the children that may cost less than `upper`, and returns their direction.

    With `EITHER`, the tree chooses the direction.
    """
    raise TypeError("only kernels can call a tree")


def rank(tree: Tree, nodes: Nodes, node: int, direction: int, guide: Array) -> None:
    """Sets the `keys` of the children that are alive. They are not negative, and less is better."""
    raise TypeError("only kernels can call a tree")


def leaf_cost(tree: Tree, nodes: Nodes, node: int) -> int:
    """Returns the cost of a node that has placed every job."""
    raise TypeError("only kernels can call a tree")
