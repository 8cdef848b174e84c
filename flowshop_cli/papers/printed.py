"""A number that a paper prints, and what we compute in its place."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Generic, TypeVar

from flowshop_cli.methods.parameters import labelled
from flowshop_cli.model.numbers import Number

DATA = Path(__file__).parent / "data"


class Verdict(StrEnum):
    """How our value relates to the printed one."""

    MATCH = "match"
    TIE_ORDER = "tie-order"  # our method gives it under another tie-break
    AGREES = "agrees"  # a mean gap is equal, but ours is to stand-ins for the paper's references
    DIFFERS = "differs"
    RANDOM = "random"  # the method is randomised, so no value is expected
    SKIPPED = "skipped"  # the instance is not installed


@dataclass(frozen=True)
class PrintedNumber:
    """A cell of a paper's table, with the method of ours that should give it."""

    paper: str
    table: str
    instance: str  # a name, or for a mean a size such as taillard:20x5
    method: str
    params: Mapping[str, str]
    value: Number

    @property
    def label(self) -> str:
        return labelled(self.method, self.params)


Printed = TypeVar("Printed", bound=PrintedNumber)


@dataclass(frozen=True)
class Recomputed(Generic[Printed]):
    """A printed number beside our value, which is None if it was skipped."""

    printed: Printed
    value: Number | None
    verdict: Verdict
    reason: str = ""

    @property
    def difference(self) -> Number:
        assert self.value is not None
        return self.value - self.printed.value
