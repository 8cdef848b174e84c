"""The table of the values that `bench --check` could not reproduce."""

from flowshop_cli.experiment.check import Difference
from flowshop_cli.model.numbers import Number
from flowshop_cli.report.table import Column, Table, cells, exact
from flowshop_cli.wording import plural

_MOST_ROWS = 20


def differences_table(differences: list[Difference], count: int) -> Table:
    several = len({one.place[0] for one in differences}) > 1 or any(
        one.place[0] != "makespan" for one in differences
    )
    rows = [
        cells(*place[1:], *place[:several], claim.replicate, exact(claim.value), _short(found), why)
        for place, claim, found, why in differences[:_MOST_ROWS]
    ]
    columns = [Column(title, False) for title in ("Instance", "Method", "Problem")[: 2 + several]]
    columns += [*map(Column, ("Replicate", "Expected", "Found")), Column("Why", numeric=False)]
    more = len(differences) - _MOST_ROWS
    title = f"{len(differences):,} of {plural(count, 'value')} not reproduced"
    return Table(title, columns, rows, [f"And {more:,} more."] * (more > 0), len(columns))


def _short(value: Number | None) -> Number | None:
    return value and round(value, 9 if len(str(value)) < 15 else 3)
