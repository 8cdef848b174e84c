"""The one exact evaluator. Every reported number comes from here."""

from dataclasses import dataclass

import numpy as np

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers, Number
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.sequence import SequenceLike, check_sequence
from flowshop_cli.model.shop import SequencedJobs, previous_visitors


@dataclass(frozen=True, eq=False)
class Schedule:
    """A sequence with every operation as early as its shop allows.

    `completion[k, i]` is when the k-th job of the sequence ends on machine i, in the instance's
    integer steps. The measures are in the user's units.
    """

    instance: Instance
    sequence: list[int]
    completion: Integers

    def __repr__(self) -> str:
        return f"<Schedule of {self.instance.name}: makespan {self.makespan}>"

    @property
    def makespan(self) -> Number:
        return self.value("makespan")

    @property
    def flowtime(self) -> Number:
        """The sum over jobs of completion time less release date."""
        return self.value("flowtime")

    @property
    def tardiness(self) -> Number:
        return self.value("tardiness")

    @property
    def weighted_tardiness(self) -> Number:
        return self.value("weighted-tardiness")

    @property
    def earliness(self) -> Number:
        return self.value("earliness")

    @property
    def weighted_earliness(self) -> Number:
        return self.value("weighted-earliness")

    @property
    def late_jobs(self) -> Number:
        return self.value("late-jobs")

    @property
    def max_tardiness(self) -> Number:
        return self.value("max-tardiness")

    def value(self, objective: str | Objective) -> Number:
        objective = Objective.parse(objective)
        return objective.value(self.cost(objective), self.instance)

    def cost(self, objective: Objective) -> int:
        """The objective's value as an integer, for exact comparison."""
        objective.check(self.instance)
        ends = self.completion[:, -1]
        return sum(
            rate * criterion.measure(self.instance, self.sequence, ends)
            for criterion, rate in objective.rates(self.instance).items()
        )


def evaluate(instance: Instance, sequence: SequenceLike) -> Schedule:
    """Check that `sequence` is a permutation of the 0-based rows, and schedule it."""
    return partial_schedule(instance, check_sequence(sequence, instance.jobs))


def partial_schedule(instance: Instance, sequence: list[int]) -> Schedule:
    """Schedule some of the jobs as if the others did not exist."""
    completion = instance.shop_model.completion(sequenced_jobs(instance, np.array(sequence)))
    return Schedule(instance, sequence, completion)


def sequenced_jobs(instance: Instance, order: Integers) -> SequencedJobs:
    """`order` has a row for each position, and may have a column for each of many orders."""
    times = np.ascontiguousarray(instance.times[order].swapaxes(1, -1))
    if not instance.has_setups_or_ready_times:
        return SequencedJobs(times, np.zeros(times.shape, np.int64), instance.release_dates[order])
    visits, jobs = instance.shop_model.visits(times), order[:, None]
    previous = previous_visitors(visits)
    machines = np.arange(instance.machines).reshape(-1, *[1] * (order.ndim - 1))
    before = np.take_along_axis(jobs, previous, axis=0)
    setups = 0 if instance.setups is None else instance.setups[machines, before, jobs]
    gaps = np.where(previous < 0, instance.earliest_starts[machines, jobs], setups)
    return SequencedJobs(times, gaps * visits, instance.release_dates[order])
