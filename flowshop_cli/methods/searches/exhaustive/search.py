"""Proving an order of a few jobs optimal by trying all that may be better."""

import numpy as np

from flowshop_cli.kernels.evaluators.choose import recurrence_of
from flowshop_cli.kernels.evaluators.weights import weights_for
from flowshop_cli.kernels.tree.exhaustive import new_tables, new_walk, search
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.running.threads import Threads
from flowshop_cli.methods.steps.slices import CELLS_PER_SLICE
from flowshop_cli.model.problem import Problem

# Tables have a row for each set of jobs, and a column for each machine.
_MOST_JOBS, _MOST_CELLS = 16, 2**20
_STEPS_PER_ITERATION = 1000


def can_exhaust(run: Run) -> bool:
    jobs, machines = run.instance.times.shape
    fits = jobs <= _MOST_JOBS and 2**jobs * machines <= _MOST_CELLS
    return fits and _highest_time(run) < 2**63


def _highest_time(run: Run) -> int:
    """The bound on the latest end may count the longest job at every position."""
    return 2 * run.instance.jobs * run.instance.horizon


class ExhaustiveSearch:
    def __init__(self, run: Run) -> None:
        instance, objective = run.instance, run.objective
        rates, dtype = weights_for(instance, objective), Problem(instance, objective).cost_dtype()
        dtype = dtype if _highest_time(run) < 2**31 else np.int64
        self._run, self._threads = run, Threads(run.threads)
        self._tables = new_tables(instance, recurrence_of(instance), rates, dtype)
        self._walks = [new_walk(instance, self._tables, thread) for thread in range(run.threads)]
        self._slice = 1 + 2 * CELLS_PER_SLICE // (instance.machines + 10) // _STEPS_PER_ITERATION
        self._spent = 0.0

    def search(self, turn: SubBudget) -> None:
        def work(thread: int) -> int:
            steps = _STEPS_PER_ITERATION * len(range(thread, iterations, run.threads))
            return search(self._tables, self._walks[thread], run.threads, steps)

        search(self._tables, self._walks[0], 1, 0)  # compiles here, not in several threads at once
        run, left = self._run, self._run.left()
        while not turn.over():
            iterations = min(self._slice * run.threads, turn.iterations_left())
            for walk in self._walks:
                walk.state["upper"] = run.upper
            self._threads.each(work, range(run.threads))
            run.iterations += iterations
            for walk in self._walks:
                if 0 <= walk.state["found"][0] < run.upper:
                    run.evaluate_and_submit(walk.best)
            if self._share_done() >= 1:
                run.raise_bound(run.upper)
        self._spent += left - run.left()

    def estimated_effort(self) -> float:
        """About how much of the budget a proof would still take."""
        done = max(self._share_done(), 1e-9)
        return self._spent * (1 - done) / done

    def _share_done(self) -> float:
        return min(int(walk.state["batch"][0]) for walk in self._walks) / len(self._tables.prefixes)
