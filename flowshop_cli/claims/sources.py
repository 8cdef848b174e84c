"""The ways to read a file as a table with named columns. Its header shows which is right."""

from collections.abc import Iterator
from pathlib import Path

from flowshop_cli.claims.aligned import aligned_grid
from flowshop_cli.claims.markup import is_latex, is_markdown, latex_grid, markdown_grid
from flowshop_cli.formats.decoding import decode
from flowshop_cli.formats.files import is_workbook, read_bytes
from flowshop_cli.formats.limits import check_line_count
from flowshop_cli.formats.table.delimited import DELIMITERS, delimited_grid
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.workbook import open_workbook

MOST_TITLE_ROWS = 20


def grids_of(path: Path, pasted: bool = False) -> Iterator[Grid]:
    """Each sheet, or the text under each delimiter. If `pasted`, also as a paper's source."""
    data, source = read_bytes(path), str(path)
    if is_workbook(data):
        workbook = open_workbook(data, source)
        yield from map(workbook.grid, workbook.sheets)
        return
    text = decode(data, source)
    if pasted:
        check_line_count(text, source)
        if is_latex(text):
            yield latex_grid(text, source)
        if is_markdown(text):
            yield markdown_grid(text, source)
    yield from (delimited_grid(text, source, one) for one in DELIMITERS if one in text)
    if pasted:
        yield aligned_grid(text, source)
