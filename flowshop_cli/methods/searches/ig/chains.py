"""Chains of iterated greedy, one to a thread."""

import time
from functools import partial

import numpy as np

from flowshop_cli.kernels.evaluators.choose import Descent, evaluator_for
from flowshop_cli.kernels.searches.ig import Partial, Settings, iterate, new_chain, restart
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.running.threads import Threads
from flowshop_cli.methods.steps.compiled_insertion import TIE_RULES, steps_per_slice
from flowshop_cli.methods.steps.plateaus import LexicographicObjective, lexicographic
from flowshop_cli.methods.steps.start import ensure_start
from flowshop_cli.model.criteria import Aggregate, Amount, Criterion
from flowshop_cli.model.schedule import evaluate
from flowshop_cli.model.seeds import derive_seed

# Of the jobs in a summed criterion, about how many a delay somewhere in the order reaches.
_SHARE_DELAYED = 0.5
# Under a time limit threads need not keep step, and meet only this often. Early on they
# meet sooner, for the trace to show the first improvements.
_SECONDS_APART, _SHARE_APART = 0.02, 0.1
_LEAST_PATIENCE = 100
# About how many more jobs are late after a delay of one mean operation.
_LATE_PER_OPERATION = 5


class IteratedGreedy:
    """It can pause between turns, and then goes on from the run's best order if that is new."""

    def __init__(
        self,
        run: Run,
        destroy: int = 4,
        temperature: float = 0.4,
        descent: Descent = "batch",
        rule: str = "first",
        patience: int | None = None,
        on_partial: bool = False,
    ) -> None:
        self._on_partial = on_partial
        ensure_start(run, rule)
        self._goal, self._descent = lexicographic(run.instance, run.objective), descent
        batched = descent != "single"
        if patience is None:
            patience = max(run.instance.jobs**4 // 500, _LEAST_PATIENCE) if batched else 0
        mean_time = mean_operation(run)
        scaled = temperature * mean_time / 10 * cost_of_delay(run, mean_time) * self._goal.unit
        self._settings = Settings(
            min(destroy, run.instance.jobs), scaled, batched, TIE_RULES[rule], patience
        )
        self._run, self._threads, self._walkers = run, Threads(run.threads), list[_Walker]()

    def walkers(self) -> list["_Walker"]:
        """Made on first use, which compiles."""
        self._walkers = self._walkers or [
            _Walker(self._run, self._goal, self._descent, self._settings, thread, self._on_partial)
            for thread in range(self._run.threads)
        ]
        return self._walkers

    def search(self, turn: SubBudget, start: list[int] | None = None) -> None:
        """With a `start` it goes on from there, even if the run has a better order."""
        run = self._run
        if turn.halted():
            return
        walkers = self.walkers()
        for thread, walker in enumerate(walkers):
            walker.prepare(len(range(thread, turn.iterations_left(), run.threads)), start)
        at_first = walkers[0].incumbents_cost()
        while not turn.halted():
            apart = min(_SECONDS_APART, _SHARE_APART * run.clock.elapsed(), turn.seconds_left())
            until = time.perf_counter() + apart * turn.timed
            run.iterations += sum(
                self._threads.each(partial(_Walker.advance, until=until), walkers)
            )
            leader = min(walkers, key=lambda walker: walker.read("best_cost"))
            run.submit(leader.chain.best, leader.read("best_cost") // self._goal.unit)
            if leader.read("best_cost") < at_first:
                # Of tied chains the first counts, whichever slice they got there in.
                run.offer(leader.chain.best)
            if all(walker.done for walker in walkers) and turn.over():
                break


class _Walker:
    """One chain, and an evaluator that widens when the chain's cost outgrows it."""

    def __init__(
        self,
        run: Run,
        goal: LexicographicObjective,
        descent: Descent,
        settings: Settings,
        thread: int,
        on_partial: bool,
    ) -> None:
        self._run, self._goal, self._settings = run, goal, settings
        self._steps, self._last_iteration = steps_per_slice(run), 0
        self._evaluator_for = partial(evaluator_for, run.instance, goal.objective, descent=descent)
        cost = self.incumbents_cost()
        # The evaluator comes first, for it refuses costs that a chain could not hold.
        self._evaluator = self._evaluator_for(cost)
        self.chain = new_chain(np.array(run.incumbent), cost, derive_seed(run.seed, thread))
        lanes = settings.batched and getattr(
            getattr(self._evaluator, "moves", None), "takes_partial", False
        )
        self._partial = Partial(np.zeros(3, np.int64), lanes) if on_partial else None
        self._step(0)  # compiles here, not in several threads at once

    def read(self, field: str) -> int:
        return int(self.chain.state[field][0])

    @property
    def done(self) -> bool:
        return self.read("iterations") >= self._last_iteration

    def prepare(self, iterations: int, start: list[int] | None) -> None:
        if start:
            cost = evaluate(self._run.instance, start).cost(self._goal.objective)
            restart(self.chain, np.array(start), cost)
        elif self._goal.highest_at(self._run.upper) < self.read("best_cost"):
            restart(self.chain, np.array(self._run.incumbent), self.incumbents_cost())
        self._last_iteration = max(self.read("iterations"), 0) + iterations

    def advance(self, until: float) -> int:
        """Work for a slice, and on until that time. Returns the iterations made."""
        before = max(self.read("iterations"), 0)
        self._step(self._steps)
        while time.perf_counter() < until and self.read("best_cost") > self._bound():
            self._step(self._steps)
        return max(self.read("iterations"), 0) - before

    def _step(self, steps: int) -> None:
        if self.read("cost") > self._evaluator.ceiling:
            self._evaluator = self._evaluator_for(self.read("cost"))
        iterate(
            self._evaluator,
            self.chain,
            self._settings,
            steps,
            self._last_iteration,
            self._bound(),
            self._partial,
        )

    def _bound(self) -> int:
        return self._goal.highest_at(self._run.bound)

    def incumbents_cost(self) -> int:
        if self._goal.unit == 1:
            return self._run.upper
        return evaluate(self._run.instance, self._run.incumbent).cost(self._goal.objective)


def mean_operation(run: Run) -> float:
    setups = run.instance.setups
    return float(run.instance.times.mean() + (0 if setups is None else setups.mean()))


def cost_of_delay(run: Run, mean_time: float) -> float:
    """About what it costs to lose one unit of time somewhere in the order."""

    def of(criterion: Criterion) -> float:
        if criterion.amount is Amount.IS_LATE:
            return _LATE_PER_OPERATION * run.instance.scale / max(mean_time, 1)
        return 1 if criterion.aggregate is Aggregate.MAX else _SHARE_DELAYED

    weights = {
        criterion: 1 if criterion.amount is Amount.IS_LATE else criterion.total_weight(run.instance)
        for criterion in run.objective.criteria
    }
    return sum(
        rate * weights[name] * of(name) for name, rate in run.objective.rates(run.instance).items()
    )
