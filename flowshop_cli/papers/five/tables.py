"""A paper's tables of makespans, with ours beside them."""

from collections.abc import Iterator

from flowshop_cli.papers.five.mean_gaps import PAPER_WITH_MEAN_GAPS, mean_gap_table
from flowshop_cli.papers.five.published import PrintedMakespan
from flowshop_cli.papers.printed import Recomputed, Verdict
from flowshop_cli.papers.tables import differences_table
from flowshop_cli.report.grouping import grouped
from flowshop_cli.report.table import Cell, Column, Table

_MARKS = {Verdict.TIE_ORDER: "t", Verdict.DIFFERS: "*", Verdict.RANDOM: "~"}
_MEANINGS = {
    Verdict.TIE_ORDER: "another tie rule gives it",
    Verdict.DIFFERS: "differs",
    Verdict.RANDOM: "randomised",
}


def paper_tables(paper: str, results: list[Recomputed[PrintedMakespan]]) -> Iterator[Table]:
    """Yields the paper's own tables, and then the list of differences."""
    for name, of_table in grouped(results, lambda result: result.printed.table).items():
        yield _side_by_side(f"{paper}, {name}: printed and our makespans", of_table)
    if paper == PAPER_WITH_MEAN_GAPS:
        yield mean_gap_table(results)
    unequal = Verdict.TIE_ORDER, Verdict.DIFFERS
    if different := [result for result in results if result.verdict in unequal]:
        yield differences_table(paper, different, with_reasons=True)


def _side_by_side(title: str, results: list[Recomputed[PrintedMakespan]]) -> Table:
    # A table of one instance reads better with a row for each method.
    row_per_method = len({result.printed.instance for result in results}) == 1
    grid: dict[str, dict[str, list[Cell]]] = {}
    for result in results:
        printed = result.printed
        if row_per_method:
            grid.setdefault(printed.label, {})[printed.instance] = _theirs_and_ours(result)
        else:
            grid.setdefault(printed.instance, {})[printed.label] = _theirs_and_ours(result)
    titles = list(next(iter(grid.values())))
    columns = [Column("Method" if row_per_method else "Instance", numeric=False)]
    for column in titles:
        columns += [Column(column), Column("ours ", attached=True)]
    rows = [
        [Cell(name), *(cell for column in titles for cell in pairs[column])]
        for name, pairs in grid.items()
    ]
    return Table(title, columns, rows, _legend({result.verdict for result in results}))


def _theirs_and_ours(result: Recomputed[PrintedMakespan]) -> list[Cell]:
    ours = "-" if result.value is None else str(result.value)
    mark = _MARKS.get(result.verdict, " ")  # the space keeps the digits in line
    differs = result.verdict == Verdict.DIFFERS
    return [Cell(str(result.printed.value)), Cell(ours + mark, bold=differs)]


def _legend(verdicts: set[Verdict]) -> list[str]:
    used = [
        f"{mark} {_MEANINGS[verdict]}" for verdict, mark in _MARKS.items() if verdict in verdicts
    ]
    return ["; ".join(used)] if used else []
