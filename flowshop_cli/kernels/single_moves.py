"""Moves for the shops that try one job at a time."""

from flowshop_cli.kernels.lanes import Array
from flowshop_cli.kernels.makespan import SetupShop
from flowshop_cli.kernels.orders import move
from flowshop_cli.kernels.rng import below
from flowshop_cli.kernels.shop import Shop, best_insertion, best_move, implements
from flowshop_cli.kernels.sums import SumShop
from flowshop_cli.kernels.ties import FIRST, LAST


@implements(best_move, SetupShop, SumShop)
def _best_move(
    shop: Shop, order: Array, first: int, count: int, cost: int, stream: Array
) -> tuple[int, int, int]:
    last = len(order) - 1
    move(order, first, last)
    target, least = best_insertion(shop, order, last, FIRST if below(stream, 2) else LAST, cost)
    move(order, last, first)
    return first, target, least
