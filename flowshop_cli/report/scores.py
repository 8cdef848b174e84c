"""Runs scored against best-known values."""

from collections import defaultdict
from collections.abc import Iterable
from statistics import fmean

from flowshop_cli.catalog.best_known import gap
from flowshop_cli.experiment.execute import Record
from flowshop_cli.experiment.plan import Plan
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Number


class Scores:
    """The runs of one objective. `instances` are those that every method has finished."""

    def __init__(self, plan: Plan, objective: str, records: list[Record]) -> None:
        self.plan, self.objective = plan, objective
        self.records = [record for record in records if record.objective == objective]
        self.best_known = {
            name: known for (goal, name), known in plan.best_known.items() if goal == objective
        }
        self.labels = [contender.label for contender in plan.contenders]
        self._values: dict[tuple[str, str], list[Number]] = defaultdict(list)
        self._best_found: dict[str, Number] = {}
        for record in self.records:
            self._values[record.instance, record.method].append(record.value)
            best = self._best_found.get(record.instance, record.value)
            self._best_found[record.instance] = min(best, record.value)
        self.instances = [instance for instance in plan.instances if self._finished(instance)]

    def reference(self, name: str) -> Number:
        """The best-known value or, without one, the best found in this experiment."""
        known = self.best_known.get(name)
        return known.upper if known else self._best_found[name]

    def mean_value(self, instance: Instance, label: str) -> Number:
        values = self._values[instance.name, label]
        return values[0] if len(set(values)) == 1 else fmean(values)

    def gap(self, instance: Instance, label: str) -> float | None:
        return gap(self.mean_value(instance, label), self.reference(instance.name))

    def mean_gap(self, instances: Iterable[Instance], label: str) -> float | None:
        gaps = [self.gap(instance, label) for instance in instances]
        defined = [value for value in gaps if value is not None]
        return fmean(defined) if defined else None

    def by_size(self) -> dict[str, list[Instance]]:
        groups: dict[str, list[Instance]] = {}
        for instance in sorted(self.instances, key=lambda one: (one.jobs, one.machines)):
            groups.setdefault(instance.size, []).append(instance)
        return groups

    def below_best_known(self) -> list[Record]:
        return [record for record in self.records if record.value < self.reference(record.instance)]

    def _finished(self, instance: Instance) -> bool:
        return all(
            len(self._values[instance.name, contender.label]) == self.plan.replicates_of(contender)
            for contender in self.plan.contenders
        )
