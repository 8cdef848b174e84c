"""An instance, and how it was read."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats.options import ReadOptions, Rows
from flowshop_cli.model.instance import Instance

LEFT_OUT = "left out"


class TableFacts(NamedTuple):
    """What other sheets and files need to know of a table in order to join it."""

    groups: dict[str, list[str]]  # each job's entry in the columns that a changeover may go by
    unit: str | None  # of its times, if it shows that
    by_family: bool = False  # so that a changeover goes by `groups` alone


@dataclass(frozen=True)
class Reading:
    """An instance, with an account of everything else in its file."""

    instance: Instance  # with an empty name if the file gives it none
    layout: str
    rows: Rows
    # What became of each row, column and sheet that holds no processing times.
    roles: Mapping[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()  # about what was converted
    doubts: tuple[str, ...] = ()  # about what was guessed
    table: TableFacts | None = None
    is_pivoted: bool = False
    is_picked_by_number: bool = False  # among the sheets of a workbook

    @property
    def left_out(self) -> list[str]:
        return [shown for shown, role in self.roles.items() if role == LEFT_OUT]

    def adding(
        self,
        roles: Mapping[str, str] | None = None,
        notes: Iterable[str] = (),
        doubts: Iterable[str] = (),
    ) -> "Reading":
        return replace(
            self,
            roles={**self.roles, **(roles or {})},
            notes=(*self.notes, *notes),
            doubts=tuple(dict.fromkeys([*self.doubts, *doubts])),
        )

    def with_data(self, **changes: Any) -> "Reading":
        """Returns a copy whose instance has these arguments of `Instance` changed."""
        return replace(self, instance=self.instance.replaced(**changes))

    def warn(self, name: str) -> None:
        for doubt in self.doubts:
            logging.getLogger("flowshop").warning(f"{name}: {doubt}")


def diagonal_doubts(setups: NDArray[Any], options: ReadOptions) -> list[str]:
    """Warns of setups from a job to itself, which may be meant as those before a first job."""
    on_diagonal = np.eye(setups.shape[1], dtype=bool)
    diagonals = setups[:, on_diagonal]
    # One huge number only says that no job follows itself.
    is_huge = diagonals.min() > 10 * setups[:, ~on_diagonal].max(initial=0)
    if options.diagonal or is_huge or diagonals.max() <= 0:
        return []
    return [
        "the diagonal of its setups is not used, so a first job has none. Say which with"
        " --diagonal first or --diagonal unused."
    ]
