"""The ways to read a file as tables with named columns. Their contents show which is right."""

from collections.abc import Iterator
from pathlib import Path

from flowshop_cli.claims.aligned import aligned_grid
from flowshop_cli.claims.markup import (
    Captioned,
    is_latex,
    is_markdown,
    latex_tables,
    markdown_tables,
)
from flowshop_cli.formats.decoding import decode
from flowshop_cli.formats.files import is_workbook, read_bytes
from flowshop_cli.formats.limits import check_line_count
from flowshop_cli.formats.table.delimited import DELIMITERS, delimited_grid
from flowshop_cli.formats.workbook.xlsx import open_workbook

MOST_TITLE_ROWS = 20


def ways_to_read(path: Path) -> Iterator[list[Captioned]]:
    """Yields a workbook's sheets, or a text's tables under each markup and each delimiter."""
    data = read_bytes(path)
    source = str(path)
    if is_workbook(data):
        workbook = open_workbook(data, source)
        has_several = len(workbook.sheets) > 1
        yield [
            Captioned(sheet if has_several else "", workbook.grid(sheet))
            for sheet in workbook.sheets
        ]
        return
    text = decode(data, source)
    check_line_count(text, source)
    if is_latex(text):
        yield latex_tables(text, source)
    if is_markdown(text):
        yield markdown_tables(text, source)
    for delimiter in DELIMITERS:
        if delimiter in text:
            yield [Captioned("", delimited_grid(text, source, delimiter))]
    yield [Captioned("", aligned_grid(text, source))]
