"""The sheets of an xls or ods workbook, through python-calamine."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from flowshop_cli.formats.limits import check_table
from flowshop_cli.formats.table.grid import Grid, Origin, Value, clock_text, value_of
from flowshop_cli.formats.workbook.expansion import check_expansion
from flowshop_cli.model.errors import InputError

_DURATION = re.compile(r"PT([0-9]{1,9})H([0-9]{1,2})M([0-9]{1,2}(?:\.[0-9]+)?)S")


def _cell(value: object) -> Value:
    """Calamine leaves an ods duration of a day or more as it is written."""
    if isinstance(value, str) and (long := _DURATION.fullmatch(value)):
        return clock_text(3600 * int(long[1]) + 60 * int(long[2]) + float(long[3]))
    return value_of(value)


def _filled_rows(sheet: CalamineSheet) -> Iterator[tuple[int, list[Value]]]:
    """Yields the rows that hold anything, with their numbers and from column A on."""
    if sheet.start is None:
        return
    margin: list[Value] = [""] * sheet.start[1]
    for number, row in enumerate(sheet.iter_rows(), 1):
        if row.count("") < len(row):
            yield number, [*margin, *map(_cell, row)]


class OtherWorkbook:
    """An xls or ods workbook."""

    def __init__(self, data: bytes, source: str) -> None:
        self._source = source
        with self._refusing_damage():
            check_expansion(data, source)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = self._book.sheets_metadata
        found = [sheet for sheet in sheets if sheet.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in found]
        self.hidden = {sheet.name for sheet in found if sheet.visible != SheetVisibleEnum.Visible}

    def grid(self, sheet: str) -> Grid:
        source = f"{self._source}, sheet '{sheet}'" if len(self.sheets) > 1 else self._source
        with self._refusing_damage():
            cells = self._book.get_sheet_by_name(sheet)
            last_row, last_column = cells.end or (0, 0)
            check_table(last_row + 1, last_column + 1, source)
            origin = Origin(source, "workbook", lettered=True, hides_errors=True)
            return Grid.of(origin, _filled_rows(cells))

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except (InputError, KeyboardInterrupt):
            raise
        except PasswordError:
            raise InputError(f"{self._source} has a password. Save it without one.") from None
        except BaseException:  # which is all that a panic in its Rust is
            raise InputError(
                f"{self._source} is a damaged workbook, or none. Open it in a spreadsheet and save"
                " it as xlsx."
            ) from None
