"""Inserting jobs in turn: without the kernels where that is quicker than loading them."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Literal

import numpy as np

from flowshop_cli.clock import off_the_clock
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps import explain, numpy_insertion
from flowshop_cli.methods.steps.ordering import falling, rising
from flowshop_cli.methods.steps.priorities import takes_first
from flowshop_cli.model.criteria import Amount
from flowshop_cli.model.problem import PLAIN_MAKESPAN
from flowshop_cli.model.schedule import partial_schedule

if TYPE_CHECKING:
    from flowshop_cli.methods.steps.sequence_editor import SequenceEditor

PositionRule = Literal["first", "last", "idle"]
NehPosition = Literal["first", "last", "idle", "ljp", "kk1", "kk2"]
Placer = Callable[[list[int], int, str], int]

# Jobs squared times machines, up to which each way is done before Numba has loaded.
_MOST_WORK_FOR_NUMPY = 40_000_000
_MOST_WORK_FOR_EVALUATOR = 10_000


def starting_order(run: Run) -> list[int]:
    """The order of insertion that suits the objective, for a search to start from."""
    totals = run.instance.times.sum(axis=1).tolist()
    if run.objective.needs_due_dates and run.instance.due is not None:
        return rising(run.instance.due.tolist(), "first")
    return (rising if run.objective.counts(Amount.FLOWTIME) else falling)(totals, "first")


def insert_in_turn(run: Run, jobs: list[int], rule: NehPosition, kept: int = 0) -> list[int]:
    """Put each job but the first `kept` at its best position so far.

    When time runs out, the rest go to the end.
    """
    run.offer(order := list(jobs))
    rules = [rule] * len(jobs)
    if rule in ("kk1", "kk2"):
        rules = ["first" if first else "last" for first in takes_first(run.instance, rule)]
    if place := _uncompiled_placer(run, rule):
        for length in range(max(kept, 1), len(order)):
            if run.out_of_time():
                break
            job = order.pop(length)
            order.insert(place(order[:length], job, rules[job]), job)
            run.offer(order)
    else:
        with off_the_clock():
            from flowshop_cli.methods.steps.compiled_insertion import construct
        order = construct(run, jobs, rules, run.objective, kept)
    if run.explaining:
        with off_the_clock():
            run.explanations.append(explain.insertions(run, jobs, order, kept))
    return order


def editor_for(run: Run) -> "SequenceEditor":
    with off_the_clock():
        from flowshop_cli.methods.steps.sequence_editor import SequenceEditor
    return SequenceEditor(run.instance, run.objective)


def _uncompiled_placer(run: Run, rule: NehPosition) -> Placer | None:
    work = run.instance.jobs * run.instance.times.size
    if run.one_of_many or rule == "ljp":
        return None
    if PLAIN_MAKESPAN.include(run.instance, run.objective) and work <= _MOST_WORK_FOR_NUMPY:
        times = np.ascontiguousarray(run.instance.times.T)
        return lambda placed, job, rule: numpy_insertion.best_position(
            times[:, placed], times[:, job], rule
        )
    if rule != "idle" and work <= _MOST_WORK_FOR_EVALUATOR:
        return partial(_try_each_position, run)
    return None


def _try_each_position(run: Run, placed: list[int], job: int, rule: str) -> int:
    def cost(position: int) -> int:
        order = [*placed[:position], job, *placed[position:]]
        return partial_schedule(run.instance, order).cost(run.objective)

    return min(range(len(placed) + 1)[:: -1 if rule == "last" else 1], key=cost)
