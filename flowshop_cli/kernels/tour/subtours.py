"""Sets of places that a fractional tour leaves less than once.

Places are merged into groups, the most tightly bound first, as in the minimum cut of Stoer and
Wagner (1997) with the shrinking of Padberg and Rinaldi (1990). Each new group is a candidate.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.jit import compiled, kernel
from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.tour.simplex import TOLERANCE

_TIGHT = 1.98  # the flow in and out of a set that is left once is 2


class Groups(NamedTuple):
    of_place: Array
    flows: Array  # between two groups, in both directions together
    live: Array
    spent: Array  # whether a group holds a set that was found
    pull: Array
    found: Array  # by set and place


def new_groups(places: int) -> Groups:
    of_place, live, spent = (np.zeros(places, np.int64) for _ in range(3))
    found = np.zeros((places, places), np.uint8)
    return Groups(of_place, np.zeros(places * places), live, spent, np.zeros(places), found)


@kernel
def find_subtours(groups: Groups, tails: Array, heads: Array, values: Array) -> int:
    """Returns how many rows of `groups.found` it has filled."""
    size = _join_paths(groups, tails, heads, values)
    for cell in range(size * size):
        groups.flows[cell] = 0
    for arc in range(len(tails)):
        one, other = groups.of_place[tails[arc]], groups.of_place[heads[arc]]
        if values[arc] > TOLERANCE and one != other:
            groups.flows[one * size + other] += values[arc]
            groups.flows[other * size + one] += values[arc]
    count = 0
    for group in range(size):
        groups.live[group], groups.spent[group] = group, 0
    for group in range(size if size > 1 else 0):
        count = _note(groups, size, group, count)
    for left in range(size, 2, -1):
        _put_pair_last(groups, size, left)
        kept = groups.live[left - 2]
        _merge(groups, size, kept, groups.live[left - 1])
        count = _note(groups, size, kept, count)
    return count


@compiled
def _join_paths(groups: Groups, tails: Array, heads: Array, values: Array) -> int:
    """Make a group of each path or cycle of whole arcs, and count them."""
    following, entered, size = groups.live, groups.spent, 0
    for place in range(len(following)):
        following[place], entered[place], groups.of_place[place] = place, 0, -1
    for arc in range(len(tails)):
        if values[arc] > 1 - TOLERANCE:
            following[tails[arc]], entered[heads[arc]] = heads[arc], 1
    for on_cycle in range(2):
        for first in range(len(following)):
            place = first
            if groups.of_place[first] < 0 and entered[first] == on_cycle:
                while groups.of_place[place] < 0:
                    groups.of_place[place], place = size, following[place]
                size += 1
    return size


@compiled
def _put_pair_last(groups: Groups, size: int, left: int) -> None:
    """Two groups with a flow of 1, or else the last in the order of maximum adjacency."""
    live = groups.live
    for one in range(left):
        groups.pull[live[one]] = 0
        for other in range(one):
            if groups.flows[np.uintp(live[one] * size + live[other])] > 1 - TOLERANCE:
                live[one], live[left - 1] = live[left - 1], live[one]
                live[other], live[left - 2] = live[left - 2], live[other]
                return
    for done in range(1, left):
        best = done
        for one in range(done, left):
            groups.pull[live[one]] += groups.flows[np.uintp(live[done - 1] * size + live[one])]
            best = one if groups.pull[live[one]] > groups.pull[live[best]] else best
        live[done], live[best] = live[best], live[done]


@compiled
def _merge(groups: Groups, size: int, kept: int, gone: int) -> None:
    for other in range(size):
        flow = (groups.flows[kept * size + other] + groups.flows[gone * size + other]) * (
            other != kept
        )
        groups.flows[kept * size + other] = groups.flows[other * size + kept] = flow
        groups.flows[other * size + gone] = 0
    groups.flows[kept * size + gone] = 0
    groups.spent[kept] |= groups.spent[gone]
    for place in range(len(groups.of_place)):
        if groups.of_place[place] == gone:
            groups.of_place[place] = kept


@compiled
def _note(groups: Groups, size: int, group: int, count: int) -> int:
    """Keep the group's smaller side, if too little flows out of it."""
    flow, inside, places = 0.0, 0, len(groups.of_place)
    for other in range(size):
        flow += groups.flows[group * size + other]
    if flow > _TIGHT or groups.spent[group]:
        return count
    for place in range(places):
        inside += groups.of_place[place] == group
    for place in range(places):
        groups.found[count, place] = (groups.of_place[place] == group) == (2 * inside <= places)
    groups.spent[group] = 1
    return count + 1
