"""The instances that a config lists or generates."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from flowshop_cli.catalog.extras import Extras, with_extras
from flowshop_cli.catalog.generator import generate, mixed_seed
from flowshop_cli.catalog.index import FAMILIES, Entry, identify
from flowshop_cli.catalog.load import LoadedInstance, Loader
from flowshop_cli.catalog.seeded_sets import from_seed
from flowshop_cli.experiment.config import InstanceEntry
from flowshop_cli.experiment.design import InstanceInfo
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.shop import CLASSIC


class Recipe(NamedTuple):
    """For an instance of a set that is too large to hold, which each worker makes for itself."""

    entry: Entry
    seed: int
    extras: Extras


class Listed(NamedTuple):
    """An instance of an experiment, in no particular kind of shop."""

    info: InstanceInfo
    source: Instance | Recipe
    entry: Entry | None  # the benchmark whose best-known values hold for it

    def in_shop(self, shop: str) -> Instance:
        instance = _made(self.source) if isinstance(self.source, Recipe) else self.source
        return instance.renamed(self.info.name).in_shop(shop)


def listed_in(entry: InstanceEntry, loader: Loader) -> Iterator[tuple[Listed, list[str]]]:
    """Each with the names that can tell it from a namesake: by folder, or by seed."""
    extras = entry.extras()
    is_name = isinstance(entry.source, str) and not entry.pick
    benchmarks = loader.benchmarks_named(entry.source) if is_name else []
    if benchmarks and FAMILIES[benchmarks[0].family].large and entry.is_source():
        for one in benchmarks:
            recipe = Recipe(one, entry.seed, extras)
            info = InstanceInfo(one.name, one.jobs, one.machines, one.fingerprint)
            listed = Listed(info, recipe, one)
            if extras != Extras():
                listed = Listed(_info(_made(recipe)), recipe, identify(_made(recipe)))
            yield listed, [f"{listed.info.name}_{entry.seed}"]
        return
    for base, path, _ in _bases(loader, entry):
        instance = with_extras(base, entry.seed, extras)
        by_seed = [f"{instance.name}_{entry.seed}"] * (instance is not base)
        yield (
            Listed(_info(instance), instance, identify(instance)),
            _by_folder(path, instance) + by_seed,
        )


def add(by_name: dict[str, Listed], listed: Listed, other_names: list[str]) -> None:
    """An instance that is listed twice counts once."""
    for name in listed.info.name, *other_names:
        renamed = listed._replace(info=listed.info._replace(name=name))
        if by_name.setdefault(name, renamed).info.fingerprint == listed.info.fingerprint:
            return
    raise InputError(f"two different instances are called '{listed.info.name}': rename one")


def to_check(instances: list[Listed]) -> list[Listed]:
    """Of the recipes that differ only in their jobs and numbers, the smallest stands for all."""
    kinds: dict[object, Listed] = {}
    for one in sorted(instances, key=lambda one: one.info.jobs * isinstance(one.source, Recipe)):
        made_later = isinstance(one.source, Recipe) and (one.info.machines, one.source.extras)
        kinds.setdefault(made_later or one.info.name, one)
    return list(kinds.values())


@lru_cache(maxsize=1)
def _made(recipe: Recipe) -> Instance:
    return with_extras(from_seed(recipe.entry), recipe.seed, recipe.extras)


def _info(instance: Instance) -> InstanceInfo:
    fingerprint = instance.numbers_fingerprint
    return InstanceInfo(instance.name, instance.jobs, instance.machines, fingerprint)


def _by_folder(path: Path | None, instance: Instance) -> list[str]:
    return [f"{path.parent.name}/{instance.name}"] if path else []


def _bases(loader: Loader, entry: InstanceEntry) -> Iterator[LoadedInstance]:
    if entry.is_source() and isinstance(entry.source, Instance):
        if entry.source.shop != CLASSIC:
            raise InputError("give the instance without its shop, and that as the key `shop`")
        yield LoadedInstance(entry.source)
    elif entry.is_source():
        try:
            yield from loader.load(entry.source, entry.reading())
        except InputError as error:
            hint = " In a config, options are keys: {source: FILE, rows: jobs, treat: {M9: ignore}}"
            raise InputError(f"{error}{hint * (' --' in str(error))}") from None
    elif entry.source is None and entry.sizes():
        for jobs, machines, first in entry.sizes():
            # Neighbouring seeds of Taillard's generator would give related instances.
            later = (mixed_seed(first, one) for one in range(1, entry.count))
            for seed in first, *later:
                yield LoadedInstance(generate(jobs, machines, seed, entry.correlated, entry.alpha))
    else:
        raise InputError("give either a source, or jobs and machines (and count) to generate")
