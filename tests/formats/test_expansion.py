"""An ods or xls file that is too large is refused before calamine expands it."""

import io
import struct
import zipfile

import pytest
from olefile import OleFileIO

import flowshop_cli as fs
from flowshop_cli.formats.workbook import xls_and_ods
from tests.support import ROOT


def cell(repeats=1, value=5):
    content = "" if value is None else f'office:value-type="float" office:value="{value}"'
    return f'<table:table-cell table:number-columns-repeated="{repeats}" {content}/>'


def gap(repeats):
    return cell(repeats, None)


def text(xml, repeats=1, attributes=""):
    return (
        f'<table:table-cell table:number-columns-repeated="{repeats}" office:value-type="string"'
        f" {attributes}><text:p>{xml}</text:p></table:table-cell>"
    )


def row(cells, repeats=1):
    return f'<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>'


def ods(*sheets):
    tables = "".join(
        f'<table:table table:name="S{number}">{rows}</table:table>'
        for number, rows in enumerate(sheets, 1)
    )
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:spreadsheet>{tables}</office:spreadsheet>")
    return file.getvalue()


def record(kind, layout="", *fields):
    return struct.pack(f"<HH{layout}", kind, struct.calcsize(f"<{layout}"), *fields)


def number(row, column):
    return record(0x203, "HHHd", row, column, 0, 5)


def dimensions(first_row, rows, columns):
    return record(0x200, "IIHHH", first_row, rows, 0, columns, 0)


BEGIN, END = record(0x809, "HH", 0x600, 0x10), record(0x0A)


def xls(sheet, copies=1, settings=b""):
    """These records take the place of those in a real file."""

    def listing(start):
        entries = (record(0x85, "IHBB1s", start, 0, 1, 0, b"%d" % at) for at in range(copies))
        return BEGIN + settings + b"".join(entries) + END

    stream = listing(len(listing(0))) + BEGIN + sheet + END
    file = io.BytesIO((ROOT / "tests/formats/plan.xls").read_bytes())
    archive = OleFileIO(file, write_mode=True)
    archive.write_stream("Workbook", stream.ljust(archive.get_size("Workbook"), b"\0"))
    return file.getvalue()


SMALL = row(cell(1, 3) + cell(1, 4)) + row(cell(1, 7) + cell(1, 2)) + row(cell(1, 6) + cell(1, 9))
SMALL_TIMES = [[3, 4], [7, 2], [6, 9]]
LONG = "x" * 30_000
TOO_LARGE = {
    "repeated rows and columns": ods(row(cell(1000), 99_000)),
    "too many rows": ods(row(cell(20), 1_000_000)),
    "too many columns": ods(row(cell(10**12))),
    "a far cell": ods(SMALL + row(gap(1), 90_000) + row(gap(1000) + cell())),
    "one cell far down and one far right": ods(row(gap(999) + cell()) + row(cell(), 90_000)),
    "a far formula": ods(
        SMALL + row(gap(1), 90_000) + row(gap(999) + '<table:table-cell table:formula="1"/>')
    ),
    "a far cell within a table's limits": ods(SMALL + row(gap(1), 99_000) + row(gap(259) + cell())),
    "covered cells": ods(row(cell(1000).replace("table-cell", "covered-table-cell"), 99_000)),
    "a later sheet": ods(SMALL, row(cell(1000), 99_000)),
    "sheets that each fit": ods(*[row(cell(200), 50_000)] * 3),
    "empty cells before others": ods(SMALL + row(gap(16_000) + gap(1)) * 2000),
    "spaces": ods(row(text('<text:s text:c="2000000000"/>'))),
    "repeated spaces": ods(row(text('<text:s text:c="30000"/>', 100), 1000)),
    "repeated text": ods(row(text(LONG, 100), 1000)),
    "a repeated string value": ods(row(text("", 100, f'office:string-value="{LONG}"'), 1000)),
    "a repeated formula": ods(row(text("", 100, f'table:formula="{LONG}"'), 1000)),
    "xls dimensions": xls(dimensions(0, 2**32 - 1, 2**16 - 1) + number(0, 0)),
    "old xls dimensions": xls(record(0x200, "5H", 0, 65_535, 0, 65_535, 0)),
    "a far xls cell": xls(dimensions(0, 1, 1) + number(0, 0) + number(65_535, 65_535)),
    "a far run of xls cells": xls(number(0, 0) + record(0xBD, "HHHIH", 60_000, 999, 0, 2, 999)),
    "a far xls cell after a chart": xls(number(0, 0) + BEGIN + END + number(60_000, 999)),
    "xls sheets that each fit": xls(number(0, 0) + number(65_535, 255), copies=2),
}


@pytest.fixture
def without_calamine(monkeypatch):
    """A file that reaches it is then called damaged, and takes no memory."""
    monkeypatch.setattr(xls_and_ods, "CalamineWorkbook", None)


@pytest.mark.parametrize("name", TOO_LARGE)
def test_what_is_too_large_never_reaches_calamine(load, without_calamine, name):
    with pytest.raises(fs.InputError, match="the limit of"):
        load(TOO_LARGE[name], "plan.bin")


def test_an_xls_sheet_that_ends_before_it_starts_is_damaged():
    with pytest.raises(ValueError, match="ends before it starts"):
        xls_and_ods.check_expansion(xls(dimensions(9, 2, 200)), "plan.xls")


def test_an_xls_with_a_password_is_not_counted(load):
    with pytest.raises(fs.InputError, match="has a password"):
        load(xls(number(65_535, 65_535), settings=record(0x2F, "H", 1)), "plan.xls")


def test_the_empty_rest_of_a_libreoffice_sheet_does_not_count(load):
    padded = SMALL.replace("</table:table-row>", gap(16_382) + "</table:table-row>")
    rest = row(gap(2) + gap(16_382), 1_048_572) + row(gap(16_384))
    assert load(ods(padded + rest, rest), "plan.ods", rows="jobs").times.tolist() == SMALL_TIMES


def test_a_long_narrow_sheet_is_refused_only_if_it_is_read(load):
    data = ods(SMALL, row(cell(2), 200_000))
    assert load(data, "plan.ods", pick="S1", rows="jobs").times.tolist() == SMALL_TIMES
    with pytest.raises(fs.InputError, match="sheet 'S2' holds a table above the limit"):
        load(data, "plan.ods", pick="S2")


def test_a_table_away_from_the_corner_keeps_its_place(load):
    moved = row(gap(1), 4) + SMALL.replace('repeated="1">', 'repeated="1">' + gap(2))
    shop = load(ods(moved), "plan.ods", range="C6:D7", rows="jobs")
    assert shop.times.tolist() == SMALL_TIMES[1:]


def test_an_xls_may_claim_the_whole_sheet(load):
    cells = b"".join(number(row, column) for row in range(3) for column in range(2))
    data = xls(dimensions(0, 65_536, 256) + cells, copies=2)
    assert load(data, "plan.xls", pick="1", rows="jobs").size == "3x2"
