"""Which evaluator serves a problem. Each kind of shop has its say in `kernels/shops/`."""

from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Literal, NamedTuple

from flowshop_cli.clock import off_the_clock
from flowshop_cli.kernels.evaluators import many_costs, single_moves  # noqa: F401
from flowshop_cli.kernels.evaluators.batched_insertion import with_batched_insertion
from flowshop_cli.kernels.evaluators.heads import Heads, width_for
from flowshop_cli.kernels.evaluators.interface import Evaluator
from flowshop_cli.kernels.evaluators.makespan import makespan_evaluator
from flowshop_cli.kernels.evaluators.recurrence import Recurrence
from flowshop_cli.kernels.evaluators.sampled_moves import with_sampled_moves
from flowshop_cli.kernels.evaluators.stepping import stepped_heads
from flowshop_cli.kernels.evaluators.sums import sum_evaluator
from flowshop_cli.kernels.simd.lanes import HALF
from flowshop_cli.model.bounds import makespan_ceiling
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective

# Importing these registers the evaluators' other operations.
from flowshop_cli.model.problem import Problem

# How a search will move jobs. `batch` leaves it to the shop whether that is on lanes.
Descent = Literal["single", "batch", "lanes", "mixed"]


class EvaluatorRequest(NamedTuple):
    instance: Instance
    objective: Objective
    cost: int  # that the evaluator's ceiling must reach
    descent: Descent


def evaluator_for(
    instance: Instance, objective: Objective, cost: int, descent: Descent = "single"
) -> Evaluator:
    """One with buffers of its own."""
    evaluator: Evaluator = _module_of(instance.shop).evaluator(
        EvaluatorRequest(instance, objective, cost, descent)
    )
    return evaluator


def recurrence_of(instance: Instance) -> Recurrence:
    recurrence: Recurrence = _module_of(instance.shop).RECURRENCE(instance.machines)
    return recurrence


@cache
def _module_of(shop: str) -> ModuleType:
    with off_the_clock():
        return import_module(f"flowshop_cli.kernels.shops.{shop.replace('-', '_')}")


def evaluator_by_recurrence(recurrence: Recurrence, request: EvaluatorRequest) -> Evaluator:
    """For a shop that has a `step`, and nothing faster."""
    instance, objective, cost, descent = request
    if not objective.is_makespan:
        forward, _ = stepped_heads(recurrence, instance, Problem(instance, objective).cost_dtype())
        return evaluator_of_sums(forward, request)
    evaluator = makespan_evaluator(
        *stepped_heads(recurrence, instance, width_for(makespan_ceiling(instance)))
    )
    return evaluator if descent == "single" else with_batched_insertion(evaluator, instance, cost)


def evaluator_of_sums(forward: Heads, request: EvaluatorRequest) -> Evaluator:
    evaluator = sum_evaluator(forward, request.instance, request.objective)
    return (
        with_sampled_moves(evaluator, request.instance) if request.descent == "mixed" else evaluator
    )


def cells_per_insertion(instance: Instance, objective: Objective) -> int:
    """About how much work one insertion, or one batch of moves, is."""
    passes = 1 if objective.is_makespan else 1 + instance.jobs // (2 * HALF)
    return passes * instance.jobs * (instance.machines + 4)
