"""An evaluator's operations one at a time, for Python to call on sequences that come from users.

Kernels read without checking bounds, so these first check their jobs, unless they say otherwise.
`seen` has a flag for each job, and all are clear between calls.
"""

from flowshop_cli.kernels.evaluators.interface import (
    NO_LIMIT,
    Evaluator,
    best_insertion,
    best_move,
    cost_of,
    costs_of,
    insertion_costs,
)
from flowshop_cli.kernels.evaluators.tie_breaks import FIRST
from flowshop_cli.kernels.jit import compiled, kernel
from flowshop_cli.kernels.sequences import move, position_of, rearrange
from flowshop_cli.kernels.simd.lanes import Array

INVALID = -NO_LIMIT  # in place of a cost, if a job is repeated or does not exist

# A descent's state: the cost, the jobs still to try without a gain, and the next batch.
DESCENT_STATE_SIZE = 3
COST, UNTRIED, CURSOR = range(DESCENT_STATE_SIZE)


@compiled
def _is_valid(sequence: Array, length: int, seen: Array) -> bool:
    good = 0
    while good < length and 0 <= sequence[good] < len(seen) and not seen[sequence[good]]:
        seen[sequence[good]] = True
        good += 1
    for position in range(good):
        seen[sequence[position]] = False
    return good == length


@kernel
def cost(evaluator: Evaluator, sequence: Array, length: int, seen: Array) -> int:
    if not _is_valid(sequence, length, seen):
        return INVALID
    return cost_of(evaluator, sequence, length)


@kernel
def costs(evaluator: Evaluator, sequences: Array, rows: Array, seen: Array, found: Array) -> int:
    """Fills `found` and returns the number of rows, or else returns the first invalid row."""
    for row in rows:
        if not _is_valid(sequences[row], sequences.shape[1], seen):
            return int(row)
    costs_of(evaluator, sequences, rows, found)
    return len(rows)


@kernel
def insertions(
    evaluator: Evaluator, sequence: Array, length: int, seen: Array, found: Array
) -> int:
    """Fills `found` with the cost of the last job of `sequence[:length]` at each position."""
    if not _is_valid(sequence, length, seen):
        return INVALID
    insertion_costs(evaluator, sequence, length - 1, found)
    return 0


@kernel
def insert(evaluator: Evaluator, sequence: Array, length: int, seen: Array) -> int:
    """Moves the last job of `sequence[:length]` to its first best position. Returns the cost."""
    if not _is_valid(sequence, length, seen):
        return INVALID
    position, least = best_insertion(evaluator, sequence, length - 1, FIRST, NO_LIMIT)
    move(sequence, length - 1, position)
    return least


@kernel
def reinsert(evaluator: Evaluator, sequence: Array, jobs: Array, only_gains: bool) -> None:
    """Moves each of these jobs to its first best position. The sequence must be valid."""
    last = len(sequence) - 1
    least = cost_of(evaluator, sequence, len(sequence))
    for job in jobs:
        source = position_of(sequence, job)
        move(sequence, source, last)
        target, found = best_insertion(evaluator, sequence, last, FIRST, least)
        move(sequence, last, source if only_gains and found == least else target)
        least = found


@kernel
def descend(
    evaluator: Evaluator, sequence: Array, state: Array, stream: Array, batched: bool, steps: int
) -> None:
    """Takes up to `steps` steps of a local search. The sequence must be valid.

    Only gains are taken, so a round without one proves a local optimum.
    """
    jobs = len(sequence)
    batches = (jobs + evaluator.batch - 1) // evaluator.batch if batched else jobs
    for _ in range(steps):
        if state[UNTRIED] <= 0:
            return
        batch = state[CURSOR] % batches
        first = batch * jobs // batches
        count = (batch + 1) * jobs // batches - first
        if batched:
            source, target, least, size = best_move(
                evaluator, sequence, first, count, state[COST], stream
            )
        else:
            source = first
            size = 1
            move(sequence, source, jobs - 1)
            target, least = best_insertion(evaluator, sequence, jobs - 1, FIRST, state[COST])
            move(sequence, jobs - 1, source)
        state[CURSOR] += 1
        state[UNTRIED] -= count
        if least < state[COST]:
            rearrange(sequence, source, target, size)
            state[COST] = least
            state[UNTRIED] = jobs
