"""A bare matrix of times, and which way round it lies."""

from typing import Any

from numpy.typing import NDArray

from flowshop_cli.formats.options import ReadOptions, Rows
from flowshop_cli.formats.table.grid import counts_up
from flowshop_cli.formats.table.orientation import OTHER, ask_for_rows, rows_of_benchmark
from flowshop_cli.formats.text.header import Header
from flowshop_cli.formats.text.layout import require_rows
from flowshop_cli.formats.text.lines import Lines
from flowshop_cli.wording import plural

NAME = "matrix"


def read_matrix(lines: Lines, header: Header, options: ReadOptions) -> tuple[NDArray[Any], Rows]:
    """Returns the times with a row for each job, and what the rows were in the file."""
    numbered = _numbered_rows(lines, header)
    by_header = numbered or _rows_by_header(lines, header)
    count, width = _shapes(header)[by_header]
    what = "row {}" if count == width else by_header[:-1] + " {}"
    skipped = int(numbered is not None)
    numbers = lines.numbers(lines.take_rows(count, width + skipped, what))[:, skipped:]
    if header.labelled and count != width:
        require_rows(lines, header.line, options, by_header)
    rows = options.rows or rows_of_benchmark(numbers, options)
    if rows is None and count == width and (numbers != numbers.T).any():
        raise ask_for_rows(f"{lines.place(header.line)}: the matrix is square", count, "jobs")
    if rows is None and not header.labelled and header.machines >= 2 * header.jobs:
        lines.doubts.append(
            f"read as {plural(header.jobs, 'job')} on {header.machines} machines. If the size gives"
            f" the machines first, use --rows {OTHER[by_header]}."
        )
    rows = rows or by_header
    return numbers if rows == "jobs" else numbers.T, rows


def _shapes(header: Header) -> dict[Rows, tuple[int, int]]:
    return {"jobs": (header.jobs, header.machines), "machines": (header.machines, header.jobs)}


def _numbered_rows(lines: Lines, header: Header) -> Rows | None:
    """Returns what the rows are, if each starts with its own number."""
    for rows, (count, width) in _shapes(header).items():
        first = lines.peek()
        if first is not None and len(first.words) == width + 1 and count > 1:
            taken = [line.words for ahead in range(count) if (line := lines.peek(ahead))]
            labels = [words[0] for words in taken if len(words) == width + 1]
            if len(labels) == count and counts_up(labels, starts=(0, 1)):
                return rows
    return None


def _rows_by_header(lines: Lines, header: Header) -> Rows:
    first = lines.peek()
    if first is None or len(first.words) == header.machines:
        return "jobs"
    if len(first.words) == header.jobs:
        return "machines"
    if len(first.words) == 1 and len(first.text) < 3 and lines.peek(1) is not None:
        raise lines.error(
            first,
            f"expected times after the size {header.jobs}x{header.machines}, found the number"
            f" {first.quoted}. If it counts factories, this is a distributed flow shop, which"
            " flowshop does not solve. Delete the line to treat it as one factory.",
        )
    raise lines.error(
        first,
        f"after the size {header.jobs}x{header.machines}, expected a job's"
        f" {plural(header.machines, 'time')}, a machine's {plural(header.jobs, 'time')} or a job's"
        f" {plural(header.machines, 'pair')} of machine and time, found {first.quoted}"
        f" ({plural(len(first.words), 'word')})",
    )
