"""What to minimise: one criterion, or a weighted sum of several."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import lcm

from flowshop_cli.model.errors import InputError, unknown
from flowshop_cli.model.instance import NO_DUE_DATE, Instance
from flowshop_cli.model.numbers import Integers, Number, as_decimal, as_number, exact_sum

DUE_DATE_CRITERIA = (
    "tardiness",
    "weighted-tardiness",
    "earliness",
    "weighted-earliness",
    "late-jobs",
    "max-tardiness",
)
CRITERIA = ("makespan", "flowtime", *DUE_DATE_CRITERIA)
LARGEST_CRITERIA = "makespan", "max-tardiness"  # the others are sums over the jobs


@dataclass(frozen=True)
class Objective:
    """Criteria with positive weights.

    Methods compare *costs*: the objective's value times a constant that makes it an integer.
    """

    terms: tuple[tuple[str, Fraction], ...]

    @classmethod
    def parse(cls, spec: "str | Objective") -> "Objective":
        """Read `makespan`, or a sum such as `tardiness=0.5,makespan=0.5`."""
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
        if len(self.terms) == 1 and self.terms[0][1] == 1:
            return self.terms[0][0]
        return ",".join(
            f"{name}={as_decimal(weight.numerator, weight.denominator):f}"
            for name, weight in self.terms
        )

    @cached_property
    def coefficients(self) -> dict[str, int]:
        """The weights as integers in the same proportion."""
        return {name: int(weight * self._denominator) for name, weight in self.terms}

    def rates(self, instance: Instance) -> dict[str, int]:
        """What a step of each criterion costs. Decimal weights count in finer steps."""
        finer = self._finer(instance)
        return {
            name: rate * (finer if weights_of(name, instance) is None else 1)
            for name, rate in self.coefficients.items()
        }

    @property
    def is_makespan(self) -> bool:
        """Whether the cost is the makespan itself."""
        return self.coefficients == {"makespan": 1}

    @property
    def needs_due_dates(self) -> bool:
        return any(name in DUE_DATE_CRITERIA for name in self.coefficients)

    @property
    def can_be_zero(self) -> bool:
        """Whether an order that meets its due dates costs nothing."""
        return all(name in DUE_DATE_CRITERIA for name in self.coefficients)

    def value(self, cost: int, instance: Instance) -> Number:
        """A cost in the user's units."""
        return as_number(cost, self.cost_of_one(instance))

    def cost_of_one(self, instance: Instance) -> int:
        return self._denominator * instance.scale * self._finer(instance)

    def check(self, instance: Instance) -> None:
        """Refuse an instance that lacks what this objective needs."""
        if self.needs_due_dates:
            require_due_dates(instance, f"the objective {self}")

    def _finer(self, instance: Instance) -> int:
        weighted = any(weights_of(name, instance) is not None for name in self.coefficients)
        return instance.weight_scale if weighted else 1

    @cached_property
    def _denominator(self) -> int:
        return lcm(*(weight.denominator for _, weight in self.terms))


def require_due_dates(instance: Instance, needed_by: str) -> None:
    if instance.due is None:
        raise InputError(
            f"{needed_by} needs due dates, and {instance.name} has none. Give them in a column"
            " called due or in a Reldue section, or draw some with `flowshop generate --due-dates`."
        )
    if NO_DUE_DATE in instance.due:
        job = instance.due.tolist().index(NO_DUE_DATE) + 1
        raise InputError(f"{needed_by} needs due dates, and job {job} of {instance.name} has none")


def weights_of(criterion: str, instance: Instance) -> Integers | None:
    """The jobs' weights in a criterion, or None if they all count once."""
    weights = {
        "weighted-tardiness": instance.weights,
        "weighted-earliness": instance.earliness_weights,
    }
    return weights.get(criterion)


def total_weight(criterion: str, instance: Instance) -> int:
    """How many times a criterion counts an amount that every job has."""
    if criterion in LARGEST_CRITERIA:
        return 1
    weights = weights_of(criterion, instance)
    return instance.jobs if weights is None else exact_sum(weights)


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
