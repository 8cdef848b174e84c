"""The evaluators' operations, callable from Python."""

import numba

from flowshop_cli.kernels import orders as kernel_orders
from flowshop_cli.kernels.evaluators import interface as operations
from flowshop_cli.kernels.evaluators import ties
from flowshop_cli.kernels.jit import OPTIONS

callable_here = numba.njit(**OPTIONS)
RULES = {"first": ties.FIRST, "last": ties.LAST, "idle": ties.LEAST_IDLE}


@callable_here
def cost_of(evaluator, order, length):
    return operations.cost_of(evaluator, order, length)


@callable_here
def best_insertion(evaluator, order, length, tie, limit):
    return operations.best_insertion(evaluator, order, length, tie, limit)


@callable_here
def best_move(evaluator, order, first, count, cost, stream):
    return operations.best_move(evaluator, order, first, count, cost, stream)


@callable_here
def costs_of(evaluator, orders, rows, costs):
    operations.costs_of(evaluator, orders, rows, costs)


@callable_here
def rearrange(order, source, target, size):
    kernel_orders.rearrange(order, source, target, size)


@callable_here
def insertion_costs(evaluator, order, length, costs):
    operations.insertion_costs(evaluator, order, length, costs)
