"""An experiment's own best-known values: a table with the columns `instance` and `upper`."""

import csv
from pathlib import Path
from typing import NamedTuple

from flowshop_cli.catalog.best_known import BestKnown
from flowshop_cli.catalog.index import identify
from flowshop_cli.catalog.names import entry_named
from flowshop_cli.formats.files import read_text
from flowshop_cli.formats.lines import is_number, quote
from flowshop_cli.model.bounds import lower_bound
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.objective import Objective

_COLUMNS = ("instance", "upper")


class _Row(NamedTuple):
    line: int
    upper: Number


class BoundsFile:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._rows: dict[str, _Row] = {}
        lines = read_text(path).split("\n")
        start, delimiter, columns = self._find_header(lines)
        for number, line in enumerate(lines[start:], start + 1):
            cells = _cells(line, delimiter)
            if any(cells) and not line.startswith("#"):
                name, upper = (cells[column] if column < len(cells) else "" for column in columns)
                if len(cells) > len(_cells(lines[start - 1], delimiter)) and cells[-1]:
                    raise self._error(number, "this row has more cells than the header")
                self._add(number, name, upper)

    def bounds_of(self, instance: Instance, objective: Objective) -> BestKnown | None:
        """By the instance's own name, or else by the benchmark that it is a copy of."""
        entry = identify(instance)
        names = [_canonical(instance.name), *([entry.name] if entry else [])]
        row = next((self._rows[name] for name in names if name in self._rows), None)
        if row is None:
            return None
        line, upper = row
        least = objective.value(lower_bound(instance, objective), instance)
        if upper < least:
            raise self._error(
                line,
                f"{instance.name} cannot have a {objective} of {upper}: no order is below {least}."
                " Write values in the instance's units, without thousands separators.",
            )
        return BestKnown(upper, None, self._path.name)

    def _find_header(self, lines: list[str]) -> tuple[int, str, list[int]]:
        for number, line in enumerate(lines[:20], 1):
            for delimiter in ",;\t|":
                titles = _cells(line.lower(), delimiter)
                if set(_COLUMNS) <= set(titles):
                    return number, delimiter, [titles.index(column) for column in _COLUMNS]
        raise self._error(1, "expected a header with the columns 'instance' and 'upper'")

    def _add(self, line: int, name: str, upper: str) -> None:
        if not name:
            raise self._error(line, "expected the name of an instance, found an empty cell")
        if not is_number(upper) or float(upper) < 0:
            raise self._error(
                line, f"expected a number such as 1278 or 12.5 for {name}, found {quote(upper)}"
            )
        value = int(upper) if upper.isdigit() else float(upper)
        key = _canonical(name)
        if key in self._rows and self._rows[key].upper != value:
            raise self._error(line, f"{name} already has another value")
        self._rows[key] = _Row(line, value)

    def _error(self, line: int, message: str) -> InputError:
        return InputError(f"{self._path}, line {line}: {message}")


def _cells(line: str, delimiter: str) -> list[str]:
    cells = next(
        csv.reader([line[: csv.field_size_limit()]], delimiter=delimiter, skipinitialspace=True), []
    )
    return [cell.strip() for cell in cells]


def _canonical(name: str) -> str:
    entry = entry_named(name)
    return entry.name if entry else name.lower()
