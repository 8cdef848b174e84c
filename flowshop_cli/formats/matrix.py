"""A bare matrix of times, and which way round it lies."""

from typing import Any

from numpy.typing import NDArray

from flowshop_cli.formats.header import Header
from flowshop_cli.formats.layout import ReadOptions, Rows, build
from flowshop_cli.formats.lines import Lines, plural

NAME = "matrix"


def read_matrix(lines: Lines, header: Header, options: ReadOptions) -> tuple[NDArray[Any], Rows]:
    """The times with a row per job, and what the file's rows were."""
    by_header = _rows_by_header(lines, header)
    count, width = (header.jobs, header.machines)[:: 1 if by_header == "jobs" else -1]
    what = "row {}" if count == width else by_header[:-1] + " {}"
    numbers = lines.numbers(lines.take_rows(count, width, what))
    readings: dict[Rows, NDArray[Any]] = {"jobs": numbers, "machines": numbers.T}
    rows = options.rows or _rows_of_benchmark(lines, header, readings, options)
    if rows is None and count == width and (numbers != numbers.T).any():
        raise lines.error(
            header.line,
            f"the matrix is square, so its {count} rows could be jobs or machines."
            " Say which with --rows jobs or --rows machines.",
        )
    rows = rows or by_header
    return readings[rows], rows


def _rows_by_header(lines: Lines, header: Header) -> Rows:
    first = lines.peek()
    if first is None or len(first.words) == header.machines:
        return "jobs"
    if len(first.words) == header.jobs:
        return "machines"
    raise lines.error(
        first,
        f"after the size {header.jobs}x{header.machines}, expected a job's"
        f" {plural(header.machines, 'time')}, a machine's {plural(header.jobs, 'time')} or a job's"
        f" {plural(header.machines, 'pair')} of machine and time, found {first.quoted}"
        f" ({plural(len(first.words), 'word')})",
    )


def _rows_of_benchmark(
    lines: Lines, header: Header, readings: dict[Rows, NDArray[Any]], options: ReadOptions
) -> Rows | None:
    """Copies of benchmarks exist with either orientation and either order in the header."""
    for rows, times in readings.items():
        if options.known(build(lines, header.line, times)):
            return rows
    return None
