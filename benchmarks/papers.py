"""The papers' two genetic algorithms, and the audit. Needs OR-Library's instances."""

import ctypes
import tempfile
from collections.abc import Iterator

import numpy as np

import flowshop_cli as fs
from benchmarks.measure import (
    FLOWSHOP,
    Measurement,
    load,
    repeated,
    run_command,
    scalar_c,
    seconds,
    side_by_side,
)
from flowshop_cli.catalog.extras import Extras, with_extras
from flowshop_cli.papers.five.published import printed_numbers

SIZES = ((20, 5), (50, 10), (100, 20), (200, 20))
OBJECTIVE = "tardiness=2,earliness=1,makespan=1"
RATES = (2, 1, 1)  # the same, for the C loop
# Every generation scores its 38 crossover children. Mutated copies come on top, uncounted.
SCORED_PER_GENERATION = 38


def measure() -> Iterator[Measurement]:
    for jobs, machines in SIZES:
        yield _hga(
            with_extras(fs.generate(jobs, machines, jobs * 7919), 1, Extras(50, due_dates=True))
        )
    yield _rkga_topsis()
    with tempfile.TemporaryDirectory() as cache:
        elapsed, _ = run_command(FLOWSHOP, "reproduce", cache=cache)
    yield Measurement("reproduce, with compilation", f"{elapsed:.0f} s", "under 30 s", elapsed < 30)


def _rkga_topsis() -> Measurement:
    instances = [
        load(printed.instance) for printed in printed_numbers() if printed.method == "rkga-topsis"
    ]
    fs.solve(instances[0], "rkga-topsis", iterations=1)
    elapsed = seconds(lambda: [fs.solve(instance, "rkga-topsis") for instance in instances])
    what = f"rkga-topsis on its paper's {len(instances)} instances, 1,000 generations"
    return Measurement(what, f"{elapsed:.1f} s (the paper: 831 s)", "under 5 s", elapsed < 5)


def _hga(instance: fs.Instance) -> Measurement:
    assert instance.setups is not None and instance.due is not None
    rng = np.random.default_rng(1)
    baseline = scalar_c().three_criteria
    orders = np.array([rng.permutation(instance.jobs) for _ in range(10 * SCORED_PER_GENERATION)])
    arrays = instance.times, instance.setups.transpose(1, 2, 0), instance.due, RATES, orders
    pointers = [np.ctypeslib.as_ctypes(np.array(array, np.int32, order="C")) for array in arrays]
    arguments = instance.jobs, instance.machines, len(orders), *pointers
    baseline.restype = ctypes.c_long
    if baseline(*arguments) != sum(
        fs.evaluate(instance, order).value(OBJECTIVE) for order in orders
    ):
        raise RuntimeError(f"the evaluator and the C loop disagree on {instance.size}")
    repeats = 600_000 // instance.times.size  # of ten generations each
    fs.solve(instance, "hga", objective=OBJECTIVE, iterations=1)
    _, ours, ratio = side_by_side(
        repeated(lambda: baseline(*arguments), repeats),
        lambda: fs.solve(instance, "hga", objective=OBJECTIVE, iterations=10 * repeats),
        rounds=5,
    )
    return Measurement(
        f"hga, breeding included, against a C evaluator, {instance.size}",
        f"{ratio:.2f} times ({len(orders) * repeats / ours / 1e6:.2f} million orders per s)",
        "1 time",
        ratio >= 1,
    )
