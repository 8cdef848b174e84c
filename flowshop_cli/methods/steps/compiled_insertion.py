"""Inserting jobs in turn with the kernels. Importing this loads Numba."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from flowshop_cli.kernels.evaluators.choose import cells_per_insertion, evaluator_for
from flowshop_cli.kernels.evaluators.tie_breaks import TIE_BREAKS
from flowshop_cli.kernels.searches import insertion, slack_ties
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.slices import CELLS_PER_CALL, steps_per_slice
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.schedule import partial_schedule


def insertions_per_slice(problem: Problem) -> int:
    """Returns how many insertions, or batches of moves, to make before looking at the clock."""
    return steps_per_slice(cells_per_insertion(problem) + CELLS_PER_CALL)


def construct(
    run: Run, problem: Problem, jobs: list[int], tie_breaks: Sequence[str], kept: int = 0
) -> list[int]:
    """Inserts each job but the first `kept` at its best position, and returns the sequence.

    `problem` is the run's, or the same with a finer objective. `tie_breaks` has one for each job.
    When time runs out, the remaining jobs stay at the end.
    """
    insert_jobs: Callable[..., tuple[int, int]]
    choice: Any
    if tie_breaks[0] == "ljp":
        insert_jobs = slack_ties.insert_jobs
        choice = slack_ties.new_slacks(problem.instance.times)
    else:
        insert_jobs = insertion.insert_jobs
        choice = np.array([TIE_BREAKS[name] for name in tie_breaks])
    sequence = np.array(jobs, np.int64)
    length = kept
    cost = partial_schedule(problem.instance, jobs[:kept]).cost(problem.objective) if kept else 0
    evaluator = evaluator_for(problem, max(run.bound, cost))
    steps = insertions_per_slice(run.problem)
    while length < len(jobs) and not run.out_of_time():
        stop = min(length + steps, len(jobs))
        length, cost = insert_jobs(evaluator, sequence, length, stop, choice)
        run.offer(sequence)
        if cost > evaluator.ceiling:
            evaluator = evaluator_for(problem, cost)
    result: list[int] = sequence.tolist()
    return result
