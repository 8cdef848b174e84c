"""`auto` on one thread against the peers, on ten hard instances."""

from collections.abc import Iterator
from functools import partial
from statistics import fmean

import flowshop_cli as fs
from benchmarks import peers
from benchmarks.confine import confined
from benchmarks.measure import Measurement, gap, load

SECONDS = 5
SEEDS = (1, 2, 3)
# Some peers overrun their limit on large instances. They keep what they find within this.
PATIENCE = 60
# No run with peers on a larger instance has been seen to end safely, so they sit those out.
PEERS_MOST_OPERATIONS = 400 * 40
# The best of dogs-pfsp (7bf5d386) and shopschedulingsolver (a738058) after 5 s and after 50 s,
# from a separate run on the same kind of machine.
RECORDED = {
    "ta051": (3868, 3856),
    "ta055": (3639, 3628),
    "ta081": (6242, 6235),
    "ta085": (6388, 6362),
    "ta101": (11381, 11302),
    "ta111": (26192, 26063),
    "vrf100_40_1": (8011, 7906),
    "vrf200_60_1": (15534, 15029),
    "vrf400_40_1": (23401, 23244),
    "vrf800_60_1": (46579, 45965),
}


def measure() -> Iterator[Measurement]:
    rivals = peers.heuristics()
    gaps: dict[str, list[float]] = {name: [] for name in ("auto", *rivals)}
    for instance in map(load, RECORDED):
        ours = fmean(
            fs.solve(instance, time_limit=SECONDS, seed=seed, threads=1).value for seed in SEEDS
        )
        present = rivals if instance.times.size <= PEERS_MOST_OPERATIONS else {}
        theirs = _makespans(present, instance)
        for name, value in {"auto": ours, **theirs}.items():
            gaps[name].append(gap(instance, value))
        short, long = RECORDED[instance.name]
        beside = "".join(f", {name} {theirs.get(name, 'no answer')}" for name in present)
        yield Measurement(
            f"Makespan in {SECONDS} s, {instance.name}",
            f"auto {ours:.0f}{beside}; recorded {short}, and {long} in 50 s",
            "no worse than a peer in 5 s",
            ours <= min([short, *theirs.values()]),
        )
    means = ", ".join(_mean(name, values) for name, values in gaps.items() if values)
    yield Measurement("Mean gap on the ten", means, "0.35%", fmean(gaps["auto"]) <= 0.35)


def _makespans(rivals: dict[str, peers.Heuristic], instance: fs.Instance) -> dict[str, float]:
    """Returns the makespan of each peer that gives an answer."""
    return {
        name: fs.evaluate(instance, order).makespan
        for name, rival in rivals.items()
        if (order := confined(partial(rival, instance, SECONDS), PATIENCE))
    }


def _mean(name: str, gaps: list[float]) -> str:
    part = f" on the {len(gaps)} that it answered" if len(gaps) < len(RECORDED) else ""
    return f"{name} {fmean(gaps):.2f}%{part}"
