"""A shop's recurrence: how one more job changes the times at which the machines fall free.

A *forward* recurrence computes the state after a job from the state before it, with only `max` and
`+`, and an inserted job can only delay the later ones, unless it shortens their setups.

A *reversible* one also holds for the mirrored shop, in which jobs and machines run backwards. The
tails of a sequence are then the heads of its mirror image.

The shops' files state their recurrences in this notation, for the job at position k and machine i:
p[i] is its processing time, r its release date, and F[i] the time from which machine i is free and
set up for it.
"""

from typing import Protocol

from flowshop_cli.kernels.simd.lanes import Lanes
from flowshop_cli.kernels.simd.machine_vectors import MachineVectors


class Recurrence(Protocol):
    """A named tuple whose class picks the implementation of `step`.

    Its state has a time for each stage. One that must remember more, such as when earlier jobs
    left a buffer, also has a `state_size`, and keeps the further times behind those of the stages.
    """

    @property
    def stages(self) -> int:
        """The number of operations of a job. A table's stride is its own shape, and not this."""


def state_size(recurrence: Recurrence) -> int:
    """Returns the number of times that one job hands on to the next."""
    return getattr(recurrence, "state_size", recurrence.stages)


def step(
    recurrence: Recurrence,
    release: Lanes,
    machine_free: MachineVectors,
    times: MachineVectors,
    leaves: MachineVectors,
) -> Lanes:
    """Takes a job through the shop, and returns its completion time.

    `machine_free` is the state before the job, with its setups added. The whole state after it is
    written to `leaves`, which may be the same memory.
    """
    raise TypeError("only kernels can call a recurrence")
