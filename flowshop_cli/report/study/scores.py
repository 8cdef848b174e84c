"""Runs scored against best-known values."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from functools import cached_property
from statistics import fmean
from typing import TypeVar

from flowshop_cli.catalog.best_known import gap
from flowshop_cli.experiment.outline import Subject
from flowshop_cli.experiment.record import Success
from flowshop_cli.experiment.results import Results
from flowshop_cli.model.numbers import Number, as_number

Group = TypeVar("Group", bound=Hashable)


class Scores:
    """The runs of one objective. `instances` are those that every method has finished."""

    def __init__(self, results: Results, objective: str) -> None:
        self.outline, self.objective = results.outline, objective
        self.best_known = self.outline.best_known[objective]
        self.labels = [contender.label for contender in self.outline.contenders]
        self.successes = [run for run in results.successes if run[0].objective == objective]
        self._runs: dict[tuple[str, str], list[Success]] = defaultdict(list)
        self._best_found: dict[str, Number] = {}
        for slot, record in self.successes:
            name = slot.instance.name
            self._runs[name, slot.contender.label].append(record)
            self._best_found[name] = min(self._best_found.get(name, record.value), record.value)
        self._means = {
            place: _mean([run.value for run in runs]) for place, runs in self._runs.items()
        }
        self.instances = [one for one in self.outline.instances if self._finished(one)]

    @cached_property
    def gapped(self) -> list[Subject]:
        """The finished instances that have a gap: a best value of 0 gives none."""
        return [instance for instance in self.instances if self.reference(instance)]

    def reference(self, instance: Subject) -> Number | None:
        """The best-known value or, without one, the best found in this experiment."""
        known = self.best_known.get(instance.name)
        return known.upper if known else self._best_found.get(instance.name)

    def runs(self, instance: Subject, label: str) -> list[Success]:
        return self._runs.get((instance.name, label), [])

    def mean_value(self, instance: Subject, label: str) -> Number:
        return self._means[instance.name, label]

    def gaps(self, instances: Iterable[Subject], label: str) -> list[float]:
        """Of each instance's mean value."""
        gaps = (gap(self.mean_value(one, label), self.reference(one)) for one in instances)
        return [value for value in gaps if value is not None]

    def mean_gap(self, instances: Iterable[Subject], label: str) -> float | None:
        gaps = self.gaps(instances, label)
        return fmean(gaps) if gaps else None

    def mean_seconds(self, instances: Iterable[Subject], label: str) -> float:
        return fmean(run.seconds for one in instances for run in self.runs(one, label))

    def by_size(self) -> dict[str, list[Subject]]:
        return grouped(self.instances, lambda instance: instance.size)

    def _finished(self, instance: Subject) -> bool:
        contenders = self.outline.contenders
        return all(len(self.runs(instance, one.label)) == one.replicates for one in contenders)


def grouped(
    instances: list[Subject], key: Callable[[Subject], Group]
) -> dict[Group, list[Subject]]:
    """Smallest first."""
    groups: dict[Group, list[Subject]] = {}
    for instance in sorted(instances, key=lambda one: (one.jobs, one.machines)):
        groups.setdefault(key(instance), []).append(instance)
    return groups


def _mean(values: list[Number]) -> Number:
    """Summed exactly, so that equal means tie."""
    if len(values) == 1:
        return values[0]
    total = Fraction(sum(one if isinstance(one, int) else Fraction(repr(one)) for one in values))
    return as_number(total.numerator, total.denominator * len(values))
