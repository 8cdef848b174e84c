"""How large an instance's file may be. Each limit is checked before the work that it bounds."""

import re
from itertools import islice

from flowshop_cli.model.errors import InputError

MAX_FILE_BYTES = 256 * 2**20  # of a workbook, unpacked too
MAX_JOBS = 100_000
MAX_MACHINES = 10_000
MAX_OPERATIONS = 25_000_000
MAX_SETUPS = 50_000_000
MAX_LINES = 2_000_000

# A table may lie either way, and has titles and dates beside its times.
_MOST_ACROSS = MAX_JOBS + 100
_MOST_CELLS = MAX_OPERATIONS + 20 * MAX_JOBS
_LIMITS = f"{MAX_JOBS:,} jobs, {MAX_MACHINES:,} machines and {MAX_OPERATIONS:,} operations"


def size_complaint(jobs: int, machines: int) -> str | None:
    fits = jobs <= MAX_JOBS and machines <= MAX_MACHINES and jobs * machines <= MAX_OPERATIONS
    return None if fits else f"the size {jobs}x{machines} is above the limit of {_LIMITS}"


def check_line_count(text: str, source: str) -> None:
    if text.count("\n") > MAX_LINES:
        raise InputError(f"{source} has more lines than the limit of {MAX_LINES:,}")


def check_table(rows: int, columns: int, source: str) -> None:
    if max(rows, columns) > _MOST_ACROSS or rows * columns > _MOST_CELLS:
        raise InputError(f"{source} holds a table above the limit of {_LIMITS}")


def check_table_text(text: str, columns: int, source: str) -> None:
    """Counts the lines with numbers, without splitting the text."""
    check_table(1, columns, source)
    most = min(_MOST_ACROSS, _MOST_CELLS // max(columns, 1))
    rows = sum(1 for _ in islice(re.finditer(r"[0-9].*", text), most + 1))
    check_table(rows, columns, source)


def check_setups(jobs: int, machines: int, source: str) -> None:
    if machines * jobs**2 > MAX_SETUPS:
        raise InputError(
            f"{source}: setups are for up to {MAX_SETUPS:,} as jobs x jobs x machines, not for"
            f" {jobs}x{machines}"
        )
