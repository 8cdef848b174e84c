"""One pass of beam search, a level at a time.

Each worker takes every so-manieth of a level's nodes and keeps its own shortlist of their
children, so threads meet only between levels. A child is written out only when its turn comes.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.jit import compiled, inlined, kernel
from flowshop_cli.kernels.simd.bits import bit_count, bits_of, lowest_bit
from flowshop_cli.kernels.simd.lanes import LANES, Array, item, load
from flowshop_cli.kernels.tree.columns import count_needed, fill_gap, is_set, live_blocks, move_bit
from flowshop_cli.kernels.tree.interface import (
    Nodes,
    Tree,
    begin_level,
    expand,
    grow,
    leaf_cost,
    rank,
)
from flowshop_cli.kernels.tree.shortlist import COUNT, NUMBER_MASK, Shortlist, clear, one_of, trim

PASS = np.dtype([(name, np.int64) for name in ("level", "size", "width", "upper", "all_widths")])
_TALLIES = ("done", "nodes", "blocks", "children", "best_cost", "best_node")
# Padded, so that no two threads write to one cache line.
WORKER = np.dtype([*((name, np.int64) for name in _TALLIES), ("padding", np.int64, 10)])


class Beam(NamedTuple):
    """What the workers share. A child's number is (parent << job_bits | job) << 1 | side."""

    nodes: Nodes  # two levels, each with `capacity` rows per worker
    capacity: int
    job_bits: int
    numbers: Array  # of the current level's nodes
    trace: Array  # every node's number, by level
    needed: Array  # per worker, the columns on offer in any of its nodes
    state: Array
    workers: Array
    shortlists: Shortlist
    guides: Array  # per level
    sides: Array  # the same: where its job goes
    compacts: bool  # whether columns may move


@kernel
def work(tree: Tree, beam: Beam, worker: int, steps: int, level_done: bool) -> int:
    """Expand up to `steps` of this worker's nodes. Returns the steps left.

    It stops at the level's end, unless it works alone. When all have, one of them says so.
    """
    shortlist = one_of(beam.shortlists, worker)
    while True:
        if level_done:
            _next_level(tree, beam)
        if steps == 0 or beam.state[0].size == 0:
            return steps
        steps, level_done = _work_on_level(tree, beam, shortlist, worker, steps), True
        if steps == 0 or len(beam.workers) > 1:
            return steps


@inlined
def _work_on_level(tree: Tree, beam: Beam, shortlist: Shortlist, worker: int, steps: int) -> int:
    state, own, crew = beam.state[0], beam.workers[worker], len(beam.workers)
    jobs, room = len(tree.columns.jobs), crew * beam.capacity
    guide = beam.guides[state.level]
    if own.done == 0:
        begin_level(tree, guide)
    share, level_start = (state.width + crew - 1) // crew, state.level % 2 * room
    while steps > 0 and own.done * crew + worker < state.size:
        place = worker * beam.capacity + own.done
        node = level_start + place
        if state.level > 0:
            number = item(beam.numbers, own.done * crew + worker)
            beam.trace[state.level - 1, place], step = number, number & (2 << beam.job_bits) - 1
            parent = room - level_start + (number >> beam.job_bits + 1)
            grow(tree, beam.nodes, parent, step >> 1, step & 1, beam.nodes, node)
        if state.level < jobs:
            own.children += _offer_children(tree, beam, shortlist, worker, node, place, guide)
            if shortlist.counts[COUNT] > 2 * share:
                trim(shortlist, share)
        elif leaf_cost(tree, beam.nodes, node) < own.best_cost:
            own.best_cost, own.best_node = leaf_cost(tree, beam.nodes, node), place
        own.done, own.nodes = own.done + 1, own.nodes + 1
        own.blocks += live_blocks(tree.columns)
        steps -= 1
    if own.done * crew + worker >= state.size:
        trim(shortlist, share)
    return steps


@inlined
def _offer_children(
    tree: Tree, beam: Beam, shortlist: Shortlist, worker: int, node: int, place: int, guide: Array
) -> int:
    """Returns how many jobs were tried."""
    state = beam.state[0]
    side, tried = expand(tree, beam.nodes, node, item(beam.sides, state.level), state.upper), 0
    rank(tree, beam.nodes, node, side, guide)
    key_bits, count = tree.keys.view(np.int32), np.uintp(shortlist.counts[COUNT])
    for block in range(live_blocks(tree.columns)):
        offered = beam.nodes.offered[node, block]
        beam.needed[worker, block] |= offered
        tried += bit_count(offered)
        keys = load(tree.keys, block * LANES)
        hopeful = tree.alive[side, block] & bits_of(keys < shortlist.threshold[0])
        while hopeful:
            column = block * LANES + lowest_bit(hopeful)
            number = (place << beam.job_bits | item(tree.columns.jobs, column)) << 1 | side
            shortlist.entries[count] = item(key_bits, column) << 32 | number
            count += np.uintp(1)
            hopeful &= hopeful - 1
    shortlist.counts[COUNT] = count
    return tried


@compiled
def _next_level(tree: Tree, beam: Beam) -> None:
    """The workers' shortlists become the next level."""
    state = beam.state[0]
    if beam.compacts:
        _drop_columns(tree, beam)
    state.level, state.size, state.all_widths = state.level + 1, 0, state.all_widths + state.width
    for worker in range(len(beam.workers)):
        shortlist = one_of(beam.shortlists, worker)
        for index in range(shortlist.counts[COUNT]):
            beam.numbers[state.size + index] = shortlist.entries[index] & NUMBER_MASK
        state.size += shortlist.counts[COUNT]
        beam.workers[worker].done = 0
        clear(shortlist)


@compiled
def _drop_columns(tree: Tree, beam: Beam) -> None:
    """Close up the jobs that every node has placed, whenever that saves a block."""
    columns, needed, blocks = tree.columns, beam.needed[0], live_blocks(tree.columns)
    for worker in range(1, len(beam.workers)):
        for block in range(blocks):
            needed[block] |= beam.needed[worker, block]
            beam.needed[worker, block] = 0
    count = count_needed(columns, needed) if blocks > 1 else LANES
    if count <= (blocks - 1) * LANES:
        gap = 0
        for column in range(count, columns.live[0]):
            if is_set(needed, column):
                while is_set(needed, gap):
                    gap += 1
                fill_gap(columns, gap, column)
                _move_bits(beam, column, gap)
                gap += 1
        columns.live[0] = count
    for block in range(blocks):
        needed[block] = 0


@inlined
def _move_bits(beam: Beam, source: int, target: int) -> None:
    crew = len(beam.workers)
    for worker in range(crew):
        first = (beam.state[0].level % 2 * crew + worker) * beam.capacity
        for node in range(first, first + beam.workers[worker].done):
            move_bit(beam.nodes.offered[node], source, target)
