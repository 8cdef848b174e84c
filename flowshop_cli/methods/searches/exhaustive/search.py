"""Proving a sequence of a few jobs optimal, by trying all that may be better.

The search is split into batches of prefixes, which the threads take in turn. The kernel and its
bound are in `kernels/tree/exhaustive/`.
"""

import numpy as np

from flowshop_cli.kernels.evaluators.choose import recurrence_of
from flowshop_cli.kernels.evaluators.weights import weights_for
from flowshop_cli.kernels.tree.exhaustive.memory import new_tables, new_worker
from flowshop_cli.kernels.tree.exhaustive.search import search
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.running.threads import Threads
from flowshop_cli.methods.steps.slices import run_in_slices, steps_per_slice
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.traits import PERMUTATION_SHOP, Trait

# It extends prefixes by the recurrence, bounds them by the machines' loads, and takes the best
# sequence for the best schedule.
_NEEDS = Trait.FORWARD_RECURRENCE | PERMUTATION_SHOP
# The bound's tables have a row for each set of jobs, and a column for each machine.
_MOST_JOBS = 16
_MOST_TABLE_CELLS = 2**20
_STEPS_PER_ITERATION = 1000  # a step places one job
_CELLS_PER_STEP = 10  # what a step costs beside its machines
_SLICES_PER_CALL = 2


def can_exhaust(problem: Problem) -> bool:
    """Returns whether the search is valid for the problem, and its tables are small enough."""
    jobs, machines = problem.instance.times.shape
    return (
        problem.has(_NEEDS)
        and jobs <= _MOST_JOBS
        and 2**jobs * machines <= _MOST_TABLE_CELLS
        and _highest_time(problem.instance) < 2**63
    )


def _highest_time(instance: Instance) -> int:
    """Returns a limit for the bound's times, which may count the longest job at every position."""
    return 2 * instance.jobs * instance.horizon


class ExhaustiveSearch:
    """A prover for any objective. It raises the bound only once, when it has tried everything."""

    def __init__(self, run: Run) -> None:
        instance = run.instance
        dtype = run.problem.cost_dtype()
        if _highest_time(instance) >= 2**31:
            dtype = np.int64
        weights = weights_for(instance, run.objective)
        self._run = run
        self._threads = Threads(run.threads)
        self._tables = new_tables(instance, recurrence_of(instance), weights, dtype)
        self._workers = [new_worker(instance, self._tables, first) for first in range(run.threads)]
        cells_per_iteration = (instance.machines + _CELLS_PER_STEP) * _STEPS_PER_ITERATION
        self._slice_iterations = steps_per_slice(cells_per_iteration, _SLICES_PER_CALL)
        self._effort_spent = 0.0

    def search(self, turn: SubBudget) -> None:
        search(self._tables, self._workers[0], 1, 0)  # compiles here, not in all threads at once
        left = self._run.left()
        run_in_slices(turn, self._slice)
        self._effort_spent += left - self._run.left()

    def estimated_effort(self) -> float:
        """Returns about how much of the budget a proof would still take."""
        done = max(self._share_done(), 1e-9)
        return self._effort_spent * (1 - done) / done

    def _slice(self, iterations_left: int) -> int:
        """Lets every thread work for a slice, and returns the iterations that they have made."""
        run = self._run
        iterations = min(self._slice_iterations * run.threads, iterations_left)

        def work(thread: int) -> None:
            worker = self._workers[thread]
            worker.state["upper"] = run.upper
            own_iterations = len(range(thread, iterations, run.threads))
            search(self._tables, worker, run.threads, own_iterations * _STEPS_PER_ITERATION)

        self._threads.each(work, range(run.threads))
        for worker in self._workers:
            cost = int(worker.state["best_cost"][0])
            if cost < run.upper:
                run.submit(worker.best, cost)
        if self._share_done() >= 1:
            run.raise_bound(run.upper)
        return iterations

    def _share_done(self) -> float:
        slowest = min(int(worker.state["batch"][0]) for worker in self._workers)
        return slowest / len(self._tables.prefixes)
