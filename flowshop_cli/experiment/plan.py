"""From a config to the runs that it asks for. Every mistake shows here, before any run."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from flowshop_cli.catalog.best_known import BestKnown, best_known
from flowshop_cli.experiment.bounds_file import BoundsFile
from flowshop_cli.experiment.config import Config, MethodEntry, find_config
from flowshop_cli.experiment.document import Document
from flowshop_cli.experiment.instances import gather_instances
from flowshop_cli.methods.registry import Method, method_named
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.seeds import derive_seed


class Contender(NamedTuple):
    """A method with its settings: one column of the tables."""

    label: str
    method: Method
    params: dict[str, Any]
    budget: Budget


class Task(NamedTuple):
    instance: Instance
    objective: Objective
    contender: Contender
    replicate: int
    seed: int


@dataclass(frozen=True)
class Plan:
    name: str
    objectives: list[Objective]
    instances: list[Instance]
    contenders: list[Contender]
    replicates: int
    seed: int
    best_known: dict[tuple[str, str], BestKnown]  # by objective and instance name
    bounds_file: str | None

    def tasks(self) -> Iterator[Task]:
        """All methods share an instance's seeds, and no seed depends on the config's order."""
        for objective, instance, contender in product(
            self.objectives, self.instances, self.contenders
        ):
            for replicate in range(1, self.replicates_of(contender) + 1):
                seed = derive_seed(self.seed, instance.fingerprint, replicate)
                yield Task(instance, objective, contender, replicate, seed)

    def replicates_of(self, contender: Contender) -> int:
        return self.replicates if contender.method.search else 1


def read_plan(path: Path) -> Plan:
    document = Document(find_config(path))
    config = Config.of(document)
    with document.at("objective"):
        objectives = list(dict.fromkeys(map(Objective.parse, config.objective)))
    with document.at("time_limit" if config.time_limit else "iterations"):
        budget = config.budget()
    contenders = _contenders(document, config, budget)
    instances = gather_instances(document, config.instances, objectives)
    for index, contender in enumerate(contenders):
        with document.at("methods", index):
            for instance, objective in product(instances, objectives):
                contender.method.check(instance, objective, contender.params)
    with document.at("bounds"):
        known = _best_known(instances, objectives, document.path.parent, config.bounds)
    return Plan(
        config.name or document.path.stem,
        objectives,
        instances,
        contenders,
        config.replicates,
        config.seed,
        known,
        config.bounds and Path(config.bounds).name,
    )


def _contenders(document: Document, config: Config, budget: Budget) -> list[Contender]:
    contenders: dict[str, Contender] = {}
    for index, entry in enumerate(config.methods):
        with document.at("methods", index):
            contender = _contender(entry, budget)
            if contender.label in contenders:
                raise InputError(f"two methods are called '{contender.label}': give one a label")
        contenders[contender.label] = contender
    return list(contenders.values())


def _contender(entry: MethodEntry, shared: Budget) -> Contender:
    method = method_named(entry.method)
    params = method.checked_params(entry.params)
    # A rule always finishes, unless its own entry says otherwise.
    budget = entry.budget() or ((shared or method.budget) if method.search else Budget())
    return Contender(entry.label or method.label(params), method, params, budget)


def _best_known(
    instances: list[Instance], objectives: list[Objective], folder: Path, file_name: str | None
) -> dict[tuple[str, str], BestKnown]:
    if file_name and len(objectives) > 1:
        raise InputError("a bounds file holds values for one objective, and the config has several")
    own = BoundsFile(folder / file_name) if file_name else None
    look_up = own.bounds_of if own else best_known
    found = {
        (str(objective), one.name): look_up(one, objective)
        for objective, one in product(objectives, instances)
    }
    if own and not any(found.values()):
        raise InputError(f"{file_name} names none of the instances, such as {instances[0].name}")
    return {key: known for key, known in found.items() if known is not None}
