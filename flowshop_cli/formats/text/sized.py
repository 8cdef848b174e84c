"""A size line and the times under it, as pairs or as a matrix: VRF's files and plain ones."""

from collections.abc import Iterator
from typing import Any

from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.text import matrix, pairs
from flowshop_cli.formats.text.header import Header, header_length, read_header, refuse_leftovers
from flowshop_cli.formats.text.labelled import read_under_size
from flowshop_cli.formats.text.layout import require_rows
from flowshop_cli.formats.text.lines import Lines
from flowshop_cli.formats.text.sections import NONE, TIMES_CAPTION, read_sections
from flowshop_cli.formats.text.spaced import holds_times, names_columns
from flowshop_cli.model.instance import Instance

_MOST_TITLE_LINES = 10


def recognises(lines: Lines) -> bool:
    return _title_length(lines) is not None


def read(lines: Lines, options: ReadOptions) -> Iterator[Reading]:
    while lines:
        for _ in range(_title_length(lines) or 0):
            lines.take("")
        header = read_header(lines)
        yield read_body(lines, header, options)
        refuse_leftovers(lines, header)


def read_body(lines: Lines, header: Header, options: ReadOptions, name: str = "") -> Reading:
    extra = read_sections(lines, header.jobs, header.machines) or _bare_due_dates(lines, header)
    lines.take_if(TIMES_CAPTION)
    first = lines.peek()
    if first is not None and not first.is_numeric and not name:
        return read_under_size(lines, header, options, extra)
    if _holds_pairs(lines, header, options):
        require_rows(lines, header.line, options, "jobs")
        found, layout = matrix.Matrix(pairs.read_pairs(lines, header), "jobs"), pairs.NAME
    else:
        found, layout = matrix.read_matrix(lines, header, options), matrix.NAME
    extra = read_sections(lines, len(found.times), found.times.shape[1], extra)
    with lines.placing(header.line):
        instance = Instance(found.times, name, **extra)
    return Reading(instance, layout, found.rows, doubts=found.doubts)


def _title_length(lines: Lines) -> int | None:
    """The lines of words before a size, or None if no size comes before other numbers."""
    for ahead in range(_MOST_TITLE_LINES):
        line = lines.peek(ahead)
        if header_length(lines, ahead):
            return ahead
        if line is None or holds_times(line) or names_columns(line):
            break
    return None


def _bare_due_dates(lines: Lines, header: Header) -> dict[str, Any]:
    """A line with a number for each job, and under it a row for each job of another width."""
    first, widths = lines.peek(), {header.machines, 2 * header.machines}
    if first is None or len(first.words) != header.jobs or header.jobs in widths | {1}:
        return {}
    rows = (lines.peek(ahead + 1) for ahead in range(header.jobs))
    if first.is_numeric and all(row is not None and len(row.words) in widths for row in rows):
        return {"due": lines.numbers([lines.take("")], NONE)[0]}
    return {}


def _holds_pairs(lines: Lines, header: Header, options: ReadOptions) -> bool:
    first = lines.peek()
    if first is None or len(first.words) != 2 * header.machines:
        return False
    if header.jobs != 2 * header.machines:
        return True
    # With twice as many jobs as machines, a machine's row is as wide as a job's pairs.
    rows = [lines.peek(ahead) for ahead in range(header.machines + 1)]
    paired = [row is not None and pairs.looks_like_pairs(row, header.machines) for row in rows]
    if all(paired):
        return True
    # A file of pairs that was cut in half must not pass for a matrix.
    return all(paired[:-1]) and header.machines > 1 and options.rows != "machines"
