from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps import explain
from flowshop_cli.methods.steps.ordering import Ties, by_index, rising
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.problem import ProblemClass
from flowshop_cli.model.seeds import derive_seed

_DATED = ProblemClass(need_due_dates=True)
_FOLKLORE = "a dispatching rule"  # in place of a citation


@register("spt", _FOLKLORE, made_for="flowtime")
def spt(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """Shortest total time first."""
    return by_index(run, "Total time", instance.times.sum(axis=1), ties, rises=True, title="Order")


@register("lpt", _FOLKLORE)
def lpt(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """Longest total time first."""
    return by_index(run, "Total time", instance.times.sum(axis=1), ties, rises=False, title="Order")


@register("edd", _FOLKLORE, takes=_DATED, made_for="due dates")
def edd(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """Earliest due date first."""
    assert instance.due is not None
    return by_index(run, "Due date", instance.due, ties, rises=True, title="Order")


@register("slack", _FOLKLORE, takes=_DATED, made_for="due dates")
def slack(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """Least slack first: the due date less the total time."""
    assert instance.due is not None
    index = instance.due - instance.times.sum(axis=1)
    return by_index(run, "Slack", index, ties, rises=True, title="Order")


@register("random", "a yardstick", seeded=True, made_for="any problem")
def random(instance: Instance, run: Run) -> list[int]:
    """One sequence, drawn by the seed."""
    draws = [derive_seed(run.seed, "random", job) for job in range(instance.jobs)]
    sequence = rising(draws, "first")
    if run.explaining:
        run.explanations.append(explain.per_job("Order", {"Draw": draws}, sequence))
    return sequence
