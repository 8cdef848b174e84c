"""The printed figures, and the instances behind each."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

from flowshop_cli.catalog.index import Entry, entries, read_table, sets
from flowshop_cli.model.numbers import Number
from flowshop_cli.papers import printed
from flowshop_cli.papers.baselines.sources import (
    PRINTED_TABLES,
    PrintedColumn,
    PrintedTable,
    References,
)
from flowshop_cli.papers.printed import PrintedNumber

DATA = printed.DATA / "baselines"


@dataclass(frozen=True)
class PrintedFigure(PrintedNumber):
    """A baseline's makespan on an instance, or its mean gap on a size."""

    source: PrintedTable
    column: PrintedColumn

    @property
    def key(self) -> tuple[str, ...]:
        """Its paper, table, column and row, by which the record finds it."""
        return self.paper, self.table, self.column.title, self.instance

    @property
    def size(self) -> str:
        """The size that a mean is over, such as 20x5. It is empty for a single instance."""
        return self.instance.partition(":")[2]

    def instances_to_run(self) -> list[Entry]:
        """Returns the instances behind it. To save time, a search gets only the first."""
        if not self.size:
            return [entries()[self.instance]]
        family = self.instance.partition(":")[0]
        of_size = [entry for entry in sets()[family] if entry.size == self.size]
        return of_size[:1] if self.column.is_randomised else of_size

    def formatted(self, value: Number | None) -> str:
        """Returns a value with the decimals that the paper prints."""
        return "-" if value is None else f"{value:z.{self.source.decimals}f}"

    def signed(self, difference: Number) -> str:
        return f"{difference:+.{self.source.decimals}f}"


def printed_figures(papers: Iterable[str]) -> list[PrintedFigure]:
    tables = [table for paper in papers for table in PRINTED_TABLES if table.paper == paper]
    return [figure for table in tables for figure in _figures_of(table)]


@cache
def reference_values(references: References) -> dict[str, int]:
    rows = read_table(DATA / references.file)
    return {row["instance"]: int(row[references.column]) for row in rows}


def _figures_of(table: PrintedTable) -> Iterator[PrintedFigure]:
    for row in read_table(DATA / f"{table.paper}-{table.name}.csv"):
        for column in table.columns:
            if text := row[column.title]:
                yield PrintedFigure(
                    paper=table.paper,
                    table=table.name,
                    instance=row.get("instance") or f"taillard:{row['jobs']}x{row['machines']}",
                    method=column.method,
                    params=column.params,
                    value=float(text) if table.decimals else int(text),
                    source=table,
                    column=column,
                )
