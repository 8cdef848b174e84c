"""What a user's own function sees of its run."""

import math
from collections.abc import Mapping
from numbers import Real

import numpy as np

from flowshop_cli.methods.registry import method_named
from flowshop_cli.methods.running.moves import Moves
from flowshop_cli.methods.running.nesting import nesting
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.runner import execute, new_run
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.result import Result
from flowshop_cli.model.seeds import derive_seed
from flowshop_cli.model.sequence import SequenceLike

# A time limit must be above zero, even when no time is left.
_LEAST_SECONDS = 1e-9


class OwnRun(Moves):
    """The `run` that `bench` passes to your own method, `solve(instance, run)`.

    It has the five calls of `Moves`, for the run's objective. The best whole sequences that those
    meet go into the run's trace, and `descend` ends when the run's time does. It has no way to
    claim a value or a proof: the sequence that you return is scored for you.

    Attributes:
        start: The sequence to start from, or None if the config gives none.
        seed: The seed of this run.
        objective: The objective, as text.
    """

    def __init__(self, run: Run) -> None:
        super().__init__(run.instance, run.objective)
        self._run = run
        self._searches = 0  # how many `solve` has started
        self.start: list[int] | None = None if run.start is None else list(run.start)
        self.seed: int = run.seed
        self.objective: str = str(run.objective)

    @property
    def rng(self) -> "np.random.Generator":
        """A NumPy random generator, seeded with `seed`."""
        return self._run.rng

    @property
    def iterations(self) -> int:
        """The number of iterations so far, counted by `expired` and `solve`."""
        return self._run.iterations

    def expired(self) -> bool:
        """Returns whether the budget is spent. If not, the call counts as one more iteration."""
        return self._run.expired()

    def seconds_left(self) -> float:
        """Returns the CPU seconds that are left, or infinity if the budget is in iterations."""
        return self._run.seconds_left()

    def solve(
        self,
        method: str = "auto",
        *,
        share: float = 1.0,
        params: Mapping[str, object] | None = None,
        start: SequenceLike | None = None,
    ) -> Result:
        """Runs a built-in method on this run's instance and objective.

        A search gets a seed that follows from this run's.

        Args:
            method: The method's name, as `flowshop methods` lists it.
            share: The part of the remaining budget that a search gets, above 0 and at most 1.
            params: The method's parameters, by name.
            start: A sequence for the method to start from.

        Returns:
            The method's `Result`.
        """
        outer = self._run
        chosen = method_named(method)
        budget = Budget()
        seed = outer.seed
        if chosen.search:
            budget = self._share_of_budget(share)
            seed = derive_seed(outer.seed, self._searches) if self._searches else outer.seed
            self._searches += 1
        inner = new_run(
            outer.instance,
            chosen,
            outer.objective,
            budget,
            seed,
            threads=1,
            start=start,
            explain=False,
        )
        inner.bound = outer.bound
        inner.one_of_many = outer.one_of_many
        nesting.note(chosen, inner)
        began = outer.clock.elapsed()
        result = execute(chosen, chosen.checked_params(params or {}), inner, "cpu")
        for seconds, cost in inner.trace.points:
            outer.trace.add(began + seconds, cost)
        outer.iterations += result.iterations
        return result

    def _improved(self, cost: int) -> None:
        self._run.trace.add(self._run.clock.elapsed(), cost)

    def _out_of_time(self) -> bool:
        return self._run.out_of_time()

    def _share_of_budget(self, share: float) -> Budget:
        if not (isinstance(share, Real) and 0 < share <= 1):
            raise InputError(f"the share must be above 0 and at most 1, not {share!r}")
        amount = share * max(self._run.left(), 0)
        if self._run.budget.iterations is None:
            return Budget(time_limit=max(amount, _LEAST_SECONDS))
        # Rounding first keeps an error in the last digit from adding an iteration.
        return Budget(iterations=math.ceil(round(amount, 6)))
