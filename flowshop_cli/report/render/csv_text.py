"""Tables as CSV."""

import csv
import io
from functools import lru_cache

from flowshop_cli.report.table import NO_NUMBER, Cell, Table, printable


def to_csv(tables: list[Table]) -> str:
    """Writes one table as a header and rows. Several also get their titles, notes and a gap."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    are_several = len(tables) > 1
    for table in tables:
        if are_several:
            writer.writerow([spreadsheet_text(table.title)])
        writer.writerow(map(spreadsheet_text, full_titles(table)))
        writer.writerows(map(_field, row) for row in table.rows)
        if are_several:
            writer.writerows([spreadsheet_text(note)] for note in table.notes)
            writer.writerow([])
    return text.getvalue()


def full_titles(table: Table) -> list[str]:
    """Returns titles that programs can tell apart: an attached column's includes the one before."""
    titles: list[str] = []
    for column in table.columns:
        titles.append(f"{titles[-1]} {column.title}" if column.attached else column.title)
    return titles


@lru_cache(maxsize=1024)
def spreadsheet_text(text: str) -> str:
    """Puts an apostrophe before text that a spreadsheet would run as a formula."""
    text = printable(text)
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _field(cell: Cell) -> str:
    if cell is NO_NUMBER:
        return ""
    return spreadsheet_text(cell.text) if cell.number is None else cell.text
