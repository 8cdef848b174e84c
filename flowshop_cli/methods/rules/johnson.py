from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.ordering import Ties, two_machine_order
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.problem import PLAIN_MAKESPAN, ProblemClass


@register("johnson", "Johnson 1954", takes=ProblemClass(most_machines=3))
def johnson(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """Optimal for two machines, and for three if the middle one is dominated.

    First the jobs that are no longer on the first machine than on the second, by rising first
    time; then the others by falling second time. Three machines become two by adding the middle
    time to both. For more, use cds. It is exact only for the classic shop's makespan.
    """
    run.proved = PLAIN_MAKESPAN.include(instance, run.objective) and _rule_is_exact(instance)
    all_but_last = [1] * (instance.machines - 1) + [0]
    return two_machine_order(run, all_but_last, all_but_last[::-1], ties)


def _rule_is_exact(instance: Instance) -> bool:
    """Returns whether there are at most two machines, or the middle one of three is dominated."""
    if instance.machines < 3:
        return True
    first, middle, last = instance.times.T
    return bool(middle.max() <= max(first.min(), last.min()))
