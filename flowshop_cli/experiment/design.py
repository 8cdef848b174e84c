"""What an experiment compares.

The store keeps the design, without the instances' numbers or the methods' code, and a report needs
nothing else. Seeds and keys find the stored runs, so how they derive is part of the store's format.
"""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, fields, replace
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from flowshop_cli.catalog.best_known import BestKnown
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.seeds import derive_seed

if TYPE_CHECKING:
    from flowshop_cli.experiment.implementations import Implementation

Families = list[list[str]]  # the fingerprints of instances that share their numbers


class InstanceInfo(NamedTuple):
    """An instance without its numbers: one row of the tables."""

    name: str
    jobs: int
    machines: int
    fingerprint: str  # of its numbers, whatever the shop

    @property
    def size(self) -> str:
        return f"{self.jobs}x{self.machines}"


@dataclass(frozen=True)
class Algorithm:
    """A method with its parameters and its budget: one column of the tables."""

    label: str
    method: str
    params: dict[str, Any]
    budget: Budget
    code: str  # a digest of what runs
    replicates: int
    # Since format 2:
    start: str | None = None  # the constructive heuristic that gives it its first sequence
    defaults: dict[str, Any] = field(default_factory=dict)  # spelled out, so not among `params`
    skips: list[str] = field(default_factory=list)  # the problems that it cannot take
    latex: str | None = None  # to set in place of the `stem`
    stem: str = ""  # the start of the label, before any settings
    values: dict[str, dict[str, Number]] | None = None  # if published: by problem and instance
    # Only running needs these, so they are neither compared nor stored:
    implementation: "Implementation | None" = field(default=None, compare=False, repr=False)
    timeout: float | None = field(default=None, compare=False)  # if the config sets one

    @property
    def is_published(self) -> bool:
        """Returns whether its values come from a table, so that it is never run."""
        return self.values is not None

    @cached_property
    def settings(self) -> str:
        """Returns as JSON all that decides a run, apart from its instance, problem and seed."""
        settings = {
            "method": self.method,
            "params": self.params,
            "budget": limits_of(self.budget),
            "code": self.code,
        }
        if self.start:
            settings["start"] = self.start
        return json.dumps(settings, sort_keys=True)

    @cached_property
    def settings_id(self) -> str:
        return hashlib.sha256(self.settings.encode()).hexdigest()[:24]

    def to_stored(self) -> dict[str, Any]:
        stored = {kept.name: getattr(self, kept.name) for kept in fields(self) if kept.compare}
        return stored | {"budget": asdict(self.budget)}

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> Self:
        arguments: dict[str, Any] = stored | {"budget": Budget(**stored["budget"])}
        return cls(**arguments)


def limits_of(budget: Budget) -> dict[str, float]:
    """Returns the limit that the budget sets, under its key in a config."""
    return {name: limit for name, limit in asdict(budget).items() if limit is not None}


def is_timed(budget: Budget) -> bool:
    return bool(budget.time_limit or budget.time_factor)


class RunKey(NamedTuple):
    """What a store knows a run by. Runs with equal keys are the same, whatever they are called."""

    fingerprint: str
    problem: str
    settings_id: str
    seed: int


class PlannedRun(NamedTuple):
    """A run's place in the experiment."""

    problem: str
    instance: InstanceInfo
    algorithm: Algorithm
    replicate: int  # from 1
    seed: int

    @property
    def key(self) -> RunKey:
        return RunKey(
            self.instance.fingerprint, self.problem, self.algorithm.settings_id, self.seed
        )


@dataclass(frozen=True)
class Design:
    """The problems, instances and algorithms of an experiment, which crosses them all."""

    name: str
    problems: list[str]  # each a `ProblemKey` as text
    instances: list[InstanceInfo]
    algorithms: list[Algorithm]
    seed: int
    best_known: dict[str, dict[str, BestKnown]]  # by problem, then by instance name
    bounds_file: str | None
    related: Families = field(default_factory=list)

    @property
    def run_count(self) -> int:
        runs_on_an_instance = sum(
            algorithm.replicates for problem in self.problems for algorithm in self._to_run(problem)
        )
        return len(self.instances) * runs_on_an_instance

    def algorithms_for(self, problem: str) -> list[Algorithm]:
        return [algorithm for algorithm in self.algorithms if problem not in algorithm.skips]

    def planned_runs(self) -> Iterator[PlannedRun]:
        """Yields every run. Algorithms share their seeds, whatever the order of the config."""
        replicates = range(1, max(algorithm.replicates for algorithm in self.algorithms) + 1)
        to_run = {problem: self._to_run(problem) for problem in self.problems}
        for problem, instance in product(self.problems, self.instances):
            seeds = [derive_seed(self.seed, instance.fingerprint, number) for number in replicates]
            for algorithm in to_run[problem]:
                for replicate, seed in enumerate(seeds[: algorithm.replicates], 1):
                    yield PlannedRun(problem, instance, algorithm, replicate, seed)

    def known(self, planned: PlannedRun) -> BestKnown | None:
        """Returns the best-known value for the run's instance and problem."""
        return self.best_known[planned.problem].get(planned.instance.name)

    def restricted_to(self, instances: list[InstanceInfo]) -> Self:
        """Returns the same design on only these of its instances."""
        names = [instance.name for instance in instances]
        best_known = {
            problem: {name: by_name[name] for name in names if name in by_name}
            for problem, by_name in self.best_known.items()
        }
        return replace(self, instances=instances, best_known=best_known)

    def _to_run(self, problem: str) -> list[Algorithm]:
        algorithms = self.algorithms_for(problem)
        return [algorithm for algorithm in algorithms if not algorithm.is_published]

    def to_json(self) -> str:
        """Returns the design as the store keeps it. `related` has a table of its own there."""
        stored = {
            "name": self.name,
            "objectives": self.problems,
            "instances": self.instances,
            "contenders": [algorithm.to_stored() for algorithm in self.algorithms],
            "seed": self.seed,
            "best_known": self.best_known,
            "bounds_file": self.bounds_file,
        }
        return json.dumps(stored)

    @classmethod
    def from_json(cls, text: str, related: Families) -> Self:
        stored = json.loads(text)
        best_known = {
            problem: {name: BestKnown(*known) for name, known in by_name.items()}
            for problem, by_name in stored["best_known"].items()
        }
        return cls(
            name=stored["name"],
            problems=stored["objectives"],
            instances=[InstanceInfo(*info) for info in stored["instances"]],
            algorithms=list(map(Algorithm.from_stored, stored["contenders"])),
            seed=stored["seed"],
            best_known=best_known,
            bounds_file=stored["bounds_file"],
            related=related,
        )
