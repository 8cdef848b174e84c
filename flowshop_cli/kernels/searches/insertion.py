"""Building a sequence by insertion, as NEH does."""

from flowshop_cli.kernels.evaluators.interface import NO_LIMIT, Evaluator, best_insertion
from flowshop_cli.kernels.jit import kernel
from flowshop_cli.kernels.sequences import move
from flowshop_cli.kernels.simd.lanes import Array


@kernel
def insert_jobs(
    evaluator: Evaluator, sequence: Array, length: int, stop: int, tie_breaks: Array
) -> tuple[int, int]:
    """Inserts the jobs of `sequence[length:stop]` in turn, each with its own tie-break.

    Returns the length reached and its cost. It stops early if that passes the evaluator's ceiling.
    """
    cost = 0
    while length < stop and cost <= evaluator.ceiling:
        tie_break = tie_breaks[sequence[length]]
        position, cost = best_insertion(evaluator, sequence, length, tie_break, NO_LIMIT)
        move(sequence, length, position)
        length += 1
    return length, cost
