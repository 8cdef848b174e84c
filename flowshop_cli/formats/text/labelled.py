"""Rows of text that start with a label or have no size above them. They are read as a table."""

from typing import Any

from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.table.interpret import interpret
from flowshop_cli.formats.text.header import Header, header_length
from flowshop_cli.formats.text.lines import Lines
from flowshop_cli.formats.text.sections import read_sections, starts_section
from flowshop_cli.formats.text.spaced import spaced_grid


def read_under_size(
    lines: Lines, header: Header, options: ReadOptions, earlier: dict[str, Any]
) -> Reading:
    rows, size = [lines.take("")], (header.jobs, header.machines)
    while (line := lines.peek()) and not (starts_section(line) or header_length(lines)):
        rows.append(lines.take(""))
    reading = interpret(spaced_grid(lines, rows), options, size)
    found = reading.instance
    if (found.jobs, found.machines) not in (size, size if header.labelled else size[::-1]):
        raise lines.error(
            header.line,
            f"the size is {header.jobs}x{header.machines}, but the table is {found.size}",
        )
    return _with_sections(lines, reading, earlier)


def read_without_size(lines: Lines, options: ReadOptions) -> Reading:
    count = len(lines.all)
    while count > 1 and starts_section(last := lines.all[count - 1]) and ":" in last.text:
        count -= 1
    rows = [lines.take("") for _ in range(count)]
    reading = _with_sections(lines, interpret(spaced_grid(lines, rows), options), {})
    if line := lines.peek():
        raise lines.error(line, f"expected the end of the file, found {line.quoted}")
    return reading


def _with_sections(lines: Lines, reading: Reading, earlier: dict[str, Any]) -> Reading:
    found, start = reading.instance, lines.peek() or lines.all[0]
    if not (extra := read_sections(lines, found.jobs, found.machines, earlier)):
        return reading
    with lines.placing(start):
        return reading.with_data(**extra)
