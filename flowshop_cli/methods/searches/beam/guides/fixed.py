"""The guides of Libralesso et al. (2022), and our `blend`.

With alpha the share of the jobs that are placed, and W the summed shares of time that the machines
have spent idle, a node's key is:

    walpha      alpha * bound + (1 - alpha) * W * bound
    gap         the bound, with ties decided by W
    blend       bound + sqrt(1 - alpha) * W * (the best cost less the root's bound)
    flowtime    alpha * flowtime + (1 - alpha) * idle time * (jobs placed / machines)

A weight multiplies the term for idle time. At 1, the published guides are as in the paper.
"""

from typing import Literal

import numpy as np

from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.tree.forward import forward_tree
from flowshop_cli.kernels.tree.two_ended import pool_sizes, two_ended_tree
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.searches.beam.guides.two_ended import TIE_BREAK, usual_pool
from flowshop_cli.model.instance import Instance

GuideName = Literal["blend", "walpha", "gap"]


class MakespanGuide:
    """A fixed guide for the two-ended tree, in passes that prune by `upper` or less."""

    def __init__(self, run: Run, name: GuideName, pool: int, upper: int) -> None:
        machines = run.instance.machines
        pool = min(pool, machines) or usual_pool(machines)
        self._run = run
        self._name = name
        self._pool_sizes = pool_sizes(machines, pool)
        self.tree = two_ended_tree(run.instance, upper, pool)

    def rows(self, idle_weight: float) -> Array:
        jobs = self._run.instance.jobs
        alpha = _placed_jobs(jobs) / jobs
        ones = np.ones(jobs + 1)
        zeros = np.zeros(jobs + 1)
        if self._name == "walpha":
            key_weights = alpha, zeros, idle_weight * (1 - alpha)
        elif self._name == "gap":
            key_weights = ones, idle_weight * TIE_BREAK * ones, zeros
        else:
            gap = self._run.upper - self.tree.root_bound
            key_weights = ones, idle_weight * gap * np.sqrt(1 - alpha) + TIE_BREAK, zeros
        # A pool stands for its machines, in both directions.
        pool_weights = np.tile(self._pool_sizes, (jobs + 1, 2))
        return np.column_stack([*key_weights, pool_weights, zeros]).astype(np.float32)


class FlowtimeGuide:
    """The published guide for the forward tree."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.tree = forward_tree(instance)

    def rows(self, idle_weight: float) -> Array:
        placed = _placed_jobs(self._instance.jobs)
        alpha = placed / self._instance.jobs
        idle = idle_weight * (1 - alpha) * placed / self._instance.machines
        return np.column_stack([alpha, idle, np.zeros(len(alpha))]).astype(np.float32)


def _placed_jobs(jobs: int) -> Array:
    """Returns how many jobs the children of each level have placed."""
    return np.minimum(np.arange(1, jobs + 2), jobs)
