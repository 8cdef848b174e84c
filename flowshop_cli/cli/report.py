"""`flowshop report`."""

import gc
import math
import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from flowshop_cli.cli.output import out as console
from flowshop_cli.cli.output import say, tell
from flowshop_cli.formats.files import check_writable, is_folder, write_atomically
from flowshop_cli.model.errors import InputError, unknown
from flowshop_cli.report.render.terminal import print_table, print_wrapped
from flowshop_cli.report.table import Table
from flowshop_cli.wording import plural

if TYPE_CHECKING:
    from flowshop_cli.experiment.folder import ResultsFolder
    from flowshop_cli.report.study.report import Report

_OBJECTS_BETWEEN_COLLECTIONS = 100_000


class Format(StrEnum):
    """A kind of file that a report can be written as."""

    MARKDOWN = "md"
    LATEX = "latex"
    CSV = "csv"
    XLSX = "xlsx"
    HTML = "html"
    PDF = "pdf"

    @property
    def suffix(self) -> str:
        return ".tex" if self is Format.LATEX else f".{self}"


_FORMAT_NAMES = [kind.value for kind in Format]
_OTHER_NAMES = {"markdown": Format.MARKDOWN, "tex": Format.LATEX}


def report(
    path: Annotated[Path, Argument(metavar="DIR", help="The folder that bench wrote to.")],
    format_name: Annotated[
        str | None,
        Option(
            "--format", metavar="|".join(_FORMAT_NAMES), help="By default, what --out's name says."
        ),
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="FILE", help="For pdf also a folder, with a file per figure.")
    ] = None,
    table: Annotated[
        list[str] | None,
        Option(
            metavar="NAME",
            help="Only this table: failures, rdi, gaps, improvements, ranks, pairs, sizes,"
            " instances or runs. It can be repeated.",
        ),
    ] = None,
    method: Annotated[
        list[str] | None, Option(metavar="LABEL", help="Only these methods, in this order.")
    ] = None,
    objective: Annotated[list[str] | None, Option(metavar="SPEC", help="Only these.")] = None,
    shop: Annotated[list[str] | None, Option(metavar="KIND", help="Only these.")] = None,
    instances: Annotated[
        list[str] | None,
        Option(metavar="SPEC", help="Only these: a name, a pattern, a size, a set or a range."),
    ] = None,
    fragments: Annotated[
        bool, Option("--fragments", help="A LaTeX file per table for \\input, in the folder --out.")
    ] = False,
    target: Annotated[
        float, Option(metavar="PERCENT", help="The gap whose time to reach is drawn.")
    ] = 1,
    full: Annotated[bool, Option("--full", help="On a terminal, show all tables.")] = False,
) -> None:
    """Make an experiment's tables, tests and figures.

    It needs only the store, finished or not.

    Example: flowshop report results/quick --out quick.html
    """
    from flowshop_cli.experiment.folder import ResultsFolder
    from flowshop_cli.experiment.selection import Selection, part_of
    from flowshop_cli.report.study.report import Report

    kind = _format(format_name, out, fragments)
    if not math.isfinite(target):
        raise InputError(f"the target is a percentage such as 0.5, not {target}")
    # A report is millions of small objects that all stay. Looking for garbage among them is slow.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    folder = ResultsFolder.around(path)
    selection = Selection(method or (), objective or (), shop or (), instances or ())
    study = Report(part_of(folder.results(), selection))
    if kind is None:
        _show(study, table, full)
    elif fragments:
        _write_fragments(study, table, out or folder.path / "tables")
    elif kind is Format.PDF:
        _write_figures(study, target, out or folder.path / "figures", folder.store)
    else:
        destination = _destination(kind, out, folder)
        _write(_document(study, kind, table, target), destination)
    study.results.check_against_lower_bounds()


def _format(name: str | None, out: Path | None, fragments: bool) -> Format | None:
    """Returns the format that the options ask for, or None for the terminal."""
    if name:
        if name.lower() not in (*_FORMAT_NAMES, *_OTHER_NAMES):
            raise unknown("format", name, _FORMAT_NAMES)
        kind = _OTHER_NAMES.get(name.lower()) or Format(name.lower())
        if fragments and kind is not Format.LATEX:
            raise InputError(f"--fragments writes LaTeX, not {kind}")
        return kind
    if fragments:
        return Format.LATEX
    if out is None:
        return None
    by_suffix = {kind.suffix: kind for kind in Format}
    if out.suffix.lower() not in by_suffix:
        raise InputError(f"give --format, or a name for --out that ends in {', '.join(by_suffix)}")
    return by_suffix[out.suffix.lower()]


def _show(study: "Report", chosen: list[str] | None, full: bool) -> None:
    from flowshop_cli.report.study.report import IN_FULL

    in_brief = console.is_terminal and not chosen and not full
    tables = study.in_brief("ranks") if in_brief else study.tables(chosen or IN_FULL)
    print_wrapped(console, study.title, "bold", console.width)
    for fact in study.facts:
        print_wrapped(console, fact, "", console.width)
    for table in tables:
        say()
        print_table(console, table, console.width)
    if in_brief:
        tell("\nFor more: --table pairs, sizes or instances, --full, or --out report.html", "dim")


def _destination(kind: Format, out: Path | None, folder: "ResultsFolder") -> Path | None:
    """Returns the file to write a document to, or None for standard output."""
    needs_a_file = kind is Format.XLSX or (kind is Format.HTML and sys.stdout.isatty())
    if out is None and needs_a_file:
        out = folder.path / f"report{kind.suffix}"
    if out is not None:
        check_writable(out, inputs=[folder.store])
    return out


def _tables(study: "Report", kind: Format, chosen: list[str] | None) -> list[Table]:
    from flowshop_cli.report.study.report import IN_FULL

    if not chosen:
        return study.tables([*IN_FULL, "runs"] if kind is Format.XLSX else IN_FULL)
    if not (tables := study.tables(chosen)):
        raise InputError(f"this experiment has nothing for the table {chosen[0]}")
    return tables


def _document(
    study: "Report", kind: Format, chosen: list[str] | None, target: float
) -> str | bytes:
    from flowshop_cli.report.render import csv_text, markdown
    from flowshop_cli.report.render.latex.document import to_latex

    tables = _tables(study, kind, chosen)
    if kind is Format.XLSX:
        from flowshop_cli.report.render.workbook import to_workbook

        return to_workbook(tables)
    if kind is Format.HTML:
        from flowshop_cli.report.render.page import to_page

        return to_page(study.title, study.facts, tables, [] if chosen else study.charts(target))
    if kind is Format.CSV:
        return csv_text.to_csv(tables)
    if kind is Format.MARKDOWN:
        return markdown.to_markdown(study.title, study.facts, tables)
    return to_latex(study.title, study.facts, tables, study.latex_labels)


def _write(content: str | bytes, out: Path | None) -> None:
    if out is None:
        # A document is UTF-8, whatever the terminal's encoding.
        sys.stdout.buffer.write(content.encode() if isinstance(content, str) else content)
        sys.stdout.flush()
    else:
        write_atomically(out, content)
        tell(f"Wrote {out}")


def _write_fragments(study: "Report", chosen: list[str] | None, out: Path) -> None:
    from flowshop_cli.report.render.latex.fragments import to_fragments

    tables = _tables(study, Format.LATEX, chosen)
    if _is_file_of(Format.LATEX, out):
        raise InputError(f"--fragments writes a file per table, so --out is a folder, not {out}")
    files = to_fragments(tables, study.latex_labels)
    for name, text in files.items():
        write_atomically(out / name, text)
    tell(f"Wrote {', '.join(files)} to {out}")


def _write_figures(study: "Report", target: float, out: Path, store: Path) -> None:
    """Writes a PDF with a page for each figure, or a folder with a PDF for each."""
    from flowshop_cli.report.chart import one_per_page

    charts = study.charts(target)
    if not charts:
        raise InputError("there is nothing to draw yet: no instance has a gap from every method")
    if _is_file_of(Format.PDF, out):
        check_writable(out, inputs=[store])
        _write(one_per_page(charts), out)
    else:
        for chart in charts:
            write_atomically(out / f"{chart.name}.pdf", chart.picture("pdf"))
        tell(f"Wrote {plural(len(charts), 'figure')} to {out}")


def _is_file_of(kind: Format, path: Path) -> bool:
    return path.suffix.lower() == kind.suffix and not is_folder(path)
