"""Every job's best reinsertion: the lanes kernel against scalar C."""

from collections.abc import Iterator
from typing import Any

import numba
import numpy as np

import flowshop_cli as fs
from benchmarks.measure import Measurement, scalar_c
from benchmarks.reinsertion import against_c
from flowshop_cli.kernels.shops.classic.neighbours import plain_evaluator, try_moves
from flowshop_cli.kernels.simd.lanes import LANES, Array

SIZES = ((50, 20), (100, 20), (200, 20), (500, 20), (400, 40), (800, 60))


@numba.njit  # type: ignore[untyped-decorator]
def best_reinsertions(evaluator: Any, order: Array, best: Array, repeats: int) -> None:
    for _ in range(repeats):
        # The C loop starts from nothing, so the shared heads and tails must too.
        evaluator.forward.known[0] = evaluator.backward.known[0] = 0
        batches = (len(order) + LANES - 1) // LANES
        for batch in range(batches):
            first = batch * len(order) // batches
            count = (batch + 1) * len(order) // batches - first
            try_moves(evaluator.forward, evaluator.backward, evaluator.moves, order, first, count)
            for lane in range(count):
                earlier = evaluator.moves.earlier.makespans[LANES - 1 - lane]
                best[first + lane] = min(evaluator.moves.later.makespans[lane], earlier)


def measure() -> Iterator[Measurement]:
    for jobs, machines in SIZES:
        yield _compare(fs.generate(jobs, machines, seed=jobs * 7919))


def _compare(instance: fs.Instance) -> Measurement:
    start = fs.solve(instance, "palmer")
    evaluator = plain_evaluator(instance, int(start.makespan))
    order = np.array(start.sequence)
    best = np.zeros(instance.jobs, np.int32)

    def kernel(repeats: int) -> Array:
        best_reinsertions(evaluator, order, best, repeats)
        return np.minimum(best, start.makespan)  # C counts staying in place as a reinsertion

    c_function = scalar_c().best_reinsertions
    ratio, measured = against_c(instance, kernel, c_function, [instance.times, order])
    what = f"Reinsertion against scalar C, {instance.size}"
    return Measurement(what, measured, "10 times", ratio >= 10)
