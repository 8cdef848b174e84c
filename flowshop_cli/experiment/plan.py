"""From a config to the runs that it asks for. Every mistake shows here, before any run."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any, Self

from flowshop_cli.catalog.best_known import BestKnown, published
from flowshop_cli.catalog.load import Loader, queueing_note
from flowshop_cli.experiment.algorithms import algorithms_of
from flowshop_cli.experiment.bounds_file import BoundsFile
from flowshop_cli.experiment.config import Config, InstanceEntry, find_config
from flowshop_cli.experiment.design import Algorithm, Design, PlannedRun
from flowshop_cli.experiment.document import Document, PythonDocument
from flowshop_cli.experiment.execution.messages import Task
from flowshop_cli.experiment.implementations.built_in import BuiltIn
from flowshop_cli.experiment.instances import (
    ListedInstance,
    add_under_free_name,
    held_in_memory,
    listed_in,
    representatives,
)
from flowshop_cli.experiment.published import published_algorithms
from flowshop_cli.experiment.related import related_families, related_warning
from flowshop_cli.methods.registry import method_named
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem, ProblemKey
from flowshop_cli.model.shop import shop_named

MOST_RUNS = 2_000_000

_TIMEOUT_WITHOUT_TIME_BUDGET = 3600
_GRACE_SECONDS = 2  # beyond twice a time budget


@dataclass(frozen=True)
class Plan:
    """A design that can be run: it has its instances' numbers and its algorithms' code."""

    design: Design
    instances: dict[str, ListedInstance]  # by name

    def with_algorithms(self, algorithms: list[Algorithm]) -> Self:
        return replace(self, design=replace(self.design, algorithms=algorithms))

    def task(self, planned: PlannedRun) -> Task:
        algorithm = planned.algorithm
        assert algorithm.implementation is not None, "published values have no planned runs"
        problem = ProblemKey.parse(planned.problem)
        return Task(
            instance=self.instances[planned.instance.name],
            shop=problem.shop,
            objective=Objective.parse(problem.objective),
            implementation=algorithm.implementation,
            params=algorithm.params,
            budget=algorithm.budget,
            seed=planned.seed,
            timeout=algorithm.timeout or _usual_timeout(planned),
            start=algorithm.start,
        )


def _usual_timeout(planned: PlannedRun) -> float:
    seconds = planned.algorithm.budget.seconds(planned.instance)
    if seconds is None:
        return _TIMEOUT_WITHOUT_TIME_BUDGET
    return 2 * seconds + _GRACE_SECONDS


def read_plan(source: Path | Mapping[str, Any]) -> Plan:
    document = document_of(source)
    return make_plan(document, Config.of(document))


def document_of(source: Path | Mapping[str, Any]) -> Document:
    return PythonDocument(source) if isinstance(source, Mapping) else Document(find_config(source))


def make_plan(document: Document, config: Config, instances_key: str = "instances") -> Plan:
    """Returns the config's plan. The document gives errors their lines, and paths their folder."""
    with document.at("objective"):
        objectives = _objectives(config.objective)
    with document.at("time_limit" if config.time_limit else "iterations"):
        config.budgets()  # which refuses limits of two kinds
    with document.at("shop"):
        shops = list(dict.fromkeys(shop_named(name).name for name in config.shop))
    problems = [ProblemKey(shop, str(objective)) for shop, objective in product(shops, objectives)]
    instances = _instances(document, instances_key, config.instances, problems)
    algorithms = _algorithms(document, config, instances, problems)
    with document.at("bounds"):
        best_known = _best_known(instances, problems, document.path.parent, config.bounds)
    design = Design(
        name=config.name or document.path.stem,
        problems=list(map(str, problems)),
        instances=[listed.info for listed in instances],
        algorithms=algorithms,
        seed=config.seed,
        best_known=best_known,
        bounds_file=config.bounds and Path(config.bounds).name,
        related=related_families(held_in_memory(instances)),
    )
    _check_design(design, document)
    return Plan(design, {listed.info.name: listed for listed in instances})


def _check_design(design: Design, document: Document) -> None:
    if design.run_count > MOST_RUNS:
        message = f"that makes {design.run_count:,} runs, and the limit is {MOST_RUNS:,}"
        raise document.error(("replicates",), message)
    for problem in design.problems:
        if not design.algorithms_for(problem):
            raise document.error(("methods",), f"none of them can take {problem}")
    if warning := related_warning(design.related, design.instances):
        logging.getLogger("flowshop").warning(warning)


def _objectives(specs: list[str]) -> list[Objective]:
    single_terms = [spec for spec in specs if "=" in spec and "," not in spec]
    if len(single_terms) > 1:
        raise InputError('YAML has split a sum at its commas. Quote it: ["flowtime=1,makespan=9"]')
    return list(dict.fromkeys(map(Objective.parse, specs)))


def _instances(
    document: Document, key: str, entries: list[InstanceEntry], problems: list[ProblemKey]
) -> list[ListedInstance]:
    loader = Loader(document.path.parent)
    by_name: dict[str, ListedInstance] = {}
    for index, entry in enumerate(entries):
        with document.at(key, index):
            found = list(listed_in(entry, loader))
            allows_blanks = entry.reading().get("allow_blanks", False)
            for listed in representatives([listed for listed, _ in found]):
                has_blanks = allows_blanks or listed.info.name in loader.with_blanks
                _check_instance(listed, problems, has_blanks)
            for listed, other_names in found:
                add_under_free_name(by_name, listed, other_names)
    return list(by_name.values())


def _check_instance(listed: ListedInstance, problems: list[ProblemKey], has_blanks: bool) -> None:
    """Refuses an instance that does not fit a shop, or lacks the data for an objective."""
    instances = {problem.key.shop: problem.instance for problem in listed.problems(problems)}
    for shop, instance in instances.items():
        if has_blanks and (note := queueing_note(instance, "`shop: {}`")):
            logging.getLogger("flowshop").warning(f"{instance.name}, {shop} shop: {note}.")


def _algorithms(
    document: Document, config: Config, instances: list[ListedInstance], problems: list[ProblemKey]
) -> list[Algorithm]:
    folder = document.path.parent
    samples = [
        sample for listed in representatives(instances) for sample in listed.problems(problems)
    ]
    by_label: dict[str, Algorithm] = {}
    for index, entry in enumerate(config.methods):
        with document.at("methods", index):
            if entry.published is None:
                algorithms = algorithms_of(entry, config, folder)
                _check_timeouts(algorithms, instances)
                algorithms = [_with_skips(algorithm, samples) for algorithm in algorithms]
            else:
                algorithms = published_algorithms(entry, folder, instances, problems)
            for algorithm in algorithms:
                label = algorithm.label
                if label in by_label:
                    raise InputError(f"two methods are called '{label}': give one a label")
                by_label[label] = algorithm
    return list(by_label.values())


def _check_timeouts(algorithms: list[Algorithm], instances: list[ListedInstance]) -> None:
    for algorithm, listed in product(algorithms, instances):
        seconds = algorithm.budget.seconds(listed.info)
        if seconds and algorithm.timeout and algorithm.timeout <= seconds:
            raise InputError(
                f"the timeout of {algorithm.timeout:g} s must be above the budget, which is"
                f" {seconds:g} s on {listed.info.name}"
            )


def _with_skips(algorithm: Algorithm, samples: list[Problem]) -> Algorithm:
    """Leaves an algorithm out of the problems that it cannot take. To take none is a mistake."""
    refusals: dict[str, InputError] = {}
    for sample in samples:
        try:
            _check_that_it_takes(algorithm, sample)
        except InputError as error:
            refusals.setdefault(str(sample.key), error)
    if len(refusals) == len({sample.key for sample in samples}):
        raise next(iter(refusals.values()))
    if refusals:
        logging.getLogger("flowshop").warning(
            f"{algorithm.label} is left out of {'; '.join(refusals)}, which it cannot take."
        )
    return replace(algorithm, skips=list(refusals))


def _check_that_it_takes(algorithm: Algorithm, problem: Problem) -> None:
    if isinstance(algorithm.implementation, BuiltIn):
        algorithm.implementation.method.check(problem, algorithm.params)
    if algorithm.start:
        method_named(algorithm.start).check(problem, {})


def _best_known(
    instances: list[ListedInstance], problems: list[ProblemKey], folder: Path, file_name: str | None
) -> dict[str, dict[str, BestKnown]]:
    if not file_name:
        return {str(problem): _built_in_values(instances, problem) for problem in problems}
    if len(problems) > 1:
        raise InputError(
            "a bounds file holds values for one objective and shop, and the config has several"
        )
    [problem] = problems
    return {str(problem): BoundsFile(folder / file_name, instances).best_known(problem)}


def _built_in_values(instances: list[ListedInstance], problem: ProblemKey) -> dict[str, BestKnown]:
    return {
        listed.info.name: known
        for listed in instances
        if listed.benchmark and (known := published(listed.benchmark.name, problem))
    }
