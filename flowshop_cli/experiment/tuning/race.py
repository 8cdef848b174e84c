"""Candidates run on more and more instances, and drop out once they are clearly behind."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any

from scipy import stats

from flowshop_cli.experiment.design import InstanceInfo

_FIRST_STAGE = 4  # instances, the fewest on which the test can reach its level
_SIGNIFICANCE_LEVEL = 0.1


@dataclass
class Candidate:
    """A value for each tuned parameter, and how the method has done with those."""

    params: dict[str, Any]  # as a config writes them
    values: dict[InstanceInfo, float] = field(default_factory=dict)  # the mean on each instance
    failure: str | None = None


class Race:
    """Keeps the best candidate so far, the leader, which is at first the default.

    `run` fills in the candidates' values on some instances, or their failure.
    """

    def __init__(
        self,
        instances: list[InstanceInfo],
        run: Callable[[list[Candidate], list[InstanceInfo]], None],
        default: Candidate,
    ) -> None:
        self.instances = instances
        self.default = default
        self.leader = default
        self._run = run
        run([default], instances)

    def enter(self, candidates: list[Candidate]) -> None:
        """Races them in stages that double. Only one that ran on every instance can lead."""
        stage = _FIRST_STAGE
        while candidates := list(filter(self._is_racing, candidates)):
            self._run(candidates, self.instances[:stage])
            for candidate in candidates:
                if self.finished(candidate) and self.score(candidate) < self.score(self.leader):
                    self.leader = candidate
            stage *= 2

    def finished(self, candidate: Candidate) -> bool:
        return not candidate.failure and len(candidate.values) == len(self.instances)

    def score(self, candidate: Candidate) -> float:
        """Returns the mean percentage above the default. A dropout's rests on the leader's."""
        if candidate.failure:
            return math.inf
        leaders = fmean(self._above_default(self.leader, instance) for instance in self.instances)
        return leaders + fmean(self._behind_leader(candidate))

    def _is_racing(self, candidate: Candidate) -> bool:
        """Returns whether it has instances left, and Wilcoxon's test does not show it behind."""
        if candidate.failure or self.finished(candidate):
            return False
        differences = [behind for behind in self._behind_leader(candidate) if behind != 0]
        if not differences or fmean(differences) <= 0:
            return True
        p_value = stats.wilcoxon(differences, alternative="greater").pvalue
        return bool(p_value >= _SIGNIFICANCE_LEVEL)

    def _behind_leader(self, candidate: Candidate) -> list[float]:
        return [
            self._above_default(candidate, instance) - self._above_default(self.leader, instance)
            for instance in candidate.values
        ]

    def _above_default(self, candidate: Candidate, instance: InstanceInfo) -> float:
        """Returns a percentage of the larger value, so that one near 0 cannot outweigh the rest."""
        value = candidate.values[instance]
        default = self.default.values[instance]
        return 100 * (value - default) / (max(value, default) or 1)
