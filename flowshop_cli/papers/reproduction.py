"""What all reproductions share: recomputing each number, and its JSON."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import lru_cache
from typing import Generic

from flowshop_cli.catalog.load import Loader, NotInstalledError
from flowshop_cli.model.errors import unknown
from flowshop_cli.papers.printed import Printed, Recomputed, Verdict
from flowshop_cli.report.table import Table

_INSTANCES_KEPT = 128  # Taillard's 120 fit, and VRF's 480 would take too much memory


class Reproduction(ABC, Generic[Printed]):
    """The printed numbers of some papers, and how they are judged and shown.

    The *record* holds the values and verdicts that every installation should get. A verdict is
    reached without looking at it, and `departures` then compares the two.
    """

    activity: str  # the title of the progress bar

    def __init__(self, numbers: list[Printed]) -> None:
        self.numbers = numbers
        self._benchmark = lru_cache(maxsize=_INSTANCES_KEPT)(Loader().benchmark)

    def recompute(self) -> Iterator[Recomputed[Printed]]:
        for printed in self.numbers:
            try:
                yield self._judge(printed)
            except NotInstalledError:
                yield Recomputed(printed, None, Verdict.SKIPPED)

    def as_json(self, result: Recomputed[Printed]) -> dict[str, object]:
        printed = result.printed
        return {
            "paper": printed.paper,
            "table": printed.table,
            "instance": printed.instance,
            "method": printed.method,
            "params": dict(printed.params),
            "printed": printed.value,
            "value": result.value,
            "verdict": result.verdict,
            "reason": result.reason or None,
        }

    @abstractmethod
    def tables(self, results: list[Recomputed[Printed]]) -> Iterator[Table]:
        """Yields the papers' tables, with our values beside theirs."""

    @abstractmethod
    def summary(self, results: list[Recomputed[Printed]]) -> Table:
        """Returns the count of each verdict for each paper."""

    @abstractmethod
    def departures(self, results: list[Recomputed[Printed]]) -> Iterator[str]:
        """Describes each place where the results disagree with the record."""

    @abstractmethod
    def _judge(self, printed: Printed) -> Recomputed[Printed]:
        """Computes our value and the verdict, or raises `NotInstalledError`."""


def departure(result: Recomputed[Printed], method: str, here: object, on_record: str) -> str:
    printed = result.printed
    return (
        f"{printed.paper}, {printed.table}, {method} on {printed.instance}:"
        f" {here} ({result.verdict}) here, but {on_record} on record"
    )


def papers_named(names: list[str], known: list[str]) -> list[str]:
    """Returns the full names. The start of a name is enough if it fits only one paper."""
    chosen = []
    for name in names:
        fitting = [paper for paper in known if paper.startswith(name.lower())]
        if len(fitting) != 1:
            raise unknown("paper", name, known)
        chosen += fitting
    return list(dict.fromkeys(chosen))
