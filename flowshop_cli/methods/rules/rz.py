import math
from collections.abc import Sequence
from fractions import Fraction

from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps import explain
from flowshop_cli.methods.steps.insertion import editor_for
from flowshop_cli.methods.steps.ordering import Ties, best_candidate, rising, weighted_sums
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers


@register("rz", "Rajendran and Ziegler 1997", made_for="flowtime")
def rz(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """The best of m sequences by weighted time, and then each job moved once if that helps.

    The k-th goes by rising sum of (m - i + 1) p(j,i) over i >= k. For weighted flowtime or
    tardiness, that sum is divided by the job's weight.
    """
    job_weights = _job_weights(run)

    def from_machine(first: int) -> tuple[str, list[int]]:
        sums = weighted_sums(instance, [0] * first + [*range(instance.machines - first, 0, -1)])
        index: Sequence[float | Fraction] = sums
        if job_weights is not None:
            pairs = zip(sums, job_weights.tolist(), strict=True)
            index = [Fraction(total, weight) if weight else math.inf for total, weight in pairs]
        return f"k={first + 1}", rising(index, ties)

    start = best_candidate(run, map(from_machine, range(instance.machines)))
    placed = editor_for(run.problem)
    placed.take(start)
    placed.reinsert(start, run.out_of_time, only_gains=True)
    if run.explaining:
        sequences = {"after the moves": placed.sequence, "before them": start}
        run.explanations.append(explain.candidates(run, sequences, placed.sequence))
    return placed.sequence


def _job_weights(run: Run) -> Integers | None:
    """Returns the weights by which the objective wants some jobs sooner than others, if any."""
    for criterion in run.objective.criteria:
        weights = criterion.weights_in(run.instance)
        if criterion.is_regular and weights is not None:
            return weights
    return None
