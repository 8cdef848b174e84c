"""The tables that every reproduction has: its differences, and its counts of verdicts."""

from collections import Counter
from collections.abc import Sequence

from flowshop_cli.papers.printed import Printed, Recomputed, Verdict
from flowshop_cli.report.table import Cell, Column, Table, cells


def differences_table(name: str, results: list[Recomputed[Printed]], with_reasons: bool) -> Table:
    columns = [
        Column("Instance", numeric=False),
        Column("Method", numeric=False),
        Column("Printed"),
        Column("Ours", attached=True),
    ]
    if with_reasons:
        columns.append(Column("Reason", numeric=False, attached=True))
    rows = []
    for result in results:
        printed = result.printed
        row = cells(printed.instance, printed.label, printed.value, result.value)
        if with_reasons:
            row.append(Cell(result.reason))
        rows.append(row)
    return Table(f"{name}: differences", columns, rows, key_columns=2)


def summary_table(
    title: str,
    by_paper: dict[str, list[Recomputed[Printed]]],
    verdicts: Sequence[Verdict],
    notes: list[str],
) -> Table:
    everything = [result for results in by_paper.values() for result in results]
    rows = [
        [Cell(paper), *count_cells(results, verdicts)]
        for paper, results in [*by_paper.items(), ("All", everything)]
    ]
    columns = [Column("Paper", numeric=False), *count_columns(verdicts)]
    return Table(title, columns, rows, notes, has_total=True)


def count_columns(verdicts: Sequence[Verdict]) -> list[Column]:
    return [Column("Numbers"), *(Column(verdict.value) for verdict in verdicts)]


def count_cells(results: list[Recomputed[Printed]], verdicts: Sequence[Verdict]) -> list[Cell]:
    counts = Counter(result.verdict for result in results)
    return cells(len(results), *(counts[verdict] for verdict in verdicts))
