"""The blocking shop."""

from typing import NamedTuple

from flowshop_cli.kernels.evaluators.choose import EvaluatorRequest, evaluator_by_recurrence
from flowshop_cli.kernels.evaluators.interface import Evaluator, implements
from flowshop_cli.kernels.evaluators.recurrence import step
from flowshop_cli.kernels.simd.lanes import Lanes
from flowshop_cli.kernels.simd.machine_vectors import MachineVectors


class Blocking(NamedTuple):
    stages: int


RECURRENCE = Blocking


@implements(step, Blocking)
def _step(
    recurrence: Blocking,
    release: Lanes,
    free: MachineVectors,
    times: MachineVectors,
    leaves: MachineVectors,
) -> Lanes:
    start, last = max(release, free[0]), recurrence.stages - 1
    for machine in range(last):
        start = leaves[machine] = max(start + times[machine], free[machine + 1])
    finish = leaves[last] = start + times[last]
    return finish


def evaluator(request: EvaluatorRequest) -> Evaluator:
    return evaluator_by_recurrence(Blocking(request.instance.machines), request)
