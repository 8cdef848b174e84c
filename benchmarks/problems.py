"""`auto` beyond the classic makespan: one thread, 5 seconds, means of three seeds."""

import json
import pickle
import subprocess
import sys
from collections.abc import Iterator
from statistics import fmean

import flowshop_cli as fs
from benchmarks.measure import Measurement, gap, load
from benchmarks.quality import SECONDS, SEEDS
from benchmarks.versions import FIRST_RELEASE, environment_for, source_of
from flowshop_cli.catalog.extras import Extras, with_extras

SIX = "ta051", "ta065", "ta075", "ta081", "ta101", "ta111"
DATED = (
    *("vrm50_10_t04_r06_1", "vrm150_50_t04_r02_3", "vrm250_10_t06_r06_1"),
    *("vrm250_30_t04_r10_2", "vrm350_30_t06_r02_1", "vrm350_50_t04_r06_1"),
)
WITH_SETUPS = (
    *("sdst50_ta051", "sdst125_ta051", "sdst50_ta081"),
    *("sdst125_ta081", "sdst100_ta101", "sdst125_ta111"),
)
# The title, instances, shop and objective, and the highest mean gap in percent.
GROUPS = (
    ("Total tardiness", DATED, "classic", "tardiness", -2),
    ("Blocking", SIX, "blocking", "makespan", 0.6),
    ("Setups", WITH_SETUPS, "classic", "makespan", -1),
)
# EMILI (caf80c0) after 50 s, from a separate run on the same kind of machine.
NO_IDLE = dict(zip(SIX, (5368, 5832, 6376, 9316, 14826, 29688), strict=True))
MIXED = "tardiness=0.33,earliness=0.33,makespan=0.33"
_SOLVE_PICKLED = """
import pickle, sys, flowshop_cli as fs
data, objective, seconds, seed = pickle.load(sys.stdin.buffer)
how = dict(objective=objective, time_limit=seconds, seed=seed, threads=1)
print(list(fs.solve(fs.Instance(**data), **how).sequence))
"""


def measure() -> Iterator[Measurement]:
    for title, names, shop, objective, most in GROUPS:
        instances = [load(name, shop) for name in names]
        values = {instance: _mean(instance, objective) for instance in instances}
        mean = fmean(gap(instance, value, objective) for instance, value in values.items())
        each = ", ".join(f"{value:.0f}" for value in values.values())
        yield Measurement(f"{title}, mean gap", f"{mean:.2f}% ({each})", f"{most}%", mean <= most)
    for name, theirs in NO_IDLE.items():
        ours = _mean(load(name, "no-idle"), "makespan")
        yield Measurement(f"No-idle, {name}", f"{ours:.1f}", f"{theirs}", ours <= theirs)
    for name in "ta081", "ta101":
        instance = with_extras(load(name), 1, Extras(setups=50, due_dates=True))
        ours = _mean(instance, MIXED)
        then = _first_releases_mean(instance, 10 * SECONDS)
        what = f"{MIXED} with setups, {name}"
        target = f"the first release in 50 s: {then:.0f}"
        yield Measurement(what, f"{ours:.0f}", target, ours < then)


def _mean(instance: fs.Instance, objective: str) -> float:
    return fmean(
        fs.solve(instance, objective=objective, time_limit=SECONDS, seed=seed, threads=1).value
        for seed in SEEDS
    )


def _first_releases_mean(instance: fs.Instance, seconds: float) -> float:
    data = {"times": instance.times, "setups": instance.setups, "due": instance.due}
    values = []
    with source_of(FIRST_RELEASE) as folder:
        for seed in SEEDS:
            printed = subprocess.check_output(
                [sys.executable, "-c", _SOLVE_PICKLED],
                input=pickle.dumps((data, MIXED, seconds, seed)),
                cwd=folder,
                env=environment_for(folder, folder / "cache"),
            )
            values.append(fs.evaluate(instance, json.loads(printed)).value(MIXED))
    return fmean(values)
