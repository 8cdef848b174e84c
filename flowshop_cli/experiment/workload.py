"""The runs that an experiment still needs, and how long they will take."""

import heapq
from collections import defaultdict
from statistics import fmean
from typing import NamedTuple

from flowshop_cli.experiment.design import Design, PlannedRun, RunKey
from flowshop_cli.experiment.outcome import RunOutcome, Success

# Only to sort runs of unknown length. An iteration of ig takes about this, times n * n * m.
_SECONDS_PER_CELL = 1e-9


class Forecast(NamedTuple):
    """The time that the missing runs will take, as far as it can be foreseen."""

    foreseen: int  # runs with a time budget, or with a stored run to go by
    cpu_seconds: float
    wall_seconds: float


class Workload:
    """An experiment's runs, divided into those that are stored and those to make.

    Attributes:
        stored: The number of runs that have succeeded.
        failed: The number of runs that have failed, and so are made again.
        missing: The runs to make, longest first, so that no worker is left with one at the end.
    """

    def __init__(self, design: Design, outcomes: dict[RunKey, RunOutcome]) -> None:
        self.stored = 0
        self.failed = 0
        missing: dict[RunKey, PlannedRun] = {}
        times: dict[tuple[object, ...], list[float]] = defaultdict(list)
        for planned in design.planned_runs():
            key = planned.key
            outcome = outcomes.get(key)
            if isinstance(outcome, Success):
                self.stored += 1
                times[_kind_of(planned)].append(outcome.seconds)
                continue
            if outcome is not None:
                self.failed += 1
            missing.setdefault(key, planned)
        self._usual_seconds = {kind: fmean(seconds) for kind, seconds in times.items()}
        self.missing = sorted(missing.values(), key=self._length_and_method, reverse=True)

    def forecast(self, workers: int) -> Forecast:
        """Gives each run in turn to the worker that is free first."""
        expected = map(self._expected_seconds, self.missing)
        lengths = [seconds for seconds in expected if seconds is not None]
        loads = [0.0] * workers
        for seconds in lengths:
            heapq.heapreplace(loads, loads[0] + seconds)
        return Forecast(len(lengths), sum(lengths), max(loads))

    def _expected_seconds(self, planned: PlannedRun) -> float | None:
        budget = planned.algorithm.budget.seconds(planned.instance)
        return self._usual_seconds.get(_kind_of(planned)) if budget is None else budget

    def _length_and_method(self, planned: PlannedRun) -> tuple[float, str]:
        """Sorts equally long runs by method, so that a worker seldom changes its process."""
        cells = planned.instance.jobs**2 * planned.instance.machines
        guess = (planned.algorithm.budget.iterations or 1) * cells * _SECONDS_PER_CELL
        return self._expected_seconds(planned) or guess, planned.algorithm.method


def _kind_of(planned: PlannedRun) -> tuple[object, ...]:
    """Returns what runs share that take about equally long."""
    instance = planned.instance
    return planned.algorithm.settings_id, planned.problem, instance.jobs, instance.machines
