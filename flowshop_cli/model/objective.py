"""What to minimise: one criterion, or a weighted sum of several."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import lcm

import numpy as np

from flowshop_cli.model.criteria import CRITERIA, Aggregate, Amount, Criterion
from flowshop_cli.model.errors import InputError, unknown
from flowshop_cli.model.instance import NO_DUE_DATE, Instance
from flowshop_cli.model.numbers import Integers, Number, as_decimal, as_number


@dataclass(frozen=True)
class Objective:
    """A sum of criteria, each with a positive weight.

    Users see its *value*, in their own units. Methods compare its *cost*, which is the value times
    a constant that makes it an integer.

    Attributes:
        terms: The name and the weight of each criterion.
    """

    terms: tuple[tuple[str, Fraction], ...]

    @classmethod
    def parse(cls, spec: "str | Objective") -> "Objective":
        """Reads `makespan`, or a sum such as `tardiness=0.5,makespan=0.5`."""
        if isinstance(spec, Objective):
            return spec
        weights: dict[str, Fraction] = {}
        for term in str(spec).split(","):
            name, weight = _parse_term(term)
            if name in weights:
                raise InputError(f"the objective names {name} twice")
            weights[name] = weight
        terms = tuple((name, weights[name]) for name in CRITERIA if weights.get(name))
        if not terms:
            raise InputError("the objective needs a weight above zero")
        return cls(terms)

    def __str__(self) -> str:
        """Returns the text that `parse` reads, and by which stores know the objective."""
        if len(self.terms) == 1 and self.terms[0][1] == 1:
            return self.terms[0][0]
        return ",".join(
            f"{name}={as_decimal(weight.numerator, weight.denominator):f}"
            for name, weight in self.terms
        )

    def __repr__(self) -> str:
        return f"<Objective {self}>"

    @property
    def criteria(self) -> list[Criterion]:
        return [CRITERIA[name] for name, _ in self.terms]

    @cached_property
    def whole_weights(self) -> dict[Criterion, int]:
        """The criteria's weights, as integers in the same proportion."""
        return {CRITERIA[name]: int(weight * self._denominator) for name, weight in self.terms}

    @property
    def coefficients(self) -> dict[str, int]:
        """The `whole_weights`, by the criteria's names."""
        return {criterion.name: weight for criterion, weight in self.whole_weights.items()}

    @cached_property
    def sole_criterion(self) -> Criterion | None:
        """The criterion that the cost equals, if there is one."""
        if list(self.whole_weights.values()) == [1]:
            return self.criteria[0]
        return None

    @cached_property
    def is_makespan(self) -> bool:
        """Whether the cost is the makespan itself."""
        return self.sole_criterion is not None and self.sole_criterion in MAKESPAN.criteria

    @cached_property
    def needs_due_dates(self) -> bool:
        return any(criterion.needs_due_dates for criterion in self.criteria)

    @property
    def can_be_zero(self) -> bool:
        """Whether a sequence that meets its due dates exactly costs nothing."""
        return all(criterion.needs_due_dates for criterion in self.criteria)

    def counts(self, amount: Amount) -> bool:
        """Returns whether any of the criteria is made of that amount."""
        return any(criterion.amount is amount for criterion in self.criteria)

    def rates(self, instance: Instance) -> dict[str, int]:
        """Returns the `criterion_rates`, by the criteria's names."""
        return {criterion.name: rate for criterion, rate in self.criterion_rates(instance).items()}

    def criterion_rates(self, instance: Instance) -> dict[Criterion, int]:
        """Returns what one step of each criterion costs.

        Decimal job weights are held as integers, which scales up the criteria that have them. The
        rates of the other criteria make up for that.
        """
        weight_scale = self._weight_scale(instance)
        return {
            criterion: weight * weight_scale if criterion.weights_in(instance) is None else weight
            for criterion, weight in self.whole_weights.items()
        }

    def sum_rates(self, amount: Amount, instance: Instance) -> Integers:
        """Returns what one step of that amount costs for each job, in all the sums together.

        The cost of a schedule is, over all amounts, the jobs' amounts times these rates, plus the
        largest of the jobs' amounts times `max_rate`. Kernels work from that form. The rates fit
        64 bits if `Problem.cost_dtype` accepts the problem.
        """
        rates = np.zeros(instance.jobs, np.int64)
        for criterion, rate in self.criterion_rates(instance).items():
            if criterion.amount is amount and criterion.aggregate is Aggregate.SUM:
                weights = criterion.weights_in(instance)
                rates += rate if weights is None else rate * weights
        return rates

    def max_rate(self, amount: Amount, instance: Instance) -> int:
        """Returns what one step costs of the largest of the jobs' amounts."""
        return sum(
            rate
            for criterion, rate in self.criterion_rates(instance).items()
            if criterion.amount is amount and criterion.aggregate is Aggregate.MAX
        )

    def value(self, cost: int, instance: Instance) -> Number:
        """Returns a cost in the user's units."""
        return as_number(cost, self.cost_of_one(instance))

    def cost_of_one(self, instance: Instance) -> int:
        """Returns the cost that stands for a value of 1."""
        return self._denominator * instance.scale * self._weight_scale(instance)

    def check(self, instance: Instance) -> None:
        """Refuses an instance that lacks the data that the criteria need."""
        if self.needs_due_dates:
            require_due_dates(instance, f"the objective {self}")

    def _weight_scale(self, instance: Instance) -> int:
        if any(criterion.weights_in(instance) is not None for criterion in self.criteria):
            return instance.weight_scale
        return 1

    @cached_property
    def _denominator(self) -> int:
        return lcm(*(weight.denominator for _, weight in self.terms))


def require_due_dates(instance: Instance, needed_by: str) -> None:
    """Refuses an instance in which any job has no due date."""
    if instance.due is None:
        raise InputError(
            f"{needed_by} needs due dates, and {instance.name} has none. Give them in a column"
            " called due or in a Reldue section, or draw some with `flowshop generate --due-dates`."
        )
    if NO_DUE_DATE in instance.due:
        job = instance.due.tolist().index(NO_DUE_DATE) + 1
        raise InputError(f"{needed_by} needs due dates, and job {job} of {instance.name} has none")


def _parse_term(term: str) -> tuple[str, Fraction]:
    name, equals, weight = (part.strip() for part in term.lower().partition("="))
    name = name.replace("_", "-")
    if name.isdigit():
        raise InputError("write the objective's weights with a decimal point, as in makespan=0.5")
    if name not in CRITERIA:
        raise unknown("objective", name, CRITERIA)
    if equals and not re.fullmatch(r"[0-9]{1,9}(\.[0-9]{0,9})?|\.[0-9]{1,9}", weight):
        raise InputError(
            f"the weight of {name} must be a number such as 0.25, not negative and with at most"
            f" 9 decimals, but it is '{weight}'"
        )
    return name, Fraction(weight or 1)


MAKESPAN = Objective.parse("makespan")
