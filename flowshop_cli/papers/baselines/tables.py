"""The baselines' printed tables, with our figures beside them."""

from collections.abc import Iterator

from flowshop_cli.papers.baselines.figures import PrintedFigure
from flowshop_cli.papers.printed import Recomputed, Verdict
from flowshop_cli.papers.tables import count_cells, count_columns, differences_table
from flowshop_cli.report.grouping import grouped
from flowshop_cli.report.table import NO_NUMBER, Cell, Column, Table, cells

VERDICTS = Verdict.MATCH, Verdict.AGREES, Verdict.DIFFERS, Verdict.RANDOM, Verdict.SKIPPED
_METHODS_PER_TABLE = 5

Figures = list[Recomputed[PrintedFigure]]


def baseline_tables(results: Figures) -> Iterator[Table]:
    """Yields for each printed table its figures beside ours, and then each method's verdicts."""
    by_table = grouped(results, lambda result: f"{result.printed.paper}, {result.printed.table}")
    for name, of_table in by_table.items():
        by_column = list(grouped(of_table, lambda result: result.printed.column.title).values())
        if of_table[0].printed.source.references:
            for start in range(0, len(by_column), _METHODS_PER_TABLE):
                yield _mean_gaps(name, by_column[start : start + _METHODS_PER_TABLE])
        elif different := _differing(of_table):
            yield differences_table(name, different, with_reasons=False)
        yield _verdicts_by_method(name, by_column)


def _mean_gaps(name: str, by_column: list[Figures]) -> Table:
    columns = [Column("Size", numeric=False)]
    rows = [[Cell(result.printed.size)] for result in by_column[0]]
    for results in by_column:
        column = results[0].printed.column
        columns += [Column(column.title), Column("ours", attached=True)]
        if not column.is_randomised:
            columns.append(Column("diff", attached=True))
        for row, result in zip(rows, results, strict=True):
            figure = result.printed
            row.append(Cell(figure.formatted(figure.value)))
            row.append(Cell(figure.formatted(result.value), bold=result.verdict == Verdict.DIFFERS))
            if not column.is_randomised:
                row.append(_difference(result))
    return Table(f"{name}: printed and our mean gaps, %", columns, rows)


def _verdicts_by_method(name: str, by_column: list[Figures]) -> Table:
    columns = [
        Column("Column", numeric=False),
        Column("Our method", numeric=False),
        *count_columns(VERDICTS),
        Column("Largest diff"),
    ]
    rows = []
    for results in by_column:
        figure = results[0].printed
        largest = max(_differing(results), key=lambda result: abs(result.difference), default=None)
        row = cells(figure.column.title, figure.label) + count_cells(results, VERDICTS)
        rows.append([*row, _difference(largest) if largest else NO_NUMBER])
    notes = _notes([results[0].printed for results in by_column])
    return Table(f"{name}: by method", columns, rows, notes, key_columns=2)


def _notes(figures: list[PrintedFigure]) -> list[str]:
    """Returns what a table's comparison rests on, given a figure from each of its columns."""
    source = figures[0].source
    notes = []
    if source.references:
        notes.append(source.references.note)
    if source.note:
        notes.append(source.note)
    budgets = {
        figure.method: f"{figure.column.iterations:,} iterations of {figure.method}"
        for figure in figures
        if figure.column.iterations
    }
    if budgets:
        notes.append(
            "Ours is one run with seed 0 on the first instance of each size:"
            f" {' and '.join(budgets.values())}. The paper averages ten instances, and its budget"
            " differs, so there is no verdict."
        )
    return notes


def _differing(results: Figures) -> Figures:
    return [result for result in results if result.verdict == Verdict.DIFFERS]


def _difference(result: Recomputed[PrintedFigure]) -> Cell:
    if result.verdict != Verdict.DIFFERS:
        return Cell("=")
    return Cell(result.printed.signed(result.difference))
