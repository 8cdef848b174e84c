"""A part of a run's budget, for searches that take turns."""

import math

from flowshop_cli.methods.running.run import Run

_UNLIMITED = 2**62


class SubBudget:
    """At most `amount` of what is left of a run's budget, in its unit: seconds or iterations.

    Without an amount, it is all that is left.
    """

    def __init__(self, run: Run, amount: float = math.inf) -> None:
        self.run = run
        self.timed = run.budget.iterations is None
        left = run.left()
        self._seconds_kept_back = 0.0
        self._last_iteration = _UNLIMITED
        if not self.timed:
            self._last_iteration = run.iterations + math.ceil(min(amount, left))
        elif amount < left:
            self._seconds_kept_back = left - amount

    def seconds_left(self) -> float:
        return self.run.seconds_left() - self._seconds_kept_back

    def iterations_left(self) -> int:
        return self._last_iteration - self.run.iterations

    def left(self) -> float:
        """Returns what is left, in the budget's own unit."""
        return self.seconds_left() if self.timed else self.iterations_left()

    def halted(self) -> bool:
        """Returns whether to stop at once, even within an iteration."""
        # The run reads the clock last, so that it notes a deadline that passes between the two.
        is_spent = self.seconds_left() <= 0
        return self.run.solved or self.run.out_of_time() or is_spent

    def over(self) -> bool:
        """Returns whether to stop before the next iteration."""
        return self.halted() or self.run.out_of_iterations() or self.iterations_left() <= 0
