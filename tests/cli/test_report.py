import base64
import csv
import html
import io
import json
import os
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt
from openpyxl import load_workbook

import flowshop_cli as fs
from flowshop_cli.formats.write import to_text
from tests.support import COMMAND

LABELS = ["=1+1", "<script>", "a_b & 5%", "$x^$", "[bold]", "a|b", "_x", "*y*", "\\end{x}", "#N/A"]
LONG = ["a long label of a variant with many words and settings (destroy=2)", 'é α 中 -- "q"']  # noqa: RUF001
RULES = "palmer gupta cds ra hundal harmonic mod slope topsis gupta-chauhan neh neh-ff"


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    """Only the store is kept: a report must need nothing else."""
    folder = tmp_path_factory.mktemp("study")
    (folder / ("=A1 <i>&$_.txt" if os.name == "posix" else "=A1 &$_.txt")).write_text(
        to_text(fs.generate(8, 3, 1))
    )
    names = zip(RULES.split(), LABELS + LONG, strict=True)
    config = {
        "name": "<script>$^",
        "instances": ["ta001-ta010", "ta031-ta035", "*.txt"],
        "methods": [{"method": rule, "label": label} for rule, label in names],
    }
    (folder / "c.yaml").write_text(json.dumps(config))
    subprocess.run([*COMMAND, "bench", "c.yaml", "--out", "."], cwd=folder, check=True)
    alone = tmp_path_factory.mktemp("alone")
    shutil.move(folder / "store.sqlite", alone)
    return alone


@pytest.mark.slow
def test_a_dozen_methods_fit_80_columns(flowshop, store):
    printed = flowshop("report", store).out
    assert max(map(len, printed.splitlines())) <= 80
    assert all(label in printed for label in LABELS)


def test_markdown_renders_each_label_as_it_was_written(flowshop, store):
    page = (
        MarkdownIt("commonmark")
        .enable("table")
        .render(flowshop("report", store, "--format", "md").out)
    )
    titles = set(map(html.unescape, re.findall(r"<th[^>]*>([^<]*)</th>", page)))
    assert titles >= {*LABELS, *LONG}


def test_csv_runs_no_formula_and_one_table_is_plain(flowshop, store):
    rows = list(csv.reader(io.StringIO(flowshop("report", store, "--format", "csv").out)))
    assert not [cell for row in rows for cell in row if cell.startswith(("=", "+", "@"))]
    printed = flowshop("report", store, "--format", "csv", "--table", "instances").out
    first = next(csv.DictReader(io.StringIO(printed)))
    assert (first["Instance"], first["'=1+1"], first["'=1+1 gap %"]) == ("ta001", "1384", "8.29")


def test_a_workbook_has_numbers_as_numbers_and_text_as_text(flowshop, store, tmp_path):
    assert flowshop("report", store, "--out", "all.xlsx").code == 0
    workbook = load_workbook(tmp_path / "all.xlsx")
    assert {cell.data_type for sheet in workbook for row in sheet for cell in row} == {"s", "n"}
    assert [cell.value for cell in workbook["gaps"][1]][2:] == LABELS + LONG
    first = [cell.value for cell in workbook["instances"][2]]
    assert first[:5] == ["ta001", "20x5", 1278, 1384, pytest.approx(100 * 106 / 1278)]
    assert workbook["runs"].max_row == 1 + 12 * 16


@pytest.mark.slow
def test_the_page_stands_alone_and_its_figures_show_the_labels(flowshop, store):
    page = flowshop("report", store, "--format", "html").out
    assert not re.search(r"<script|<i>|<link|(src|href)=\"(?!data:|#)", page)
    assert all(f">{html.escape(label)}</th>" in page for label in LABELS)
    pictures = re.findall(r"base64,([^\"]*)", page)
    assert len(pictures) == 8
    for picture in pictures:
        texts = set(ElementTree.fromstring(base64.b64decode(picture)).itertext())
        assert texts >= set(LABELS)


@pytest.mark.slow
def test_figures_go_to_a_folder_or_to_one_file(flowshop, store, tmp_path):
    flowshop("report", store, "--format", "pdf", "--out", "figures")
    flowshop("report", store, "--out", "all.pdf")
    assert [file.read_bytes()[:5] for file in tmp_path.glob("figures/*")] == [b"%PDF-"] * 8
    assert b"/Count 8" in (tmp_path / "all.pdf").read_bytes()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex and booktabs")
def test_latex_compiles_with_any_character(flowshop, store, tmp_path):
    from flowshop_cli.report.render.latex.text import escaped

    flowshop("report", store, "--out", "all.tex")
    characters = " ".join(map(chr, [*range(0x500), *range(0x2000, 0x2100), 0x1F600]))
    text = (tmp_path / "all.tex").read_text("utf-8")
    assert r"a\_b \& 5\%" in text
    text = text.replace("\n\\end{document}", f"\n{escaped(characters)}\n\\end{{document}}")
    (tmp_path / "all.tex").write_text(text, "utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1000:]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--format", "htm"], "Did you mean 'html'"),
        (["--out", "x.doc"], "give --format"),
        (["--table", "rank"], "Did you mean 'ranks'"),
        (["--format", "md", "--out", "STORE"], "would overwrite"),
    ],
)
def test_mistakes_are_named(flowshop, store, arguments, message):
    arguments = [store / "store.sqlite" if word == "STORE" else word for word in arguments]
    outcome = flowshop("report", store, *arguments)
    assert (outcome.code, message in outcome.err) == (2, True)


def test_a_folder_without_a_store_stays_empty(flowshop, tmp_path):
    assert "holds no store" in flowshop("report", ".").err
    assert not list(tmp_path.iterdir())
