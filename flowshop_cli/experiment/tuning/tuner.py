"""Optuna proposes parameters, and a race judges them.

Every run is in the store, and the proposals follow from the seed and the runs before. So to resume
is to begin again, which takes no time as far as the store goes.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from statistics import fmean
from typing import Any

import optuna

from flowshop_cli.experiment.bench import Bench
from flowshop_cli.experiment.config import MethodEntry
from flowshop_cli.experiment.design import InstanceInfo
from flowshop_cli.experiment.document import Document
from flowshop_cli.experiment.execution.supervisor import Supervisor
from flowshop_cli.experiment.folder import ResultsFolder
from flowshop_cli.experiment.implementations.command import Command
from flowshop_cli.experiment.implementations.function import Function
from flowshop_cli.experiment.plan import Plan, families_of, make_plan
from flowshop_cli.experiment.results import Results
from flowshop_cli.experiment.tuning.config import TuningConfig, check_apart, held_out, in_turn
from flowshop_cli.experiment.tuning.race import Candidate, Race
from flowshop_cli.experiment.tuning.space import space_of
from flowshop_cli.methods.registry import method_named
from flowshop_cli.model.errors import FlowshopError
from flowshop_cli.model.seeds import derive_seed

# Candidates in a race. Not the number of workers, on which the result must not depend.
_AT_ONCE = 4


class Tuner:
    """Making one checks the config. To `tune`, the caller must have claimed the folder."""

    def __init__(self, document: Document) -> None:
        self._document, self.config = document, TuningConfig.of(document)
        self.config.check(document)
        self.entry = self.config.methods[0]
        with document.at("methods", 0):
            known = method_named(self.entry.method).parameters if self.entry.method else {}
            self.space = space_of(self.entry, known)
        middle = {name: one.middle for name, one in self.space.items()}
        for name, one in self.space.items():
            for value in one.ends:
                plan = self._plan({"": middle | {name: value}}, on_test=False)
        self.name, self.default = plan.design.name, self._default(plan)
        self.training, self.test = self._split(plan, self._plan({"": middle}, on_test=True))
        self.candidates: list[Candidate] = []
        self.runs = 0  # that were not in the store

    def tune(
        self, folder: ResultsFolder, supervisors: list[Supervisor], advance: Callable[[int], None]
    ) -> tuple[Race, Results]:
        """The race on the training instances, and then its leader against the default."""
        self._folder, self._supervisors = folder, supervisors
        race = Race(self.training, self._run, Candidate(self.default))
        if failure := race.default.failure:
            raise FlowshopError(f"the method fails with its default parameters: {failure}")
        optuna.logging.set_verbosity(optuna.logging.ERROR)
        sampler = optuna.samplers.TPESampler(seed=derive_seed(self.config.seed, "tune"))
        study, seen = optuna.create_study(sampler=sampler), dict[str, Candidate]()
        distributions = {name: one.distribution for name, one in self.space.items()}
        for first in range(0, self.config.trials, _AT_ONCE):
            count = min(_AT_ONCE, self.config.trials - first)
            trials = [study.ask(distributions) for _ in range(count)]
            drawn = [self._written(trial.params) for trial in trials]
            new = {repr(one): Candidate(one) for one in drawn if repr(one) not in seen}
            seen |= new
            race.enter(list(new.values()))
            for trial, params in zip(trials, drawn, strict=True):
                study.tell(trial, race.score(seen[repr(params)]))
            advance(count)
        self.candidates = list(seen.values())
        plan = self._plan({"default": self.default, "tuned": race.leader.params}, on_test=True)
        return race, self._bench(plan, self.test)

    def _run(self, candidates: list[Candidate], instances: list[InstanceInfo]) -> None:
        by_label = {f"candidate {at}": one for at, one in enumerate(candidates, 1)}
        plan = self._plan({label: one.params for label, one in by_label.items()}, on_test=False)
        results, values = self._bench(plan, instances), defaultdict(list)
        for run, failure in results.failures:
            by_label[run.algorithm.label].failure = f"{failure.reason}, on {run.instance.name}"
        for run, record in results.successes:
            values[run.algorithm.label, run.instance].append(record.value)
        for (label, instance), each in values.items():
            by_label[label].values[instance] = fmean(each)

    def _bench(self, plan: Plan, instances: list[InstanceInfo]) -> Results:
        plan = replace(plan, design=plan.design.on(instances))
        bench = Bench(plan, self._folder)
        self.runs += len(bench.workload.missing)
        bench.carry_out(self._supervisors, None, lambda _: None)
        return bench.results()

    def _plan(self, by_label: dict[str, dict[str, Any]], on_test: bool) -> Plan:
        entries = [self.entry_with(params, label or None) for label, params in by_label.items()]
        changes: dict[str, Any] = {"methods": entries}
        if on_test and self.config.test_instances:
            changes["instances"] = self.config.test_instances
        key = "test_instances" if "instances" in changes else "instances"
        return make_plan(self._document, self.config.model_copy(update=changes), key)

    def entry_with(self, params: dict[str, Any], label: str | None) -> MethodEntry:
        fixed = {name: one for name, one in self.entry.params.items() if name not in self.space}
        # A list is one value, and not a grid.
        tuned = {name: [one] if isinstance(one, list) else one for name, one in params.items()}
        return self.entry.model_copy(
            update={"params": fixed | tuned, "label": label, "latex": None}
        )

    def _written(self, drawn: dict[str, Any]) -> dict[str, Any]:
        return {name: one.written(drawn[name]) for name, one in self.space.items()}

    def _default(self, plan: Plan) -> dict[str, Any]:
        """As the config says, or as the method has it, or else the middle of the range."""
        [(_, solver, *_)] = plan.runnables.values()
        own = solver.optional_parameters() if isinstance(solver, Function) else set()
        return {
            name: one.middle if one.default is None else one.default
            for name, one in self.space.items()
            if one.default is not None
            or (isinstance(solver, Function | Command) and name not in own)
        }

    def _split(self, plan: Plan, test_plan: Plan) -> tuple[list[InstanceInfo], list[InstanceInfo]]:
        given, seed = plan.design.instances, self.config.seed
        with self._document.at("test_instances" if self.config.test_instances else "instances"):
            test = (
                test_plan.design.instances if self.config.test_instances else held_out(given, seed)
            )
            training = (
                given if self.config.test_instances else [one for one in given if one not in test]
            )
            check_apart(
                training,
                test,
                families_of([*plan.instances.values(), *test_plan.instances.values()]),
            )
        return in_turn(training, seed), test
