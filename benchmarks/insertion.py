"""Every job's best reinsertion: the lanes kernel against scalar C."""

from collections.abc import Iterator
from typing import Any

import numba
import numpy as np

import flowshop_cli as fs
from benchmarks.measure import Figure, repeated, scalar_c, side_by_side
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


def measure() -> Iterator[Figure]:
    for jobs, machines in SIZES:
        yield _compare(fs.generate(jobs, machines, seed=jobs * 7919))


def _compare(instance: fs.Instance) -> Figure:
    start, baseline = fs.solve(instance, "palmer"), scalar_c().best_reinsertions
    evaluator, order = plain_evaluator(instance, int(start.makespan)), np.array(start.sequence)
    ours = np.zeros(instance.jobs, np.int32)
    arrays = [array.astype(np.int32) for array in (instance.times, order, instance.times, ours)]
    arguments = instance.jobs, instance.machines, *map(np.ctypeslib.as_ctypes, arrays)
    repeats = 1 + 20_000_000 // (instance.jobs * instance.times.size)
    best_reinsertions(evaluator, order, ours, 1)
    scalar, lanes, ratio = side_by_side(
        repeated(lambda: baseline(*arguments), repeats),
        lambda: best_reinsertions(evaluator, order, ours, repeats),
    )
    # C counts staying in place as a reinsertion.
    if not np.array_equal(np.minimum(ours, start.makespan), arrays[-1]):
        raise RuntimeError(f"the kernel and the C loop disagree on {instance.size}")
    per_job = 1e6 / repeats / instance.jobs
    return Figure(
        f"Reinsertion against scalar C, {instance.size}",
        f"{ratio:.1f} times ({lanes * per_job:.2f} against {scalar * per_job:.1f} us a job)",
        "10 times",
        ratio >= 10,
    )
