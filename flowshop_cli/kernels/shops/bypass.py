"""The shop in which a job skips the machines where it has no work.

With R[i] for the time at which the job is ready after machine i, and L[i] for the time at which
that machine falls free:

    R[0] = r
    R[i] = L[i] = max(R[i - 1], F[i]) + p[i]    if p[i] > 0
    R[i] = R[i - 1] and L[i] = F[i]             if p[i] = 0
"""

from typing import NamedTuple

from flowshop_cli.kernels.evaluators.interface import implements
from flowshop_cli.kernels.evaluators.recurrence import step
from flowshop_cli.kernels.simd.lanes import Lanes, where
from flowshop_cli.kernels.simd.machine_vectors import MachineVectors


class Bypass(NamedTuple):
    """The recurrence of the shop with skipped machines."""

    stages: int


RECURRENCE = Bypass


@implements(step, Bypass)
def _step(
    recurrence: Bypass,
    release: Lanes,
    machine_free: MachineVectors,
    times: MachineVectors,
    leaves: MachineVectors,
) -> Lanes:
    ready = release
    for machine in range(recurrence.stages):
        visits = times[machine] > 0
        finish = max(ready, machine_free[machine]) + times[machine]
        leaves[machine] = where(visits, finish, machine_free[machine])
        ready = where(visits, finish, ready)
    return ready
