"""Inserting jobs in turn, in compiled slices."""

from collections.abc import Callable, Sequence
from typing import cast

import numpy as np

from flowshop_cli.kernels.evaluators import ties
from flowshop_cli.kernels.evaluators.choose import cells_per_insertion, evaluator_for
from flowshop_cli.kernels.searches import slack_ties
from flowshop_cli.kernels.searches.insertion import insert_jobs
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.slices import CELLS_PER_SLICE
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.schedule import partial_schedule

TIE_RULES = {"first": ties.FIRST, "last": ties.LAST, "idle": ties.LEAST_IDLE}


def steps_per_slice(run: Run) -> int:
    """How many insertions, or batches of moves, to make before looking at the clock."""
    return 1 + CELLS_PER_SLICE // (cells_per_insertion(run.instance, run.objective) + 200)


def construct(
    run: Run, jobs: list[int], rules: Sequence[str], objective: Objective, kept: int = 0
) -> list[int]:
    """`rules` has each job's for ties."""
    order, length = np.array(jobs, np.int64), kept
    cost = partial_schedule(run.instance, jobs[:kept]).cost(objective) if kept else 0
    evaluator = evaluator_for(run.instance, objective, max(run.bound, cost))
    insert: Callable[..., tuple[int, int]] = insert_jobs
    if rules[0] == "ljp":
        insert, how = (
            slack_ties.insert_jobs,
            cast(object, slack_ties.new_slacks(run.instance.times)),
        )
    else:
        how = np.array([TIE_RULES[rule] for rule in rules])
    while length < len(jobs) and not run.out_of_time():
        stop = min(length + steps_per_slice(run), len(jobs))
        length, cost = insert(evaluator, order, length, stop, how)
        run.offer(order)
        if cost > evaluator.ceiling:
            evaluator = evaluator_for(run.instance, objective, cost)
    result: list[int] = order.tolist()
    return result
