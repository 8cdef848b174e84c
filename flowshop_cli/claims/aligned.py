"""A table whose cells are set apart by spaces, as copied from a PDF or a terminal."""

import re
from collections.abc import Iterator

from flowshop_cli.claims import titles
from flowshop_cli.formats.notation import written
from flowshop_cli.formats.table.grid import Grid, Origin
from flowshop_cli.model.errors import InputError

_WIDE = re.compile(r"\S+(?: \S+)*")  # up to a gap of two spaces
_TITLE = re.compile(
    r"(?:best known|(?:upper|lower) bound|cpu time|problem (?:size|name|instance)|n ?x ?m|\S+)"
    r"(?: [(\[][^()\[\]]{0,80}[)\]])?",
    re.IGNORECASE,
)

Spans = list[re.Match[str]]


def aligned_grid(text: str, source: str) -> Grid:
    lines = [
        (number, line.expandtabs())
        for number, line in enumerate(text.split("\n"), 1)
        if re.search(r"\w", line)
    ]
    return Grid.of(Origin(source, "text", spaced=True), _rows(lines, source))


def _rows(lines: list[tuple[int, str]], source: str) -> Iterator[tuple[int, list[str]]]:
    header: Spans = []
    for at, (number, line) in enumerate(lines):
        if not _has_values(line):
            if found := _header(line, [below for _, below in lines[at + 1 : at + 4]]):
                header = found
                yield number, [title[0] for title in header]
        elif header and not titles.is_summary(re.split(r"\s+\d", line)[0]):
            if cells := _cells(line, header):
                yield number, cells
            elif not titles.is_note(line):
                raise InputError(
                    f"{source}, line {number}: cannot tell which cell is under which of the"
                    f" {len(header)} titles. Put a dash in each blank cell, and two spaces between"
                    " cells."
                )


def _has_values(line: str) -> bool:
    return any(written(word.strip("*")) for word in line.split()[1:])


def _header(line: str, below: list[str]) -> Spans:
    """Split at wide gaps or at every space, whichever gives as many cells as a row has."""
    splits = [list(pattern.finditer(line)) for pattern in (_WIDE, _TITLE)]
    fitting = [
        split
        for split in splits
        if len(split) > 1 and any(titles.opens_table(title[0]) for title in split[:4])
    ]
    rows = list(filter(_has_values, below))
    return next((split for split in fitting if any(_cells(row, split) for row in rows)), [])


def _cells(line: str, header: Spans) -> list[str] | None:
    wide = list(_WIDE.finditer(line))
    if len(wide) == len(header):
        return [cell[0] for cell in wide]
    if 1 < len(wide) < len(header) and (placed := _by_position(wide, header)):
        return placed
    # `Ta 1` is one name.
    words = re.findall(r"^\s*(?:tai?|car|rec|hel) \d+(?!\S)|\S+", line, re.IGNORECASE)
    if titles.sequence_of(header[-1][0]) is not None and len(words) > len(header):
        words[len(header) - 1 :] = [" ".join(words[len(header) - 1 :])]
    return words if len(words) == len(header) else None


def _by_position(cells: Spans, header: Spans) -> list[str] | None:
    """A row with blanks, if each of its cells lies under one title of its own."""
    row = [""] * len(header)
    for cell in cells:
        under = [
            at
            for at, title in enumerate(header)
            if cell.start() < title.end() and title.start() < cell.end()
        ]
        if len(under) != 1 or row[under[0]]:
            return None
        row[under[0]] = cell[0]
    return row
