"""The baselines' speed, and the classic searches against their published mean gaps."""

import tempfile
from collections.abc import Iterator

import flowshop_cli as fs
from benchmarks.measure import Measurement

RULES = (
    ("frb5", "classic", "makespan"),
    ("lr", "classic", "flowtime"),
    ("pf-neh", "blocking", "makespan"),
)
# Reeves (1995) over Taillard's twelve sizes, against the best values of that time.
PUBLISHED_GAPS = {"sa": 1.42, "ga": 1.50}


def measure() -> Iterator[Measurement]:
    for method, shop, objective in RULES:
        instance = fs.load("ta111", shop=shop)
        seconds = min(fs.solve(instance, method, objective=objective).seconds for _ in range(3))
        yield Measurement(f"{method} on 500x20", f"{seconds:.2f} s", "under 2 s", seconds < 2)
    names = [instance.name for instance in fs.load_all("taillard")[::10]]
    config = {"instances": names, "methods": list(PUBLISHED_GAPS), "time_factor": 60, "seed": 1}
    with tempfile.TemporaryDirectory() as folder:
        means = fs.bench(config, folder).runs.groupby("method").gap.mean()
    for method, published in PUBLISHED_GAPS.items():
        mean = float(means[method])
        yield Measurement(
            f"{method}'s mean gap at time factor 60, the first instance of each size",
            f"{mean:.2f}%",
            f"at most {published:.2f}% + 0.5",
            mean <= published + 0.5,
        )
