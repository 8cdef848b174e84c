"""`auto` on all of Taillard's instances, at a tenth of the literature's usual time."""

from collections.abc import Iterator
from itertools import groupby
from statistics import fmean

import flowshop_cli as fs
from benchmarks.measure import Measurement, gap

TIME_FACTOR = 6


def measure() -> Iterator[Measurement]:
    results = [
        fs.solve(instance, time_factor=TIME_FACTOR, threads=1)
        for instance in fs.load_all("taillard")
    ]
    by_size = {
        size: fmean(gap(result.instance, result.value) for result in group)
        for size, group in groupby(results, key=lambda result: result.instance.size)
    }
    mean = fmean(by_size.values())
    proved = sum(result.optimal for result in results)
    yield Measurement(
        f"Mean gap on Taillard's 120 at time factor {TIME_FACTOR}",
        f"{mean:.3f}%, with {proved} proved optimal",
        "0.06%",
        mean <= 0.06,
    )
    sizes = ", ".join(f"{size} {percent:.2f}%" for size, percent in by_size.items())
    yield Measurement("The same by size", sizes)
