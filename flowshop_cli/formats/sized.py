"""A size line and the times under it, as pairs or as a matrix: VRF's files and plain ones."""

from collections.abc import Iterator

from flowshop_cli.formats import matrix, pairs
from flowshop_cli.formats.header import Header, read_header, refuse_leftovers
from flowshop_cli.formats.layout import Reading, ReadOptions, Rows, build, require_rows
from flowshop_cli.formats.lines import Lines
from flowshop_cli.formats.sections import read_sections


def recognises(lines: Lines) -> bool:
    return lines.all[0].is_numeric


def read(lines: Lines, options: ReadOptions) -> Iterator[Reading]:
    while lines:
        header = read_header(lines)
        yield read_body(lines, header, options)
        refuse_leftovers(lines, header)


def read_body(lines: Lines, header: Header, options: ReadOptions, name: str = "") -> Reading:
    rows: Rows = "jobs"
    if _holds_pairs(lines, header, options):
        require_rows(lines, header.line, options, rows)
        times, layout = pairs.read_pairs(lines, header), pairs.NAME
    else:
        (times, rows), layout = matrix.read_matrix(lines, header, options), matrix.NAME
    extra = read_sections(lines, *times.shape)
    return Reading(build(lines, header.line, times, name, **extra), layout, rows)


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
