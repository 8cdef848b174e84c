"""In xlsx, `_x0031_` stands for `1`. A name that is spelled like that must survive."""

import io
import zipfile

import pytest
from openpyxl import load_workbook
from python_calamine import CalamineWorkbook

from flowshop_cli.formats.workbook.xlsx import open_workbook
from flowshop_cli.report.render.workbook import to_workbook
from flowshop_cli.report.table import Column, Table, cells
from tests.support import workbook

NAMES = ["A_x0031_", "_x000D_", "a_x0031_x0032_", "_x005F_x0031_", "_x00e9_ b", "=_x0031_", "_x31_"]


@pytest.mark.parametrize("name", NAMES)
def test_a_name_reads_back_unchanged(name):
    data = to_workbook([Table("", [Column(name)], [cells(name)], name=name)])
    ours = open_workbook(data, "plan.xlsx")
    assert (list(ours.sheets), ours.grid(name).column(0)) == ([name], [name, name])
    decoding = CalamineWorkbook.from_filelike(io.BytesIO(data))
    assert decoding.get_sheet_by_index(0).to_python() == [[name], [name]]
    assert list(load_workbook(io.BytesIO(data)).active.values) == [(name,), (name,)]


def with_cell(xml):
    """Returns a workbook whose cell A1 has this type and content, and one shared string."""
    source = zipfile.ZipFile(io.BytesIO(workbook(Plan=[])))
    parts = {name: source.read(name) for name in source.namelist()}
    parts["xl/worksheets/sheet1.xml"] = (
        f"<worksheet><sheetData><row><c {xml}</c></row></sheetData></worksheet>"
    )
    parts["xl/sharedStrings.xml"] = "<sst><si><t>A_x005F_x0031_</t></si></sst>"
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize(
    ("xml", "text"),
    [
        ('t="s"><v>0</v>', "A_x0031_"),
        ('t="str"><f>B1</f><v>A_x005F_x0031_</v>', "A_x0031_"),
        ('t="inlineStr"><is><t>A_x0031_ T_x00fc_r</t></is>', "A1 Tür"),
        ('t="inlineStr"><is><t>a_x000D_b</t></is>', "a b"),
        ('t="inlineStr"><is><t>a_xD83D__xDE00_ _xD83D_</t></is>', "a\U0001f600 \ufffd"),
        ('t="inlineStr"><is><t>a_x31_ _xGGGG_</t></is>', "a_x31_ _xGGGG_"),
    ],
)
def test_escapes_are_decoded(xml, text):
    assert open_workbook(with_cell(xml), "plan.xlsx").grid("Plan").text(0, 0) == text
