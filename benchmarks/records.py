"""`auto` once on whole sets. It adds to `results/records/` each sequence that beats the table.

It takes about 45 minutes on two cores, and goes on from where it was stopped.
"""

import csv
from collections.abc import Iterator
from typing import Any, NamedTuple

import flowshop_cli as fs
from benchmarks.measure import Measurement, UnavailableError
from benchmarks.versions import ROOT
from flowshop_cli.catalog.index import entries
from flowshop_cli.catalog.records import path_of, rows_of
from flowshop_cli.model.problem import ProblemKey


class Trial(NamedTuple):
    """A set to run, and on how many of its instances we aim to beat the table."""

    family: str
    problem: ProblemKey
    seconds: float
    least_better: int = 0


TRIALS = (
    Trial("vrm", ProblemKey("classic", "tardiness"), 5, least_better=250),
    Trial("taillard", ProblemKey("no-idle", "makespan"), 3),
    Trial("taillard", ProblemKey("blocking", "makespan"), 3),
    Trial("sdst", ProblemKey("classic", "makespan"), 1.5),
    Trial("taillard", ProblemKey("classic", "flowtime"), 3),
    Trial("vrf-large", ProblemKey("classic", "makespan"), 5),
)


def measure() -> Iterator[Measurement]:
    for family, problem, seconds, least_better in TRIALS:
        config = {"instances": family, "methods": "auto", "time_limit": seconds, "seed": 1}
        folder = ROOT / "results" / f"records-{family}-{problem.shop}-{problem.objective}"
        try:
            runs = fs.bench(config | problem._asdict(), folder).runs
        except fs.InputError as error:
            raise UnavailableError(error) from None
        runs = runs[runs.status == "ok"]
        _keep(problem, runs[runs.best_known.isna() | (runs.value < runs.best_known)])
        better = (runs.value < runs.best_known).sum()
        level = (runs.value == runs.best_known).sum()
        if runs.best_known.notna().any():
            measured = f"better on {better} of {len(runs)}, level on {level}"
            measured += f"; mean gap {runs.gap.mean():.2f}%"
        else:
            measured = f"no table; {runs.optimal.sum()} proved"
        what = f"{family}, {problem}, {seconds} s, against the table"
        if least_better:
            yield Measurement(what, measured, f"better on {least_better}", better >= least_better)
        else:
            yield Measurement(what, measured)


def _keep(problem: ProblemKey, runs: Any) -> None:
    rows = rows_of(problem)
    for run in runs.itertuples():
        if run.instance not in rows or run.value < int(rows[run.instance]["value"]):
            table = f"{run.best_known:.0f}" if run.best_known > 0 else ""
            rows[run.instance] = {
                "instance": run.instance,
                "value": f"{run.value:.0f}",
                "table": table,
                "sequence": run.sequence,
            }
    with path_of(problem).open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(
            file, ["instance", "value", "table", "sequence"], lineterminator="\n"
        )
        writer.writeheader()
        writer.writerows(rows[name] for name in entries() if name in rows)
