"""Building an order by insertion, as NEH does."""

from flowshop_cli.kernels.jit import compiled, kernel
from flowshop_cli.kernels.lanes import Array
from flowshop_cli.kernels.orders import move
from flowshop_cli.kernels.shop import NO_LIMIT, Shop, best_insertion


@compiled
def insert_next(shop: Shop, order: Array, length: int, tie: int, limit: int) -> int:
    """Move `order[length]` to its best place among the jobs before it, and return the cost."""
    position, cost = best_insertion(shop, order, length, tie, limit)
    move(order, length, position)
    return cost


@kernel
def insert_jobs(shop: Shop, order: Array, length: int, stop: int, tie: int) -> tuple[int, int]:
    """Insert `order[length:stop]` in turn. Returns the length reached and its cost.

    It stops early when the cost has outgrown the shop's integers.
    """
    cost = 0
    while length < stop and cost <= shop.ceiling:
        cost = insert_next(shop, order, length, tie, NO_LIMIT)
        length += 1
    return length, cost
