"""Choosing the layout of a text."""

from collections.abc import Iterator
from pathlib import Path

from flowshop_cli.formats.limits import check_line_count, check_table_text
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.table.delimited import delimited_grid, delimiter_of
from flowshop_cli.formats.table.interpret import interpret
from flowshop_cli.formats.text import orlib, sized, taillard
from flowshop_cli.formats.text.foreign import refuse_foreign_text
from flowshop_cli.formats.text.header import header_length, read_header
from flowshop_cli.formats.text.labelled import read_without_size
from flowshop_cli.formats.text.layout import Layout
from flowshop_cli.formats.text.lines import Lines
from flowshop_cli.model.errors import InputError

# The first that recognises a file reads it. What none of them does is a table.
LAYOUTS: tuple[Layout, ...] = (orlib, taillard, sized)

_HEAD_CHARACTERS = 2**18


def read_text_layouts(text: str, source: str, options: ReadOptions) -> Iterator[Reading]:
    refuse_foreign_text(text, source)
    check_line_count(text, source)
    # The start decides how to read the rest, and whether it is too large to.
    head = Lines(text[:_HEAD_CHARACTERS], source)
    if not head and not (head := Lines(text, source)):
        raise InputError(f"{source} is empty")
    delimiter = delimiter_of(text)
    layout = _layout(head, delimiter, options)
    if layout is not None:
        if header_length(head):
            read_header(head)
        yield from layout.read(Lines(text, source, options.decimal), options)
    elif delimiter is not None:
        yield interpret(delimited_grid(text, source, delimiter), options)
    else:
        check_table_text(text, len(head.all[len(head.all) // 2].words), source)
        yield read_without_size(Lines(text, source, options.decimal), options)


def _layout(head: Lines, delimiter: str | None, options: ReadOptions) -> Layout | None:
    layout = next((layout for layout in LAYOUTS if layout.recognises(head)), None)
    if layout is not sized:
        return layout
    if options.treat or delimiter not in (None, "\t"):
        return None
    # With tabs, two numbers are a size in a text file, but may be a job in a table.
    is_table = Path(head.source).suffix.lower() in (".csv", ".tsv")
    return None if delimiter and is_table and "\t" in head.all[0].text else layout
