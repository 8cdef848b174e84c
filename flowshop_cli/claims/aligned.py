"""A table whose cells are set apart by spaces, as copied from a PDF or a terminal."""

import re
from collections.abc import Iterator

from flowshop_cli.claims import titles
from flowshop_cli.claims.instance_names import names_instances
from flowshop_cli.formats.notation import written
from flowshop_cli.formats.table.grid import Grid, Origin
from flowshop_cli.vocabulary import pattern

_WIDE = re.compile(r"\S+(?: \S+)*")  # up to a gap of two spaces
_TITLE = re.compile(
    rf"(?:{pattern('long_title')}|\S+)(?: [(\[][^()\[\]]{{0,80}}[)\]])?", re.IGNORECASE
)

Spans = list[re.Match[str]]


def aligned_grid(text: str, source: str) -> Grid:
    lines = [
        (number, line.expandtabs())
        for number, line in enumerate(text.split("\n"), 1)
        if re.search(r"\w", line)
    ]
    return Grid.of(Origin(source, "text", spaced=True), _rows(lines))


def _rows(lines: list[tuple[int, str]]) -> Iterator[tuple[int, list[str]]]:
    header: Spans = []
    for at, (number, line) in enumerate(lines):
        if not _has_values(line):
            if found := _header(line, [below for _, below in lines[at + 1 : at + 4]]):
                header = found
                yield number, [title[0] for title in header]
        elif header:
            # A line that does not fit the titles stays whole, to be named as left out.
            yield number, _cells(line, header) or [line.strip()]
        elif names_instances(line.split()[0]):
            yield number, line.split()  # under titles that cannot be told apart


def _has_values(line: str) -> bool:
    return any(written(word.strip("*")) for word in line.split()[1:])


def _header(line: str, below: list[str]) -> Spans:
    """Splits at wide gaps or at every space, whichever gives as many cells as a row has."""
    splits = [list(form.finditer(line)) for form in (_WIDE, _TITLE)]
    rows = list(filter(_has_values, below))
    has_instances = any(names_instances(row.split()[0]) for row in rows)
    for split in splits:
        is_titled = any(titles.opens_table(title[0]) for title in split[:4])
        is_over_instances = has_instances and not titles.is_note(line[: split[0].end()])
        fits = len(split) > 1 and any(_cells(row, split) for row in rows)
        if fits and (is_titled or is_over_instances):
            return split
    return []


def _cells(line: str, header: Spans) -> list[str] | None:
    wide = list(_WIDE.finditer(line))
    if len(wide) == len(header):
        return [cell[0] for cell in wide]
    if 1 < len(wide) < len(header) and (placed := _by_position(wide, header)):
        return placed
    # `Ta 1` is one name.
    words = re.findall(r"^\s*(?:tai?|car|rec|hel) \d+(?!\S)|\S+", line, re.IGNORECASE)
    if titles.owner_of_sequences(header[-1][0]) is not None and len(words) > len(header):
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
