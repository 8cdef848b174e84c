"""Cells that carry their own unit, such as `40 min` and `1:30`."""

import re
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from flowshop_cli.formats.labels import unit_of
from flowshop_cli.formats.notation import Written, with_ascii_digits, written
from flowshop_cli.formats.table.grid import Contents, Grid
from flowshop_cli.model.calendar import SECONDS_IN
from flowshop_cli.model.errors import InputError
from flowshop_cli.wording import quote

_WITH_SUFFIX = re.compile(r"([0-9][0-9.,: ]{0,20}?)\s?([^\W\d_]{1,10})\.?")
_HOURS_AND_MINUTES = re.compile(r"([0-9]{1,9}) ?h(?:rs?)? ?([0-5]?[0-9]) ?(?:m|mins?)?\.?")
_ONE_WAY = "Write all of them in one way."


class CommonUnit(NamedTuple):
    """The one unit into which all times of a table are converted."""

    name: str | None
    seconds: int = 0  # in that unit, or 0 if no cell has a unit of its own
    bare: str | None = None  # the unit of a number that has none
    note: str = ""
    doubts: tuple[str, ...] = ()

    def converted(self, plain: str, number: Written) -> str:
        unit = "seconds" if number.clock else number.unit or self.bare
        if not self.seconds or unit is None or Decimal(plain) < 0:
            return plain
        return f"{Decimal(plain) * SECONDS_IN[unit] / self.seconds:f}"


def common_unit(
    numbers: dict[int, Written],
    stated: str | None,
    must_follow: bool,
    error_at: Callable[[int, str], InputError],
) -> CommonUnit:
    """Returns the finest unit in use, unless the numbers `must_follow` the `stated` one.

    `numbers` has each distinct cell under its code in the grid, and `error_at` makes an error that
    names the place of a code.
    """
    with_units = _codes_with_unit(numbers)
    if not with_units:
        return CommonUnit(stated)
    clocks = [Decimal(number.plain) for number in numbers.values() if number.clock]
    units = {number.unit for number in numbers.values() if number.unit}
    if must_follow and stated not in SECONDS_IN:
        complaint = "is like 1:30 or 40 min, and the jobs' times have no unit."
        raise error_at(with_units[0], f"{complaint} Write both in one way.")
    without_unit = _codes_without_unit(numbers)
    required = stated if must_follow else None
    if clocks:
        if without_unit:
            raise error_at(min(without_unit), f"has no unit beside times like 1:30. {_ONE_WAY}")
        return _unit_of_clocks(clocks, units, required, stated == "mm:ss")
    bare = stated if stated in SECONDS_IN else None
    doubts = []
    if without_unit and bare is None:
        if len(units) > 1:
            raise error_at(min(without_unit), f"has no unit beside times in several. {_ONE_WAY}")
        [bare] = units
        example = numbers[min(without_unit)].plain
        doubts.append(f"numbers without a unit, such as {example}, were read as {bare}.")
    if bare:
        units.add(bare)
    if "days" in units and len(units) > 1:
        raise error_at(with_units[0], "mixes with days, whose hours are not known. Use one unit.")
    name = required or min(units, key=SECONDS_IN.__getitem__)
    return CommonUnit(name, SECONDS_IN[name], bare, f"times in {name}", tuple(doubts))


def _codes_with_unit(numbers: dict[int, Written]) -> list[int]:
    return [code for code, number in numbers.items() if number.clock or number.unit]


def _codes_without_unit(numbers: dict[int, Written]) -> list[int]:
    # A zero is the same in every unit.
    return [
        code
        for code, number in numbers.items()
        if not number.clock and not number.unit and Decimal(number.plain) > 0
    ]


def _unit_of_clocks(
    clocks: list[Decimal], others: set[str], required: str | None, is_mm_ss: bool
) -> CommonUnit:
    if required:
        return CommonUnit(required, SECONDS_IN[required])
    if "seconds" in others or any(seconds % 60 for seconds in clocks):
        return CommonUnit("seconds", 1, note="h:mm:ss read as seconds")
    if is_mm_ss:
        return CommonUnit("seconds", 60, note="mm:ss read as seconds")
    return CommonUnit("minutes", 60, note="h:mm read as minutes")


def with_unit(text: str) -> Written | None:
    """Parses `40 min`, `1,5h` or `1 h 30 min`. The unit is the bare suffix if it is unknown."""
    text = with_ascii_digits(text[:50])
    if match := _HOURS_AND_MINUTES.fullmatch(text):
        return Written(str(60 * int(match[1]) + int(match[2])), unit="minutes")
    match = _WITH_SUFFIX.fullmatch(text)
    number = written(match[1]) if match else None
    if match is None or number is None:
        return None
    suffix = match[2]
    # Other single letters mean too much else, as in 5 m and 3D.
    is_clear = len(suffix) > 1 or suffix in ("s", "h", "d")
    unit = (unit_of(suffix) if is_clear else None) or suffix.casefold()
    if number.clock:
        return number if unit == "hours" else None
    return number._replace(unit=unit)


def with_known_units(grid: Grid) -> Grid:
    """Returns a copy in which a cell with a known unit of time is a number."""
    return _with_numbers(grid, _in_known_units(_cells_with_suffixes(grid)))


def with_usual_units(grid: Grid) -> tuple[Grid, list[str]]:
    """Returns a copy in which cells such as `40 min` are numbers, if most numbers look like that.

    A few such cells are more likely remarks. A unit that we do not know is accepted if all cells
    share it, and the second result then warns of it.
    """
    found = _cells_with_suffixes(grid)
    if not found:
        return grid, []
    if np.isin(grid.codes, list(found)).sum() <= 2 * grid.numeric.sum():
        return grid, []
    suffixes = {number.unit for number in found.values()}
    if len(suffixes) > 1 or suffixes <= {*SECONDS_IN, None}:
        return _with_numbers(grid, _in_known_units(found)), []
    bare = {code: number._replace(unit=None) for code, number in found.items()}
    unit = quote(str(suffixes.pop()))
    doubt = f"{unit} is no unit that flowshop knows, and was taken for one of time."
    return _with_numbers(grid, bare), [doubt]


def _cells_with_suffixes(grid: Grid) -> dict[int, Written]:
    codes = np.flatnonzero(~grid.contents.numeric).tolist()
    return {code: number for code in codes if (number := with_unit(grid.contents.texts[code]))}


def _in_known_units(cells: dict[int, Written]) -> dict[int, Written]:
    return {code: number for code, number in cells.items() if number.unit in (*SECONDS_IN, None)}


def _with_numbers(grid: Grid, numbers: dict[int, Written]) -> Grid:
    if not numbers:
        return grid
    old = grid.contents
    merged = [numbers.get(code, number) for code, number in enumerate(old.numbers)]
    return replace(grid, contents=Contents(old.texts, merged, old.midnights))
