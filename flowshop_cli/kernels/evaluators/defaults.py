"""The lowest rung: every operation from the cost of a sequence, about which nothing is assumed."""

from flowshop_cli.kernels.evaluators.interface import (
    Evaluator,
    Move,
    best_insertion,
    best_move,
    cost_of,
    costs_of,
    default,
    insertion_costs,
)
from flowshop_cli.kernels.evaluators.tie_breaks import FIRST, LAST, consider, no_choice
from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.rng import below
from flowshop_cli.kernels.sequences import move
from flowshop_cli.kernels.simd.lanes import Array


@default(costs_of)
def _costs_of(evaluator: Evaluator, sequences: Array, rows: Array, costs: Array) -> None:
    for row in rows:
        costs[row] = cost_of(evaluator, sequences[row], sequences.shape[1])


@default(insertion_costs)
def _insertion_costs(evaluator: Evaluator, sequence: Array, length: int, costs: Array) -> None:
    for position in range(length + 1):
        _slide_to(sequence, length, position)
        costs[position] = cost_of(evaluator, sequence, length + 1)


@default(best_insertion)
def _best_insertion(
    evaluator: Evaluator, sequence: Array, length: int, tie_break: int, limit: int
) -> tuple[int, int]:
    job = sequence[length]
    choice = no_choice(limit)
    for position in range(length + 1):
        _slide_to(sequence, length, position)
        cost = cost_of(evaluator, sequence, length + 1)
        choice = consider(choice, None, job, position, length, cost, tie_break)
    return choice.position, choice.cost


@inlined
def _slide_to(sequence: Array, length: int, position: int) -> None:
    """Moves the new job on to the next position. The last position restores the sequence."""
    move(sequence, length if position == 0 else position - 1, position)


@default(best_move)
def _best_move(
    evaluator: Evaluator, sequence: Array, first: int, count: int, cost: int, stream: Array
) -> Move:
    return best_reinsertion(evaluator, sequence, first, cost, stream)


@inlined
def best_reinsertion(
    evaluator: Evaluator, sequence: Array, source: int, cost: int, stream: Array
) -> Move:
    """Returns the best move of the job at `source`. A coin picks the first or last of equals."""
    last = len(sequence) - 1
    move(sequence, source, last)
    tie_break = FIRST if below(stream, 2) else LAST
    target, least = best_insertion(evaluator, sequence, last, tie_break, cost)
    move(sequence, last, source)
    return source, target, least, 1
