"""`auto` on two threads for 5 seconds, against one thread for 9."""

from collections.abc import Iterator
from statistics import fmean

import flowshop_cli as fs
from benchmarks.measure import Measurement, gap, load
from benchmarks.quality import RECORDED, SEEDS

SECONDS_BY_THREADS = {2: 5, 1: 9}


def measure() -> Iterator[Measurement]:
    gaps: dict[int, list[float]] = {threads: [] for threads in SECONDS_BY_THREADS}
    for instance in map(load, RECORDED):
        for seed in SEEDS:
            for threads, seconds in SECONDS_BY_THREADS.items():
                result = fs.solve(instance, time_limit=seconds, seed=seed, threads=threads)
                gaps[threads].append(gap(instance, result.value))
    on_two = fmean(gaps[2])
    on_one = fmean(gaps[1])
    yield Measurement(
        "Mean gap on the ten, two threads for 5 s against one for 9 s",
        f"{on_two:.3f}% against {on_one:.3f}%",
        "no worse",
        on_two <= on_one,
    )
