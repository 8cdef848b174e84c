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
    """The memory of `find_subtours`. Most arrays have an entry for each group."""

    of_place: Array  # the group of each place
    flows: Array  # between two groups, in both directions together, as a flat square matrix
    live: Array  # the groups that have not been merged into others
    has_cut: Array  # whether a group holds a set that was found
    adjacency: Array  # the flow between a group and those that have been ordered
    found: Array  # by set and place: whether the place is inside


def new_groups(places: int) -> Groups:
    return Groups(
        of_place=np.zeros(places, np.int64),
        flows=np.zeros(places * places),
        live=np.zeros(places, np.int64),
        has_cut=np.zeros(places, np.int64),
        adjacency=np.zeros(places),
        found=np.zeros((places, places), np.uint8),
    )


@kernel
def find_subtours(groups: Groups, origins: Array, destinations: Array, values: Array) -> int:
    """Looks for subtours in the arcs' values, and returns how many rows of `found` hold one."""
    size = _join_paths(groups, origins, destinations, values)
    if size == 1:
        return 0
    for cell in range(size * size):
        groups.flows[cell] = 0
    for arc in range(len(origins)):
        source = groups.of_place[origins[arc]]
        target = groups.of_place[destinations[arc]]
        if values[arc] > TOLERANCE and source != target:
            groups.flows[source * size + target] += values[arc]
            groups.flows[target * size + source] += values[arc]
    for group in range(size):
        groups.live[group] = group
        groups.has_cut[group] = 0

    count = 0
    for group in range(size):
        count = _note_if_subtour(groups, size, group, count)
    for left in range(size, 2, -1):
        _put_pair_last(groups, size, left)
        kept = groups.live[left - 2]
        _merge(groups, size, kept, groups.live[left - 1])
        count = _note_if_subtour(groups, size, kept, count)
    return count


@compiled
def _join_paths(groups: Groups, origins: Array, destinations: Array, values: Array) -> int:
    """Makes a group of each path or cycle of whole arcs, and returns the number of groups."""
    # These two arrays are not yet in use.
    successor = groups.live
    is_entered = groups.has_cut
    for place in range(len(successor)):
        successor[place] = place
        is_entered[place] = 0
        groups.of_place[place] = -1
    for arc in range(len(origins)):
        if values[arc] > 1 - TOLERANCE:
            successor[origins[arc]] = destinations[arc]
            is_entered[destinations[arc]] = 1
    # Paths start at places that no arc enters. The places that are then left lie on cycles.
    size = 0
    for on_cycle in range(2):
        for first in range(len(successor)):
            if groups.of_place[first] < 0 and is_entered[first] == on_cycle:
                place = first
                while groups.of_place[place] < 0:
                    groups.of_place[place] = size
                    place = successor[place]
                size += 1
    return size


@compiled
def _put_pair_last(groups: Groups, size: int, left: int) -> None:
    """Puts the two groups to merge last among the `left` live ones.

    They are two with a flow of 1, or else the last two in the order of maximum adjacency.
    """
    live = groups.live
    for index in range(left):
        groups.adjacency[live[index]] = 0
        for other in range(index):
            if groups.flows[np.uintp(live[index] * size + live[other])] > 1 - TOLERANCE:
                live[index], live[left - 1] = live[left - 1], live[index]
                live[other], live[left - 2] = live[left - 2], live[other]
                return
    for ordered in range(1, left):
        best = ordered
        for index in range(ordered, left):
            group = live[index]
            groups.adjacency[group] += groups.flows[np.uintp(live[ordered - 1] * size + group)]
            if groups.adjacency[group] > groups.adjacency[live[best]]:
                best = index
        live[ordered], live[best] = live[best], live[ordered]


@compiled
def _merge(groups: Groups, size: int, kept: int, gone: int) -> None:
    flows = groups.flows
    for other in range(size):
        flow = 0.0 if other == kept else flows[kept * size + other] + flows[gone * size + other]
        flows[kept * size + other] = flow
        flows[other * size + kept] = flow
        flows[other * size + gone] = 0
    flows[kept * size + gone] = 0
    groups.has_cut[kept] |= groups.has_cut[gone]
    for place in range(len(groups.of_place)):
        if groups.of_place[place] == gone:
            groups.of_place[place] = kept


@compiled
def _note_if_subtour(groups: Groups, size: int, group: int, count: int) -> int:
    """Adds a set to the `count` found if too little flows out of the group. Returns the new count.

    The set is the group or all other places, whichever is smaller, for both make the same cut.
    """
    flow = 0.0
    for other in range(size):
        flow += groups.flows[group * size + other]
    if flow > _TIGHT or groups.has_cut[group]:
        return count
    places = len(groups.of_place)
    members = 0
    for place in range(places):
        members += groups.of_place[place] == group
    is_smaller_side = 2 * members <= places
    for place in range(places):
        groups.found[count, place] = (groups.of_place[place] == group) == is_smaller_side
    groups.has_cut[group] = 1
    return count + 1
