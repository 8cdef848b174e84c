"""What a user's own function sees of its run."""

import numpy as np

from flowshop_cli.methods.run import Run
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.schedule import evaluate
from flowshop_cli.model.sequence import Order


class OwnRun:
    """The `run` of `solve(instance, run)`. It has no way to claim a value or a proof."""

    def __init__(self, run: Run) -> None:
        self._run = run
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

    def value(self, order: Order) -> Number:
        """The objective's value for a whole order. Each new best goes into the run's trace."""
        instance, objective = self._run.instance, self._run.objective
        cost = evaluate(instance, order).cost(objective)
        self._run.trace.add(self._run.clock.elapsed(), cost)
        return objective.value(cost, instance)
