import re
import shutil
import subprocess

import pytest

from flowshop_cli.report.render.latex.document import to_latex
from flowshop_cli.report.render.latex.fragments import to_fragments
from flowshop_cli.report.table import Cell, Column, Table, cells

WRITTEN = {"ig_rs": r"IG$_{RS}$"}
SEQUENCE = ",".join(map(str, range(1, 801)))


def grid(rows, columns, name="gaps", bold=False, **fields):
    titles = [Column("Instance", numeric=False), *(Column(f"m{at}") for at in range(columns))]
    body = [
        [Cell(f"ta{row}"), *(Cell(f"{row + 100}{at:02}.5", bold) for at in range(columns))]
        for row in range(rows)
    ]
    return Table("Gaps, %", titles, body, name=name, **fields)


def fragment(table):
    (text,) = to_fragments([table], WRITTEN).values()
    return text


def test_names_are_safe_and_distinct():
    problems = "", "flowtime", "a=0.5,b=1", "a=0,5,b=1", "../A B"
    files = to_fragments([grid(1, 1, problem=problem) for problem in problems], {})
    stems = ["gaps", "gaps-flowtime", "gaps-a-0-5-b-1", "gaps-a-0-5-b-1-2", "gaps-a-b"]
    assert list(files) == [f"{stem}.tex" for stem in stems]
    assert all(rf"\label{{tab:{stem}}}" in files[f"{stem}.tex"] for stem in stems)
    assert r"\caption{Gaps, \% (flowtime)}" in files["gaps-flowtime.tex"]


def test_only_a_wide_table_spans_both_columns():
    assert r"\begin{table}" in fragment(grid(3, 3))
    assert r"\begin{table*}" in fragment(grid(3, 9))


def test_a_split_table_keeps_every_number_and_its_notes():
    table = grid(120, 26, notes=["Over budget."])
    text = fragment(table)
    assert sorted(re.findall(r"\d+\.5(?= )", text)) == sorted(
        cell.text for row in table.rows for cell in row[1:]
    )
    labels = re.findall(r"\\label\{(.*?)\}", text)
    assert text.count("Over budget.") == len(set(labels)) == text.count(r"\caption") > 3


def test_only_the_exact_text_is_written_as_latex():
    table = Table("ig_rs", [Column("ig_rs")], [cells("ig_rs"), cells("ig_rs $2")])
    for text in fragment(table), to_latex("T", [], [table], WRITTEN):
        assert "\\toprule\n{IG$_{RS}$} \\\\" in text
        assert "\n{IG$_{RS}$} \\\\\nig" in text
        assert r"\caption{ig\_rs}" in text
        assert r"ig\_rs \$2" in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex and booktabs")
@pytest.mark.parametrize(("encoding", "size"), [("OT1", "10pt"), ("T1", "12pt")])
def test_fragments_fit_a_two_column_paper(tmp_path, encoding, size):
    characters = "".join(map(chr, [*range(0x400), *range(0x2010, 0x2030), 0x1F600]))
    texts = [Column("ig_rs", numeric=False), Column("Sequence", numeric=False, attached=True)]
    odd = [cells("ig_rs", SEQUENCE), cells("[x]", characters), cells("W" * 90, "words " * 60)]
    tables = [
        grid(120, 26, notes=["A caution. " * 30], has_total=True),
        grid(3000, 2, "runs"),
        *(grid(2, columns, bold=True) for columns in range(3, 16)),
        grid(0, 2, notes=["A caution. " * 900]),
        Table('50% "þ" ' + "x" * 90, texts, odd, [characters[:300]]),
    ]
    files = to_fragments(tables, WRITTEN)
    for name, text in files.items():
        (tmp_path / name).write_text(text, "utf-8")
    inputs = "".join(rf"Text. \input{{{name}}}" for name in files)
    (tmp_path / "paper.tex").write_text(
        rf"\documentclass[twocolumn,{size}]{{article}}\usepackage[{encoding}]{{fontenc}}"
        rf"\usepackage{{booktabs}}\begin{{document}}{inputs}\end{{document}}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1000:]
    assert not re.findall("Overfull.*|Float too large.*", done.stdout)
