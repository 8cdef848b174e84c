"""Which shop serves an instance and an objective."""

# Importing these registers the shops' other operations.
from flowshop_cli.kernels import makespan_moves, many_costs, single_moves  # noqa: F401
from flowshop_cli.kernels.lanes import HALF
from flowshop_cli.kernels.makespan import makespan_shop, setup_shop
from flowshop_cli.kernels.shop import Shop
from flowshop_cli.kernels.sums import sum_shop
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective, is_plain


def shop_for(instance: Instance, objective: Objective, cost: int) -> Shop:
    """A shop with buffers of its own, whose `ceiling` is at least `cost`."""
    if is_plain(instance, objective):
        return makespan_shop(instance, cost)
    return setup_shop(instance) if objective.is_makespan else sum_shop(instance, objective)


def cells_per_insertion(instance: Instance, objective: Objective) -> int:
    """About how much work one insertion, or one batch of moves, is."""
    passes = 1 if objective.is_makespan else 1 + instance.jobs // (2 * HALF)
    return passes * instance.jobs * (instance.machines + 4)
