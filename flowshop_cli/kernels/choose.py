"""Which shop serves an instance and an objective."""

import flowshop_cli.kernels.makespan_moves  # noqa: F401 - registers the shop's best_move
from flowshop_cli.kernels.makespan import makespan_shop
from flowshop_cli.kernels.shop import Shop
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective


def shop_for(instance: Instance, objective: Objective, cost: int) -> Shop:
    """A shop with buffers of its own, whose `ceiling` is at least `cost`."""
    return makespan_shop(instance.times, cost)
