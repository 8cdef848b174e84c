"""An experiment's values against those of an earlier table."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from flowshop_cli.claims.tables import Claim
from flowshop_cli.experiment.claimed import Names, problem_of
from flowshop_cli.experiment.design import Algorithm, Design
from flowshop_cli.experiment.outcome import Failure, RunOutcome
from flowshop_cli.experiment.results import Results
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.numbers import Number, as_number
from flowshop_cli.wording import plural, some

Place = tuple[str, str, str]  # a problem, an instance and a label


class Difference(NamedTuple):
    place: Place
    claim: Claim
    found: Number | None
    why: str


class Check:
    """Made before the runs, so that a mistake in the table shows at once."""

    def __init__(self, claims: list[Claim], design: Design, tolerance: float = 0) -> None:
        if not 0 <= tolerance < float("inf"):
            raise InputError(f"the tolerance is a percentage of at least 0, not {tolerance}")
        self._design, self._tolerance = design, Fraction(str(tolerance))
        self._algorithms = {one.label: one for one in design.algorithms}
        labels = {label.casefold(): label for label in self._algorithms}
        labels |= {label: label for label in self._algorithms}
        labels |= {"": design.algorithms[0].label} if len(design.algorithms) == 1 else {}
        names = Names(design.instances)
        self._claims: dict[Place, list[Claim]] = defaultdict(list)
        for claim in (one for one in claims if one.value is not None):
            label = labels.get(claim.method) or labels.get(claim.method.casefold(), claim.method)
            name = names.find(claim.instance) or claim.instance
            self._claims[problem_of(claim, design.problems), name, label].append(claim)
        if not self._claims:
            raise InputError("the table to check has no values")
        self.count = sum(map(len, self._claims.values()))

    def differences(self, results: Results) -> list[Difference]:
        runs: dict[Place, dict[int, RunOutcome]] = defaultdict(dict)
        for run, record in [*results.runs, *results.published]:
            runs[run.problem, run.instance.name, run.algorithm.label][run.replicate] = record
        return [
            Difference(place, claim, found, why)
            for place, claims in self._claims.items()
            for claim, found, why in self._compared(place, claims, runs[place])
            if why
        ]

    def notes(self, stored: int) -> Iterator[str]:
        checked = {label for _, _, label in self._claims}
        if timed := [
            one.label for one in self._design.algorithms if one.label in checked and _is_timed(one)
        ]:
            advice = "Give them iterations, or allow a difference with --tolerance PERCENT."
            allowed = f"They may differ by {float(self._tolerance):g}%."
            yield (
                f"Runs under a time budget are not reproducible: {some(timed)}."
                f" {allowed if self._tolerance else advice}"
            )
        elif self._tolerance:
            yield "The tolerance is for runs under a time budget, and none of these is."
        if others := [label for label in self._algorithms if label not in checked]:
            yield f"The table has no values for {some(others)}."
        if stored:
            yield f"{plural(stored, 'run')} came from the store. With --fresh, all are run again."

    def _compared(
        self, place: Place, claims: list[Claim], runs: dict[int, RunOutcome]
    ) -> Iterator[tuple[Claim, Number | None, str]]:
        """Several rows without a replicate are the replicates in order, and one is their mean."""
        for number, claim in enumerate(claims, 1):
            is_mean = claim.replicate is None and len(claims) == 1 < len(runs)
            meant = list(runs.values()) if is_mean else [runs.get(claim.replicate or number)]
            values = [
                Fraction(str(one.value)) for one in meant if one and not isinstance(one, Failure)
            ]
            if len(values) < len(meant):
                yield claim, None, "failed" if any(meant) else self._why_missing(place)
                continue
            found, expected = sum(values) / Fraction(len(values)), Fraction(str(claim.value))
            timed = _is_timed(self._algorithms[place[2]])
            slack = is_mean * Fraction(1, 2 * 10**claim.decimals)
            slack += timed * self._tolerance / 100 * abs(expected)
            why = "differs, under a time budget" if timed else "differs"
            yield claim, as_number(*found.as_integer_ratio()), why * (abs(found - expected) > slack)

    def _why_missing(self, place: Place) -> str:
        problem, name, label = place
        lacks = (
            (label not in self._algorithms, "method"),
            (problem not in self._design.problems, "problem"),
            (all(name != one.name for one in self._design.instances), "instance"),
        )
        return "missing: the config has no such " + next(
            (what for absent, what in lacks if absent), "run"
        )


def _is_timed(algorithm: Algorithm) -> bool:
    return bool(algorithm.budget.time_limit or algorithm.budget.time_factor)
