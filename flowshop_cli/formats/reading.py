"""An instance, and how it was read."""

import logging
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats.options import ReadOptions, Rows
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.wording import some

LEFT_OUT = "left out"

_LARGEST_BENCHMARK = 10**6  # operations, with room to spare


class TableReading(NamedTuple):
    roles: dict[str, str]  # of the columns that are no machines, and of the rows that are no jobs
    groups: dict[str, list[str]]  # each job's entry in the columns that a changeover may go by
    unit: str | None  # of its times, if it shows that
    by_family: bool = False  # so that a changeover goes by `groups` alone

    @property
    def notes(self) -> list[str]:
        left_out = [shown for shown, role in self.roles.items() if role == LEFT_OUT]
        return [f"{LEFT_OUT}: {some(left_out, 4)}"] * bool(left_out)


class Reading(NamedTuple):
    instance: Instance  # with an empty name if the file gives it none
    layout: str
    rows: Rows
    notes: tuple[str, ...] = ()  # what was left out or converted
    doubts: tuple[str, ...] = ()  # about what was guessed
    table: TableReading | None = None

    def warn(self, name: str) -> None:
        for doubt in self.doubts:
            logging.getLogger("flowshop").warning(f"{name}: {doubt}")


def rows_of_benchmark(numbers: NDArray[Any], options: ReadOptions) -> Rows | None:
    """Copies of benchmarks exist in either orientation, and with their size in either order."""
    readings: dict[Rows, NDArray[Any]] = {"jobs": numbers, "machines": numbers.T}
    with suppress(InputError):  # it is raised again, with its place, when the instance is built
        if numbers.size <= _LARGEST_BENCHMARK:
            return next(
                (rows for rows, one in readings.items() if options.known(Instance(one))), None
            )
    return None


def diagonal_as_first(
    diagonals: NDArray[Any], setups: NDArray[Any], options: ReadOptions
) -> tuple[bool, list[str]]:
    """Whether the setups from each job to itself are those before a first job, and any doubt."""
    others = setups[:, ~np.eye(setups.shape[1], dtype=bool)]
    # One huge number only says that no job follows itself.
    telling = diagonals.max() > 0 and not diagonals.min() > 10 * others.max(initial=0)
    doubt = (
        "the diagonal of its setups is not used, so a first job has none. Say which with"
        " --diagonal first or --diagonal unused."
    )
    return options.diagonal == "first", [doubt] * bool(telling and options.diagonal is None)
