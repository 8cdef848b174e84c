"""The classic shop. Beyond its rule it has faster heads and faster moves of its own."""

from flowshop_cli.kernels.scorers.blocks import with_blocks
from flowshop_cli.kernels.scorers.choose import Request, scorer_of_sums
from flowshop_cli.kernels.scorers.heads import width_for
from flowshop_cli.kernels.scorers.makespan import makespan_scorer
from flowshop_cli.kernels.scorers.rates import width_of_costs
from flowshop_cli.kernels.scorers.seam import Scorer
from flowshop_cli.kernels.shops.classic.heads import Classic, grouped_ends
from flowshop_cli.kernels.shops.classic.moves import plain_scorer
from flowshop_cli.model.bounds import makespan_ceiling
from flowshop_cli.model.problems import PLAIN_MAKESPAN

RULE = Classic


def scorer(request: Request) -> Scorer:
    instance, objective, cost, descent = request
    if PLAIN_MAKESPAN.include(instance, objective):
        return plain_scorer(instance, cost)
    if not objective.is_makespan:
        front, _ = grouped_ends(instance, width_of_costs(instance, objective))
        return scorer_of_sums(front, request)
    # Wide enough for any order, since with setups even removing a job can cost time.
    single = makespan_scorer(*grouped_ends(instance, width_for(makespan_ceiling(instance))))
    return with_blocks(single, instance, cost) if descent in ("lanes", "mixed") else single
