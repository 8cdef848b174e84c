"""The no-idle shop, in which a machine works without a break from its first job to its last.

A machine that would have to wait for the job starts later instead, by a shift s, and so do all the
machines behind it:

    C[0] = r and s[0] = 0
    s[i] = max(s[i - 1], C[i - 1] - F[i])
    C[i] = F[i] + s[i] + p[i]

The shifts also delay the earlier jobs, so this recurrence gives only the last job's true completion
time. The trees use it. The evaluator in `lags.py` works from the lags between machines instead.
"""

from typing import NamedTuple

from flowshop_cli.kernels.evaluators.best_moves import batches_pay
from flowshop_cli.kernels.evaluators.choose import EvaluatorRequest
from flowshop_cli.kernels.evaluators.interface import Evaluator, implements
from flowshop_cli.kernels.evaluators.recurrence import step
from flowshop_cli.kernels.shops.no_idle.batched_lags import with_batched_lags
from flowshop_cli.kernels.shops.no_idle.lags import lag_evaluator
from flowshop_cli.kernels.simd.lanes import Lanes, positive_part, splat
from flowshop_cli.kernels.simd.machine_vectors import MachineVectors


class NoIdle(NamedTuple):
    """The recurrence of the no-idle shop."""

    stages: int


RECURRENCE = NoIdle


@implements(step, NoIdle)
def _step(
    recurrence: NoIdle,
    release: Lanes,
    machine_free: MachineVectors,
    times: MachineVectors,
    leaves: MachineVectors,
) -> Lanes:
    finish = release
    shift = splat(release, 0)
    for machine in range(recurrence.stages):
        free = machine_free[machine]
        shift = max(shift, positive_part(finish, free))
        finish = free + shift + times[machine]
        leaves[machine] = finish
    return finish


def evaluator(request: EvaluatorRequest) -> Evaluator:
    problem = request.problem
    single = lag_evaluator(problem)
    wants_batches = problem.objective.is_makespan and request.descent != "single"
    if wants_batches and batches_pay(problem.instance):
        return with_batched_lags(single, problem.instance, request.cost)
    return single
