"""An experiment's own best-known values: a table with the columns `instance` and `upper`."""

import logging
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from flowshop_cli.catalog.best_known import BestKnown, best_known, is_impossible
from flowshop_cli.catalog.names import entry_named
from flowshop_cli.claims.cells import spelled_out
from flowshop_cli.claims.sources import MOST_TITLE_ROWS, ways_to_read
from flowshop_cli.experiment.instances import Listed
from flowshop_cli.formats.labels import (
    is_unit,
)
from flowshop_cli.formats.notation import exact_number, file_mark
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem, ProblemKey
from flowshop_cli.vocabulary import normalised
from flowshop_cli.wording import some

_NAME_TITLES = "instance", "instances"
_VALUE_TITLES = "upper", "upper bound", "ub", "best known"


class _Row(NamedTuple):
    row: int
    upper: Number


class BoundsFile:
    """A row with a blank value gives its instance none."""

    def __init__(self, path: Path) -> None:
        self._path, self._rows = path, dict[str, _Row]()
        self._grid, names, self._values = _find_table(path)
        numbers = [self._grid.contents.numbers[code] for code in self._grid.codes[:, self._values]]
        self._mark = file_mark(list(filter(None, numbers)), None, self._grid.origin.mark)
        width = int(self._grid.filled[0].nonzero()[0][-1]) + 1
        for row, name in enumerate(self._grid.column(names)[1:], 1):
            if self._grid.filled[row, width:].any():
                raise self._grid.error("this row has more cells than the header", row)
            is_units = row == 1 and is_unit(self._grid.text(row, self._values))
            if not self._grid.blank[row, self._values] and not is_units:
                self._add(row, name)

    def bounds_of(self, instances: list[Listed], problem: ProblemKey) -> dict[str, BestKnown]:
        names = [one.info.name for one in instances]
        values = zip(names, (self._look_up(one, problem) for one in instances), strict=True)
        found = {name: known for name, known in values if known}
        missing = [name for name in names if name not in found]
        if not found:
            raise InputError(f"{self._path} names none of the instances, such as {missing[0]}")
        if missing:
            logging.getLogger("flowshop").warning(f"{self._path} has no value for {some(missing)}.")
        return found

    def _look_up(self, listed: Listed, problem: ProblemKey) -> BestKnown | None:
        """By the instance's own name, or else by the benchmark that it is a copy of."""
        names = [_canonical(listed.info.name), *([listed.entry.name] if listed.entry else [])]
        found = next((self._rows[name] for name in names if name in self._rows), None)
        if found is None:
            return None
        instance, objective = listed.in_shop(problem.shop), Objective.parse(problem.objective)
        least = objective.value(Problem(instance, objective).lower_bound, instance)
        if found.upper < least:
            raise self._grid.error(
                f"{instance.name} cannot have a {problem} of {found.upper}: no order is below"
                f" {least}. Write values in the instance's units, without thousands separators.",
                found.row,
            )
        published = best_known(instance, objective)
        if published and is_impossible(found.upper, published):
            bound = "optimum" if published.optimal else "lower bound"
            raise self._grid.error(
                f"error in the data: {instance.name} cannot have a {problem} of {found.upper},"
                f" below the published {bound} {published.lower} ({published.source}). Correct"
                " the value, or leave it blank.",
                found.row,
            )
        return BestKnown(found.upper, None, self._path.name)

    def _add(self, row: int, name: str) -> None:
        if not name:
            raise self._grid.error("expected the name of an instance, found an empty cell", row)
        value, key = self._value(row, name), _canonical(name)
        if self._rows.setdefault(key, _Row(row, value)).upper != value:
            raise self._grid.error(f"{name} already has another value", row)

    def _value(self, row: int, name: str) -> Number:
        text = self._grid.text(row, self._values)
        number = self._grid.contents.numbers[self._grid.codes[row, self._values]]
        try:
            value = exact_number(spelled_out(number, self._mark, text, name))
        except ValueError as error:
            raise self._grid.error(str(error), row) from None
        return value if isinstance(value, int) else float(value)


def _find_table(path: Path) -> tuple[Grid, int, int]:
    """The table from its header on, and the columns of its names and values."""
    for _, grid in chain.from_iterable(ways_to_read(path)):
        for row in range(min(grid.height, MOST_TITLE_ROWS)):
            titles = list(map(normalised, grid.row(row)))
            names, values = (
                [titles.index(one) for one in wanted if one in titles]
                for wanted in (_NAME_TITLES, _VALUE_TITLES)
            )
            if names and values:
                return grid.part(slice(row, None)), names[0], values[0]
    raise InputError(f"{path}, line 1: expected a header with the columns 'instance' and 'upper'")


def _canonical(name: str) -> str:
    entry = entry_named(name)
    return entry.name if entry else name.lower()
