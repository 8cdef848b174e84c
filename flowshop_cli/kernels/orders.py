"""Rearranging sequences in place."""

from flowshop_cli.kernels.jit import compiled
from flowshop_cli.kernels.simd.lanes import Array

SWAP = 0  # in place of a block's size


@compiled
def move(order: Array, source: int, target: int) -> None:
    """Take out the job at `source` and put it back so that it stands at `target`."""
    job = order[source]
    for position in range(source, target):
        order[position] = order[position + 1]
    for position in range(source, target, -1):
        order[position] = order[position - 1]
    order[target] = job


@compiled
def copy(source: Array, target: Array) -> None:
    for position in range(len(source)):
        target[position] = source[position]


@compiled
def position_of(order: Array, job: int) -> int:
    position = 0
    while order[position] != job:
        position += 1
    return position


@compiled
def rearrange(order: Array, source: int, target: int, size: int) -> None:
    """Move a block, or swap two jobs. Both positions are of a block's first job."""
    if size == SWAP:
        order[source], order[target] = order[target], order[source]
    for one in range(size):
        offset = size - 1 - one if source < target else one
        move(order, source + offset, target + offset)
