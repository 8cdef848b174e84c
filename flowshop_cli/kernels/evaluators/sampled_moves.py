"""Swaps and block moves under a forward recurrence: 16 drawn at random, one in each lane.

All the moves of one try lie in a window that begins at the same position. Most gains come from
short moves, and these cost one pass over the rest of the sequence, not one for every 16 positions.
A round of them is no proof of a local optimum, but it is far quicker than a full one.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.defaults import best_reinsertion
from flowshop_cli.kernels.evaluators.heads import FORWARD, setups_between, times_of
from flowshop_cli.kernels.evaluators.interface import NO_LIMIT, Move, best_move, implements
from flowshop_cli.kernels.evaluators.population import (
    SequencesOnLanes,
    add_position,
    sequences_on_lanes,
)
from flowshop_cli.kernels.evaluators.prefixes import PrefixEvaluator, prefix_cost, update_prefixes
from flowshop_cli.kernels.evaluators.recurrence import step
from flowshop_cli.kernels.evaluators.weights import (
    DUE,
    EARLY,
    FLOW,
    JOB_TERMS,
    LATE,
    RELEASE,
    PartialCost,
    add_job,
    job_terms,
    total_cost,
)
from flowshop_cli.kernels.jit import compiled, inlined
from flowshop_cli.kernels.rng import below
from flowshop_cli.kernels.sequences import SWAP, rearrange
from flowshop_cli.kernels.simd.bits import bits_of
from flowshop_cli.kernels.simd.lanes import HALF, Array, as_floats, item, load_half, splat, store
from flowshop_cli.kernels.simd.machine_vectors import broadcast, per_lane
from flowshop_cli.model.instance import Instance

_REACHES = 8, 16, 32, 2**31  # how far the moves of one try may go, drawn with equal chances
_BLOCK_SIZES = SWAP, SWAP, 1, 1, 1, 1, 2, 3  # likewise
_FULL_TRIES_PER_ROUND = 8  # about this many jobs try every position instead
_JOBS_BETWEEN_ESTIMATES = 4
# The delay of later jobs is estimated as this share of the machines' mean delay, and the remaining
# share of their least delay.
_SHARE_OF_MEAN = 0.6


class SampledMoves(NamedTuple):
    """The buffers for trying a random move in each lane."""

    work: SequencesOnLanes
    sequences: Array  # a row per lane, of which only the window is written
    sources: Array  # of each lane's move
    targets: Array
    sizes: Array
    delay_costs: Array  # by position: the cost of delaying all jobs from there on by one unit


def with_sampled_moves(evaluator: PrefixEvaluator, instance: Instance) -> PrefixEvaluator:
    """Returns the evaluator with these moves, unless setups depend on skipped machines."""
    if evaluator.forward.visitors is not None:
        return evaluator
    work = sequences_on_lanes(evaluator.forward, instance, evaluator.weights, HALF)
    work.starts[:] = np.arange(HALF) * instance.jobs
    moves = SampledMoves(
        work,
        sequences=np.zeros((HALF, instance.jobs), np.int64),
        sources=np.zeros(HALF, np.int64),
        targets=np.zeros(HALF, np.int64),
        sizes=np.zeros(HALF, np.int64),
        delay_costs=np.zeros(instance.jobs, np.int64),
    )
    return evaluator._replace(moves=moves)


@implements(best_move, SampledMoves, field="moves")
def _best_move(
    evaluator: PrefixEvaluator, sequence: Array, first: int, count: int, cost: int, stream: Array
) -> Move:
    moves: SampledMoves = evaluator.moves  # type: ignore[assignment]
    if below(stream, len(sequence)) < _FULL_TRIES_PER_ROUND:
        return best_reinsertion(evaluator, sequence, first, cost, stream)
    reach = min(_REACHES[below(stream, len(_REACHES))], len(sequence) - 1 - first)
    if reach == 0:
        return first, first, cost, 1
    # The window has one job more than any move touches, so that all lanes leave it with that job.
    stop = min(first + reach + 2, len(sequence))
    for lane in range(HALF):
        _draw(moves, lane, sequence, first, stop, 1 + below(stream, reach), stream)
    if not _try_moves(evaluator, moves, sequence, first, stop):
        return first, first, NO_LIMIT, 1
    best = 0
    for lane in range(HALF):
        if evaluator.costs[lane] < evaluator.costs[best]:
            best = lane
    return moves.sources[best], moves.targets[best], item(evaluator.costs, best), moves.sizes[best]


@inlined
def _draw(
    moves: SampledMoves,
    lane: int,
    sequence: Array,
    first: int,
    stop: int,
    distance: int,
    stream: Array,
) -> None:
    """Draws a move between `first` and `first + distance`, and applies it to the lane's window."""
    size = min(_BLOCK_SIZES[below(stream, len(_BLOCK_SIZES))], distance)
    source = first
    target = first + distance - max(size - 1, 0)
    if below(stream, 2):
        source, target = target, source
    moved = moves.sequences[lane]
    for position in range(np.uintp(first), np.uintp(stop)):
        moved[position] = sequence[position]
    rearrange(moved, source, target, size)
    moves.sources[lane] = source
    moves.targets[lane] = target
    moves.sizes[lane] = size


@compiled
def _try_moves(
    evaluator: PrefixEvaluator, moves: SampledMoves, sequence: Array, first: int, stop: int
) -> bool:
    """Fills `evaluator.costs`, or returns False once none of the moves looks like a gain."""
    forward = evaluator.forward
    weights = evaluator.weights
    work = moves.work
    zero = splat(load_half(evaluator.costs, 0), 0)
    update_prefixes(evaluator, sequence, len(sequence))
    _find_delay_costs(evaluator, moves.delay_costs, sequence, stop)

    # Before the window, all lanes share the unchanged prefix.
    state = per_lane(work.state, 0, 1, zero)
    partial = prefix_cost(evaluator, first, zero)
    for index in range(len(work.state)):
        state[index] = splat(zero, forward.table[first, index])
    for lane in range(HALF):
        work.jobs[lane] = forward.jobs[first]

    for position in range(first, stop):
        partial = add_position(work, forward, weights, partial, moves.sequences, position)

    # Behind the window, all lanes have the same jobs again.
    for position in range(stop, len(sequence)):
        due_for_estimate = (position - stop) % _JOBS_BETWEEN_ESTIMATES == 0
        if due_for_estimate and _is_hopeless(evaluator, moves, partial, position):
            return False
        job = item(sequence, position)
        setups = setups_between(forward, item(sequence, position - 1), job, FORWARD, zero)
        times = times_of(forward, job, zero)
        terms = job_terms(weights, job, zero)
        finish = step(forward.recurrence, terms[RELEASE], state + setups, times, state)
        partial = add_job(weights, partial, finish, terms)
    store(evaluator.costs, 0, total_cost(weights, partial))
    return True


@inlined
def _find_delay_costs(
    evaluator: PrefixEvaluator, delay_costs: Array, sequence: Array, first: int
) -> None:
    terms = evaluator.weights.jobs
    table = evaluator.forward.table
    cost = evaluator.weights.makespan
    for position in range(len(sequence) - 1, first - 1, -1):
        row = JOB_TERMS * item(sequence, position)
        finish = item(table, (position + 2) * table.shape[1] - 1)
        is_late = finish > item(terms, row + DUE)
        cost += item(terms, row + LATE) if is_late else -item(terms, row + EARLY)
        cost += item(terms, row + FLOW)
        delay_costs[position] = cost


@inlined
def _is_hopeless(
    evaluator: PrefixEvaluator, moves: SampledMoves, partial: PartialCost, position: int
) -> bool:
    """Returns whether every lane is estimated to lose. A true bound would drop too few.

    The estimate is linear in the delay, so it is not used for late jobs or the largest tardiness.
    """
    forward = evaluator.forward
    stages = forward.recurrence.stages
    total = partial.total
    new = per_lane(moves.work.state, 0, 1, total)
    old = broadcast(forward.table, position * forward.table.shape[1], 1, total)
    least = summed = as_floats(new[0] - old[0])
    for machine in range(1, stages):
        delay = as_floats(new[machine] - old[machine])
        least = min(least, delay)
        summed = summed + delay
    delay = least * (1 - _SHARE_OF_MEAN) + summed * (_SHARE_OF_MEAN / stages)
    loss_so_far = as_floats(total - prefix_cost(evaluator, position, total).total)
    gaining_lanes = bits_of(loss_so_far + delay * moves.delay_costs[position] <= 0)
    is_linear = evaluator.weights.late_job == 0 and evaluator.weights.max_tardiness == 0
    return is_linear and gaining_lanes == 0
