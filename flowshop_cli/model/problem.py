"""A problem: an instance in its shop, and an objective."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from flowshop_cli.model.criteria import CRITERIA, Amount
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import MAKESPAN, Objective
from flowshop_cli.model.shop import CLASSIC, Shop, shop_named
from flowshop_cli.model.traits import Trait

# Kernels keep the largest 64-bit integer to mean "no limit".
_KERNEL_LIMIT = 2**63 - 1


@dataclass(frozen=True)
class Problem:
    """What a method solves. Making one refuses an instance that lacks the objective's data."""

    instance: Instance
    objective: Objective = MAKESPAN

    def __post_init__(self) -> None:
        self.objective.check(self.instance)

    @property
    def shop(self) -> Shop:
        return self.instance.shop_model

    @property
    def key(self) -> "ProblemKey":
        return ProblemKey.of(self.instance, self.objective)

    def has(self, traits: Trait) -> bool:
        """Returns whether the shop has all of these traits."""
        return traits in self.shop.traits

    @cached_property
    def lower_bound(self) -> int:
        """A cost that no sequence beats: the weighted sum of the criteria's own bounds."""
        rates = self.objective.criterion_rates(self.instance)
        return sum(rate * criterion.lower_bound(self.instance) for criterion, rate in rates.items())

    @cached_property
    def cost_ceiling(self) -> int:
        """A number that no cost of any of the jobs exceeds, nor any date or rate in that cost."""
        instance = self.instance
        latest = max(self.shop.makespan_ceiling(instance), 1)
        if instance.due is not None and self.objective.needs_due_dates:
            latest = max(latest, int(instance.due.max()))
        highest_cost = 0
        for criterion, rate in self.objective.criterion_rates(instance).items():
            highest_amount = instance.scale if criterion.amount is Amount.IS_LATE else latest
            highest_cost += rate * max(criterion.total_weight(instance), 1) * highest_amount
        return max(latest, highest_cost)

    def cost_dtype(self) -> type[np.integer]:
        """Returns the narrower of 32 and 64 bits that holds every cost, or refuses the problem."""
        if self.cost_ceiling >= _KERNEL_LIMIT:
            raise InputError(
                f"on {self.instance.name} this objective can exceed the 64 bits that a search works"
                " in: use fewer decimals or smaller weights"
            )
        return np.int32 if self.cost_ceiling < 2**31 else np.int64


class ProblemKey(NamedTuple):
    """The names of a shop and an objective, under which stores and tables of bounds file a value.

    This is the only place that joins those names into one text, or takes such a text apart.
    """

    shop: str
    objective: str

    def __str__(self) -> str:
        return self.objective if self.shop == CLASSIC else f"{self.shop} {self.objective}"

    @classmethod
    def parse(cls, text: str) -> Self:
        shop, _, objective = text.rpartition(" ")
        return cls(shop or CLASSIC, objective)

    @classmethod
    def of(cls, instance: Instance, objective: Objective) -> Self:
        return cls(instance.shop, str(objective))


@dataclass(frozen=True)
class ProblemClass:
    """The problems that a method or a proof is for: all of them, but for the limits stated.

    Attributes:
        shops: The names of the shops, each without options.
        criteria: The names of the criteria, each as the whole objective.
        plain: Whether setups, ready times and release dates are ruled out.
        most_machines: The largest number of machines.
        need_due_dates: Whether the instance must have due dates, whatever the objective.
    """

    shops: tuple[str, ...] = ()
    criteria: tuple[str, ...] = ()
    plain: bool = False
    most_machines: int | None = None
    need_due_dates: bool = False

    def include(self, instance: Instance, objective: Objective) -> bool:
        """Returns whether the problem is one of the class."""
        if self.shops and instance.shop_model not in map(shop_named, self.shops):
            return False
        if self.criteria and objective.sole_criterion not in map(CRITERIA.get, self.criteria):
            return False
        if self.plain and (instance.has_setups_or_ready_times or instance.release is not None):
            return False
        if self.most_machines and instance.machines > self.most_machines:
            return False
        return instance.due is not None or not self.need_due_dates

    def __str__(self) -> str:
        parts = [" or ".join(self.criteria) or "any objective"]
        parts.append(f"in the {' or '.join(self.shops)} shop" if self.shops else "in any shop")
        if self.plain:
            parts.append("without setups and release dates")
        if self.most_machines:
            parts.append(f"with up to {self.most_machines} machines")
        if self.need_due_dates:
            parts.append("with due dates")
        return " ".join(parts)


PLAIN_MAKESPAN = ProblemClass((CLASSIC,), ("makespan",), plain=True)
