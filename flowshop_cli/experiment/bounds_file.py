"""An experiment's own best-known values: a table with the columns `instance` and `upper`."""

import logging
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from flowshop_cli.catalog.best_known import BestKnown
from flowshop_cli.claims.cells import number_in, spelled_out
from flowshop_cli.claims.sources import MOST_TITLE_ROWS, ways_to_read
from flowshop_cli.experiment.impossible import why_impossible
from flowshop_cli.experiment.instances import ListedInstance, benchmark_info
from flowshop_cli.experiment.matching import InstanceNames
from flowshop_cli.formats.labels import is_unit
from flowshop_cli.formats.notation import exact_number, file_mark
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.vocabulary import matches, mentions, normalised
from flowshop_cli.wording import some

# The vocabulary says which titles fit. Where several do, the earliest of these wins.
_PREFERRED_TITLES = "instance", "instances", "upper", "upper bound", "ub", "best known"


class _UpperBound(NamedTuple):
    """A value of the file, with the row to blame if it is impossible."""

    value: Number
    row: int


class BoundsFile:
    """The values that a file gives an experiment's instances. A blank cell gives none."""

    def __init__(self, path: Path, instances: list[ListedInstance]) -> None:
        self._path = path
        self._instances = instances
        self._grid, self._name_column, self._value_column = _find_table(path)
        numbers = [
            number_in(self._grid, row, self._value_column) for row in range(self._grid.height)
        ]
        self._mark = file_mark(list(filter(None, numbers)), None, self._grid.origin.mark)
        self._bounds = self._read_rows()

    def best_known(self, problem: ProblemKey) -> dict[str, BestKnown]:
        """Returns the values by instance name. One below a lower bound is an error."""
        found = {}
        missing = []
        for listed in self._instances:
            bound = self._bound_of(listed)
            if bound is None:
                missing.append(listed.info.name)
            elif reason := why_impossible(bound.value, listed, problem):
                raise self._grid.error(
                    f"{reason} Write values in the instance's units, without thousands separators,"
                    " or leave the cell blank.",
                    bound.row,
                )
            else:
                found[listed.info.name] = BestKnown(bound.value, None, self._path.name)
        if not found:
            raise InputError(f"{self._path} names none of the instances, such as {missing[0]}")
        if missing:
            logging.getLogger("flowshop").warning(f"{self._path} has no value for {some(missing)}.")
        return found

    def _bound_of(self, listed: ListedInstance) -> _UpperBound | None:
        """Returns the instance's own value, or else that of the benchmark which it is a copy of."""
        bound = self._bounds.get(listed.info.name)
        if bound is None and listed.benchmark:
            return self._bounds.get(listed.benchmark.name)
        return bound

    def _read_rows(self) -> dict[str, _UpperBound]:
        """Returns the values by name. The rows of other instances are checked too."""
        grid = self._grid
        header_width = int(grid.filled[0].nonzero()[0][-1]) + 1
        typed_names = grid.column(self._name_column)[1:]
        # A benchmark keeps a row apart from those of its copies, which may have other values.
        benchmarks = [
            benchmark_info(listed.benchmark) for listed in self._instances if listed.benchmark
        ]
        own = [listed.info for listed in self._instances]
        names = InstanceNames(benchmarks + own).find_all(typed_names)
        bounds: dict[str, _UpperBound] = {}
        for row, typed in enumerate(typed_names, 1):
            if grid.filled[row, header_width:].any():
                raise grid.error("this row has more cells than the header", row)
            holds_units = row == 1 and is_unit(grid.text(row, self._value_column))
            if holds_units or grid.blank[row, self._value_column]:
                continue
            if not typed:
                raise grid.error("expected the name of an instance, found an empty cell", row)
            bound = _UpperBound(self._value(row, typed), row)
            earlier = bounds.setdefault(names.get(typed, typed.casefold()), bound)
            if earlier.value != bound.value:
                raise grid.error(f"{typed} already has another value", row)
        return bounds

    def _value(self, row: int, name: str) -> Number:
        text = self._grid.text(row, self._value_column)
        number = number_in(self._grid, row, self._value_column)
        try:
            value = exact_number(spelled_out(number, self._mark, text, name))
        except ValueError as error:
            raise self._grid.error(str(error), row) from None
        return value if isinstance(value, int) else float(value)


def _find_table(path: Path) -> tuple[Grid, int, int]:
    """Returns the table from its header on, and the columns of its names and its values."""
    for _, grid in chain.from_iterable(ways_to_read(path)):
        for row in range(min(grid.height, MOST_TITLE_ROWS)):
            header = grid.row(row)
            names = [title for title in header if matches(title, "instance")]
            values = list(filter(_is_upper_bound, header))
            if names and values:
                name_column = header.index(min(names, key=_preference))
                value_column = header.index(min(values, key=_preference))
                return grid.part(slice(row, None)), name_column, value_column
    raise InputError(f"{path}, line 1: expected a header with the columns 'instance' and 'upper'")


def _is_upper_bound(title: str) -> bool:
    """Returns whether a title is such as `upper`, `UB` or `Best known`, but not `UB time`."""
    is_whole_title = matches(title, "upper_bound") or matches(title, "long_title")
    return is_whole_title and mentions(title, "upper_bound")


def _preference(title: str) -> int:
    words = normalised(title)
    return _PREFERRED_TITLES.index(words) if words in _PREFERRED_TITLES else len(_PREFERRED_TITLES)
