"""The classic shop, with unlimited buffers between its machines.

With C[i] for the job's completion time on machine i:

    C[0] = r
    C[i] = max(C[i - 1], F[i]) + p[i]

`heads.py` has this recurrence and a faster form of its heads. `neighbours.py` has faster moves for
the makespan without setups and release dates.
"""

from flowshop_cli.kernels.evaluators.batched_insertion import with_batched_insertion
from flowshop_cli.kernels.evaluators.choose import EvaluatorRequest, evaluator_of_prefixes
from flowshop_cli.kernels.evaluators.heads import width_for
from flowshop_cli.kernels.evaluators.interface import Evaluator
from flowshop_cli.kernels.evaluators.makespan import makespan_evaluator
from flowshop_cli.kernels.shops.classic.heads import Classic, grouped_heads
from flowshop_cli.kernels.shops.classic.neighbours import plain_evaluator
from flowshop_cli.model.problem import PLAIN_MAKESPAN

RECURRENCE = Classic


def evaluator(request: EvaluatorRequest) -> Evaluator:
    problem = request.problem
    instance = problem.instance
    if PLAIN_MAKESPAN.include(instance, problem.objective):
        return plain_evaluator(instance, request.cost)
    if not problem.objective.is_makespan:
        forward, _ = grouped_heads(instance, problem.cost_dtype())
        return evaluator_of_prefixes(forward, request)
    # These are wide enough for any sequence, since with setups even removing a job can cost time.
    dtype = width_for(problem.shop.makespan_ceiling(instance))
    single = makespan_evaluator(*grouped_heads(instance, dtype))
    if request.descent in ("lanes", "mixed"):
        return with_batched_insertion(single, instance, request.cost)
    return single
