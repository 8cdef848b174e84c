"""The runs that an experiment still needs, and how long they will take."""

import heapq
from collections import defaultdict
from statistics import fmean
from typing import NamedTuple

from flowshop_cli.experiment.design import Design, PlannedRun, RunKey
from flowshop_cli.experiment.outcome import RunOutcome, Success

# Only to order the runs whose time is not known: about what an iteration of ig takes.
_SECONDS_PER_CELL = 1e-9


class Forecast(NamedTuple):
    foreseen: int  # runs with a time budget, or with a stored run to go by
    cpu_seconds: float
    wall_seconds: float


class Workload:
    """`missing` has the longest runs first, so that no worker is left with one at the end."""

    def __init__(self, design: Design, outcomes: dict[RunKey, RunOutcome]) -> None:
        self.stored = self.failed = 0
        missing: dict[RunKey, PlannedRun] = {}
        times: dict[tuple[object, ...], list[float]] = defaultdict(list)
        for planned in design.planned_runs():
            record = outcomes.get(key := planned.key)
            if isinstance(record, Success):
                self.stored += 1
                times[_likeness(planned)].append(record.seconds)
            else:
                self.failed += record is not None
                missing.setdefault(key, planned)
        self._usual_seconds = {likeness: fmean(seconds) for likeness, seconds in times.items()}
        self.missing = sorted(missing.values(), key=self._length, reverse=True)

    def forecast(self, workers: int) -> Forecast:
        lengths = [one for one in map(self._expected_seconds, self.missing) if one is not None]
        loads = [0.0] * workers
        for seconds in lengths:
            heapq.heapreplace(loads, loads[0] + seconds)
        return Forecast(len(lengths), sum(lengths), max(loads))

    def _expected_seconds(self, planned: PlannedRun) -> float | None:
        budget = planned.algorithm.budget.seconds(planned.instance)
        return self._usual_seconds.get(_likeness(planned)) if budget is None else budget

    def _length(self, planned: PlannedRun) -> tuple[float, str]:
        """Equally long runs go method by method, so that a worker seldom changes its process."""
        cells = planned.instance.jobs**2 * planned.instance.machines
        guess = (planned.algorithm.budget.iterations or 1) * cells * _SECONDS_PER_CELL
        return self._expected_seconds(planned) or guess, planned.algorithm.method


def _likeness(planned: PlannedRun) -> tuple[object, ...]:
    return (
        planned.algorithm.settings_id,
        planned.problem,
        planned.instance.jobs,
        planned.instance.machines,
    )
