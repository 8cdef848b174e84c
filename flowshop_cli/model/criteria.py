"""The criteria that an objective is made of, each as one record.

A criterion takes an amount from each job, such as its tardiness, may weight it, and then takes the
sum or the maximum over the jobs. The evaluator, the kernels, the bounds and the reports all work
from these records. So a new sum, with any weights, is one more record in this file.
A new maximum or a new amount also needs the kernels, and CONTRIBUTING.md lists the places.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from operator import mul
from typing import assert_never

import numpy as np

from flowshop_cli.model import bounds
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers, exact_sum
from flowshop_cli.model.traits import Trait


class Amount(Enum):
    """What a job contributes, given its completion time C, release date r and due date d."""

    COMPLETION = auto()  # C
    FLOWTIME = auto()  # C - r
    TARDINESS = auto()  # max(C - d, 0)
    EARLINESS = auto()  # max(d - C, 0)
    IS_LATE = auto()  # 1 if C > d, else 0

    # Until it is listed below, a new amount needs due dates and is not regular, which is safe.
    @property
    def needs_due_dates(self) -> bool:
        return self not in (Amount.COMPLETION, Amount.FLOWTIME)

    @property
    def is_regular(self) -> bool:
        """Whether completing a job later can never lower its amount."""
        return self in (Amount.COMPLETION, Amount.FLOWTIME, Amount.TARDINESS, Amount.IS_LATE)

    def of(self, instance: Instance, jobs: list[int] | Integers, completion: Integers) -> Integers:
        """Returns the amount of each job, in the instance's steps. A late job counts `scale`."""
        if self is Amount.COMPLETION:
            return completion
        if self is Amount.FLOWTIME:
            return completion - instance.release_dates[jobs]
        assert instance.due is not None
        lateness: Integers = completion - instance.due[jobs]
        if self is Amount.IS_LATE:
            return np.where(lateness > 0, instance.scale, 0)
        if self is Amount.TARDINESS:
            return np.maximum(lateness, 0)
        if self is Amount.EARLINESS:
            return np.maximum(-lateness, 0)
        assert_never(self)


class Aggregate(Enum):
    """How the jobs' amounts become one number."""

    SUM = auto()
    MAX = auto()


@dataclass(frozen=True)
class Criterion:
    """A measure of a schedule that can be minimised, alone or in a weighted sum.

    Attributes:
        name: What `--objective` calls it.
        summary: A sentence that defines it.
        amount: What each job contributes.
        aggregate: Whether the amounts are summed, or the largest is taken.
        weights: Takes the jobs' weights from an instance. Only a sum can be weighted.
        bound: A lower bound of its own. A regular criterion also gets the bound in which each job
            has the shop to itself.
        listed_without_weights: Whether results list it even if the instance has no weights for it.
    """

    name: str
    summary: str
    amount: Amount
    aggregate: Aggregate = Aggregate.SUM
    weights: Callable[[Instance], Integers | None] | None = None
    bound: bounds.LowerBound | None = None
    listed_without_weights: bool = True

    def __post_init__(self) -> None:
        if self.weights and self.aggregate is not Aggregate.SUM:
            raise ValueError(f"{self.name} has weights, so it must be a sum")

    @property
    def key(self) -> str:
        """Its name as an attribute of `Schedule`, and in JSON."""
        return self.name.replace("-", "_")

    @property
    def needs_due_dates(self) -> bool:
        return self.amount.needs_due_dates

    @property
    def is_regular(self) -> bool:
        """Whether completing a job later can never improve the criterion."""
        return self.amount.is_regular

    @property
    def has_plateaus(self) -> bool:
        """Whether most moves leave it unchanged, as for a count or the largest tardiness."""
        if self.aggregate is Aggregate.MAX:
            return self.needs_due_dates
        return self.amount is Amount.IS_LATE

    def weights_in(self, instance: Instance) -> Integers | None:
        """Returns the jobs' weights, or None if every job counts once."""
        return self.weights(instance) if self.weights else None

    def total_weight(self, instance: Instance) -> int:
        """Returns how many times the criterion counts an amount that all jobs have in common."""
        if self.aggregate is Aggregate.MAX:
            return 1
        weights = self.weights_in(instance)
        return instance.jobs if weights is None else exact_sum(weights)

    def measure(self, instance: Instance, jobs: list[int], completion: Integers) -> int:
        """Returns the criterion for jobs with these completion times, exact even beyond 64 bits."""
        amounts: list[int] = self.amount.of(instance, jobs, completion).tolist()
        if self.aggregate is Aggregate.MAX:
            return max(amounts)
        weights = self.weights_in(instance)
        if weights is None:
            return sum(amounts)
        return sum(map(mul, amounts, weights[jobs].tolist()))

    def lower_bound(self, instance: Instance) -> int:
        """Returns the best of the bounds whose needs the instance's shop meets, or else 0."""
        traits = instance.shop_model.traits
        best = 0
        if self.is_regular and Trait.FIXED_TIMES in traits:
            alone = bounds.completion_alone(instance)[:, -1]
            best = self.measure(instance, list(range(instance.jobs)), alone)
        if self.bound and self.bound.needs in traits:
            best = max(best, self.bound.compute(instance))
        return best


def _job_weights(instance: Instance) -> Integers | None:
    return instance.weights


def _earliness_weights(instance: Instance) -> Integers | None:
    return instance.earliness_weights


# Stores know an objective by its text, which lists its criteria in this order. A new criterion can
# go anywhere, but those that are here must keep their order.
_RECORDS = (
    Criterion(
        "makespan",
        "The time at which the last job is completed.",
        Amount.COMPLETION,
        Aggregate.MAX,
        bound=bounds.MAKESPAN_BOUND,
    ),
    Criterion(
        "flowtime",
        "The sum over the jobs of completion time less release date.",
        Amount.FLOWTIME,
        bound=bounds.FLOWTIME_BOUND,
    ),
    Criterion(
        "weighted-flowtime",
        "The sum over the jobs of weight times flowtime.",
        Amount.FLOWTIME,
        weights=_job_weights,
    ),
    Criterion(
        "tardiness",
        "The sum over the jobs of the time by which they miss their due dates.",
        Amount.TARDINESS,
    ),
    Criterion(
        "weighted-tardiness",
        "The sum over the jobs of weight times tardiness.",
        Amount.TARDINESS,
        weights=_job_weights,
    ),
    Criterion(
        "earliness",
        "The sum over the jobs of the time by which they are completed before their due dates.",
        Amount.EARLINESS,
    ),
    Criterion(
        "weighted-earliness",
        "The sum over the jobs of earliness weight times earliness.",
        Amount.EARLINESS,
        weights=_earliness_weights,
        listed_without_weights=False,
    ),
    Criterion(
        "late-jobs",
        "The number of jobs that miss their due dates.",
        Amount.IS_LATE,
    ),
    Criterion(
        "max-tardiness",
        "The longest time by which a job misses its due date.",
        Amount.TARDINESS,
        Aggregate.MAX,
        bound=bounds.MAX_TARDINESS_BOUND,
    ),
)

CRITERIA: dict[str, Criterion] = {criterion.name: criterion for criterion in _RECORDS}
