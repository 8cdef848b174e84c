"""An experiment as far as it has got."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Self

from flowshop_cli.catalog.best_known import check_against_lower
from flowshop_cli.experiment.design import Design, PlannedRun, RunKey
from flowshop_cli.experiment.outcome import Failure, Provenance, RunOutcome, Success
from flowshop_cli.model.numbers import Number


@dataclass(frozen=True)
class Results:
    """A design, and the outcomes of those of its runs that have ended."""

    design: Design
    runs: list[tuple[PlannedRun, RunOutcome]]  # in the config's order
    whole: "Results | None" = None  # of which these are a part

    @classmethod
    def of(cls, design: Design, outcomes: dict[RunKey, RunOutcome]) -> Self:
        runs = [
            (planned, outcome)
            for planned in design.planned_runs()
            if (outcome := outcomes.get(planned.key)) is not None
        ]
        return cls(design, runs)

    @cached_property
    def successes(self) -> list[tuple[PlannedRun, Success]]:
        return [(run, outcome) for run, outcome in self.runs if isinstance(outcome, Success)]

    @cached_property
    def failures(self) -> list[tuple[PlannedRun, Failure]]:
        return [(run, outcome) for run, outcome in self.runs if isinstance(outcome, Failure)]

    @cached_property
    def published(self) -> list[tuple[PlannedRun, Success]]:
        """Returns the values from papers in the form of runs, without a sequence or a time."""
        design = self.design
        runs = []
        for problem, instance, algorithm in product(
            design.problems, design.instances, design.algorithms
        ):
            values = algorithm.values.get(problem, {}) if algorithm.values else {}
            if instance.name in values:
                planned = PlannedRun(problem, instance, algorithm, replicate=1, seed=0)
                runs.append((planned, _as_success(values[instance.name])))
        return runs

    @cached_property
    def best_found(self) -> dict[tuple[str, str], Number]:
        """Returns the whole experiment's lowest value by problem and instance name."""
        if self.whole:
            return self.whole.best_found
        best: dict[tuple[str, str], Number] = {}
        for planned, success in self.successes:
            key = planned.problem, planned.instance.name
            best[key] = min(best.get(key, success.value), success.value)
        return best

    def reference(self, problem: str, name: str) -> Number | None:
        """Returns the best-known value or, without one, the best found in this experiment."""
        known = self.design.best_known[problem].get(name)
        return known.upper if known else self.best_found.get((problem, name))

    def check_against_lower_bounds(self) -> None:
        for planned, success in self.successes:
            check_against_lower(success.value, self.design.known(planned), planned.instance.name)


def _as_success(value: Number) -> Success:
    return Success(
        value,
        sequence="",
        stop=None,
        iterations=0,
        seconds=math.nan,
        trace="[]",
        provenance=Provenance(),
    )
