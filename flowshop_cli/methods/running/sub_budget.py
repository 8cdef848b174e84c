"""A part of a run's budget, for searches that take turns."""

import math

from flowshop_cli.methods.running.run import Run

_UNLIMITED = 2**62


class SubBudget:
    """At most `amount` of what is left of the budget, in its own unit: seconds or iterations."""

    def __init__(self, run: Run, amount: float = math.inf) -> None:
        self.run, self.timed = run, run.budget.iterations is None
        amount = min(amount, left := run.left())
        self._spare_seconds = left - amount if self.timed and amount < left else 0.0
        self._last_iteration = _UNLIMITED if self.timed else run.iterations + math.ceil(amount)

    def seconds_left(self) -> float:
        return self.run.seconds_left() - self._spare_seconds

    def iterations_left(self) -> int:
        return self._last_iteration - self.run.iterations

    def left(self) -> float:
        """In the budget's own unit."""
        return self.seconds_left() if self.timed else self.iterations_left()

    def halted(self) -> bool:
        """Whether to stop at once, even within an iteration."""
        return self.run.solved or self.run.out_of_time() or self.seconds_left() <= 0

    def over(self) -> bool:
        return self.halted() or self.run.out_of_iterations() or self.iterations_left() <= 0
