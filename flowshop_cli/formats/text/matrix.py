"""A bare matrix of times, and which way round it lies."""

from typing import Any, NamedTuple

from numpy.typing import NDArray

from flowshop_cli.formats.options import ReadOptions, Rows
from flowshop_cli.formats.reading import rows_of_benchmark
from flowshop_cli.formats.table.grid import counts_up
from flowshop_cli.formats.text.header import Header
from flowshop_cli.formats.text.layout import require_rows
from flowshop_cli.formats.text.lines import Lines
from flowshop_cli.model.wording import plural

NAME = "matrix"


class Matrix(NamedTuple):
    times: NDArray[Any]  # with a row per job
    rows: Rows
    doubts: tuple[str, ...] = ()


def read_matrix(lines: Lines, header: Header, options: ReadOptions) -> Matrix:
    numbered = _numbered_rows(lines, header)
    by_header = numbered or _rows_by_header(lines, header)
    count, width = (header.jobs, header.machines)[:: 1 if by_header == "jobs" else -1]
    what = "row {}" if count == width else by_header[:-1] + " {}"
    skipped = int(numbered is not None)
    numbers = lines.numbers(lines.take_rows(count, width + skipped, what))[:, skipped:]
    if header.labelled and count != width:
        require_rows(lines, header.line, options, by_header)
    rows = options.rows or rows_of_benchmark(numbers, options)
    if rows is None and count == width and (numbers != numbers.T).any():
        raise lines.question(
            header.line,
            f"the matrix is square, so its {count} rows could be jobs or machines."
            " Say which with --rows jobs or --rows machines.",
            {"rows": "jobs"},
        )
    doubts = []
    if rows is None and not header.labelled and header.machines >= 2 * header.jobs:
        other = "machines" if by_header == "jobs" else "jobs"
        doubts.append(
            f"read as {plural(header.jobs, 'job')} on {header.machines} machines. If the size gives"
            f" the machines first, use --rows {other}."
        )
    rows = rows or by_header
    return Matrix(numbers if rows == "jobs" else numbers.T, rows, tuple(doubts))


def _numbered_rows(lines: Lines, header: Header) -> Rows | None:
    """What the rows are, if each starts with its own number."""
    shapes: dict[Rows, tuple[int, int]] = {
        "jobs": (header.jobs, header.machines),
        "machines": (header.machines, header.jobs),
    }
    for rows, (count, width) in shapes.items():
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
