"""Rearranging sequences in place."""

from flowshop_cli.kernels.jit import compiled
from flowshop_cli.kernels.simd.lanes import Array

SWAP = 0  # in place of a block's size


@compiled
def move(sequence: Array, source: int, target: int) -> None:
    """Takes out the job at `source` and puts it back so that it stands at `target`."""
    job = sequence[source]
    for position in range(source, target):
        sequence[position] = sequence[position + 1]
    for position in range(source, target, -1):
        sequence[position] = sequence[position - 1]
    sequence[target] = job


@compiled
def copy(source: Array, target: Array) -> None:
    for position in range(len(source)):
        target[position] = source[position]


@compiled
def position_of(sequence: Array, job: int) -> int:
    position = 0
    while sequence[position] != job:
        position += 1
    return position


@compiled
def rearrange(sequence: Array, source: int, target: int, size: int) -> None:
    """Moves a block of `size` jobs, or swaps two jobs. A block's position is its first job's."""
    if size == SWAP:
        sequence[source], sequence[target] = sequence[target], sequence[source]
    for moved in range(size):
        offset = size - 1 - moved if source < target else moved
        move(sequence, source + offset, target + offset)
