"""The table of the values that `bench --check` could not reproduce."""

from flowshop_cli.experiment.check import Difference
from flowshop_cli.model.numbers import MAX_DECIMALS, Number
from flowshop_cli.model.objective import MAKESPAN
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.model.shop import CLASSIC
from flowshop_cli.report.table import Column, Table, cells, exact
from flowshop_cli.wording import plural

_MOST_ROWS = 20
_USUAL_PROBLEM = str(ProblemKey(CLASSIC, str(MAKESPAN)))  # which goes without saying


def differences_table(differences: list[Difference], count: int) -> Table:
    """Returns the first of the differences, among `count` values that were checked."""
    names_problem = any(difference.place.problem != _USUAL_PROBLEM for difference in differences)
    columns = [Column("Instance", numeric=False), Column("Method", numeric=False)]
    if names_problem:
        columns.append(Column("Problem", numeric=False))
    columns += [
        Column("Replicate"),
        Column("Expected"),
        Column("Found"),
        Column("Why", numeric=False),
    ]
    rows = []
    for place, claim, found, why in differences[:_MOST_ROWS]:
        row = cells(place.instance, place.label)
        if names_problem:
            row += cells(place.problem)
        rows.append(row + cells(claim.replicate, exact(claim.value), _shortened(found), why))
    notes = []
    if len(differences) > _MOST_ROWS:
        notes.append(f"And {len(differences) - _MOST_ROWS:,} more.")
    title = f"{len(differences):,} of {plural(count, 'value')} not reproduced"
    return Table(title, columns, rows, notes, key_columns=len(columns))


def _shortened(value: Number | None) -> Number | None:
    """Keeps all decimals that a value can have, but cuts a mean such as 1278.333... short."""
    if value is None:
        return None
    is_recurring = len(str(value)) >= 15
    return round(value, 3 if is_recurring else MAX_DECIMALS)
