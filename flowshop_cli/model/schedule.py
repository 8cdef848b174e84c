"""The one exact evaluator. Every reported number comes from here."""

from dataclasses import dataclass
from operator import mul

import numpy as np

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers, Number
from flowshop_cli.model.objective import Objective, weights_of
from flowshop_cli.model.sequence import Order, check_sequence


@dataclass(frozen=True, eq=False)
class Schedule:
    """A sequence with every operation as early as it can be.

    `completion[k, i]` is when the k-th job of the sequence leaves machine i, in the instance's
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

    def value(self, objective: str | Objective) -> Number:
        objective = Objective.parse(objective)
        return objective.value(self.cost(objective), self.instance)

    def cost(self, objective: Objective) -> int:
        """The objective's value as an integer, for exact comparison."""
        objective.check(self.instance)
        ends = self.completion[:, -1]
        return sum(
            coefficient * measure(criterion, self.instance, self.sequence, ends)
            for criterion, coefficient in objective.coefficients.items()
        )


def evaluate(instance: Instance, sequence: Order) -> Schedule:
    """Check that `sequence` is a permutation of the 0-based rows, and schedule it."""
    return partial_schedule(instance, check_sequence(sequence, instance.jobs))


def partial_schedule(instance: Instance, sequence: list[int]) -> Schedule:
    """Schedule some of the jobs as if the others did not exist."""
    order = np.array(sequence)
    times = instance.times[order]
    completion = np.empty_like(times)
    arrival = np.zeros_like(order) if instance.release is None else instance.release[order]
    for machine, work in enumerate(times.T):
        occupied = work.copy()
        if instance.setups is not None:
            occupied[1:] += instance.setups[machine, order[:-1], order[1:]]
        # C(k) = max(C(k-1) + setup, arrival(k)) + work(k), unrolled: the machine's busy time
        # so far plus the longest that it has had to wait.
        busy = occupied.cumsum()
        arrival = completion[:, machine] = busy + np.maximum.accumulate(arrival + work - busy)
    return Schedule(instance, sequence, completion)


def measure(criterion: str, instance: Instance, jobs: list[int], ends: Integers) -> int:
    """One criterion for `jobs` finishing at `ends`. Sums use Python's unbounded integers."""
    if criterion == "makespan":
        return int(ends.max())
    if criterion == "flowtime":
        return sum((ends if instance.release is None else ends - instance.release[jobs]).tolist())
    assert instance.due is not None
    lateness = ends - instance.due[jobs]
    late = criterion.endswith("tardiness")
    amounts = np.maximum(lateness if late else -lateness, 0).tolist()
    weights = weights_of(criterion, instance)
    return sum(amounts if weights is None else map(mul, amounts, weights[jobs].tolist()))
