"""Runs scored against best-known values, and against each other."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from statistics import fmean

from flowshop_cli.experiment.design import Algorithm, InstanceInfo
from flowshop_cli.experiment.outcome import Success
from flowshop_cli.experiment.results import Results
from flowshop_cli.model.numbers import Number, as_number
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.report.study.measure import Measure, PercentScale
from flowshop_cli.report.study.overruns import Overrun, TimeUsed, find_overrun


class Scores:
    """The runs of an experiment on one problem, from which its tables and figures are made.

    Attributes:
        design: The design of the part of the experiment that is reported.
        whole_design: The design of all of it, which keeps names and colours the same in any part.
        tag: The problem's name if the experiment has several, and else empty.
        algorithms: Those that take this problem. `labels` holds their labels.
        were_run: The labels of those that are not just published values.
        instances: Those that every algorithm has finished. Means and tests use only these.
    """

    def __init__(self, results: Results, problem: str) -> None:
        self._results = results
        self.problem = ProblemKey.parse(problem)
        self.design = results.design
        self.whole_design = (results.whole or results).design
        self.tag = problem if len(self.whole_design.problems) > 1 else ""
        self.best_known = self.design.best_known[problem]
        self.algorithms = self.design.algorithms_for(problem)
        self.labels = [algorithm.label for algorithm in self.algorithms]
        self.were_run = [
            algorithm.label for algorithm in self.algorithms if not algorithm.is_published
        ]
        self.successes = [
            (planned, run) for planned, run in results.successes if planned.problem == problem
        ]
        self._runs: dict[tuple[str, str], list[Success]] = defaultdict(list)
        for planned, run in self.successes + results.published:
            if planned.problem == problem:
                self._runs[planned.instance.name, planned.algorithm.label].append(run)
        self._means = {key: _mean([run.value for run in runs]) for key, runs in self._runs.items()}
        self.instances = list(filter(self._is_finished, self.design.instances))

    @cached_property
    def gap(self) -> Measure:
        """The gap to the reference value. An instance whose reference is 0 has none."""
        scales = {}
        for instance in self.instances:
            if reference := self.reference(instance):
                best = _exact(reference)
                scales[instance] = PercentScale(best, best)
        return Measure(is_gap=True, scales=scales, mean_values=self._means)

    @cached_property
    def measure(self) -> Measure:
        """The measure that leads the report: the gap, or the RDI where values can approach 0."""
        can_be_zero = Objective.parse(self.problem.objective).can_be_zero
        all_have_gaps = len(self.gap.scales) == len(self.instances)
        if len(self.labels) == 1 or (all_have_gaps and not can_be_zero):
            return self.gap
        scales = {}
        for instance in self.instances:
            values = [run.value for label in self.labels for run in self.runs(instance, label)]
            best = _exact(min(values))
            scales[instance] = PercentScale(best, _exact(max(values)) - best)
        return Measure(is_gap=False, scales=scales, mean_values=self._means)

    @cached_property
    def overruns(self) -> dict[str, Overrun]:
        """The algorithms that took markedly more time than their budget, by label."""
        return {
            algorithm.label: overrun
            for algorithm in self.algorithms
            if (overrun := find_overrun(self._time_used_by_size(algorithm)))
        }

    def title(self, label: str) -> str:
        """Returns the label with the mark of any overrun, as it is shown in every comparison."""
        return f"{label} ({self.overruns[label].mark})" if label in self.overruns else label

    @cached_property
    def titles(self) -> list[str]:
        return list(map(self.title, self.labels))

    @cached_property
    def may_win(self) -> list[bool]:
        """Whether each algorithm can be shown as best. One that overran can only if all did."""
        fair = [label not in self.overruns for label in self.labels]
        return fair if any(fair) else [True] * len(fair)

    def reference(self, instance: InstanceInfo) -> Number | None:
        """Returns the best-known value or, without one, the best found in the experiment."""
        return self._results.reference(str(self.problem), instance.name)

    def runs(self, instance: InstanceInfo, label: str) -> list[Success]:
        return self._runs.get((instance.name, label), [])

    def has_finished(self, instance: InstanceInfo, algorithm: Algorithm) -> bool:
        return len(self.runs(instance, algorithm.label)) == algorithm.replicates

    def mean_value(self, instance: InstanceInfo, label: str) -> Number:
        return as_number(*self._means[instance.name, label].as_integer_ratio())

    def exact_means(self, instance: InstanceInfo) -> list[Fraction]:
        """Returns each algorithm's mean value on an instance."""
        return [self._means[instance.name, label] for label in self.labels]

    def mean_seconds(self, instances: Iterable[InstanceInfo], label: str) -> float:
        return fmean(run.seconds for instance in instances for run in self.runs(instance, label))

    def _is_finished(self, instance: InstanceInfo) -> bool:
        return all(self.has_finished(instance, algorithm) for algorithm in self.algorithms)

    def _time_used_by_size(self, algorithm: Algorithm) -> list[list[TimeUsed]]:
        by_size = defaultdict(list)
        for instance in self.design.instances:
            if budget := algorithm.budget.seconds(instance):
                for run in self.runs(instance, algorithm.label):
                    by_size[instance.size].append(TimeUsed(run.seconds, budget))
        return list(by_size.values())


def smallest_first(instances: list[InstanceInfo]) -> list[InstanceInfo]:
    return sorted(instances, key=lambda instance: (instance.jobs, instance.machines))


def _exact(value: Number) -> Fraction:
    """Returns the decimal that was stored, and not its float, so that equal means tie."""
    return Fraction(value if isinstance(value, int) else repr(value))


def _mean(values: list[Number]) -> Fraction:
    # Whole numbers stay as they are, because they add much faster than fractions.
    total = sum(value if isinstance(value, int) else _exact(value) for value in values)
    return Fraction(total, len(values))
