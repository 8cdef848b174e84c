import math
from fractions import Fraction

from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps import explain
from flowshop_cli.methods.steps.insertion import editor_for
from flowshop_cli.methods.steps.ordering import (
    Ties,
    best_candidate,
    rising,
    weighted_sums,
)
from flowshop_cli.model.instance import Instance


@register("rz", "Rajendran and Ziegler 1997", made_for="flowtime")
def rz(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """The best of m orders by weighted time, and then each job moved once if that helps.

    The k-th order is by rising sum of (m - i + 1) p(j,i) over i >= k. For weighted tardiness it
    is divided by the job's weight.
    """
    machines = instance.machines
    weighted = any(
        criterion.is_regular and criterion.weights for criterion in run.objective.criteria
    )

    def from_machine(first: int) -> tuple[str, list[int]]:
        sums: list[float | Fraction] = [
            *weighted_sums(instance, [0] * first + [*range(machines - first, 0, -1)])
        ]
        if weighted and instance.weights is not None:
            pairs = zip(sums, instance.weights.tolist(), strict=True)
            sums = [Fraction(one) / weight if weight else math.inf for one, weight in pairs]
        return f"k={first + 1}", rising(sums, ties)

    seed, placed = best_candidate(run, map(from_machine, range(machines))), editor_for(run)
    placed.take(seed)
    placed.reinsert(seed, run.out_of_time, only_gains=True)
    if run.explaining:
        orders = {"after the moves": placed.order, "before them": seed}
        run.explanations.append(explain.candidates(run, orders, placed.order))
    return placed.order
