"""The published guides, and `blend`, which has one weight to tune."""

from typing import Literal

import numpy as np

from flowshop_cli.kernels.simd.lanes import Array

# Small enough that W only decides between equal bounds.
TIE_BREAK = 1e-3


def usual_pool(machines: int) -> int:
    return min(max(machines // 5, 1), 8)


def loosened(upper: int) -> int:
    """Trials are pruned by this alone, so that even a poor one gives a cost to compare."""
    return upper + upper // 20 + 1


def guide_weights(
    guide: Literal["blend", "walpha", "gap", "flowtime"],
    jobs: int,
    machines: int,
    idle: float,
    pools: Array,
) -> Array:
    """`idle` scales the weight of idle time. At 1, all but blend are Libralesso et al.'s."""
    placed = np.minimum(np.arange(1, jobs + 2), jobs)
    alpha, ones = placed / jobs, np.ones(jobs + 1)
    weights = {
        "blend": (ones, idle * np.sqrt(1 - alpha) + TIE_BREAK, 0 * ones),
        "walpha": (alpha, 0 * ones, idle * (1 - alpha)),
        "gap": (ones, idle * TIE_BREAK * ones, 0 * ones),
        "flowtime": (alpha, idle * (1 - alpha) * placed / machines, 0 * ones),
    }
    columns = [*weights[guide], np.tile(pools, (jobs + 1, 2)), 0 * ones]
    return np.column_stack(columns).astype(np.float32)
