"""`ig` against bnbpy's iterated greedy, which is C++ inside."""

from collections.abc import Iterator
from statistics import fmean

import flowshop_cli as fs
from benchmarks import peers
from benchmarks.measure import Measurement

SEEDS = (1, 2, 3, 4, 5)
# About three seconds of bnbpy, which takes no time limit. `ig` then gets the time that it took.
PEER_ITERATIONS = {"ta051": 600, "ta081": 100}


def measure() -> Iterator[Measurement]:
    for name, iterations in PEER_ITERATIONS.items():
        instance = fs.load(name)
        theirs = []
        ours = []
        for seed in SEEDS:
            order, seconds = peers.bnbpy(instance, iterations, seed)
            theirs.append(fs.evaluate(instance, order).makespan)
            ours.append(fs.solve(instance, "ig", time_limit=seconds, seed=seed))
        total = sum(result.seconds for result in ours)
        our_rate = sum(result.iterations for result in ours) / total
        their_rate = iterations * len(SEEDS) / total
        yield Measurement(
            f"ig's iterations against bnbpy's, {name}",
            f"{our_rate / their_rate:.0f} times ({our_rate:,.0f} against {their_rate:.0f} per s)",
            "40 times",
            our_rate >= 40 * their_rate,
        )
        our_mean = fmean(result.makespan for result in ours)
        yield Measurement(
            f"Mean makespan in equal time, {name}",
            f"{our_mean:.1f} against {fmean(theirs):.1f} ({total / len(SEEDS):.1f} s a run)",
            "lower",
            our_mean < fmean(theirs),
        )
