"""The plain evaluator, which is exact. Every reported number comes from here."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from flowshop_cli.model.criteria import CRITERIA, Criterion
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import BoolArray, Integers, Number
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.operations import Operations
from flowshop_cli.model.sequence import SequenceLike, check_sequence
from flowshop_cli.model.shop import SequencedJobs


@dataclass(frozen=True, eq=False)
class Schedule:
    """A sequence of jobs, with every operation as early as its shop allows.

    Each criterion is an attribute in your own units, such as `makespan` or `weighted_tardiness`.
    One that needs due dates raises an `InputError` if the instance has none.

    `completion` has a row per position in the sequence, while `Instance.due` and the instance's
    other arrays have one per job. So the lateness of the jobs, in the order of the sequence, is
    `(completion[:, -1] - instance.due[sequence]) / instance.scale`.

    Attributes:
        instance: The instance that is scheduled.
        sequence: The jobs from first to last, as 0-based rows of the instance.
        completion: At `[k, i]`, when the job in position k ends on machine i. Like the instance's
            times, it is in integer steps of `1 / instance.scale`.
    """

    instance: Instance
    sequence: list[int]
    completion: Integers

    def __repr__(self) -> str:
        return f"<Schedule of {self.instance.name}: makespan {self.makespan}>"

    @property
    def operations(self) -> Operations:
        """The table of operations, as a named tuple of columns with times in steps.

        Its columns are job, stage, factory, machine, start, end, departure and skipped. A job
        departs after its end if it is blocked, and skips a stage in the bypass shop. `help()` on
        the result explains each column.
        """
        return self.instance.shop_model.operations(self.instance, self.sequence, self.completion)

    def value(self, objective: str | Objective) -> Number:
        """Returns the value of `objective` in your units.

        It is a criterion, such as "flowtime", or a sum, such as "tardiness=0.5,makespan=0.5".
        """
        objective = Objective.parse(objective)
        return objective.value(self.cost(objective), self.instance)

    def cost(self, objective: str | Objective) -> int:
        """Returns the value of `objective` scaled to an integer, for exact comparisons."""
        objective = Objective.parse(objective)
        objective.check(self.instance)
        job_completion = self.completion[:, -1]
        return sum(
            rate * criterion.measure(self.instance, self.sequence, job_completion)
            for criterion, rate in objective.criterion_rates(self.instance).items()
        )

    if TYPE_CHECKING:
        # The loop below adds the criteria's properties, which a type checker cannot see.
        def __getattr__(self, criterion: str) -> Number: ...


def _property_for(criterion: Criterion) -> property:
    return property(lambda schedule: schedule.value(criterion.name), doc=criterion.summary)


for _criterion in CRITERIA.values():
    setattr(Schedule, _criterion.key, _property_for(_criterion))


def evaluate(instance: Instance, sequence: SequenceLike) -> Schedule:
    """Schedules the jobs in a given sequence.

    Args:
        instance: The instance, from `load` or `Instance`.
        sequence: Every job once, as 0-based rows of the instance.

    Returns:
        A `Schedule`, which has the completion times and the value of every criterion.

    Raises:
        InputError: If the sequence repeats, omits or invents a job.
    """
    return partial_schedule(instance, check_sequence(sequence, instance.jobs))


def partial_schedule(instance: Instance, sequence: list[int]) -> Schedule:
    """Schedules some of the jobs as if the others did not exist."""
    completion = instance.shop_model.completion(sequenced_jobs(instance, np.array(sequence)))
    return Schedule(instance, sequence, completion)


def sequenced_jobs(instance: Instance, sequence: Integers) -> SequencedJobs:
    """Gathers the jobs' data by position. `sequence` may have a column for each of many."""
    times = np.ascontiguousarray(instance.times[sequence].swapaxes(1, -1))
    release = instance.release_dates[sequence]
    if not instance.has_setups_or_ready_times:
        return SequencedJobs(times, np.zeros(times.shape, np.int64), release)
    visits = instance.shop_model.visits(times)
    jobs = sequence[:, None]
    machines = _along_first_axis(instance.machines, sequence.ndim)
    previous = _previous_visitors(visits)
    previous_jobs = np.take_along_axis(jobs, previous, axis=0)
    between = 0 if instance.setups is None else instance.setups[machines, previous_jobs, jobs]
    setups = np.where(previous < 0, instance.earliest_starts[machines, jobs], between)
    return SequencedJobs(times, setups * visits, release)


def _previous_visitors(visits: BoolArray) -> Integers:
    """Returns, for each operation, the position of the one before it on its machine, or -1."""
    positions = _along_first_axis(len(visits), visits.ndim)
    previous = np.full(visits.shape, -1)
    previous[1:] = np.maximum.accumulate(np.where(visits, positions, -1))[:-1]
    return previous


def _along_first_axis(count: int, axes: int) -> Integers:
    """Returns the numbers from 0, shaped to broadcast over all the other axes."""
    return np.arange(count).reshape([count] + [1] * (axes - 1))
