"""Building an order from the front, by an index of how well each free job fits next."""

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
_SPARE_COLUMNS = 8


class Index(NamedTuple):
    """Both functions are also given the number of jobs, and how many of them are placed."""

    blocking: bool
    weights: Callable[[Floats, int, int], Floats]  # of the machines, which count from 1
    keys: Callable[["Outlook", int, int], list[Floats]]  # the least wins; later ones break ties


def fading(machines: Floats, jobs: int, placed: int, shift: int = 0) -> Floats:
    """m / (i + k(m - i)/(n - 2)): early machines count more while few jobs are placed."""
    rank, progress = machines - shift, placed / max(jobs - 2, 1)
    below = rank + progress * (len(machines) - rank)
    return np.asarray(len(machines) / np.where(below > 0, below, np.inf))


def best_firsts(run: Run, index: Index, count: int) -> Iterator[int]:
    """The jobs with the least index in an empty shop."""
    line = _Line(run, index)
    keys = line.keys()
    for _ in range(min(count, run.instance.jobs)):
        yield (best := line.least(keys))
        keys[0][best] = np.inf


def append_in_turn(run: Run, index: Index, first: int | None = None) -> list[int]:
    """When time runs out, the rest go to the end."""
    line, order, indices = _Line(run, index), list[int](), []
    while line.count and not run.out_of_time():
        keys = line.keys()
        column = line.least(keys) if order or first is None else first
        order.append(line.take(column))
        indices.append(float(keys[0][column]) / run.instance.scale)
    if run.explaining and order:
        run.explanations.append(explain.appending(order, indices))
    return order + sorted(line.jobs[: line.count].tolist())


class _Line:
    """The free jobs are the first columns. The last of them takes the place of one that leaves."""

    def __init__(self, run: Run, index: Index) -> None:
        with off_the_clock():
            from flowshop_cli.kernels.searches.appending import Outlook, look_ahead
        times, self._index, self._look_ahead = run.instance.times, index, look_ahead
        self.jobs, self.count = np.arange(len(times)), len(times)
        self._times = np.ascontiguousarray(np.pad(times.T, ((0, 0), (0, _SPARE_COLUMNS))), float)
        self._loads, self._machines = self._times.sum(axis=1), np.arange(1.0, times.shape[1] + 1)
        self._fronts = np.zeros((len(self._times) + 1, self._times.shape[1]))
        self._front = np.zeros(len(self._fronts))
        self._found = Outlook(*np.zeros((4, self._times.shape[1])))

    def keys(self) -> list[Floats]:
        sizes = len(self.jobs), len(self.jobs) - self.count
        weights, blocking = self._index.weights(self._machines, *sizes), self._index.blocking
        self._look_ahead(
            self._times,
            self._loads,
            self.count,
            self._front,
            weights,
            blocking,
            self._fronts,
            self._found,
        )
        return [key[: self.count] for key in self._index.keys(self._found, *sizes)]

    def least(self, keys: list[Floats]) -> int:
        """The column of the best job, or of the first of several in input order."""
        tied = _near_least(keys[0])
        for key in keys[1:] * (len(tied) > 1):
            tied = tied[_near_least(key[tied])]
        return int(tied[self.jobs[tied].argmin()] if len(tied) > 1 else tied[0])

    def take(self, column: int) -> int:
        job, self.count = int(self.jobs[column]), self.count - 1
        self._front[:] = self._fronts[:, column]
        self._loads -= self._times[:, column]
        self._times[:, column], self.jobs[column] = (
            self._times[:, self.count],
            self.jobs[self.count],
        )
        return job


def _near_least(key: Floats) -> NDArray[np.intp]:
    least = key.min()
    return np.flatnonzero(key <= least + _ROUNDING * max(abs(least), 1))
