"""One pass of beam search, a level at a time.

The nodes of a level are dealt out to the workers in turn. Each worker keeps its own shortlist of
their best children, so threads meet only between levels. Until its turn comes a child is just a
number, `(parent << job_bits | job) << 1 | direction`, in which `parent` is a place in the level
above. Only then is it grown into a node.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import NO_LIMIT
from flowshop_cli.kernels.jit import compiled, inlined, kernel
from flowshop_cli.kernels.simd.bits import bit_count, bits_of, lowest_bit
from flowshop_cli.kernels.simd.lanes import LANES, Array, item, load
from flowshop_cli.kernels.tree.columns import (
    count_needed,
    is_set,
    live_blocks,
    move_bit,
    move_column,
)
from flowshop_cli.kernels.tree.interface import (
    Nodes,
    Tree,
    begin_level,
    expand,
    grow,
    leaf_cost,
    rank,
    sequence_of,
)
from flowshop_cli.kernels.tree.records import BYTES_APART, thread_record
from flowshop_cli.kernels.tree.shortlist import (
    COUNT,
    NUMBER_BITS,
    NUMBER_MASK,
    TRIMMED,
    Shortlist,
    clear,
    new_shortlists,
    shortlist_of,
    trim,
)

_STATE = np.dtype(
    [
        ("level", np.int64),
        ("size", np.int64),  # the number of nodes in this level
        ("width", np.int64),  # the most that the next may have
        ("upper", np.int64),  # the cost that a node must be able to beat
        ("summed_widths", np.int64),
    ]
)
# `done` counts a worker's nodes in this level. The next three count its work in the whole pass.
_WORKER = thread_record("done", "nodes", "blocks", "children", "best_cost", "best_place")
_NUMBER_BYTES = np.uint32().itemsize
_ENTRY_BYTES = np.int64().itemsize
# A shortlist is trimmed when it has this many times the entries that are wanted.
_OVERFILL = 2


class Beam(NamedTuple):
    """The memory that the workers of one pass share."""

    nodes: Nodes  # the even levels and then the odd ones, each with `capacity` places per worker
    capacity: int
    job_bits: int
    numbers: Array  # the numbers of the current level's nodes
    history: Array  # every node's number, by level and place
    needed: Array  # by worker: the columns that any of its nodes offers
    state: Array
    workers: Array
    shortlists: Shortlist
    guides: Array  # by level: the numbers by which the tree ranks the children
    directions: Array  # by level


def new_beam(
    tree: Tree, workers: int, most_width: int, upper: int, guides: Array, directions: Array
) -> Beam:
    """Returns a beam that holds just the root."""
    jobs = len(tree.columns.jobs)
    capacity = -(-most_width // workers)
    places = workers * capacity
    padded_blocks = len(tree.columns.offered) + BYTES_APART // _NUMBER_BYTES
    beam = Beam(
        nodes=tree.root.extended(2 * places),
        capacity=capacity,
        job_bits=jobs.bit_length(),
        numbers=np.empty(places, np.uint32),
        history=np.empty((jobs, places), np.uint32),
        needed=np.zeros((workers, padded_blocks), np.uint32),
        state=np.zeros(1, _STATE),
        workers=np.zeros(workers, _WORKER),
        shortlists=new_shortlists(workers, _OVERFILL * capacity + jobs + 1),
        guides=guides,
        directions=directions,
    )
    beam.state["size"] = 1
    beam.state["width"] = most_width
    beam.state["upper"] = upper
    beam.workers["best_cost"] = NO_LIMIT
    return beam


def widest_beam(tree: Tree, memory: int) -> int:
    """Returns the greatest width that fits these bytes and leaves each child a number."""
    jobs = len(tree.columns.jobs)
    two_levels = 2 * sum(array.nbytes for array in tree.root)
    numbers = (jobs + 1) * _NUMBER_BYTES
    entries_and_scratch = 2 * _OVERFILL * _ENTRY_BYTES
    by_memory = memory // (two_levels + numbers + entries_and_scratch)
    # One bit is the direction's, and one is spare, as the workers' capacities are rounded up.
    by_numbers = 1 << (NUMBER_BITS - 2 - jobs.bit_length())
    return max(min(by_memory, by_numbers), 1)


def best_leaf(beam: Beam) -> tuple[list[int], int]:
    """Returns a finished pass's best sequence and its cost. It is empty if all were pruned."""
    worker = beam.workers[beam.workers["best_cost"].argmin()]
    cost = int(worker["best_cost"])
    if cost == NO_LIMIT:
        return [], cost
    place = int(worker["best_place"])
    placements = []
    for numbers in beam.history[::-1]:
        place, placement = divmod(int(numbers[place]), 2 << beam.job_bits)
        placements.append(placement)
    return sequence_of(placements[::-1]), cost


def has_dropped_nodes(beam: Beam) -> bool:
    """Returns whether any node was left out for lack of room, and not by its bound."""
    return bool(beam.shortlists.counts[:, TRIMMED].any())


@kernel
def work(tree: Tree, beam: Beam, worker: int, steps: int, level_done: bool) -> int:
    """Expands up to `steps` of this worker's nodes, and returns the steps left.

    A worker stops at the end of a level, unless it works alone. When all have got there, a call
    with `level_done` begins the next level.
    """
    shortlist = shortlist_of(beam.shortlists, worker)
    while True:
        if level_done:
            _next_level(tree, beam)
        if steps == 0 or beam.state[0].size == 0:
            return steps
        steps = _work_on_level(tree, beam, shortlist, worker, steps)
        if steps == 0 or len(beam.workers) > 1:
            return steps
        level_done = True


@inlined
def _work_on_level(tree: Tree, beam: Beam, shortlist: Shortlist, worker: int, steps: int) -> int:
    state = beam.state[0]
    own = beam.workers[worker]
    workers = len(beam.workers)
    guide = beam.guides[state.level]
    if own.done == 0:
        begin_level(tree, guide)
    wanted = (state.width + workers - 1) // workers
    places = workers * beam.capacity
    this_level = state.level % 2 * places
    level_above = places - this_level
    while steps > 0 and own.done * workers + worker < state.size:
        place = worker * beam.capacity + own.done
        node = this_level + place
        if state.level > 0:
            number = item(beam.numbers, own.done * workers + worker)
            beam.history[state.level - 1, place] = number
            parent = level_above + (number >> (beam.job_bits + 1))
            placement = number & ((2 << beam.job_bits) - 1)
            grow(tree, beam.nodes, parent, placement >> 1, placement & 1, node)
        if state.level < len(tree.columns.jobs):
            own.children += _offer_children(tree, beam, shortlist, worker, node, place, guide)
            if shortlist.counts[COUNT] > _OVERFILL * wanted:
                trim(shortlist, wanted)
        else:
            cost = leaf_cost(tree, beam.nodes, node)
            if cost < own.best_cost:
                own.best_cost = cost
                own.best_place = place
        own.done += 1
        own.nodes += 1
        own.blocks += live_blocks(tree.columns)
        steps -= 1
    if own.done * workers + worker >= state.size:
        trim(shortlist, wanted)
    return steps


@inlined
def _offer_children(
    tree: Tree, beam: Beam, shortlist: Shortlist, worker: int, node: int, place: int, guide: Array
) -> int:
    """Adds a node's promising children to the shortlist, and returns how many it has in all."""
    state = beam.state[0]
    scratch = tree.scratch
    direction = expand(tree, beam.nodes, node, item(beam.directions, state.level), state.upper)
    rank(tree, beam.nodes, node, direction, guide)
    key_bits = scratch.keys.view(np.int32)
    count = np.uintp(shortlist.counts[COUNT])
    children = 0
    for block in range(live_blocks(tree.columns)):
        offered = beam.nodes.offered[node, block]
        beam.needed[worker, block] |= offered
        children += bit_count(offered)
        keys = load(scratch.keys, block * LANES)
        promising = scratch.alive[direction, block] & bits_of(keys < shortlist.threshold[0])
        while promising:
            column = block * LANES + lowest_bit(promising)
            number = (place << beam.job_bits | item(tree.columns.jobs, column)) << 1 | direction
            shortlist.entries[count] = item(key_bits, column) << NUMBER_BITS | number
            count += np.uintp(1)
            promising &= promising - 1
    shortlist.counts[COUNT] = count
    return children


@compiled
def _next_level(tree: Tree, beam: Beam) -> None:
    """Makes the workers' shortlists the next level."""
    state = beam.state[0]
    if tree.columns.interchangeable:
        _drop_columns(tree, beam)
    state.level += 1
    state.summed_widths += state.width
    state.size = 0
    for worker in range(len(beam.workers)):
        shortlist = shortlist_of(beam.shortlists, worker)
        for index in range(shortlist.counts[COUNT]):
            beam.numbers[state.size + index] = shortlist.entries[index] & NUMBER_MASK
        state.size += shortlist.counts[COUNT]
        beam.workers[worker].done = 0
        clear(shortlist)


@compiled
def _drop_columns(tree: Tree, beam: Beam) -> None:
    """Drops the columns of the jobs that every node has placed, whenever that saves a block."""
    columns = tree.columns
    blocks = live_blocks(columns)
    needed = beam.needed[0]
    for worker in range(1, len(beam.workers)):
        for block in range(blocks):
            needed[block] |= beam.needed[worker, block]
            beam.needed[worker, block] = 0
    count = count_needed(columns, needed) if blocks > 1 else LANES
    if count <= (blocks - 1) * LANES:
        target = 0
        for source in range(count, columns.live[0]):
            if is_set(needed, source):
                while is_set(needed, target):
                    target += 1
                move_column(columns, source, target)
                _move_bits(beam, source, target)
                target += 1
        columns.live[0] = count
    for block in range(blocks):
        needed[block] = 0


@inlined
def _move_bits(beam: Beam, source: int, target: int) -> None:
    """Tells every node of the current level that a job has changed its column."""
    workers = len(beam.workers)
    for worker in range(workers):
        first = (beam.state[0].level % 2 * workers + worker) * beam.capacity
        for node in range(first, first + beam.workers[worker].done):
            move_bit(beam.nodes.offered[node], source, target)
