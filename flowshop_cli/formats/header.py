"""The line that gives an instance's size."""

import re
from typing import NamedTuple

from flowshop_cli.formats.lines import Line, Lines

_EXPECTED = "the numbers of jobs and machines, as in '20 5'"


class Header(NamedTuple):
    line: Line
    jobs: int
    machines: int


def read_header(lines: Lines, most_words: int = 2) -> Header:
    """Read `n m`, which up to `most_words` - 2 other whole numbers may follow."""
    line = lines.take(_EXPECTED)
    words = line.words
    if not 2 <= len(words) <= most_words or not all(map(is_count, words)):
        raise lines.error(line, f"expected {_EXPECTED}, found {line.quoted}")
    jobs, machines = map(int, words[:2])
    if jobs == 0 or machines == 0:
        raise lines.error(line, f"expected at least one job and one machine, found {line.quoted}")
    return Header(line, jobs, machines)


def is_count(word: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{1,18}", word))


def refuse_leftovers(lines: Lines, header: Header) -> None:
    """After an instance, only another one or the end may come."""
    line, following = lines.peek(), lines.peek(1)
    if line is None:
        return
    starts_instance = len(line.words) == len(header.line.words) and following is not None
    if not (starts_instance and all(map(is_count, line.words))):
        raise lines.error(
            line,
            f"expected the end of the file after the {header.jobs}x{header.machines} instance of"
            f" line {header.line.number}, found {line.quoted}",
        )
