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
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.problem import PLAIN_MAKESPAN, Problem
from flowshop_cli.model.schedule import partial_schedule

if TYPE_CHECKING:
    from flowshop_cli.methods.steps.sequence_editor import SequenceEditor

# Which of equally good positions a job takes. NEH's variants know more ways than the searches do.
TieBreak = Literal["first", "last", "idle"]
NehPosition = Literal["first", "last", "idle", "ljp", "kk1", "kk2"]
# Returns the best position among the placed jobs for one more job, with a tie-break.
PositionFinder = Callable[[list[int], int, str], int]

# Jobs squared times machines, up to which each way is done before Numba would have loaded.
_MOST_WORK_FOR_NUMPY = 40_000_000
_MOST_WORK_FOR_PLAIN_EVALUATOR = 10_000


def starting_order(run: Run) -> list[int]:
    """Returns the order of insertion that suits the objective, for a search to start from."""
    if run.objective.needs_due_dates and run.instance.due is not None:
        return rising(run.instance.due.tolist(), "first")
    totals = run.instance.times.sum(axis=1).tolist()
    if run.objective.counts(Amount.FLOWTIME):
        return rising(totals, "first")
    return falling(totals, "first")


def insert_in_turn(run: Run, jobs: list[int], tie_break: NehPosition, kept: int = 0) -> list[int]:
    """Inserts each job but the first `kept` at its best position so far, as NEH does.

    When time runs out, the remaining jobs stay at the end.
    """
    run.offer(jobs)
    tie_breaks: list[str] = [tie_break] * len(jobs)
    if tie_break in ("kk1", "kk2"):
        tie_breaks = [
            "first" if first else "last" for first in takes_first(run.instance, tie_break)
        ]
    if best_position := _uncompiled_finder(run, tie_break):
        sequence = list(jobs)
        for length in range(max(kept, 1), len(sequence)):
            if run.out_of_time():
                break
            job = sequence.pop(length)
            sequence.insert(best_position(sequence[:length], job, tie_breaks[job]), job)
            run.offer(sequence)
    else:
        with off_the_clock():
            from flowshop_cli.methods.steps.compiled_insertion import construct
        sequence = construct(run, run.problem, jobs, tie_breaks, kept)
    if run.explaining:
        with off_the_clock():
            run.explanations.append(explain.insertions(run, jobs, sequence, kept))
    return sequence


def editor_for(problem: Problem) -> "SequenceEditor":
    """Returns an empty `SequenceEditor`, and loads Numba for it off the clock."""
    with off_the_clock():
        from flowshop_cli.methods.steps.sequence_editor import SequenceEditor
    return SequenceEditor(problem)


def _uncompiled_finder(run: Run, tie_break: NehPosition) -> PositionFinder | None:
    """Returns None where the kernels are quicker, or are the only ones to know the tie-break."""
    if run.one_of_many or tie_break == "ljp":
        return None
    work = run.instance.jobs * run.instance.times.size
    if PLAIN_MAKESPAN.include(run.instance, run.objective) and work <= _MOST_WORK_FOR_NUMPY:
        return partial(_by_heads_and_tails, np.ascontiguousarray(run.instance.times.T))
    if tie_break != "idle" and work <= _MOST_WORK_FOR_PLAIN_EVALUATOR:
        return partial(_by_trying_each, run.problem)
    return None


def _by_heads_and_tails(times: Integers, placed: list[int], job: int, tie_break: str) -> int:
    return numpy_insertion.best_position(times[:, placed], times[:, job], tie_break)


def _by_trying_each(problem: Problem, placed: list[int], job: int, tie_break: str) -> int:
    def cost(position: int) -> int:
        sequence = [*placed[:position], job, *placed[position:]]
        return partial_schedule(problem.instance, sequence).cost(problem.objective)

    positions = range(len(placed) + 1)
    return min(reversed(positions) if tie_break == "last" else positions, key=cost)
