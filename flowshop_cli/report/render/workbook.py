"""Tables as an Excel workbook, a sheet for each."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.rich_text import CellRichText
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from flowshop_cli.model.errors import InputError
from flowshop_cli.report.render.csv_text import full_titles
from flowshop_cli.report.table import NO_NUMBER, Cell, Table, printable
from flowshop_cli.temporary import writing_temporary_files

_MOST_ROWS = 1_048_576
_MOST_CHARACTERS = 32_767
_LONGEST_NAME = 31  # of a sheet
_MOST_DIGITS = 15  # Excel would round a longer whole number
_NARROWEST_COLUMN = 8
_WIDEST_COLUMN = 50
_COLUMN_MARGIN = 3
# Spreadsheets read `_x0031_` as `1`. This matches just after the first underscore of such text.
_INSIDE_ESCAPE = re.compile(r"(?<=_)(?=x[0-9A-Fa-f]{1,4}_)")
_BOLD = Font(bold=True)


def to_workbook(tables: list[Table]) -> bytes:
    """Returns an xlsx file. A sheet starts with its header, for programs, and ends with notes."""
    workbook = Workbook(write_only=True)
    file = io.BytesIO()
    with writing_temporary_files():
        for name, table in zip(_sheet_names(tables), tables, strict=True):
            sheet = workbook.create_sheet(name)
            try:
                _fill(sheet, table)
                sheet.close()
            except BaseException:
                _abandon(sheet)
                raise
        workbook.save(file)
    return file.getvalue()


def _sheet_names(tables: list[Table]) -> Iterator[str]:
    seen = Counter[str]()
    for table in tables:
        name = _INSIDE_ESCAPE.sub("x005F_", table.full_name)  # _x005F_ stands for an underscore
        if len(name) > _LONGEST_NAME:
            name = name[: _LONGEST_NAME - 4] + "…"
        seen[name] += 1
        yield name if seen[name] == 1 else f"{name} {seen[name]}"


def _abandon(sheet: Any) -> None:
    """Closes a sheet's temporary file now. Python would later, with a traceback for a full disk."""
    for private_name in "_rows", "_writer":
        with suppress(Exception):
            getattr(sheet, private_name).close()


def _fill(sheet: Any, table: Table) -> None:
    titles = full_titles(table)
    first_row = next(iter(table.rows), None)
    for index, title in enumerate(titles):
        length = max(len(title), len(first_row[index].text) if first_row else 0, _NARROWEST_COLUMN)
        width = min(length, _WIDEST_COLUMN) + _COLUMN_MARGIN
        sheet.column_dimensions[get_column_letter(index + 1)].width = width
    sheet.freeze_panes = "A2"
    sheet.append([_cell(sheet, Cell(title, bold=True)) for title in titles])
    # Giving each of millions of numbers its decimals would take as long as writing them.
    sets_decimals = table.name != "runs"
    for count, row in enumerate(table.rows, 2):
        if count > _MOST_ROWS:
            raise InputError(f"a sheet holds {_MOST_ROWS:,} rows, too few for this: use csv")
        sheet.append([_cell(sheet, cell, sets_decimals) for cell in row])
    if table.notes:
        sheet.append([])
        for text in table.title, *table.notes:
            sheet.append([_cell(sheet, Cell(text))])


def _cell(sheet: Any, cell: Cell, sets_decimals: bool = True) -> object:
    """Returns a bare value where that will do, because openpyxl's cells are much slower."""
    if cell is NO_NUMBER or not cell.text:
        return None
    if cell.number is None or abs(cell.number) >= 10**_MOST_DIGITS:
        is_plainly_text = cell.text[0].isalnum() or cell.text[0] == "{"
        if is_plainly_text and not cell.bold:
            return _text(cell.text)
        written = WriteOnlyCell(sheet)
        written.value = _text(cell.text)
        written.data_type = "s"  # a string, and not a formula or an error code
    elif cell.bold or (sets_decimals and isinstance(cell.number, float)):
        written = WriteOnlyCell(sheet, cell.number)
        decimals = cell.text.partition(".")[2]
        written.number_format = "0." + "0" * len(decimals) if decimals.isdigit() else "General"
    else:
        return cell.number
    if cell.bold:
        written.font = _BOLD
    return written


@lru_cache(maxsize=1024)
def _text(text: str) -> str | CellRichText:
    if len(text) > _MOST_CHARACTERS:
        return "too long for a cell: use csv"
    text = re.sub("[\ufffe\uffff]", "\ufffd", printable(text))  # XML has no such characters
    # An escape that is split over two runs of text is none. Unlike an escaped underscore, this
    # also reads back unchanged in openpyxl and pandas, which decode nothing.
    runs = _INSIDE_ESCAPE.split(text)
    return CellRichText(runs) if len(runs) > 1 else text
