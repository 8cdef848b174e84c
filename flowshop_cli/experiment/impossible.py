"""Whether a value that a user's table gives an instance is below a lower bound."""

from flowshop_cli.claims.cases import highest_bound
from flowshop_cli.experiment.instances import ListedInstance
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.problem import ProblemKey


def why_impossible(value: Number, listed: ListedInstance, problem: ProblemKey) -> str | None:
    """Returns a sentence that names the bound which the value is below, if there is one."""
    bound = highest_bound(problem, listed.in_shop(problem.shop), listed.benchmark)
    if bound is None or value >= bound.value:
        return None
    return f"{listed.info.name} cannot have a {problem} of {value}, which is below {bound}."
