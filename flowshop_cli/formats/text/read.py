"""Choosing the layout of a text."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from flowshop_cli.formats.limits import check_line_count, check_table_text
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.table.delimited import delimited_grid, delimiter_of
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.interpret import interpret
from flowshop_cli.formats.text import orlib, sized, taillard
from flowshop_cli.formats.text.brackets import without_brackets
from flowshop_cli.formats.text.foreign import refuse_foreign_text
from flowshop_cli.formats.text.header import header_length, read_header
from flowshop_cli.formats.text.labelled import read_without_size
from flowshop_cli.formats.text.layout import Layout
from flowshop_cli.formats.text.lines import Line, Lines
from flowshop_cli.formats.text.spaced import spaced_grid
from flowshop_cli.model.errors import InputError

# The first that recognises a file reads it. What none of them does is a table.
LAYOUTS: tuple[Layout, ...] = (orlib, taillard, sized)

_HEAD_CHARACTERS = 2**18


def text_reader(text: str, source: str) -> Callable[[ReadOptions], list[Reading]]:
    """Returns a function that reads the text, and may be called again with other options."""
    check_line_count(text, source)
    if plain := without_brackets(text, source):
        return partial(_read_plain_lines, [Line(*line) for line in plain], source)
    refuse_foreign_text(text, source)
    # The start decides how to read the rest, and whether it is too large to.
    if not (head := Lines(text[:_HEAD_CHARACTERS], source) or Lines(text, source)):
        raise InputError(f"{source} is empty")
    delimiter = delimiter_of(text)
    grid = cache(lambda: delimited_grid(text, source, delimiter or ""))

    def read(options: ReadOptions) -> list[Reading]:
        layout = _layout(head, delimiter, options)
        if layout is None and delimiter is not None:
            return [interpret(grid(), options)]
        if layout is None:
            check_table_text(text, len(head.all[len(head.all) // 2].words), source)
        elif header_length(head):
            read_header(copy(head))
        lines = Lines(text, source, options)
        found = layout.read(lines, options) if layout else [read_without_size(lines, options)]
        return [_with_remarks(reading, lines) for reading in found]

    return read


def _read_plain_lines(plain: list[Line], source: str, options: ReadOptions) -> list[Reading]:
    lines = Lines("", source, options)
    lines.all = plain
    has_size = not plain[0].is_numeric
    found = sized.read(lines, options) if has_size else [read_without_size(lines, options)]
    return [
        replace(_with_remarks(reading, lines), layout="matrix in brackets") for reading in found
    ]


def any_grid(text: str, source: str, options: ReadOptions) -> Grid:
    check_line_count(text, source)
    if delimiter := delimiter_of(text):
        return delimited_grid(text, source, delimiter)
    if not (lines := Lines(text, source, options)):
        raise InputError(f"{source} is empty")
    return spaced_grid(lines, lines.all)


def _with_remarks(reading: Reading, lines: Lines) -> Reading:
    reading = reading.adding(lines.roles, doubts=lines.doubts)
    lines.roles.clear()
    lines.doubts.clear()
    return reading


def _layout(head: Lines, delimiter: str | None, options: ReadOptions) -> Layout | None:
    if options.range:
        return None
    layout = next((layout for layout in LAYOUTS if layout.recognises(head)), None)
    if layout is not sized:
        return layout
    if options.treat or delimiter not in (None, "\t"):
        return None
    # With tabs, two numbers are a size in a text file, but may be a job in a table.
    is_table = Path(head.source).suffix.lower() in (".csv", ".tsv")
    return None if delimiter and is_table and "\t" in head.all[0].text else layout
