"""Writes the record of the baselines' tables anew: `python -m tests.papers.record`."""

import csv

from flowshop_cli.papers.baselines.reproduction import RECORD, RECORD_KEY, BaselinePapers
from flowshop_cli.papers.baselines.sources import BASELINE_PAPERS
from flowshop_cli.papers.printed import Verdict


def write(results):
    if any(result.verdict == Verdict.SKIPPED for result in results):
        raise SystemExit("The record needs VRF's instances: flowshop instances download vrf")
    rows = [
        [*result.printed.key, result.printed.formatted(result.value)]
        for result in results
        if result.verdict == Verdict.DIFFERS
    ]
    with RECORD.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([[*RECORD_KEY, "ours"], *rows])


if __name__ == "__main__":
    papers = BaselinePapers(BASELINE_PAPERS)
    papers.numbers = [figure for figure in papers.numbers if not figure.column.is_randomised]
    write(list(papers.recompute()))
