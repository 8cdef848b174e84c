"""A verdict on each claim."""

from pathlib import Path
from typing import Literal, NamedTuple

from flowshop_cli.catalog.best_known import is_doubtful
from flowshop_cli.claims import Claim
from flowshop_cli.claims.baseline import Baseline, Comparison, Rounded
from flowshop_cli.claims.cases import Case, by_case
from flowshop_cli.claims.method_names import baseline_named
from flowshop_cli.claims.sequences import read_sequence
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problems import Problem
from flowshop_cli.model.schedule import evaluate
from flowshop_cli.model.shop import CLASSIC

Verdict = Literal[
    "impossible", "wrong-sequence", "differs", "record", "tie-order", "match", "plausible"
]
FAULTS: tuple[Verdict, ...] = "impossible", "wrong-sequence", "differs"

# The one table that its keeper holds up to date.
_CURRENT_TABLE = "taillard", Problem(CLASSIC, "makespan")


class Judged(NamedTuple):
    claim: Claim
    case: Case
    verdict: Verdict
    reason: str
    value: Number | None  # of our method, or else of the claim's sequence
    unchecked: str  # what could not be done, and why


def judge(claims: list[Claim], folder: Path, default: Problem) -> list[Judged]:
    """In the table's order. Failed runs claim nothing. Instances' files lie in `folder`."""
    claims = [claim for claim in claims if claim.value is not None]
    judged = {
        index: _Evidence(claims[index], case, instance).judged()
        for case, instance, indices in by_case(claims, folder, default)
        for index in indices
    }
    return [judged[index] for index in range(len(claims))]


class _Evidence:
    """All that can be found out about one claim."""

    def __init__(self, claim: Claim, case: Case, instance: Instance | None) -> None:
        assert claim.value is not None
        self._claim, self._case, self._instance = claim, case, instance
        self._printed = Rounded(claim.value, claim.decimals)
        self._objective = Objective.parse(case.problem.objective)
        self._baseline = baseline_named(claim.method)
        self._unchecked = self._missing()
        self._scored, self._fault = self._score_sequence()
        self._confirmed = self._scored is not None and not self._fault
        self._ours = self._recompute(self._baseline) if self._baseline else None

    def judged(self) -> Judged:
        verdict, reasons = self._verdict()
        reason = "; ".join(filter(None, [*reasons, self._unchecked]))
        value = self._ours.value if self._ours else self._scored
        return Judged(self._claim, self._case, verdict, reason, value, self._unchecked)

    def _verdict(self) -> tuple[Verdict, list[str]]:
        bound, ours = self._case.bound, self._ours
        if bound and self._printed.is_below(bound.value):
            below = f"below {bound.source or f'the lower bound {bound.value}, computed here'}"
            if self._confirmed:
                return "record", [f"error in our data: its sequence gives this value, {below}"]
            return "impossible", [below, self._fault]
        if self._fault:
            return "wrong-sequence", [self._fault]
        if ours and ours.verdict == "differs":
            return "differs", self._difference(ours)
        if ours:
            return ours.verdict, [ours.reason or "we compute the same", *self._record()]
        if record := self._record():
            return "record", record
        return "plausible", [self._standing(), "its sequence gives it" * self._confirmed]

    def _missing(self) -> str:
        if self._instance is not None:
            return ""
        parts = ["its sequence's value"] * bool(self._claim.sequence)
        parts += [f"against {self._baseline.method}"] if self._baseline else []
        rest = f", not {' or '.join(parts)}" * bool(parts)
        return f"not installed: only published bounds were checked{rest}"

    def _score_sequence(self) -> tuple[Number | None, str]:
        """Its value, and what is wrong with it."""
        instance = self._instance
        if not self._claim.sequence:
            return None, ""
        try:
            names = instance.job_names if instance else None
            order = read_sequence(self._claim.sequence, self._case.jobs, names)
        except InputError as error:
            return None, str(error)
        if instance is None:
            return None, ""
        value = evaluate(instance, order).value(self._objective)
        return value, "" if self._printed.equals(value) else f"its sequence gives {value}"

    def _recompute(self, baseline: Baseline) -> Comparison | None:
        if self._instance is None:
            return None
        try:
            return baseline.compare(self._printed, self._instance, self._objective)
        except InputError:
            self._unchecked = f"not recomputed: our {baseline.method} does not take this problem"
            return None

    def _difference(self, ours: Comparison) -> list[str]:
        baseline, instance = self._baseline, self._instance
        assert baseline is not None
        assert instance is not None
        return [
            f"our {baseline.method} gives {ours.value}",
            *baseline.worse_candidates(self._printed, instance, self._objective),
            "right for its sequence, which is not the rule's" * self._confirmed,
            *self._record(),
        ]

    def _record(self) -> list[str]:
        problem, entry, known = self._case.problem, self._case.entry, self._case.known
        if not (entry and known and self._printed.is_below(known.upper)):
            return []
        return [
            f"below the best known {known.upper}",
            "its sequence confirms it" if self._confirmed else "no sequence confirms it",
            "that best-known value is doubtful" * is_doubtful(known),
            "our table may be out of date" * ((entry.family, problem) != _CURRENT_TABLE),
        ]

    def _standing(self) -> str:
        known, bound = self._case.known, self._case.bound
        if known:
            relation = "equals" if self._printed.equals(known.upper) else "above"
            return f"{relation} the best known {known.upper}"
        lowest = f", and it is not below the bound {bound.value}" if bound else ""
        return f"we have no best-known value{lowest}"
