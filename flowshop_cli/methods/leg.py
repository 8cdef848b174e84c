"""A part of a run's budget, for searches that take turns."""

import math

from flowshop_cli.methods.run import Run

_UNLIMITED = 2**62


class Leg:
    """A share of what is left of the budget, in its own unit, and at most `most` iterations."""

    def __init__(self, run: Run, share: float = 1.0, most: int = _UNLIMITED) -> None:
        self.run = run
        self.timed = run.budget.iterations is None and most == _UNLIMITED
        seconds, iterations = run.seconds_left(), run.budget.iterations
        self._spare_seconds = seconds * (1 - share) if math.isfinite(seconds) else 0.0
        if iterations is not None:
            left = iterations - run.iterations
            most = min(most, left if share == 1 else math.ceil(share * left))
        self._last_iteration = run.iterations + most

    def seconds_left(self) -> float:
        return self.run.seconds_left() - self._spare_seconds

    def iterations_left(self) -> int:
        return self._last_iteration - self.run.iterations

    def halted(self) -> bool:
        """Whether to stop at once, even within an iteration."""
        return self.run.solved or self.run.out_of_time() or self.seconds_left() <= 0

    def over(self) -> bool:
        return self.halted() or self.run.out_of_iterations() or self.iterations_left() <= 0
