"""`flowshop report`."""

import gc
import math
import sys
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
    from flowshop_cli.report.chart import Chart
    from flowshop_cli.report.study.report import Report

_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_SUFFIXES = {
    "md": ".md",
    "latex": ".tex",
    "csv": ".csv",
    "xlsx": ".xlsx",
    "html": ".html",
    "pdf": ".pdf",
}


def report(
    path: Annotated[Path, Argument(metavar="DIR", help="The folder that bench wrote to.")],
    kind: Annotated[
        str | None,
        Option("--format", metavar="|".join(_SUFFIXES), help="By default, what --out's name says."),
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
    from flowshop_cli.report.study.report import IN_FULL, Report

    kind = _format(kind or ("latex" if fragments else None), out)
    if fragments and kind != "latex":
        raise InputError(f"--fragments writes LaTeX, not {kind}")
    if not math.isfinite(target):
        raise InputError(f"the target is a percentage such as 0.5, not {target}")
    # A report is millions of small objects that all stay. Looking for garbage among them is slow.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    folder = ResultsFolder.around(path)
    selection = Selection(method or (), objective or (), shop or (), instances or ())
    study = Report(part_of(folder.results(), selection))
    if fragments:
        _write_fragments(study, _tables(study, kind, table), out or folder.path / "tables")
    elif kind == "pdf":
        _write_figures(study.charts(target), out or folder.path / "figures", folder.store)
    elif kind is None and (table or full or not console.is_terminal):
        _show(study, study.tables(table or IN_FULL))
    elif kind is None:
        _show(study, study.in_brief("ranks"))
        tell("\nFor more: --table pairs, sizes or instances, --full, or --out report.html", "dim")
    else:
        if out is None and (kind == "xlsx" or (kind == "html" and sys.stdout.isatty())):
            out = folder.path / f"report{_SUFFIXES[kind]}"
        if out is not None:
            check_writable(out, inputs=[folder.store])
        _write(_rendered(study, kind, table, target), out)
    study.results.check_against_lower_bounds()


def _format(given: str | None, out: Path | None) -> str | None:
    if given is not None:
        kind = {"markdown": "md", "tex": "latex"}.get(given.lower(), given.lower())
        if kind not in _SUFFIXES:
            raise unknown("format", given, _SUFFIXES)
        return kind
    by_suffix = {suffix: kind for kind, suffix in _SUFFIXES.items()}
    if out is not None and out.suffix.lower() not in by_suffix:
        raise InputError(f"give --format, or a name for --out that ends in {', '.join(by_suffix)}")
    return by_suffix[out.suffix.lower()] if out else None


def _show(study: "Report", tables: list[Table]) -> None:
    print_wrapped(console, study.title, "bold", console.width)
    for fact in study.facts:
        print_wrapped(console, fact, "", console.width)
    for table in tables:
        say()
        print_table(console, table, console.width)


def _tables(study: "Report", kind: str | None, chosen: list[str] | None) -> list[Table]:
    from flowshop_cli.report.study.report import IN_FULL

    tables = study.tables(chosen or [*IN_FULL, *["runs"] * (kind == "xlsx")])
    if chosen and not tables:
        raise InputError(f"this experiment has nothing for the table {chosen[0]}")
    return tables


def _rendered(study: "Report", kind: str, chosen: list[str] | None, target: float) -> str | bytes:
    from flowshop_cli.report.render import csv_text, latex, markdown

    tables = _tables(study, kind, chosen)
    if kind == "xlsx":
        from flowshop_cli.report.render.workbook import to_workbook

        return to_workbook(tables)
    if kind == "html":
        from flowshop_cli.report.render.page import to_page

        return to_page(study.title, study.facts, tables, [] if chosen else study.charts(target))
    if kind == "csv":
        return csv_text.to_csv(tables)
    if kind == "md":
        return markdown.to_markdown(study.title, study.facts, tables)
    return latex.to_latex(study.title, study.facts, tables, study.latex_labels)


def _write(content: str | bytes, out: Path | None) -> None:
    if out is None:
        # A document is UTF-8, whatever the terminal's encoding.
        sys.stdout.buffer.write(content.encode() if isinstance(content, str) else content)
        sys.stdout.flush()
    else:
        write_atomically(out, content)
        tell(f"Wrote {out}")


def _write_fragments(study: "Report", tables: list[Table], out: Path) -> None:
    from flowshop_cli.report.render.fragments import to_fragments

    if out.suffix.lower() == ".tex" and not is_folder(out):
        raise InputError(f"--fragments writes a file per table, so --out is a folder, not {out}")
    files = to_fragments(tables, study.latex_labels)
    for name, text in files.items():
        write_atomically(out / name, text)
    tell(f"Wrote {', '.join(files)} to {out}")


def _write_figures(charts: list["Chart"], out: Path, store: Path) -> None:
    from flowshop_cli.report.chart import one_per_page

    if not charts:
        raise InputError("there is nothing to draw yet: no instance has a gap from every method")
    if out.suffix.lower() == ".pdf" and not is_folder(out):
        check_writable(out, inputs=[store])
        return _write(one_per_page(charts), out)
    for chart in charts:
        write_atomically(out / f"{chart.name}.pdf", chart.picture("pdf"))
    return tell(f"Wrote {plural(len(charts), 'figure')} to {out}")
