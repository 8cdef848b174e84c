"""The shop in which a job skips the machines where it has no work."""

from typing import NamedTuple

from flowshop_cli.kernels.evaluators.choose import EvaluatorRequest, evaluator_by_recurrence
from flowshop_cli.kernels.evaluators.interface import Evaluator, implements
from flowshop_cli.kernels.evaluators.recurrence import step
from flowshop_cli.kernels.simd.lanes import Lanes, where
from flowshop_cli.kernels.simd.machine_vectors import MachineVectors


class Bypass(NamedTuple):
    stages: int


RECURRENCE = Bypass


@implements(step, Bypass)
def _step(
    recurrence: Bypass,
    release: Lanes,
    free: MachineVectors,
    times: MachineVectors,
    leaves: MachineVectors,
) -> Lanes:
    ready = release
    for machine in range(recurrence.stages):
        visits, finish = times[machine] > 0, max(ready, free[machine]) + times[machine]
        leaves[machine] = where(visits, finish, free[machine])
        ready = where(visits, finish, ready)
    return ready


def evaluator(request: EvaluatorRequest) -> Evaluator:
    return evaluator_by_recurrence(Bypass(request.instance.machines), request)
