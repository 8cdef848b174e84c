"""A size line and the times under it, as pairs or as a matrix: VRF's files and plain ones."""

import re
from collections.abc import Iterator
from typing import Any

from flowshop_cli.formats.options import ReadOptions, Rows
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.routes import PAIRS
from flowshop_cli.formats.table.grid import counts_up
from flowshop_cli.formats.text import matrix, pairs
from flowshop_cli.formats.text.header import (
    MOST_TITLE_LINES,
    Header,
    header_length,
    read_header,
    refuse_leftovers,
)
from flowshop_cli.formats.text.labelled import read_under_size
from flowshop_cli.formats.text.layout import require_rows
from flowshop_cli.formats.text.lines import Lines
from flowshop_cli.formats.text.sections import NONE, TIMES_CAPTION, read_sections
from flowshop_cli.formats.text.spaced import holds_times, names_columns
from flowshop_cli.model.instance import Instance

_SEED = r"[0-9]{6,}"


def recognises(lines: Lines) -> bool:
    return _title_length(lines) is not None


def read(lines: Lines, options: ReadOptions) -> Iterator[Reading]:
    while lines:
        for _ in range(_title_length(lines) or 0):
            lines.leave_out(lines.take(""))
        header = read_header(lines)
        reading = read_body(lines, header, options)
        refuse_leftovers(lines, header)
        yield reading


def read_body(lines: Lines, header: Header, options: ReadOptions, name: str = "") -> Reading:
    extra = read_sections(lines, header.jobs, header.machines) or _bare_due_dates(lines, header)
    lines.take_if(TIMES_CAPTION)
    first = lines.peek()
    if first is not None and not first.is_numeric and not name:
        return read_under_size(lines, header, options, extra)
    _refuse_stage_counts(lines, header)
    rows: Rows = "jobs"
    if _has_three_lines_a_job(lines, header):
        layout = "number, due date and times"
        taken = [lines.take("") for _ in range(3 * header.jobs)]
        times = lines.numbers(taken[2::3])
        extra["due"] = lines.numbers(taken[1::3])[:, 0]
    elif (short := pairs.jobs_with_skips(lines, header)) or _holds_pairs(lines, header, options):
        layout = PAIRS
        require_rows(lines, header.line, options, "jobs")
        if short:
            times = pairs.read_pairs_with_skips(lines, header, short)
        else:
            times = pairs.read_pairs(lines, header)
    else:
        layout = matrix.NAME
        times, rows = matrix.read_matrix(lines, header, options)
    extra = read_sections(lines, len(times), times.shape[1], extra)
    with lines.placing(header.line):
        return Reading(Instance(times, name, **extra), layout, rows)


def _title_length(lines: Lines) -> int | None:
    """Counts the lines of words before a size. Returns None if other numbers come first."""
    for ahead in range(MOST_TITLE_LINES):
        line = lines.peek(ahead)
        if header_length(lines, ahead):
            return ahead
        if line is None or holds_times(line) or names_columns(line):
            break
    return None


def _bare_due_dates(lines: Lines, header: Header) -> dict[str, Any]:
    """Takes a line with a number for each job, if the rows under it have another width."""
    first = lines.peek()
    widths = {header.machines, 2 * header.machines}
    if first is None or len(first.words) != header.jobs or header.jobs in widths | {1}:
        return {}
    rows = (lines.peek(ahead + 1) for ahead in range(header.jobs))
    if first.is_numeric and all(row is not None and len(row.words) in widths for row in rows):
        return {"due": lines.numbers([lines.take("")], NONE)[0]}
    return {}


def _has_three_lines_a_job(lines: Lines, header: Header) -> bool:
    """Recognises a job's number, due date and times on a line each, and takes a seed above."""
    pattern = [1, 1, header.machines] * header.jobs
    first = lines.peek()
    seeded = int(first is not None and bool(re.fullmatch(_SEED, first.text)))
    if (
        min(header.jobs, header.machines) == 1
        or lines.widths(3, seeded) != pattern[:3]
        or lines.widths(len(pattern), seeded) != pattern
    ):
        return False
    numbers = [line.text for at in range(header.jobs) if (line := lines.peek(seeded + 3 * at))]
    return counts_up(numbers, (0, 1)) and (not seeded or bool(lines.take_if(_SEED)))


def _refuse_stage_counts(lines: Lines, header: Header) -> None:
    """Refuses a line too many that has a small number for each stage, as a hybrid shop has."""
    first = lines.peek()
    jobs = header.jobs
    machines = header.machines
    counts = first.words if first and lines.widths(1) == [machines] else []
    if first is None or len(counts) < 2 or not all(re.fullmatch("[1-9]", word) for word in counts):
        return
    for count, width in (jobs, machines), (machines, jobs), (jobs, 2 * machines):
        # More lines may be setups or another instance.
        more = lines.peek(count + 1) is not None and width != 2 * machines
        if more or lines.widths(count, 1) != [width] * count:
            continue
        words = [word for at in range(count) if (line := lines.peek(at + 1)) for word in line.words]
        larger = 2 * sum(len(word) > 1 or word > max(counts) for word in words) > len(words)
        if larger:
            raise lines.error(
                first,
                f"{first.quoted} seems to count the parallel machines of each stage. That is a"
                " hybrid flow shop, which flowshop does not solve. Delete the line for one"
                " machine at each.",
            )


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
