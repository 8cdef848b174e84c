"""Our own orders that beat a published value, or stand where none is published.

They are shown, and never used as a reference: gaps stay against published values.
"""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from flowshop_cli.catalog.index import DATA, identify, read_table
from flowshop_cli.formats.files import is_file
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.problem import ProblemKey

# The wheel carries a copy of the repository's.
_SHIPPED = DATA / "records"
RECORDS = _SHIPPED if _SHIPPED.is_dir() else Path(__file__).parents[2] / "results" / "records"


class Record(NamedTuple):
    value: int
    order: list[int]


def record(instance: Instance, criterion: str) -> Record | None:
    entry = identify(instance)
    row = rows_of(ProblemKey(instance.shop, criterion)).get(entry.name) if entry else None
    if row is None:
        return None
    return Record(int(row["value"]), [int(job) - 1 for job in row["sequence"].split()])


def path_of(problem: ProblemKey) -> Path:
    return RECORDS / f"{problem.shop}-{problem.objective}.csv"


@cache
def rows_of(problem: ProblemKey) -> dict[str, dict[str, str]]:
    """By instance. The columns are instance, value, table and sequence."""
    path = path_of(problem)
    return {row["instance"]: row for row in (read_table(path) if is_file(path) else [])}
