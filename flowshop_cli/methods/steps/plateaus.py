"""Many orders have the same number of late jobs, or the same worst one. Searches need a slope."""

from fractions import Fraction
from typing import NamedTuple

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem

_SLOPE = Objective.parse("tardiness")


class LexicographicObjective(NamedTuple):
    """What a search minimises. Its cost is `unit` times the true one, and less than a unit more."""

    objective: Objective
    unit: int

    def highest_at(self, true_cost: int) -> int:
        return (true_cost + 1) * self.unit - 1


def lexicographic(instance: Instance, objective: Objective) -> LexicographicObjective:
    """Total tardiness breaks the ties, where 64 bits leave room for that."""
    if any(criterion.has_plateaus for criterion in objective.criteria):
        unit = Problem(instance, _SLOPE).cost_ceiling * instance.weight_scale + 1
        weights = {name: unit * rate for name, rate in objective.whole_weights.items()}
        for criterion in _SLOPE.criteria:
            weights[criterion] = weights.get(criterion, 0) + 1
        finer = Objective(tuple((name, Fraction(weight)) for name, weight in weights.items()))
        if Problem(instance, finer).cost_ceiling < 2**62:
            return LexicographicObjective(finer, unit)
    return LexicographicObjective(objective, 1)
