"""Which scorer serves a problem. Each kind of shop has its say in `kernels/shops/`."""

from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Literal, NamedTuple

# Importing these registers the scorers' other operations.
from flowshop_cli.kernels.scorers import many_costs, single_moves  # noqa: F401
from flowshop_cli.kernels.scorers.blocks import with_blocks
from flowshop_cli.kernels.scorers.heads import End, width_for
from flowshop_cli.kernels.scorers.makespan import makespan_scorer
from flowshop_cli.kernels.scorers.rates import width_of_costs
from flowshop_cli.kernels.scorers.rule import Rule
from flowshop_cli.kernels.scorers.seam import Scorer
from flowshop_cli.kernels.scorers.stepping import stepping_ends
from flowshop_cli.kernels.scorers.sums import sum_scorer
from flowshop_cli.kernels.scorers.windows import with_windows
from flowshop_cli.kernels.simd.lanes import HALF
from flowshop_cli.model.bounds import makespan_ceiling
from flowshop_cli.model.clock import off_the_clock
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective

# How a search will move jobs. `batch` leaves it to the shop whether that is on lanes.
Descent = Literal["single", "batch", "lanes", "mixed"]


class Request(NamedTuple):
    instance: Instance
    objective: Objective
    cost: int  # that the scorer's ceiling must reach
    descent: Descent


def scorer_for(
    instance: Instance, objective: Objective, cost: int, descent: Descent = "single"
) -> Scorer:
    """One with buffers of its own."""
    scorer: Scorer = _module_of(instance.shop).scorer(Request(instance, objective, cost, descent))
    return scorer


def rule_of(instance: Instance) -> Rule:
    rule: Rule = _module_of(instance.shop).RULE(instance.machines)
    return rule


@cache
def _module_of(shop: str) -> ModuleType:
    with off_the_clock():
        return import_module(f"flowshop_cli.kernels.shops.{shop.replace('-', '_')}")


def scorer_by_rule(rule: Rule, request: Request) -> Scorer:
    """For a shop that has a `step`, and nothing faster."""
    instance, objective, cost, descent = request
    if not objective.is_makespan:
        front, _ = stepping_ends(rule, instance, width_of_costs(instance, objective))
        return scorer_of_sums(front, request)
    scorer = makespan_scorer(*stepping_ends(rule, instance, width_for(makespan_ceiling(instance))))
    return scorer if descent == "single" else with_blocks(scorer, instance, cost)


def scorer_of_sums(front: End, request: Request) -> Scorer:
    scorer = sum_scorer(front, request.instance, request.objective)
    return with_windows(scorer, request.instance) if request.descent == "mixed" else scorer


def cells_per_insertion(instance: Instance, objective: Objective) -> int:
    """About how much work one insertion, or one batch of moves, is."""
    passes = 1 if objective.is_makespan else 1 + instance.jobs // (2 * HALF)
    return passes * instance.jobs * (instance.machines + 4)
