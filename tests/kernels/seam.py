"""The scorers' operations, callable from Python."""

import numba

from flowshop_cli.kernels import orders as kernel_orders
from flowshop_cli.kernels.jit import OPTIONS
from flowshop_cli.kernels.scorers import seam as operations
from flowshop_cli.kernels.scorers import ties

callable_here = numba.njit(**OPTIONS)
RULES = {"first": ties.FIRST, "last": ties.LAST, "idle": ties.LEAST_IDLE}


@callable_here
def cost_of(scorer, order, length):
    return operations.cost_of(scorer, order, length)


@callable_here
def best_insertion(scorer, order, length, tie, limit):
    return operations.best_insertion(scorer, order, length, tie, limit)


@callable_here
def best_move(scorer, order, first, count, cost, stream):
    return operations.best_move(scorer, order, first, count, cost, stream)


@callable_here
def costs_of(scorer, orders, rows, costs):
    operations.costs_of(scorer, orders, rows, costs)


@callable_here
def rearrange(order, source, target, size):
    kernel_orders.rearrange(order, source, target, size)


@callable_here
def insertion_costs(scorer, order, length, costs):
    operations.insertion_costs(scorer, order, length, costs)
