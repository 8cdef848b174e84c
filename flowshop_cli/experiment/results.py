"""An experiment as far as it has got."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from flowshop_cli.catalog.best_known import check_against_lower
from flowshop_cli.experiment.outline import Outline, RunKey, Slot
from flowshop_cli.experiment.record import Failure, Record, Success


@dataclass(frozen=True)
class Results:
    outline: Outline
    runs: list[tuple[Slot, Record]]  # those that have ended, in the config's order

    @classmethod
    def of(cls, outline: Outline, records: dict[RunKey, Record]) -> Self:
        found = ((slot, records.get(slot.key)) for slot in outline.slots())
        return cls(outline, [(slot, record) for slot, record in found if record is not None])

    @cached_property
    def successes(self) -> list[tuple[Slot, Success]]:
        return [(slot, record) for slot, record in self.runs if isinstance(record, Success)]

    @cached_property
    def failures(self) -> list[tuple[Slot, Failure]]:
        return [(slot, record) for slot, record in self.runs if isinstance(record, Failure)]

    def check_against_lower_bounds(self) -> None:
        for slot, record in self.successes:
            check_against_lower(record.value, self.outline.known(slot), slot.instance.name)
