"""Carrying a temperature that a paper states for the makespan over to any objective."""

from flowshop_cli.model.criteria import Aggregate, Amount, Criterion
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.problem import Problem

# Of the jobs in a summed criterion, about this share is reached by a delay somewhere.
_SHARE_DELAYED = 0.5
# About this many more jobs are late after a delay of one mean operation.
_LATE_PER_OPERATION = 5


def mean_operation(instance: Instance) -> float:
    """Returns the mean processing time plus the mean setup time."""
    setups = instance.setups
    return float(instance.times.mean() + (0 if setups is None else setups.mean()))


def cost_of_delay(problem: Problem, mean_time: float) -> float:
    """Returns about what it costs to lose one unit of time somewhere in the sequence."""
    instance = problem.instance

    def cost_in(criterion: Criterion, rate: int) -> float:
        if criterion.amount is Amount.IS_LATE:
            return rate * (_LATE_PER_OPERATION * instance.scale / max(mean_time, 1))
        if criterion.aggregate is Aggregate.MAX:
            return rate
        return rate * criterion.total_weight(instance) * _SHARE_DELAYED

    rates = problem.objective.criterion_rates(instance)
    return sum(cost_in(criterion, rate) for criterion, rate in rates.items())
