"""The evaluators' operations, callable from Python."""

import numba

from flowshop_cli.kernels import sequences
from flowshop_cli.kernels.evaluators import interface as operations
from flowshop_cli.kernels.jit import OPTIONS

callable_here = numba.njit(**OPTIONS)


@callable_here
def cost_of(evaluator, sequence, length):
    return operations.cost_of(evaluator, sequence, length)


@callable_here
def best_insertion(evaluator, sequence, length, tie_break, limit):
    return operations.best_insertion(evaluator, sequence, length, tie_break, limit)


@callable_here
def best_move(evaluator, sequence, first, count, cost, stream):
    return operations.best_move(evaluator, sequence, first, count, cost, stream)


@callable_here
def costs_of(evaluator, table, rows, costs):
    operations.costs_of(evaluator, table, rows, costs)


@callable_here
def rearrange(sequence, source, target, size):
    sequences.rearrange(sequence, source, target, size)


@callable_here
def insertion_costs(evaluator, sequence, length, costs):
    operations.insertion_costs(evaluator, sequence, length, costs)
