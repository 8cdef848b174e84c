"""The classic shop. Beyond its rule it has faster heads and faster moves of its own."""

from flowshop_cli.kernels.evaluators.batched_insertion import with_batched_insertion
from flowshop_cli.kernels.evaluators.choose import EvaluatorRequest, evaluator_of_sums
from flowshop_cli.kernels.evaluators.heads import width_for
from flowshop_cli.kernels.evaluators.interface import Evaluator
from flowshop_cli.kernels.evaluators.makespan import makespan_evaluator
from flowshop_cli.kernels.shops.classic.heads import Classic, grouped_heads
from flowshop_cli.kernels.shops.classic.neighbours import plain_evaluator
from flowshop_cli.model.bounds import makespan_ceiling
from flowshop_cli.model.problem import PLAIN_MAKESPAN, Problem

RECURRENCE = Classic


def evaluator(request: EvaluatorRequest) -> Evaluator:
    instance, objective, cost, descent = request
    if PLAIN_MAKESPAN.include(instance, objective):
        return plain_evaluator(instance, cost)
    if not objective.is_makespan:
        forward, _ = grouped_heads(instance, Problem(instance, objective).cost_dtype())
        return evaluator_of_sums(forward, request)
    # Wide enough for any order, since with setups even removing a job can cost time.
    single = makespan_evaluator(*grouped_heads(instance, width_for(makespan_ceiling(instance))))
    return (
        with_batched_insertion(single, instance, cost) if descent in ("lanes", "mixed") else single
    )
