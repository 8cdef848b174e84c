"""The tables of `--explain` that several rules share."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from flowshop_cli.methods.running.run import Run
from flowshop_cli.model.explanation import Explanation
from flowshop_cli.model.numbers import Number, as_number
from flowshop_cli.model.schedule import evaluate, partial_schedule
from flowshop_cli.model.sequence import numbered

CANDIDATE = "Candidate"


def per_job(
    title: str, columns: Mapping[str, Sequence[Any]], order: list[int], decimals: int | None = None
) -> Explanation:
    """A row for each job in input order, with its values and its place in the order."""
    places = {job: place for place, job in enumerate(order, 1)}
    rows: list[list[Number | str]] = [
        [job + 1, *(_plain(values[job]) for values in columns.values()), places[job]]
        for job in range(len(order))
    ]
    return Explanation(title, ["Job", *columns, "Place"], rows, decimals)


def in_units(run: Run, sums: Sequence[int]) -> list[Number]:
    return [as_number(value, run.instance.scale) for value in sums]


def candidates(run: Run, orders: dict[str, list[int]], best: list[int]) -> Explanation:
    chosen = next(name for name, order in orders.items() if order == best)
    rows: list[list[Number | str]] = [
        [name, evaluate(run.instance, order).value(run.objective), numbered(order, ",")]
        for name, order in orders.items()
    ]
    return Explanation(
        f"Candidates: the best is {chosen}", [CANDIDATE, str(run.objective), "Sequence"], rows
    )


def insertions(run: Run, jobs: list[int], order: list[int], kept: int = 0) -> Explanation:
    """Each step of an insertion heuristic, which is its final order less the later jobs."""
    turn = {job: step for step, job in enumerate(jobs)}
    parts = [[job for job in order if turn[job] <= step] for step in range(kept, len(jobs))]
    return steps(run, jobs[kept:], parts, "Insertions")


def steps(run: Run, jobs: list[int], parts: list[list[int]], title: str) -> Explanation:
    rows: list[list[Number | str]] = []
    for job, part in zip(jobs, parts, strict=False):
        value = partial_schedule(run.instance, part).value(run.objective)
        rows.append([len(part), job + 1, part.index(job) + 1, value, numbered(part, ",")])
    return Explanation(title, ["Step", "Job", "Position", str(run.objective), "Sequence"], rows)


def _plain(value: Any) -> Number | str:
    if isinstance(value, int):
        return value
    return float(value) if math.isfinite(value) else str(value)
