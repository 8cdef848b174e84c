"""A tie-break for objectives with plateaus.

Many sequences have the same number of late jobs, or the same largest tardiness. A local search
finds no direction among them, so it minimises the total tardiness too, as a second criterion.
"""

from fractions import Fraction
from typing import NamedTuple

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem

_TIE_BREAK = Objective.parse("tardiness")


class LexicographicObjective(NamedTuple):
    """What a search minimises. Its cost is `unit` times the true one, plus less than a unit."""

    objective: Objective
    unit: int

    def highest_at(self, true_cost: int) -> int:
        """Returns the highest cost that a sequence of this true cost can have."""
        return (true_cost + 1) * self.unit - 1


def lexicographic(instance: Instance, objective: Objective) -> LexicographicObjective:
    """Returns the objective, with the tie-break if it has plateaus and 64 bits leave room."""
    if any(criterion.has_plateaus for criterion in objective.criteria):
        unit = Problem(instance, _TIE_BREAK).cost_ceiling * instance.weight_scale + 1
        weights = {
            criterion.name: Fraction(unit * weight)
            for criterion, weight in objective.whole_weights.items()
        }
        for name, weight in _TIE_BREAK.terms:
            weights[name] = weights.get(name, Fraction(0)) + weight
        combined = Objective(tuple(weights.items()))
        if Problem(instance, combined).cost_ceiling < 2**62:
            return LexicographicObjective(combined, unit)
    return LexicographicObjective(objective, 1)
