"""Choosing the fastest evaluator that a problem allows.

A shop's module in `kernels/shops/` names its `RECURRENCE`, and the shop's traits say which rung of
the ladder that reaches. A module may also define `evaluator(request)`: to put something faster in
the rung's place, or to supply the cost of a sequence in a shop that has no recurrence.
"""

from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Literal, NamedTuple

from flowshop_cli.clock import off_the_clock
from flowshop_cli.kernels.evaluators import defaults  # noqa: F401 - registers them
from flowshop_cli.kernels.evaluators.batched_insertion import with_batched_insertion
from flowshop_cli.kernels.evaluators.heads import BACKWARD, FORWARD, Heads, width_for
from flowshop_cli.kernels.evaluators.interface import Evaluator
from flowshop_cli.kernels.evaluators.makespan import makespan_evaluator
from flowshop_cli.kernels.evaluators.prefixes import prefix_evaluator
from flowshop_cli.kernels.evaluators.recurrence import Recurrence
from flowshop_cli.kernels.evaluators.sampled_moves import with_sampled_moves
from flowshop_cli.kernels.evaluators.stepped_heads import stepped_heads
from flowshop_cli.kernels.simd.lanes import HALF
from flowshop_cli.model.errors import FlowshopError, InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.traits import Trait

# How a local search will move jobs, as in the parameter `descent` of `ig`.
Descent = Literal["single", "batch", "lanes", "mixed"]

_CELLS_PER_JOB = 4  # the work for a job beyond that for its machines


class EvaluatorRequest(NamedTuple):
    """What an evaluator is needed for."""

    problem: Problem
    cost: int  # that the evaluator's ceiling must reach
    descent: Descent


def evaluator_for(
    problem: Problem, cost: int | None = None, descent: Descent = "single"
) -> Evaluator:
    """Returns an evaluator with buffers of its own, so each thread needs one.

    It is exact on sequences that cost up to `cost`, or on all of them if that is None. A lower
    cost may allow narrower integers, which are faster.
    """
    if cost is None:
        cost = problem.shop.makespan_ceiling(problem.instance)  # only makespans have a ceiling
    build = getattr(_module_of(problem.instance.shop), "evaluator", evaluator_by_traits)
    evaluator: Evaluator = build(EvaluatorRequest(problem, cost, descent))
    return evaluator


def evaluator_by_traits(request: EvaluatorRequest) -> Evaluator:
    """Returns the evaluator of the highest rung that the shop's recurrence reaches."""
    problem = request.problem
    instance = problem.instance
    if not problem.has(Trait.FORWARD_RECURRENCE) or problem.shop.delays_earlier_jobs:
        raise FlowshopError(f"the {instance.shop} shop needs an `evaluator` in kernels/shops/")
    recurrence = recurrence_of(instance)
    if not (problem.objective.is_makespan and problem.has(Trait.REVERSIBLE)):
        [forward] = stepped_heads(recurrence, instance, problem.cost_dtype(), FORWARD)
        return evaluator_of_prefixes(forward, request)
    dtype = width_for(problem.shop.makespan_ceiling(instance))
    evaluator = makespan_evaluator(*stepped_heads(recurrence, instance, dtype, FORWARD, BACKWARD))
    if request.descent == "single":
        return evaluator
    return with_batched_insertion(evaluator, instance, request.cost)


def evaluator_of_prefixes(forward: Heads, request: EvaluatorRequest) -> Evaluator:
    problem = request.problem
    evaluator = prefix_evaluator(forward, problem.instance, problem.objective)
    if request.descent == "mixed":
        return with_sampled_moves(evaluator, problem.instance)
    return evaluator


def recurrence_of(instance: Instance) -> Recurrence:
    recurrence: Recurrence = _module_of(instance.shop).RECURRENCE(instance.machines)
    return recurrence


@cache
def _module_of(shop: str) -> ModuleType:
    name = f"flowshop_cli.kernels.shops.{shop.replace('-', '_')}"
    with off_the_clock():
        try:
            return import_module(name)
        except ModuleNotFoundError as error:
            if error.name != name:
                raise
            raise InputError(
                f"this method needs a compiled evaluator, and the {shop} shop has none"
            ) from None


def cells_per_sequence(instance: Instance) -> int:
    """Returns about how much work the cost of one sequence is."""
    return instance.jobs * (instance.machines + _CELLS_PER_JOB)


def cells_per_insertion(problem: Problem) -> int:
    """Returns about how much work one best insertion, or one batch of moves, is."""
    instance = problem.instance
    has_tails = problem.has(Trait.REVERSIBLE) or problem.shop.delays_earlier_jobs  # or lags
    if problem.objective.is_makespan and has_tails:
        passes = 1
    elif problem.has(Trait.FORWARD_RECURRENCE):
        passes = 1 + instance.jobs // (2 * HALF)  # each over half of the sequence, on average
    else:
        passes = instance.jobs
    return passes * cells_per_sequence(instance)
