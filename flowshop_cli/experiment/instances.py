"""The instances that a config lists or generates."""

from collections.abc import Iterator
from pathlib import Path

from flowshop_cli.catalog.extras import with_extras
from flowshop_cli.catalog.generator import MODULUS, generate
from flowshop_cli.catalog.load import Loaded, Loader
from flowshop_cli.experiment.config import InstanceEntry
from flowshop_cli.experiment.document import Document
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.seeds import derive_seed


def gather_instances(
    document: Document, entries: list[InstanceEntry], objectives: list[Objective]
) -> list[Instance]:
    loader, by_name = Loader(document.path.parent), dict[str, Instance]()
    for index, entry in enumerate(entries):
        with document.at("instances", index):
            for base, path, _ in _bases(loader, entry):
                instance = with_extras(base, entry.seed, entry.setups, entry.due_dates)
                for objective in objectives:
                    objective.check(instance)
                _add(by_name, instance, path, entry.seed if instance is not base else None)
    return list(by_name.values())


def _bases(loader: Loader, entry: InstanceEntry) -> Iterator[Loaded]:
    if entry.source is not None and (entry.jobs, entry.machines, entry.count) == (None, None, 1):
        try:
            yield from loader.load(entry.source, entry.reading())
        except InputError as error:
            hint = " In a config, options are keys: {source: FILE, rows: jobs, treat: {M9: ignore}}"
            raise InputError(f"{error}{hint * (' --' in str(error))}") from None
    elif entry.source is None and entry.jobs is not None and entry.machines is not None:
        yield Loaded(generate(entry.jobs, entry.machines, entry.seed))
        # Neighbouring seeds of Taillard's generator would give related instances.
        for number in range(1, entry.count):
            seed = 1 + derive_seed(entry.seed, number) % (MODULUS - 1)
            yield Loaded(generate(entry.jobs, entry.machines, seed))
    else:
        raise InputError("give either a source, or jobs and machines (and count) to generate")


def _add(
    by_name: dict[str, Instance], instance: Instance, path: Path | None, seed: int | None
) -> None:
    """Skip an instance that is listed twice, and tell namesakes apart by folder or by seed."""
    name = instance.name
    choices = [name, *([f"{path.parent.name}/{name}"] if path else [])]
    for choice in choices if seed is None else [*choices, f"{name}_{seed}"]:
        if by_name.setdefault(choice, instance.renamed(choice)).fingerprint == instance.fingerprint:
            return
    raise InputError(f"two different instances are called '{name}': rename one")
