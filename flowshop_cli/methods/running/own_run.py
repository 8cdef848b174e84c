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

_AN_INSTANT = 1e-9


class OwnRun(Moves):
    """The `run` of `solve(instance, run)`. It has no way to claim a value or a proof.

    Each best whole order goes into the run's trace, and a descent ends with the run's time.
    """

    def __init__(self, run: Run) -> None:
        super().__init__(run.instance, run.objective)
        self._run, self._searches = run, 0
        self.start: list[int] | None = None if run.start is None else list(run.start)
        self.seed: int = run.seed
        self.objective: str = str(run.objective)

    @property
    def rng(self) -> "np.random.Generator":
        return self._run.rng

    @property
    def iterations(self) -> int:
        return self._run.iterations

    def expired(self) -> bool:
        """Whether to stop now. If not, this counts as the start of one more iteration."""
        return self._run.expired()

    def seconds_left(self) -> float:
        """Of CPU time. It is infinite when the budget is in iterations."""
        return self._run.seconds_left()

    def solve(
        self,
        method: str = "auto",
        *,
        share: float = 1.0,
        params: Mapping[str, object] | None = None,
        start: SequenceLike | None = None,
    ) -> Result:
        """One of our methods on this run's instance and objective.

        A search gets that share of what is left of the budget, and a seed from the run's.
        """
        outer, chosen = self._run, method_named(method)
        budget, seed = Budget(), outer.seed
        if chosen.search:
            budget = self._share_of_budget(share)
            seed = derive_seed(outer.seed, self._searches) if self._searches else outer.seed
            self._searches += 1
        inner = new_run(outer.instance, chosen, outer.objective, budget, seed, 1, start, False)
        inner.bound, inner.one_of_many = outer.bound, outer.one_of_many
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
            return Budget(time_limit=max(amount, _AN_INSTANT))
        return Budget(iterations=math.ceil(round(amount, 6)))
