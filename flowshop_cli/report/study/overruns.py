"""A method that takes more than its time has an advantage, even if no run failed for it."""

from typing import NamedTuple


class _Allowance(NamedTuple):
    """How far past its budget the last iteration, or the clock's noise, may take a run."""

    factor: float
    seconds: float


_FOR_A_MEAN = _Allowance(factor=1.1, seconds=0.005)
_FOR_ONE_RUN = _Allowance(factor=2.0, seconds=0.05)


class TimeUsed(NamedTuple):
    """The seconds that a run took and those that it was given, or the means of both."""

    seconds: float
    budget: float

    def exceeds(self, allowance: _Allowance) -> bool:
        return self.seconds > allowance.factor * self.budget + allowance.seconds

    @property
    def factor(self) -> float:
        return self.seconds / self.budget


class Overrun(NamedTuple):
    """The multiple of its budget that a method took."""

    factor: float
    overall: bool  # whether that is on average, and not only on one size or in one run

    @property
    def mark(self) -> str:
        """The short form, which follows the method's label."""
        mark = f"{self.factor:.1f}x budget"
        return mark if self.overall else f"up to {mark}"

    def __str__(self) -> str:
        if self.overall:
            return f"used {self.factor:.1f} times its budget"
        return f"used up to {self.factor:.1f} times its budget in some runs"


def find_overrun(runs_by_size: list[list[TimeUsed]]) -> Overrun | None:
    """Checks the mean of all runs, then that of each size, and each run.

    The overall mean is not enough, since large instances' long budgets hide what small ones took.
    """
    runs = [run for of_size in runs_by_size for run in of_size]
    if not runs:
        return None
    overall = _mean(runs)
    if overall.exceeds(_FOR_A_MEAN):
        return Overrun(overall.factor, overall=True)
    factors = [mean.factor for mean in map(_mean, runs_by_size) if mean.exceeds(_FOR_A_MEAN)]
    factors += [run.factor for run in runs if run.exceeds(_FOR_ONE_RUN)]
    return Overrun(max(factors), overall=False) if factors else None


def _mean(runs: list[TimeUsed]) -> TimeUsed:
    seconds = sum(run.seconds for run in runs)
    budget = sum(run.budget for run in runs)
    return TimeUsed(seconds / len(runs), budget / len(runs))
