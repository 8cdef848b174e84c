"""Every job's best reinsertion beyond the plain shop: the lanes kernels against C."""

from collections.abc import Iterator
from typing import Any

import numba
import numpy as np

import flowshop_cli as fs
from benchmarks.measure import Figure, repeated, scalar_c, side_by_side
from flowshop_cli.kernels.evaluators.choose import evaluator_for
from flowshop_cli.kernels.evaluators.interface import best_move
from flowshop_cli.kernels.rng import new_stream
from flowshop_cli.kernels.simd.lanes import LANES, Array
from flowshop_cli.model.objective import Objective

NAMES = "ta081", "ta101", "ta111"


@numba.njit  # type: ignore[untyped-decorator]
def best_reinsertions(
    evaluator: Any, order: Array, stream: Array, best: Array, repeats: int
) -> None:
    """By job."""
    batches = (len(order) + LANES - 1) // LANES
    for _ in range(repeats):
        for batch in range(batches):
            first = batch * len(order) // batches
            count = (batch + 1) * len(order) // batches - first
            best_move(evaluator, order, first, count, 0, stream)
            for lane in range(count):
                best[first + lane] = evaluator.moves.found.makespans[lane]


def measure() -> Iterator[Figure]:
    for name in NAMES:
        yield _compare(fs.load(name, shop="blocking"), "blocking")
    for name in NAMES:
        yield _compare(fs.load(name, shop="no-idle"), "no_idle")
    for name in NAMES:
        yield _compare(fs.load(name, shop="no-idle"), "no_idle", vectorised=True)
    for name in NAMES:
        yield _compare(fs.load(f"sdst100_{name}"), "with_setups")


def _compare(instance: fs.Instance, function: str, vectorised: bool = False) -> Figure:
    """The pairs of the no-idle shop are independent, so the compiler can put them on lanes."""
    flags = ["-fno-tree-vectorize"] * (function == "no_idle" and not vectorised)
    baseline = getattr(scalar_c("scalar_shops.c", *flags), function)
    start = fs.solve(instance, "palmer")
    evaluator = evaluator_for(instance, Objective.parse("makespan"), int(start.makespan), "lanes")
    order, ours = np.array(start.sequence), np.zeros(instance.jobs, np.int32)
    setups = np.zeros((instance.jobs + 1, instance.jobs + 1, instance.machines))
    if instance.setups is not None:
        setups[1:, 1:] = instance.setups.transpose(1, 2, 0)
    arrays = [one.astype(np.int32) for one in (instance.times, setups, order, instance.times, ours)]
    arguments = instance.jobs, instance.machines, *map(np.ctypeslib.as_ctypes, arrays)
    repeats, stream = 1 + 20_000_000 // (instance.jobs * instance.times.size), new_stream(1)
    best_reinsertions(evaluator, order, stream, ours, 1)
    scalar, lanes, ratio = side_by_side(
        repeated(lambda: baseline(*arguments), repeats),
        lambda: best_reinsertions(evaluator, order, stream, ours, repeats),
    )
    # C counts staying in place as a reinsertion.
    if not np.array_equal(np.minimum(ours[order], start.makespan), arrays[-1]):
        raise RuntimeError(f"the kernel and the C loop disagree on {instance.name}")
    per_job = 1e6 / repeats / instance.jobs
    return Figure(
        f"Reinsertion against {'vectorised' if vectorised else 'scalar'} C,"
        f" {function.replace('_', ' ')}, {instance.size}",
        f"{ratio:.1f} times ({lanes * per_job:.2f} against {scalar * per_job:.1f} us a job)",
        "" if vectorised else "10 times",
        None if vectorised else ratio >= 10,
    )
