"""A claim, with its place in its table and the verdict on it."""

from dataclasses import dataclass, field, replace

from flowshop_cli.claims.cases import Case
from flowshop_cli.claims.cells import Rounded
from flowshop_cli.claims.columns import ResultColumn
from flowshop_cli.claims.gaps import Gap
from flowshop_cli.claims.rows import ResultRow
from flowshop_cli.claims.tables import Claim
from flowshop_cli.claims.titles import Statistic
from flowshop_cli.claims.verdicts import FAULTS, Judgement, joined
from flowshop_cli.model.problem import ProblemKey


@dataclass(frozen=True)
class Finding:
    """What an audit has found out about one printed number."""

    claim: Claim
    row: ResultRow
    column: ResultColumn
    problem: ProblemKey
    members: list[Case]  # one instance, or those of a mean as far as we know them
    gap: Gap | None  # None for a value
    judgement: Judgement = field(default=Judgement("plausible", ""))

    @property
    def printed(self) -> Rounded:
        assert self.claim.value is not None
        return Rounded(self.claim.value, self.claim.decimals)

    @property
    def statistic(self) -> Statistic | None:
        return self.column.statistic or self.row.statistic

    @property
    def is_fault(self) -> bool:
        return self.judgement.verdict in FAULTS

    def excused(self, caution: str) -> "Finding":
        """Turns an accusation that is not certain into a caution."""
        reason = joined(self.judgement.reason, caution)
        return self.revised(
            self.judgement._replace(verdict="plausible", reason=reason, caution=caution)
        )

    def revised(self, judgement: Judgement) -> "Finding":
        return replace(self, judgement=judgement)
