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
    title: str,
    columns: Mapping[str, Sequence[Any]],
    sequence: list[int],
    decimals: int | None = None,
) -> Explanation:
    """Returns a row for each job, in input order, with its values and its place in the sequence."""
    places = {job: place for place, job in enumerate(sequence, 1)}
    rows: list[list[Number | str]] = [
        [job + 1, *(_cell(values[job]) for values in columns.values()), places[job]]
        for job in range(len(sequence))
    ]
    return Explanation(title, ["Job", *columns, "Place"], rows, decimals)


def in_units(run: Run, times: Sequence[int]) -> list[Number]:
    """Returns times, which the instance holds as whole steps, in the user's units."""
    return [as_number(time, run.instance.scale) for time in times]


def candidates(run: Run, sequences: dict[str, list[int]], best: list[int]) -> Explanation:
    """Returns a row for each named sequence, with its value. The title names the best."""
    chosen = next(name for name, sequence in sequences.items() if sequence == best)
    rows: list[list[Number | str]] = [
        [name, evaluate(run.instance, sequence).value(run.objective), numbered(sequence, ",")]
        for name, sequence in sequences.items()
    ]
    columns = [CANDIDATE, str(run.objective), "Sequence"]
    return Explanation(f"Candidates: the best is {chosen}", columns, rows)


def appending(sequence: list[int], indices: list[float]) -> Explanation:
    """Returns a row for each job that was appended by its index. Those are the sequence's last."""
    first = len(sequence) - len(indices)
    rows: list[list[Number | str]] = [
        [position + 1, sequence[position] + 1, index]
        for position, index in enumerate(indices, first)
    ]
    title = f"Appending, from job {sequence[0] + 1}"
    return Explanation(title, ["Step", "Job", "Index"], rows, decimals=3)


def insertions(run: Run, jobs: list[int], sequence: list[int], kept: int = 0) -> Explanation:
    """Returns a row for each of `jobs`, but for the first `kept`, as it was inserted.

    Each partial sequence is the final one without the jobs that came later.
    """
    step_of = {job: step for step, job in enumerate(jobs)}
    partial_sequences = [
        [job for job in sequence if step_of[job] <= step] for step in range(kept, len(jobs))
    ]
    return steps(run, jobs[kept:], partial_sequences, "Insertions")


def steps(run: Run, jobs: list[int], partial_sequences: list[list[int]], title: str) -> Explanation:
    """Returns a row for each partial sequence, with the job that it added and its value."""
    rows: list[list[Number | str]] = []
    for job, partial in zip(jobs, partial_sequences, strict=False):  # time may have run out
        value = partial_schedule(run.instance, partial).value(run.objective)
        rows.append([len(partial), job + 1, partial.index(job) + 1, value, numbered(partial, ",")])
    return Explanation(title, ["Step", "Job", "Position", str(run.objective), "Sequence"], rows)


def _cell(value: Any) -> Number | str:
    """Returns a number as JSON can hold it: fractions as floats, and infinities as text."""
    if isinstance(value, int):
        return value
    return float(value) if math.isfinite(value) else str(value)
