"""Finding a node's setup times, where each machine may have seen another job last.

A tree's table of setups has a row for each job that may come before, and ends in an axis of
machines and one of lanes. A node keeps, for each machine, the offset of the row that applies.
"""

import numpy as np
from numpy.typing import DTypeLike

from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.model.instance import Instance

NO_JOB_BEFORE = 0  # the row of a machine's first job. The row after job j is j + 1


def setups_of_visits(instance: Instance, dtype: DTypeLike) -> Array:
    """Returns the setups by row, job and machine. A job needs none on a machine that it skips."""
    setups: Array = instance.setup_table(dtype) * instance.visits
    return setups


@inlined
def advance_setups(
    setups: Array | None, visits: Array, job: int, before: Array, after: Array
) -> None:
    """Sets the offsets `after` a job from those `before` it. A skipped machine keeps its row."""
    if setups is not None:
        row = (job + 1) * setups[0].size
        for machine in range(len(after)):
            if visits[np.uintp(job), machine]:
                after[machine] = row + machine * setups.shape[-1]
            else:
                after[machine] = before[machine]
