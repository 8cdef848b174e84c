"""The blocking shop, in which a job holds its machine until the next one is free.

With D[i] for the time at which the job departs from machine i, and m for the last machine:

    D[0] = max(r, F[1])
    D[i] = max(D[i - 1] + p[i], F[i + 1])    for 1 <= i < m
    D[m] = D[m - 1] + p[m]
"""

from typing import NamedTuple

from flowshop_cli.kernels.evaluators.interface import implements
from flowshop_cli.kernels.evaluators.recurrence import step
from flowshop_cli.kernels.simd.lanes import Lanes
from flowshop_cli.kernels.simd.machine_vectors import MachineVectors


class Blocking(NamedTuple):
    """The recurrence of the blocking shop."""

    stages: int


RECURRENCE = Blocking


@implements(step, Blocking)
def _step(
    recurrence: Blocking,
    release: Lanes,
    machine_free: MachineVectors,
    times: MachineVectors,
    leaves: MachineVectors,
) -> Lanes:
    last = recurrence.stages - 1
    start = max(release, machine_free[0])
    for machine in range(last):
        start = max(start + times[machine], machine_free[machine + 1])
        leaves[machine] = start
    finish = start + times[last]
    leaves[last] = finish
    return finish
