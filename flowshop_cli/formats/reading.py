"""An instance, and how it was read."""

from contextlib import suppress
from typing import Any, NamedTuple

from numpy.typing import NDArray

from flowshop_cli.formats.options import ReadOptions, Rows
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance

_LARGEST_BENCHMARK = 10**6  # operations, with room to spare


class Reading(NamedTuple):
    instance: Instance  # with an empty name if the file gives it none
    layout: str
    rows: Rows
    notes: tuple[str, ...] = ()  # what was left out or converted
    doubts: tuple[str, ...] = ()  # another reading that is unlikely but possible


def rows_of_benchmark(numbers: NDArray[Any], options: ReadOptions) -> Rows | None:
    """Copies of benchmarks exist in either orientation, and with their size in either order."""
    readings: dict[Rows, NDArray[Any]] = {"jobs": numbers, "machines": numbers.T}
    with suppress(InputError):  # it is raised again, with its place, when the instance is built
        if numbers.size <= _LARGEST_BENCHMARK:
            return next(
                (rows for rows, one in readings.items() if options.known(Instance(one))), None
            )
    return None
