"""Every job's best reinsertion beyond the plain shop: the lanes kernels against C."""

from collections.abc import Iterator
from typing import Any

import numba
import numpy as np

import flowshop_cli as fs
from benchmarks.measure import Measurement, scalar_c
from benchmarks.reinsertion import against_c
from flowshop_cli.kernels.evaluators.choose import evaluator_for
from flowshop_cli.kernels.evaluators.interface import best_move
from flowshop_cli.kernels.rng import new_stream
from flowshop_cli.kernels.simd.lanes import LANES, Array
from flowshop_cli.model.problem import Problem

NAMES = "ta081", "ta101", "ta111"


@numba.njit  # type: ignore[untyped-decorator]
def best_reinsertions(
    evaluator: Any, order: Array, stream: Array, best: Array, repeats: int
) -> None:
    """Fills `best` with each job's best makespan, by job and not by position."""
    batches = (len(order) + LANES - 1) // LANES
    for _ in range(repeats):
        for batch in range(batches):
            first = batch * len(order) // batches
            count = (batch + 1) * len(order) // batches - first
            best_move(evaluator, order, first, count, 0, stream)
            for lane in range(count):
                best[first + lane] = evaluator.moves.found.makespans[lane]


def measure() -> Iterator[Measurement]:
    for name in NAMES:
        yield _compare(fs.load(name, shop="blocking"), "blocking")
    for name in NAMES:
        yield _compare(fs.load(name, shop="no-idle"), "no_idle")
    for name in NAMES:
        yield _compare(fs.load(name, shop="no-idle"), "no_idle", vectorised=True)
    for name in NAMES:
        yield _compare(fs.load(f"sdst100_{name}"), "with_setups")


def _compare(instance: fs.Instance, function: str, vectorised: bool = False) -> Measurement:
    flags = []
    if function == "no_idle" and not vectorised:
        # Its pairs of machines are independent, so the compiler would put them on lanes.
        flags.append("-fno-tree-vectorize")
    c_function = getattr(scalar_c("scalar_shops.c", *flags), function)
    start = fs.solve(instance, "palmer")
    evaluator = evaluator_for(Problem(instance), int(start.makespan), "lanes")
    order = np.array(start.sequence)
    stream = new_stream(1)
    best = np.zeros(instance.jobs, np.int32)
    setups = np.zeros((instance.jobs + 1, instance.jobs + 1, instance.machines))
    if instance.setups is not None:
        setups[1:, 1:] = instance.setups.transpose(1, 2, 0)

    def kernel(repeats: int) -> Array:
        best_reinsertions(evaluator, order, stream, best, repeats)
        # C counts staying in place as a reinsertion.
        by_position: Array = np.minimum(best[order], start.makespan)
        return by_position

    ratio, measured = against_c(instance, kernel, c_function, [instance.times, setups, order])
    kind = "vectorised" if vectorised else "scalar"
    what = f"Reinsertion against {kind} C, {function.replace('_', ' ')}, {instance.size}"
    if vectorised:
        return Measurement(what, measured)
    return Measurement(what, measured, "10 times", ratio >= 10)
