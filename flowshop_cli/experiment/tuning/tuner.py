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

from flowshop_cli.experiment.algorithms import Params
from flowshop_cli.experiment.bench import Bench
from flowshop_cli.experiment.config import MethodEntry
from flowshop_cli.experiment.design import InstanceInfo
from flowshop_cli.experiment.document import Document
from flowshop_cli.experiment.execution.supervisor import Supervisor
from flowshop_cli.experiment.folder import ResultsFolder
from flowshop_cli.experiment.implementations.built_in import BuiltIn
from flowshop_cli.experiment.implementations.function import PythonFunction
from flowshop_cli.experiment.instances import held_in_memory
from flowshop_cli.experiment.plan import Plan, make_plan
from flowshop_cli.experiment.related import related_families
from flowshop_cli.experiment.results import Results
from flowshop_cli.experiment.tuning.config import TuningConfig
from flowshop_cli.experiment.tuning.race import Candidate, Race
from flowshop_cli.experiment.tuning.space import space_of
from flowshop_cli.experiment.tuning.split import check_apart, held_out, sizes_in_turn
from flowshop_cli.methods.registry import method_named
from flowshop_cli.model.errors import FlowshopError
from flowshop_cli.model.seeds import derive_seed

# Not the number of workers, on which the result must not depend.
_CANDIDATES_AT_ONCE = 4


class Tuner:
    """The tuning of one config's method. Making it checks the config, and runs nothing.

    Attributes:
        space: The domain of each tuned parameter.
        default: The parameters that the tuned ones have to beat.
        training: The instances to tune on, in the order of the race.
        test: The instances on which the winner meets the default.
        candidates: All that have been tried.
        runs: The number of runs made, apart from those that were in the store.
    """

    def __init__(self, document: Document) -> None:
        self._document = document
        self.config = TuningConfig.of(document)
        self.config.check(document)
        self.entry = self.config.methods[0]
        with document.at("methods", 0):
            known = method_named(self.entry.method).parameters if self.entry.method else {}
            self.space = space_of(self.entry, known)
        middle = {name: domain.middle for name, domain in self.space.items()}
        # Planning refuses a value that the method does not take.
        for name, domain in self.space.items():
            for value in domain.extremes:
                plan = self._plan([self.entry_with(middle | {name: value})])
        self.name = plan.design.name
        self.default = self._default_params(plan)
        self.training, self.test = self._split(plan, self._test_plan([self.entry_with(middle)]))
        self.candidates: list[Candidate] = []
        self.runs = 0

    def tune(
        self, folder: ResultsFolder, supervisors: list[Supervisor], advance: Callable[[int], None]
    ) -> tuple[Race, Results]:
        """Returns the race, and the test of its leader against the default.

        The caller must have claimed the folder. `advance` is told of the trials as they end.
        """
        self._folder = folder
        self._supervisors = supervisors
        race = Race(self.training, self._run, Candidate(self.default))
        if failure := race.default.failure:
            raise FlowshopError(f"the method fails with its default parameters: {failure}")
        self.candidates = self._search(race, advance)
        entries = [
            self.entry_with(self.default, "default"),
            self.entry_with(race.leader.params, "tuned"),
        ]
        return race, self._bench(self._test_plan(entries), self.test)

    def entry_with(self, params: Params, label: str | None = None) -> MethodEntry:
        """Returns the config's entry with these values in place of its ranges and choices."""
        values = {
            name: value for name, value in self.entry.params.items() if name not in self.space
        }
        for name, value in params.items():
            values[name] = [value] if isinstance(value, list) else value  # one value, not a grid
        return self.entry.model_copy(update={"params": values, "label": label, "latex": None})

    def _search(self, race: Race, advance: Callable[[int], None]) -> list[Candidate]:
        """Races Optuna's proposals, a few at a time, and returns the different ones."""
        optuna.logging.set_verbosity(optuna.logging.ERROR)
        sampler = optuna.samplers.TPESampler(seed=derive_seed(self.config.seed, "tune"))
        study = optuna.create_study(sampler=sampler)
        distributions: dict[str, optuna.distributions.BaseDistribution] = {
            name: domain.distribution for name, domain in self.space.items()
        }
        seen: dict[str, Candidate] = {}  # by the text of its parameters, which may be lists
        for done in range(0, self.config.trials, _CANDIDATES_AT_ONCE):
            count = min(_CANDIDATES_AT_ONCE, self.config.trials - done)
            trials = [study.ask(distributions) for _ in range(count)]
            proposals = [self._as_written(trial.params) for trial in trials]
            new = {
                repr(params): Candidate(params) for params in proposals if repr(params) not in seen
            }
            seen |= new
            race.enter(list(new.values()))
            for trial, params in zip(trials, proposals, strict=True):
                study.tell(trial, race.score(seen[repr(params)]))
            advance(count)
        return list(seen.values())

    def _run(self, candidates: list[Candidate], instances: list[InstanceInfo]) -> None:
        """Fills in the candidates' values on these instances, or their failure."""
        by_label = {f"candidate {number}": tried for number, tried in enumerate(candidates, 1)}
        entries = [self.entry_with(tried.params, label) for label, tried in by_label.items()]
        results = self._bench(self._plan(entries), instances)
        for run, failure in results.failures:
            by_label[run.algorithm.label].failure = f"{failure.reason}, on {run.instance.name}"
        replicates = defaultdict(list)
        for run, success in results.successes:
            replicates[run.algorithm.label, run.instance].append(success.value)
        for (label, instance), values in replicates.items():
            by_label[label].values[instance] = fmean(values)

    def _bench(self, plan: Plan, instances: list[InstanceInfo]) -> Results:
        bench = Bench(replace(plan, design=plan.design.restricted_to(instances)), self._folder)
        self.runs += len(bench.workload.missing)
        bench.carry_out(self._supervisors)
        return bench.results()

    def _plan(self, entries: list[MethodEntry]) -> Plan:
        return make_plan(self._document, self.config.model_copy(update={"methods": entries}))

    def _test_plan(self, entries: list[MethodEntry]) -> Plan:
        if not self.config.test_instances:
            return self._plan(entries)
        changes = {"methods": entries, "instances": self.config.test_instances}
        return make_plan(self._document, self.config.model_copy(update=changes), "test_instances")

    def _as_written(self, drawn: dict[str, Any]) -> Params:
        return {name: domain.written(drawn[name]) for name, domain in self.space.items()}

    def _default_params(self, plan: Plan) -> Params:
        """Takes the config's default, or leaves it to the method, or else takes the middle."""
        [algorithm] = plan.design.algorithms
        implementation = algorithm.implementation
        with_own_default: set[str] = set()
        if isinstance(implementation, BuiltIn):
            with_own_default = set(self.space)
        elif isinstance(implementation, PythonFunction):
            with_own_default = implementation.optional_parameters()
        params = {}
        for name, domain in self.space.items():
            if domain.default is not None:
                params[name] = domain.default
            elif name not in with_own_default:
                params[name] = domain.middle
        return params

    def _split(self, plan: Plan, test_plan: Plan) -> tuple[list[InstanceInfo], list[InstanceInfo]]:
        """Returns the instances to tune on, and those to test on."""
        training = plan.design.instances
        with self._document.at("test_instances" if self.config.test_instances else "instances"):
            if self.config.test_instances:
                test = test_plan.design.instances
            else:
                test = held_out(training, self.config.seed)
                training = [instance for instance in training if instance not in test]
            of_both = [*plan.instances.values(), *test_plan.instances.values()]
            check_apart(training, test, related_families(held_in_memory(of_both)))
        return sizes_in_turn(training, self.config.seed), test
