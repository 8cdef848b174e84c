"""Building a sequence from its start, by an index of how well each job would fit next."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.clock import off_the_clock
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps import explain

if TYPE_CHECKING:
    from flowshop_cli.kernels.searches.appending import Outlook

Floats = NDArray[np.float64]

# The weights are fractions, so equal indices may differ by rounding, though not by this share.
_ROUNDING = 1e-12
_SPARE_COLUMNS = 8  # for the kernel reads whole groups of jobs


class Index(NamedTuple):
    """A heuristic's measure of how well a job fits next.

    Both functions are also given the number of jobs, and how many of them are placed.

    Attributes:
        blocking: Whether it assumes the blocking shop rather than the classic one.
        weights: Returns the weights of the machines, given their numbers from 1.
        keys: Returns each job's keys. The least first key wins, and later ones break ties.
    """

    blocking: bool
    weights: Callable[[Floats, int, int], Floats]
    keys: Callable[["Outlook", int, int], list[Floats]]


def fading(machines: Floats, jobs: int, placed: int, shift: int = 0) -> Floats:
    """Returns m / (i + k(m - i)/(n - 2)), favouring early machines while few jobs are placed."""
    rank = machines - shift
    progress = placed / max(jobs - 2, 1)
    divisor = rank + progress * (len(machines) - rank)
    return np.asarray(len(machines) / np.where(divisor > 0, divisor, np.inf))


def best_firsts(run: Run, index: Index, count: int) -> Iterator[int]:
    """Yields the `count` jobs with the least index in an empty shop, the best first."""
    unscheduled = _Unscheduled(run, index)
    keys = unscheduled.keys()
    for _ in range(min(count, run.instance.jobs)):
        best = unscheduled.least(keys)
        yield best
        keys[0][best] = np.inf


def append_in_turn(run: Run, index: Index, first: int | None = None) -> list[int]:
    """Builds a sequence by appending the job with the least index, after job `first` if given.

    When time runs out, the remaining jobs go to the end.
    """
    unscheduled = _Unscheduled(run, index)
    sequence: list[int] = []
    indices = []
    while unscheduled.count and not run.out_of_time():
        keys = unscheduled.keys()
        column = unscheduled.least(keys) if sequence or first is None else first
        sequence.append(unscheduled.take(column))
        indices.append(float(keys[0][column]) / run.instance.scale)
    if run.explaining and sequence:
        run.explanations.append(explain.appending(sequence, indices))
    return sequence + sorted(unscheduled.jobs[: unscheduled.count].tolist())


class _Unscheduled:
    """The jobs that are yet to be appended, and when the machines fall free for them.

    They are the first `count` columns of each table. The last takes the place of one that leaves.
    """

    def __init__(self, run: Run, index: Index) -> None:
        with off_the_clock():
            from flowshop_cli.kernels.searches.appending import Outlook, look_ahead
        jobs, machines = run.instance.times.shape
        self.jobs = np.arange(jobs)
        self.count = jobs
        self._index = index
        self._look_ahead = look_ahead
        self._times = np.zeros((machines, jobs + _SPARE_COLUMNS))
        self._times[:, :jobs] = run.instance.times.T
        self._loads = self._times.sum(axis=1)
        self._machine_numbers = np.arange(1.0, machines + 1)
        self._machine_free = np.zeros(machines + 1)
        self._departures = np.zeros((machines + 1, jobs + _SPARE_COLUMNS))
        self._outlook = Outlook(*(np.zeros(jobs + _SPARE_COLUMNS) for _ in Outlook._fields))

    def keys(self) -> list[Floats]:
        """Returns the index's keys, each with a number for every column."""
        jobs = len(self.jobs)
        placed = jobs - self.count
        self._look_ahead(
            self._times,
            self._loads,
            self.count,
            self._machine_free,
            self._index.weights(self._machine_numbers, jobs, placed),
            self._index.blocking,
            self._departures,
            self._outlook,
        )
        return [key[: self.count] for key in self._index.keys(self._outlook, jobs, placed)]

    def least(self, keys: list[Floats]) -> int:
        """Returns the column of the best job, or of the first of several in input order."""
        tied = _near_least(keys[0])
        if len(tied) == 1:
            return int(tied[0])
        for key in keys[1:]:
            tied = tied[_near_least(key[tied])]
        return int(tied[self.jobs[tied].argmin()])

    def take(self, column: int) -> int:
        """Appends that column's job, whose keys were the last to be computed, and returns it."""
        job = int(self.jobs[column])
        self.count -= 1
        self._machine_free[:] = self._departures[:, column]
        self._loads -= self._times[:, column]
        self._times[:, column] = self._times[:, self.count]
        self.jobs[column] = self.jobs[self.count]
        return job


def _near_least(key: Floats) -> NDArray[np.intp]:
    least = key.min()
    return np.flatnonzero(key <= least + _ROUNDING * max(abs(least), 1))
