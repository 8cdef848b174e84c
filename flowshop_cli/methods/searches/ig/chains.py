"""Iterated greedy with a chain on each thread. Importing this loads Numba."""

import time
from functools import partial

from flowshop_cli.kernels.evaluators.choose import Descent, evaluator_for
from flowshop_cli.kernels.evaluators.interface import batches_partial_sequences
from flowshop_cli.kernels.evaluators.tie_breaks import TIE_BREAKS
from flowshop_cli.kernels.searches.ig import (
    Settings,
    continue_from,
    iterate,
    new_chain,
    new_partial_descent,
)
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.running.threads import Threads
from flowshop_cli.methods.steps.compiled_insertion import insertions_per_slice
from flowshop_cli.methods.steps.plateaus import LexicographicObjective, lexicographic
from flowshop_cli.methods.steps.start import ensure_start
from flowshop_cli.methods.steps.temperature import cost_of_delay, mean_operation
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.schedule import evaluate
from flowshop_cli.model.seeds import derive_seed

# Under a time limit threads need not keep step, and meet only this often. Early on they meet after
# a share of the time so far, for the trace to show the first improvements.
_SECONDS_APART = 0.02
_SHARE_APART = 0.1
# With n jobs, a chain starts afresh after n ** 4 / _PATIENCE_DIVISOR iterations without a gain.
_PATIENCE_DIVISOR = 500
_LEAST_PATIENCE = 100


class IteratedGreedy:
    """A search that can pause, and then goes on from the run's incumbent if that has improved.

    Its parameters are those of the method `ig`. A `patience` of None depends on the size.
    """

    def __init__(
        self,
        run: Run,
        destroy: int = 4,
        temperature: float = 0.4,
        descent: Descent = "batch",
        tie_break: str = "first",
        patience: int | None = None,
        on_partial: bool = False,
    ) -> None:
        ensure_start(run, tie_break)
        instance = run.instance
        self._run = run
        self._goal = lexicographic(instance, run.objective)
        self._descent = descent
        self._on_partial = on_partial
        self._threads = Threads(run.threads)
        self._workers: list[_Worker] = []

        batched = descent != "single"
        if patience is None:
            patience = max(instance.jobs**4 // _PATIENCE_DIVISOR, _LEAST_PATIENCE) if batched else 0
        mean_time = mean_operation(instance)
        in_time = temperature * mean_time / 10
        self._settings = Settings(
            destroy=min(destroy, instance.jobs),
            temperature=in_time * cost_of_delay(run.problem, mean_time) * self._goal.unit,
            batched=batched,
            tie_break=TIE_BREAKS[tie_break],
            patience=patience,
        )

    def prepare(self) -> None:
        """Makes the chains, unless they exist. That compiles the kernel, or loads it."""
        if not self._workers:
            self._workers = [
                _Worker(
                    self._run, self._goal, self._descent, self._settings, thread, self._on_partial
                )
                for thread in range(self._run.threads)
            ]

    def search(self, budget: SubBudget, start: list[int] | None = None) -> None:
        """Searches within that budget. With a `start` it goes on from there, good or bad."""
        if budget.halted():
            return
        self.prepare()
        run = self._run
        workers = self._workers
        for thread, worker in enumerate(workers):
            share = len(range(thread, budget.iterations_left(), run.threads))
            worker.begin(share, start)
        cost_at_first = workers[0].cost_of_incumbent()
        while not budget.halted():
            advance = partial(_Worker.advance, until=self._next_meeting(budget))
            run.iterations += sum(self._threads.each(advance, workers))
            # Of tied chains the first counts, whichever slice they got there in.
            leader = min(workers, key=lambda worker: worker.best_cost)
            cost = leader.best_cost // self._goal.unit
            run.submit(leader.chain.best, cost, wins_ties=leader.best_cost < cost_at_first)
            if all(worker.done for worker in workers) and budget.over():
                break

    def _next_meeting(self, budget: SubBudget) -> float:
        """Returns the time until which threads work alone. With iterations, it is one slice."""
        if not budget.timed:
            return 0.0
        apart = min(_SECONDS_APART, _SHARE_APART * self._run.clock.elapsed(), budget.seconds_left())
        return time.perf_counter() + apart


class _Worker:
    """One chain, and an evaluator that is replaced by a wider one when the cost outgrows it."""

    def __init__(
        self,
        run: Run,
        goal: LexicographicObjective,
        descent: Descent,
        settings: Settings,
        thread: int,
        on_partial: bool,
    ) -> None:
        self._run = run
        self._goal = goal
        self._problem = Problem(run.instance, goal.objective)
        self._descent = descent
        self._settings = settings
        self._steps = insertions_per_slice(run.problem)
        self._last_iteration = 0
        cost = self.cost_of_incumbent()
        # The evaluator comes first, for it refuses costs that a chain could not hold.
        self._evaluator = evaluator_for(self._problem, cost, descent)
        self.chain = new_chain(run.incumbent, cost, derive_seed(run.seed, thread))
        batched = settings.batched and batches_partial_sequences(self._evaluator)
        self._partial = new_partial_descent(batched) if on_partial else None
        self._take_steps(0)  # compiles here, not in several threads at once

    @property
    def best_cost(self) -> int:
        return self._read("best_cost")

    @property
    def done(self) -> bool:
        return self._read("iterations") >= self._last_iteration

    def cost_of_incumbent(self) -> int:
        """Returns the cost of the run's incumbent under the objective that the chain minimises."""
        if self._goal.unit == 1:
            return self._run.upper
        return self._cost_of(self._run.incumbent)

    def begin(self, iterations: int, start: list[int] | None) -> None:
        """Allows that many more iterations, from `start` or from any better incumbent."""
        if start:
            continue_from(self.chain, start, self._cost_of(start))
        elif self._goal.highest_at(self._run.upper) < self.best_cost:
            continue_from(self.chain, self._run.incumbent, self.cost_of_incumbent())
        self._last_iteration = self._iterations + iterations

    def advance(self, until: float) -> int:
        """Works for a slice, and on until that time. Returns the iterations made."""
        before = self._iterations
        self._take_steps(self._steps)
        while time.perf_counter() < until and self.best_cost > self._bound:
            self._take_steps(self._steps)
        return self._iterations - before

    def _take_steps(self, steps: int) -> None:
        if self._read("cost") > self._evaluator.ceiling:
            self._evaluator = evaluator_for(self._problem, self._read("cost"), self._descent)
        iterate(
            self._evaluator,
            self.chain,
            self._settings,
            steps,
            self._last_iteration,
            self._bound,
            self._partial,
        )

    @property
    def _iterations(self) -> int:
        """The chain counts -1 during its first descent, which is no iteration."""
        return max(self._read("iterations"), 0)

    @property
    def _bound(self) -> int:
        return self._goal.highest_at(self._run.bound)

    def _cost_of(self, sequence: list[int]) -> int:
        return evaluate(self._run.instance, sequence).cost(self._goal.objective)

    def _read(self, field: str) -> int:
        return int(self.chain.state[field][0])
