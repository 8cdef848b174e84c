"""Runs scored against best-known values, and against each other."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from functools import cached_property, partial
from statistics import fmean
from typing import TypeVar

from flowshop_cli.experiment.design import Algorithm, InstanceInfo
from flowshop_cli.experiment.outcome import Success
from flowshop_cli.experiment.results import Results
from flowshop_cli.model.numbers import Number, as_number
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.report.study.measure import Measure, Scale
from flowshop_cli.report.study.overruns import Overrun, Spending, overrun

Group = TypeVar("Group", bound=Hashable)


class Scores:
    """The runs of one problem. `instances` are those that every method has finished."""

    def __init__(self, results: Results, problem: str) -> None:
        self.design, self.problem = results.design, ProblemKey.parse(problem)
        self.best_known, self._reference = (
            self.design.best_known[problem],
            partial(results.reference, problem),
        )
        self.experiment = (results.whole or results).design
        # What tells its tables and figures from those of the other problems.
        self.tag = problem * (len(self.experiment.problems) > 1)
        self.algorithms = self.design.algorithms_for(problem)
        self.labels = [one.label for one in self.algorithms]
        self.were_run = [one.label for one in self.algorithms if one.values is None]
        self.successes = [run for run in results.successes if run[0].problem == problem]
        self._runs: dict[tuple[str, str], list[Success]] = defaultdict(list)
        for planned, record in self.successes + results.published:
            if planned.problem == problem:
                self._runs[planned.instance.name, planned.algorithm.label].append(record)
        self._means = {
            place: _mean([run.value for run in runs]) for place, runs in self._runs.items()
        }
        self.instances = [one for one in self.design.instances if self._finished(one)]

    @cached_property
    def gap(self) -> Measure:
        """A best value of 0 gives none."""
        bests = {one: _exact(best) for one in self.instances if (best := self.reference(one))}
        return Measure(True, {one: Scale(best, best) for one, best in bests.items()}, self._means)

    @cached_property
    def measure(self) -> Measure:
        """The one to lead with. Near 0 a gap explodes, so there it is the deviation index."""
        can_be_zero = Objective.parse(self.problem.objective).can_be_zero
        all_have_gaps = len(self.gap.scales) == len(self.instances)
        if len(self.labels) == 1 or (all_have_gaps and not can_be_zero):
            return self.gap
        scales = {}
        for instance in self.instances:
            values = [run.value for label in self.labels for run in self.runs(instance, label)]
            best, worst = _exact(min(values)), _exact(max(values))
            scales[instance] = Scale(best, worst - best)
        return Measure(False, scales, self._means)

    @cached_property
    def overruns(self) -> dict[str, Overrun]:
        found = {one.label: overrun(self._spending(one)) for one in self.algorithms}
        return {label: one for label, one in found.items() if one}

    def title(self, label: str) -> str:
        """What a method is called wherever it is compared."""
        return f"{label} ({self.overruns[label].mark})" if label in self.overruns else label

    @cached_property
    def titles(self) -> list[str]:
        return list(map(self.title, self.labels))

    @cached_property
    def may_win(self) -> list[bool]:
        """For each method. One that overran does so only if all did."""
        fair = [label not in self.overruns for label in self.labels]
        return fair if any(fair) else [True] * len(fair)

    def reference(self, instance: InstanceInfo) -> Number | None:
        return self._reference(instance.name)

    def runs(self, instance: InstanceInfo, label: str) -> list[Success]:
        return self._runs.get((instance.name, label), [])

    def mean_value(self, instance: InstanceInfo, label: str) -> Number:
        return as_number(*self._means[instance.name, label].as_integer_ratio())

    def exact_means(self, instance: InstanceInfo) -> list[Fraction]:
        return [self._means[instance.name, label] for label in self.labels]

    def mean_seconds(self, instances: Iterable[InstanceInfo], label: str) -> float:
        return fmean(run.seconds for one in instances for run in self.runs(one, label))

    def _finished(self, instance: InstanceInfo) -> bool:
        return all(len(self.runs(instance, one.label)) == one.replicates for one in self.algorithms)

    def _spending(self, algorithm: Algorithm) -> list[list[Spending]]:
        by_size = defaultdict(list)
        for instance in self.design.instances:
            if budget := algorithm.budget.seconds(instance):
                for run in self.runs(instance, algorithm.label):
                    by_size[instance.size].append(Spending(run.seconds, budget))
        return list(by_size.values())


def grouped(
    instances: list[InstanceInfo], key: Callable[[InstanceInfo], Group]
) -> dict[Group, list[InstanceInfo]]:
    """Smallest first."""
    groups: dict[Group, list[InstanceInfo]] = {}
    for instance in sorted(instances, key=lambda one: (one.jobs, one.machines)):
        groups.setdefault(key(instance), []).append(instance)
    return groups


def _exact(value: Number) -> Fraction:
    """The decimal that was stored, so that equal means tie."""
    return Fraction(value if isinstance(value, int) else repr(value))


def _mean(values: list[Number]) -> Fraction:
    return Fraction(
        sum(one if isinstance(one, int) else _exact(one) for one in values), len(values)
    )
