"""Many orders have the same number of late jobs, or the same worst one. Searches need a slope."""

from fractions import Fraction
from typing import NamedTuple

from flowshop_cli.model.bounds import cost_ceiling
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective

_FLAT = {"late-jobs", "max-tardiness"}
_SLOPE = Objective.parse("tardiness")


class LexicographicObjective(NamedTuple):
    """What a search minimises. Its cost is `unit` times the true one, and less than a unit more."""

    objective: Objective
    unit: int

    def highest_at(self, true_cost: int) -> int:
        return (true_cost + 1) * self.unit - 1


def lexicographic(instance: Instance, objective: Objective) -> LexicographicObjective:
    """Total tardiness breaks the ties, where 64 bits leave room for that."""
    if _FLAT & objective.coefficients.keys():
        unit = cost_ceiling(instance, _SLOPE) * instance.weight_scale + 1
        weights = {name: unit * rate for name, rate in objective.coefficients.items()}
        weights["tardiness"] = weights.get("tardiness", 0) + 1
        finer = Objective(tuple((name, Fraction(weight)) for name, weight in weights.items()))
        if cost_ceiling(instance, finer) < 2**62:
            return LexicographicObjective(finer, unit)
    return LexicographicObjective(objective, 1)
