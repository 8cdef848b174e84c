"""What a layout is given and what it returns."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Protocol, cast, get_args

from numpy.typing import NDArray

from flowshop_cli.formats.lines import Line, Lines
from flowshop_cli.model.errors import InputError, unknown
from flowshop_cli.model.instance import Instance

Rows = Literal["jobs", "machines"]


@dataclass(frozen=True)
class ReadOptions:
    """`rows` is the user's word on orientation. `known` tells a benchmark by its numbers."""

    rows: Rows | None = None
    known: Callable[[Instance], bool] = lambda _: False


class Reading(NamedTuple):
    """An instance, with an empty name if the file gives it none, and how it was read."""

    instance: Instance
    layout: str
    rows: Rows


class Layout(Protocol):
    """A module with these two functions. List it in `read.LAYOUTS`."""

    def recognises(self, lines: Lines) -> bool: ...

    def read(self, lines: Lines, options: ReadOptions) -> Iterator[Reading]: ...


def checked_rows(rows: str | None) -> Rows | None:
    if rows is not None and str(rows).lower() not in get_args(Rows):
        raise unknown("value for rows", str(rows), get_args(Rows))
    return cast(Rows | None, rows and rows.lower())


def build(lines: Lines, start: Line, times: NDArray[Any], name: str = "", **extra: Any) -> Instance:
    """An instance whose own checks report the place where it starts."""
    try:
        return Instance(times, name, **extra)
    except InputError as error:
        raise lines.error(start, f"in the instance that starts here, {error}") from None


def require_rows(lines: Lines, line: Line, options: ReadOptions, rows: Rows) -> None:
    """Refuse a `--rows` that the layout itself contradicts."""
    if options.rows not in (None, rows):
        raise lines.error(
            line, f"this layout has a row per {rows[:-1]}, so --rows {options.rows} does not fit"
        )
