"""Our own sequences that beat a published value, or stand where none is published.

They are shown, and never used as a reference: gaps stay against published values.
"""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from flowshop_cli.catalog.index import DATA, file_for, identify, rows_for
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.problem import ProblemKey

# The wheel carries a copy of the repository's.
_SHIPPED = DATA / "records"
RECORDS = _SHIPPED if _SHIPPED.is_dir() else Path(__file__).parents[2] / "results" / "records"


class RecordSequence(NamedTuple):
    """The best sequence that we have found for a benchmark, and its value."""

    value: int
    sequence: list[int]  # 0-based


def our_record(instance: Instance, criterion: str) -> RecordSequence | None:
    entry = identify(instance)
    if entry is None:
        return None
    row = rows_of(ProblemKey(instance.shop, criterion)).get(entry.name)
    if row is None:
        return None
    return RecordSequence(int(row["value"]), [int(job) - 1 for job in row["sequence"].split()])


def path_of(problem: ProblemKey) -> Path:
    return file_for(problem, RECORDS)


@cache
def rows_of(problem: ProblemKey) -> dict[str, dict[str, str]]:
    """Returns the records by instance. Their columns are instance, value, table and sequence."""
    return {row["instance"]: row for row in rows_for(problem, RECORDS)}
