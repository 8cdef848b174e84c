"""From a config to the runs that it asks for. Every mistake shows here, before any run."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any

from flowshop_cli.catalog.best_known import BestKnown, published
from flowshop_cli.catalog.load import Loader, queueing_note
from flowshop_cli.experiment.algorithms import Runnable, runnables_of
from flowshop_cli.experiment.bounds_file import BoundsFile
from flowshop_cli.experiment.config import Config, find_config
from flowshop_cli.experiment.design import Algorithm, Design, Families, InstanceInfo, PlannedRun
from flowshop_cli.experiment.document import Document, GivenDocument
from flowshop_cli.experiment.execution.messages import Task
from flowshop_cli.experiment.instances import Listed, add, listed_in, to_check
from flowshop_cli.experiment.published import published_algorithms
from flowshop_cli.experiment.related import related_families, related_warning
from flowshop_cli.methods.registry import method_named
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem, ProblemKey
from flowshop_cli.model.shop import shop_named

MOST_RUNS = 2_000_000

Cases = list[tuple[Instance, Objective]]  # that stand for all that an experiment runs

_TIMEOUT_WITHOUT_TIME_BUDGET = 3600
_GRACE_SECONDS = 2  # beyond twice a time budget


@dataclass(frozen=True)
class Plan:
    """A design, and what stands behind each name in it."""

    design: Design
    instances: dict[str, Listed]
    runnables: dict[str, Runnable]

    def with_algorithms(self, algorithms: list[Algorithm]) -> "Plan":
        """Others under the same labels."""
        new = {one.label: one for one in algorithms}
        runnables = {label: self.runnables[label]._replace(algorithm=new[label]) for label in new}
        design = replace(
            self.design, algorithms=[new.get(one.label, one) for one in self.design.algorithms]
        )
        return replace(self, design=design, runnables=runnables)

    def task(self, planned: PlannedRun) -> Task:
        instance = self.instances[planned.instance.name]
        algorithm, solver, timeout, _ = self.runnables[planned.algorithm.label]
        shop, objective = ProblemKey.parse(planned.problem)
        seconds = algorithm.budget.seconds(instance.info)
        usual = _TIMEOUT_WITHOUT_TIME_BUDGET if seconds is None else 2 * seconds + _GRACE_SECONDS
        return Task(
            instance,
            shop,
            Objective.parse(objective),
            solver,
            algorithm.params,
            algorithm.budget,
            planned.seed,
            timeout or usual,
            algorithm.start,
        )


def read_plan(source: Path | Mapping[str, Any]) -> Plan:
    document = document_of(source)
    return make_plan(document, Config.of(document))


def document_of(source: Path | Mapping[str, Any]) -> Document:
    return GivenDocument(source) if isinstance(source, Mapping) else Document(find_config(source))


def make_plan(document: Document, config: Config, key: str = "instances") -> Plan:
    """`key` is where the document lists the instances."""
    with document.at("objective"):
        objectives = _objectives(config.objective)
    with document.at("time_limit" if config.time_limit else "iterations"):
        config.budgets()
    with document.at("shop"):
        shops = list(dict.fromkeys(shop_named(name).name for name in config.shop))
    problems = [ProblemKey(shop, str(objective)) for shop, objective in product(shops, objectives)]
    instances = _instances(document, key, config, shops, objectives)
    samples = [one.in_shop(shop) for one in to_check(instances) for shop in shops]
    algorithms, runnables = _algorithms(
        document, config, instances, problems, list(product(samples, objectives))
    )
    with document.at("bounds"):
        known = _best_known(instances, problems, document.path.parent, config.bounds)
    design = Design(
        config.name or document.path.stem,
        list(map(str, problems)),
        [one.info for one in instances],
        algorithms,
        config.seed,
        known,
        config.bounds and Path(config.bounds).name,
        families_of(instances),
    )
    if design.run_count > MOST_RUNS:
        message = f"that makes {design.run_count:,} runs, and the limit is {MOST_RUNS:,}"
        raise document.error(("replicates",), message)
    for problem in design.problems:
        if not design.algorithms_for(problem):
            raise document.error(("methods",), f"none of them can take {problem}")
    if warning := related_warning(design.related, design.instances):
        logging.getLogger("flowshop").warning(warning)
    return Plan(design, {one.info.name: one for one in instances}, runnables)


def families_of(instances: list[Listed]) -> Families:
    return related_families(one.source for one in instances if isinstance(one.source, Instance))


def _instances(
    document: Document, key: str, config: Config, shops: list[str], objectives: list[Objective]
) -> list[Listed]:
    loader, by_name = Loader(document.path.parent), dict[str, Listed]()
    for index, entry in enumerate(config.instances):
        with document.at(key, index):
            found = list(listed_in(entry, loader))
            for one, shop in product(to_check([one for one, _ in found]), shops):
                instance = one.in_shop(shop)
                for objective in objectives:
                    objective.check(instance)
                blanks = entry.allow_blanks or instance.name in loader.with_blanks
                if blanks and (note := queueing_note(instance, "`shop: {}`")):
                    logging.getLogger("flowshop").warning(f"{instance.name}, {shop} shop: {note}.")
            for one, other_names in found:
                add(by_name, one, other_names)
    return list(by_name.values())


def _objectives(specs: list[str]) -> list[Objective]:
    if sum("=" in spec and "," not in spec for spec in specs) > 1:
        raise InputError('YAML has split a sum at its commas. Quote it: ["flowtime=1,makespan=9"]')
    return list(dict.fromkeys(map(Objective.parse, specs)))


def _algorithms(
    document: Document,
    config: Config,
    instances: list[Listed],
    problems: list[ProblemKey],
    cases: Cases,
) -> tuple[list[Algorithm], dict[str, Runnable]]:
    algorithms, runnables = dict[str, Algorithm](), dict[str, Runnable]()
    folder = document.path.parent
    for index, entry in enumerate(config.methods):
        with document.at("methods", index):
            if entry.published is None:
                found = list(runnables_of(entry, config, folder))
                _check_timeouts(found, [one.info for one in instances])
                runnables |= {one.algorithm.label: _where_it_fits(one, cases) for one in found}
                new = [runnables[one.algorithm.label].algorithm for one in found]
            else:
                new = published_algorithms(entry, folder, instances, list(map(str, problems)))
            for one in new:
                if one.label in algorithms:
                    raise InputError(f"two methods are called '{one.label}': give one a label")
                algorithms[one.label] = one
    return list(algorithms.values()), runnables


def _check_timeouts(runnables: list[Runnable], instances: list[InstanceInfo]) -> None:
    for runnable, instance in product(runnables, instances):
        seconds = runnable.algorithm.budget.seconds(instance)
        if seconds and runnable.timeout and runnable.timeout <= seconds:
            raise InputError(
                f"the timeout of {runnable.timeout:g} s must be above the budget, which is"
                f" {seconds:g} s on {instance.name}"
            )


def _where_it_fits(runnable: Runnable, cases: Cases) -> Runnable:
    """It is left out of a problem that it cannot take. If that is all of them, it is a mistake."""
    algorithm, reasons = runnable.algorithm, dict[str, InputError]()
    for instance, objective in cases:
        try:
            if runnable.built_in:
                runnable.built_in.check(Problem(instance, objective), algorithm.params)
            if algorithm.start:
                method_named(algorithm.start).check(Problem(instance, objective), {})
        except InputError as error:
            reasons.setdefault(str(ProblemKey.of(instance, objective)), error)
    if len(reasons) == len({ProblemKey.of(*case) for case in cases}):
        raise next(iter(reasons.values()))
    if reasons:
        logging.getLogger("flowshop").warning(
            f"{algorithm.label} is left out of {'; '.join(reasons)}, which it cannot take."
        )
    return runnable._replace(algorithm=replace(algorithm, skips=list(reasons)))


def _best_known(
    instances: list[Listed], problems: list[ProblemKey], folder: Path, file_name: str | None
) -> dict[str, dict[str, BestKnown]]:
    if file_name and len(problems) > 1:
        raise InputError(
            "a bounds file holds values for one objective and shop, and the config has several"
        )
    if file_name:
        return {str(problems[0]): BoundsFile(folder / file_name).bounds_of(instances, problems[0])}
    return {
        str(problem): {
            one.info.name: known
            for one in instances
            if one.entry and (known := published(one.entry.name, problem))
        }
        for problem in problems
    }
