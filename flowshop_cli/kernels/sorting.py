"""A stable sort that allocates nothing."""

import numpy as np

from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.simd.lanes import Array

_MOST_TO_COUNT = 128


@compiled
def argsort(keys: Array, order: Array) -> None:
    """Fills `order` with the indices of `keys` by rising key, equal keys by rising index."""
    if len(keys) <= _MOST_TO_COUNT:
        _sort_by_counting(keys, order)
    else:
        _shellsort(keys, order)


@inlined
def _sort_by_counting(keys: Array, order: Array) -> None:
    """Counts each key's rank. That is quadratic, but vectorises and has no branch."""
    for index in range(len(keys)):
        key = keys[index]
        rank = 0
        for other in range(len(keys)):
            rank += (keys[other] < key) | ((keys[other] == key) & (other < index))
        order[np.uintp(rank)] = index


@inlined
def _shellsort(keys: Array, order: Array) -> None:
    for index in range(len(keys)):
        order[index] = index
    gap = len(keys)
    while gap > 1:
        gap = gap * 3 // 8 | 1  # odd gaps that shrink by about 2.7, down to 1
        for start in range(gap, len(keys)):
            index = order[start]
            place = start
            while place >= gap and _comes_after(keys, order[place - gap], index):
                order[place] = order[place - gap]
                place -= gap
            order[place] = index


@inlined
def _comes_after(keys: Array, first: int, second: int) -> bool:
    return (keys[first], first) > (keys[second], second)
