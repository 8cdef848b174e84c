"""An experiment as far as it has got."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from flowshop_cli.catalog.best_known import check_against_lower
from flowshop_cli.experiment.design import Design, PlannedRun, RunKey
from flowshop_cli.experiment.outcome import Failure, Provenance, RunOutcome, Success
from flowshop_cli.model.numbers import Number


@dataclass(frozen=True)
class Results:
    design: Design
    runs: list[tuple[PlannedRun, RunOutcome]]  # those that have ended, in the config's order
    whole: "Results | None" = None  # of which these are a part

    @classmethod
    def of(cls, design: Design, outcomes: dict[RunKey, RunOutcome]) -> Self:
        found = ((planned, outcomes.get(planned.key)) for planned in design.planned_runs())
        return cls(design, [(planned, record) for planned, record in found if record is not None])

    @cached_property
    def successes(self) -> list[tuple[PlannedRun, Success]]:
        return [(planned, record) for planned, record in self.runs if isinstance(record, Success)]

    @cached_property
    def failures(self) -> list[tuple[PlannedRun, Failure]]:
        return [(planned, record) for planned, record in self.runs if isinstance(record, Failure)]

    @cached_property
    def published(self) -> list[tuple[PlannedRun, Success]]:
        """Values from a paper in the form of runs, without an order or a time."""
        return [
            (
                PlannedRun(problem, instance, one, 1, 0),
                Success(value, "", "", 0, math.nan, "[]", Provenance()),
            )
            for problem in self.design.problems
            for instance in self.design.instances
            for one in self.design.algorithms
            if one.values and (value := one.values.get(problem, {}).get(instance.name)) is not None
        ]

    @cached_property
    def best_found(self) -> dict[tuple[str, str], Number]:
        """By problem and instance. A choice of methods does not change it."""
        if self.whole:
            return self.whole.best_found
        best: dict[tuple[str, str], Number] = {}
        for planned, record in self.successes:
            place = planned.problem, planned.instance.name
            best[place] = min(best.get(place, record.value), record.value)
        return best

    def reference(self, problem: str, name: str) -> Number | None:
        """The best-known value or, without one, the best found in this experiment."""
        known = self.design.best_known[problem].get(name)
        return known.upper if known else self.best_found.get((problem, name))

    def check_against_lower_bounds(self) -> None:
        for planned, record in self.successes:
            check_against_lower(record.value, self.design.known(planned), planned.instance.name)
