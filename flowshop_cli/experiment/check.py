"""`bench --check`: an experiment's values against those of an earlier table."""

import math
from collections import defaultdict
from collections.abc import Iterator
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from flowshop_cli.claims.cells import Rounded
from flowshop_cli.claims.tables import Claim
from flowshop_cli.experiment.design import Design, is_timed
from flowshop_cli.experiment.matching import InstanceNames, problem_of
from flowshop_cli.experiment.outcome import RunOutcome, Success
from flowshop_cli.experiment.results import Results
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.numbers import Number, as_number
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.wording import plural, some


class RunGroup(NamedTuple):
    """The replicates of one algorithm on one instance and problem."""

    problem: str
    instance: str
    label: str


class Mismatch(StrEnum):
    """Why a value was not reproduced."""

    DIFFERS = "differs"
    DIFFERS_UNDER_TIME_BUDGET = "differs, under a time budget"
    FAILED = "failed"
    NO_METHOD = "missing: the config has no such method"
    NO_PROBLEM = "missing: the config has no such problem"
    NO_INSTANCE = "missing: the config has no such instance"
    NO_RUN = "missing: the config has no such run"


class Difference(NamedTuple):
    """A value of the table that the experiment did not reproduce."""

    place: RunGroup
    claim: Claim
    found: Number | None
    why: Mismatch


class Check:
    """The values to reproduce. It is made before the runs, so that a mistake shows at once."""

    def __init__(self, claims: list[Claim], design: Design, tolerance: float = 0) -> None:
        if not 0 <= tolerance < math.inf:
            raise InputError(f"the tolerance is a percentage of at least 0, not {tolerance}")
        self._design = design
        self._tolerance = Fraction(str(tolerance))
        self._labels = [algorithm.label for algorithm in design.algorithms]
        self._timed_labels = [
            algorithm.label for algorithm in design.algorithms if is_timed(algorithm.budget)
        ]
        self._claims = self._grouped([claim for claim in claims if claim.value is not None])
        if not self._claims:
            raise InputError("the table to check has no values")
        self.count = sum(map(len, self._claims.values()))

    def differences(self, results: Results) -> list[Difference]:
        outcomes: dict[RunGroup, dict[int, RunOutcome]] = defaultdict(dict)
        for planned, outcome in [*results.runs, *results.published]:
            group = RunGroup(planned.problem, planned.instance.name, planned.algorithm.label)
            outcomes[group][planned.replicate] = outcome
        return [
            difference
            for group in self._claims
            for difference in self._differences_in(group, outcomes[group])
        ]

    def notes(self, stored_runs: int) -> Iterator[str]:
        """Yields what limits the meaning of the check."""
        checked = {group.label for group in self._claims}
        if timed := [label for label in self._timed_labels if label in checked]:
            if self._tolerance:
                advice = f"They may differ by {float(self._tolerance):g}%."
            else:
                advice = "Give them iterations, or allow a difference with --tolerance PERCENT."
            yield f"Runs under a time budget are not reproducible: {some(timed)}. {advice}"
        elif self._tolerance:
            yield "The tolerance is for runs under a time budget, and none of these is."
        if unchecked := [label for label in self._labels if label not in checked]:
            yield f"The table has no values for {some(unchecked)}."
        if stored_runs:
            runs = plural(stored_runs, "run")
            yield f"{runs} came from the store. With --fresh, all are run again."

    def _grouped(self, claims: list[Claim]) -> dict[RunGroup, list[Claim]]:
        """Sorts the claims by the runs that they mean. An unknown name stays as it is typed."""
        problems = list(map(ProblemKey.parse, self._design.problems))
        names = InstanceNames(self._design.instances).find_all(claim.instance for claim in claims)
        labels = {label.casefold(): label for label in self._labels}
        labels |= {label: label for label in self._labels}
        if len(self._labels) == 1:
            labels[""] = self._labels[0]  # the table need not name the only method
        groups = defaultdict(list)
        for claim in claims:
            name = names.get(claim.instance, claim.instance)
            label = labels.get(claim.method) or labels.get(claim.method.casefold(), claim.method)
            groups[RunGroup(str(problem_of(claim, problems)), name, label)].append(claim)
        return groups

    def _differences_in(
        self, group: RunGroup, by_replicate: dict[int, RunOutcome]
    ) -> Iterator[Difference]:
        """Takes several rows without a replicate for the replicates, and one for their mean."""
        claims = self._claims[group]
        for position, claim in enumerate(claims, 1):
            replicate = claim.replicate or position
            is_mean = claim.replicate is None and len(claims) == 1 and len(by_replicate) > 1
            if not is_mean and replicate not in by_replicate:
                yield Difference(group, claim, None, self._why_missing(group))
                continue
            outcomes = list(by_replicate.values()) if is_mean else [by_replicate[replicate]]
            if difference := self._compare(group, claim, outcomes):
                yield difference

    def _compare(
        self, group: RunGroup, claim: Claim, outcomes: list[RunOutcome]
    ) -> Difference | None:
        """Compares a claim with the value of one run, or with the mean of several."""
        values = [Fraction(str(run.value)) for run in outcomes if isinstance(run, Success)]
        if len(values) < len(outcomes):
            return Difference(group, claim, None, Mismatch.FAILED)
        found = Fraction(sum(values), len(values))
        assert claim.value is not None
        expected = Fraction(str(claim.value))
        allowed = Fraction(0)
        if len(values) > 1:
            allowed += Rounded(claim.value, claim.decimals).margin  # the table has rounded the mean
        why = Mismatch.DIFFERS
        if group.label in self._timed_labels:
            allowed += self._tolerance / 100 * abs(expected)
            why = Mismatch.DIFFERS_UNDER_TIME_BUDGET
        if abs(found - expected) <= allowed:
            return None
        return Difference(group, claim, as_number(*found.as_integer_ratio()), why)

    def _why_missing(self, group: RunGroup) -> Mismatch:
        if group.label not in self._labels:
            return Mismatch.NO_METHOD
        if group.problem not in self._design.problems:
            return Mismatch.NO_PROBLEM
        if all(group.instance != instance.name for instance in self._design.instances):
            return Mismatch.NO_INSTANCE
        return Mismatch.NO_RUN
