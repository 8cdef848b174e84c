"""Every named method on each kind of problem, under a seed and an iteration budget.

The instances come from Taillard's generator and plain arithmetic, so that they never change.
"""

import hashlib
import json
from functools import cache
from typing import NamedTuple

import numpy as np

import flowshop_cli as fs
from flowshop_cli.methods.registry import method_named
from flowshop_cli.report.results import result_json

SUM = "tardiness=0.5,earliness=0.25,makespan=0.25"
OBJECTIVES = "flowtime tardiness weighted-tardiness earliness weighted-earliness"
PROBLEMS = [
    *((shop, "makespan") for shop in ("ta001", "ta051", "ties", "wide", "widest", "decimal")),
    *((shop, "makespan") for shop in ("two", "three", "few", "setups", "release", "both")),
    *(("dated", objective) for objective in (*OBJECTIVES.split(), SUM)),
    *((shop, "flowtime") for shop in ("ta051", "wide", "release", "setups")),
    *((shop, SUM) for shop in ("few", "decimal", "both")),
]
# Each costs a compilation, so only these methods have them.
FURTHER = {
    "ig": [
        *((shop, "makespan") for shop in ("blocking", "no-wait", "no-idle", "bypass")),
        ("setups", "makespan", "descent=lanes"),
        ("dated", "late-jobs"),
        ("dated", SUM, "descent=mixed"),
        ("ta051", "makespan", "partial=yes destroy=2"),
    ],
    "beam": [("no-idle", "makespan"), ("blocking", "makespan")],
    "neh": [(shop, "makespan") for shop in ("blocking", "no-wait", "no-idle", "bypass")],
}
# Each value of each parameter that chooses a rule, and each number once.
VARIANTS = {
    "neh": ["position=last"],
    "sh": ["order=ldd", "order=epdd", "order=lpdd"],
    "slope": ["trend=endpoints"],
    "topsis": [
        *(
            f"weights={weights}"
            for weights in ("decreasing", "increasing", "high-load", "low-load")
        ),
        "weights=equal ideal=split",
    ],
    "beam": ["guide=walpha", "guide=gap pool=1", "guide=tuned"],
    "hga": ["order=lpdd population=20 elites=3 crossover=0.5 mutation=0.4"],
    "ig": [
        "descent=single",
        "descent=single position=idle",
        "position=last destroy=2 temperature=0",
        "position=idle restart=3",
    ],
    "rkga-topsis": ["generations=5 population=20 elite=0.3 fresh=0.2 inheritance=0.6"],
}
# Those since the first release, with their variants. They share its scorers, so fewer cases do.
LATER = {
    **{name: [] for name in "edd frb3 frb5 lpt neh-kk1 neh-kk2 neh-ljp pf pfe pw pwe".split()},  # noqa: SIM905
    **{name: [] for name in "random rz sa slack spt wpf wpfe".split()},  # noqa: SIM905
    "frb4": ["reach=2 order=avg-dev"],
    "pf-neh": ["x=2 base=wpf", "base=pw"],
    "mm": ["alpha=0.3"],
    "mme": ["alpha=0.3"],
    "lr": ["x=1"],
    "ff": ["x=1"],
    "ga": ["population=5"],
    "tabu": ["tenure=2"],
}
FEW_PROBLEMS = [(shop, "makespan") for shop in ("ta001", "ta051", "ties")]
WITH_VARIANTS = ("ties", "makespan"), ("both", "makespan"), ("dated", SUM)


class Case(NamedTuple):
    shop: str
    objective: str
    params: str = ""
    threads: int = 1
    start: bool = False

    def __str__(self):
        options = [self.params]
        if self.threads > 1:
            options.append(f"threads={self.threads}")
        if self.start:
            options.append("start")
        return " ".join(filter(None, [self.shop, self.objective, *options]))


def cases_of(name):
    method = method_named(name)
    if name in LATER:
        yield from (Case(*problem) for problem in FEW_PROBLEMS)
        yield from (Case("ties", "makespan", params) for params in LATER[name])
        return
    yield from (Case(*problem) for problem in PROBLEMS + FURTHER.get(name, []))
    for problem in WITH_VARIANTS:
        yield from (Case(*problem, params) for params in VARIANTS.get(name, []))
        if "ties" in method.parameters:
            yield Case(*problem, "ties=last")
        if method.search:
            yield Case(*problem, threads=2)
        if method.takes_start:
            yield Case(*problem, start=True)


def outcome(name, case):
    """The JSON of `solve` without its time, or None where the method does not apply."""
    instance = shops()[case.shop]
    try:
        result = fs.solve(
            instance,
            name,
            objective=case.objective,
            params=dict(setting.split("=") for setting in case.params.split()),
            iterations=25,
            seed=7,
            threads=case.threads,
            start=list(range(instance.jobs))[::-1] if case.start else None,
        )
    except fs.InputError:
        return None
    # Published values move on, and are no part of a method's result.
    moving = "seconds", "best_known", "gap"
    return {key: value for key, value in result_json(result).items() if key not in moving}


def digest(fields, keys):
    """Later releases may add keys, so only those on record count."""
    kept = json.dumps([fields.get(key) for key in keys])
    return hashlib.sha256(kept.encode()).hexdigest()[:12]


def _numbers(rows, columns, seed):
    return fs.generate(rows, columns, seed).times


@cache
def shops():
    def dated(times, unit=1, **others):
        due, weights, early = _numbers(len(times), 3, 5).T
        targets = {"weights": 1 + weights % 9, "earliness_weights": 1 + early % 4}
        return fs.Instance(times, due=due * unit * len(times) // 2, **targets, **others)

    times = _numbers(36, 6, 1)
    setups, release = _numbers(6 * 36, 36, 2).reshape(6, 36, 36) // 2, 9 * _numbers(1, 36, 3)[0]
    return {
        "ta001": fs.load("ta001"),
        "ta051": fs.load("ta051"),
        "ties": dated(_numbers(24, 12, 4) // 12),
        "wide": dated(times * 1009 + times[::-1], 1009),
        "widest": dated(times * (10**11 + 3) + times[::-1], 10**11),
        "decimal": dated(np.round(times / 8, 3).tolist()),
        "two": dated(times[:, :2]),
        "three": dated(times[:, :3]),
        "few": dated(times[:6]),
        "dated": dated(times),
        "setups": dated(times, setups=setups),
        "release": dated(times, release=release),
        "both": dated(times, setups=setups, release=release),
        **{kind: fs.Instance(times, shop=kind) for kind in ("blocking", "no-wait", "no-idle")},
        "bypass": fs.Instance(times * (times % 4 > 0), shop="bypass"),
    }
