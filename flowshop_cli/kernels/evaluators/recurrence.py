"""A shop's recurrence, which is all that the evaluators here need to know of it.

It must map one front to the next with only `max` and `+`, and hold for the mirrored shop too, in
which jobs and machines run backwards. Then heads and tails hold.
"""

from typing import Protocol

from flowshop_cli.kernels.simd.lanes import Lanes
from flowshop_cli.kernels.simd.machine_vectors import MachineVectors


class Recurrence(Protocol):
    """A named tuple, whose class picks the `step`."""

    @property
    def stages(self) -> int: ...


def step(
    recurrence: Recurrence,
    release: Lanes,
    free: MachineVectors,
    times: MachineVectors,
    leaves: MachineVectors,
) -> Lanes:
    """Take a job through the shop, and return when it is done.

    `free` says when each machine is set up for it. `leaves` gets when each falls free again, and
    may be the same memory.
    """
    raise TypeError("only kernels can call a rule")
