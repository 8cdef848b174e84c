"""The verdict on a value that is printed for one instance."""

from flowshop_cli.catalog.best_known import is_doubtful
from flowshop_cli.claims.baseline import Baseline, Comparison
from flowshop_cli.claims.cases import Case, Cases
from flowshop_cli.claims.cells import Rounded
from flowshop_cli.claims.sequences import read_sequence
from flowshop_cli.claims.verdicts import Judgement, Verdict, joined
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.model.schedule import evaluate
from flowshop_cli.model.shop import CLASSIC

# The one table that its keeper holds up to date.
_CURRENT_TABLE = "taillard", ProblemKey(CLASSIC, "makespan")


def judge_value(
    printed: Rounded, sequence: str, baseline: Baseline | None, case: Case, cases: Cases
) -> Judgement:
    return _Evidence(printed, sequence, baseline, case, cases).judgement()


def score_sequence(text: str, case: Case, cases: Cases) -> Number | None:
    """Returns None if the instance is not installed. An InputError says why it is no sequence."""
    if not case.is_installed:
        read_sequence(text, case.jobs, None)
        return None
    instance = cases.instance(case)
    sequence = read_sequence(text, case.jobs, instance.job_names)
    return evaluate(instance, sequence).value(case.objective)


class _Evidence:
    """All that can be found out about one value."""

    def __init__(
        self, printed: Rounded, sequence: str, baseline: Baseline | None, case: Case, cases: Cases
    ) -> None:
        self._printed = printed
        self._sequence = sequence
        self._baseline = baseline
        self._case = case
        self._cases = cases
        self._caution = "" if case.is_installed else self._not_installed()
        self._scored, self._fault = self._score_sequence()
        self._is_confirmed = self._scored is not None and not self._fault
        self._ours = self._recompute(baseline) if baseline and case.is_installed else None

    def judgement(self) -> Judgement:
        verdict, reason = self._verdict()
        reason = joined(reason, self._caution)
        if self._ours:
            is_ours = self._ours.verdict != "differs"
            return Judgement(verdict, reason, self._ours.value, self._caution, is_ours)
        is_reproduced = None if self._scored is None else self._is_confirmed
        return Judgement(verdict, reason, self._scored, self._caution, is_reproduced)

    def _verdict(self) -> tuple[Verdict, str]:
        bound = self._case.bound
        ours = self._ours
        if bound and self._printed.is_below(bound.value):
            below = f"below {bound}"
            if self._is_confirmed:
                return "record", f"error in our data: its sequence gives this value, {below}"
            return "impossible", joined(below, self._fault)
        if self._fault:
            return "wrong-sequence", self._fault
        if ours and ours.verdict == "differs":
            return "differs", joined(*self._difference(ours), self._record())
        if ours:
            return ours.verdict, joined(ours.reason or "we compute the same", self._record())
        if record := self._record():
            return "record", record
        confirmation = "its sequence gives it" if self._is_confirmed else ""
        return "plausible", joined(self._standing(), confirmation)

    def _not_installed(self) -> str:
        caution = "not installed: only published bounds were checked"
        unchecked = ["its sequence's value"] if self._sequence else []
        if self._baseline:
            unchecked.append(f"against {self._baseline.method}")
        return f"{caution}, not {' or '.join(unchecked)}" if unchecked else caution

    def _score_sequence(self) -> tuple[Number | None, str]:
        """Returns the sequence's value, and what is wrong with it."""
        if not self._sequence:
            return None, ""
        if ".." in self._sequence or "\u2026" in self._sequence:
            self._caution = "its sequence is cut short, and was not checked"
            return None, ""
        try:
            value = score_sequence(self._sequence, self._case, self._cases)
        except InputError as error:
            return None, str(error)
        if value is None or self._printed.equals(value):
            return value, ""
        return value, f"its sequence gives {value}"

    def _recompute(self, baseline: Baseline) -> Comparison | None:
        instance = self._cases.instance(self._case)
        try:
            return baseline.compare(self._printed, instance, self._case.objective)
        except InputError:
            self._caution = f"not recomputed: our {baseline.method} does not take this problem"
            return None

    def _difference(self, ours: Comparison) -> list[str]:
        assert self._baseline is not None
        instance = self._cases.instance(self._case)
        reasons = [f"our {self._baseline.method} gives {ours.value}"]
        reasons += self._baseline.worse_candidates(self._printed, instance, self._case.objective)
        if self._is_confirmed:
            reasons.append("right for its sequence, which is not the rule's")
        return reasons

    def _record(self) -> str:
        entry = self._case.entry
        known = self._case.known
        if not (entry and known and self._printed.is_below(known.upper)):
            return ""
        below = f"below the best known {known.upper}"
        if self._is_confirmed:
            reasons = [below, "its sequence confirms it"]
        else:
            reasons = [f"unconfirmed: {below}", "no sequence confirms it"]
        if is_doubtful(known):
            reasons.append("that best-known value is doubtful")
        if (entry.family, self._case.problem) != _CURRENT_TABLE:
            reasons.append("our table may be out of date")
        return joined(*reasons)

    def _standing(self) -> str:
        known = self._case.known
        bound = self._case.bound
        if known:
            relation = "equals" if self._printed.equals(known.upper) else "above"
            return f"{relation} the best known {known.upper}"
        lowest = f", and it is not below the bound {bound.value}" if bound else ""
        return f"we have no best-known value{lowest}"
