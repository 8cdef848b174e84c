"""The instances that a config lists or generates."""

from collections.abc import Iterator
from functools import lru_cache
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
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem, ProblemKey
from flowshop_cli.model.shop import CLASSIC

_OPTIONS_ARE_KEYS = (
    " In a config, options are keys: {source: FILE, rows: jobs, treat: {M9: ignore}}"
)


class InstanceRecipe(NamedTuple):
    """How to make a benchmark instance whose set is too large to hold. Each worker makes it."""

    benchmark: Entry
    seed: int  # of the extras
    extras: Extras


class ListedInstance(NamedTuple):
    """An instance of an experiment, in no particular kind of shop."""

    info: InstanceInfo
    source: Instance | InstanceRecipe
    benchmark: Entry | None  # whose best-known values hold for it

    def in_shop(self, shop: str) -> Instance:
        source = self.source
        instance = _made_from(source) if isinstance(source, InstanceRecipe) else source
        return instance.renamed(self.info.name).in_shop(shop)

    def problems(self, keys: list[ProblemKey]) -> list[Problem]:
        """Returns the instance under each shop and objective. One that does not fit is an error."""
        in_shops = {shop: self.in_shop(shop) for shop in dict.fromkeys(key.shop for key in keys)}
        return [Problem(in_shops[key.shop], Objective.parse(key.objective)) for key in keys]


def listed_in(entry: InstanceEntry, loader: Loader) -> Iterator[tuple[ListedInstance, list[str]]]:
    """Yields the entry's instances, each with other names that can tell it from a namesake."""
    if benchmarks := _large_benchmarks(entry, loader):
        for benchmark in benchmarks:
            listed = _listed_as_recipe(InstanceRecipe(benchmark, entry.seed, entry.extras()))
            yield listed, [f"{listed.info.name}_{entry.seed}"]
        return
    for loaded in _without_extras(entry, loader):
        instance = with_extras(loaded.instance, entry.seed, entry.extras())
        other_names = []
        if loaded.path:
            other_names.append(f"{loaded.path.parent.name}/{instance.name}")
        if instance is not loaded.instance:
            other_names.append(f"{instance.name}_{entry.seed}")
        yield ListedInstance(_info(instance), instance, identify(instance)), other_names


def add_under_free_name(
    by_name: dict[str, ListedInstance], listed: ListedInstance, other_names: list[str]
) -> None:
    """Adds an instance under the first name that no other has. One listed twice counts once."""
    for name in listed.info.name, *other_names:
        if name not in by_name:
            by_name[name] = listed._replace(info=listed.info._replace(name=name))
            return
        if by_name[name].info.fingerprint == listed.info.fingerprint:
            return
    raise InputError(f"two different instances are called '{listed.info.name}': rename one")


def held_in_memory(instances: list[ListedInstance]) -> list[Instance]:
    """Returns the numbers of all instances but those that only a worker makes."""
    return [listed.source for listed in instances if isinstance(listed.source, Instance)]


def representatives(instances: list[ListedInstance]) -> list[ListedInstance]:
    """Returns the instances to check a config on, without making a whole large set.

    Of the recipes that differ only in their jobs and numbers, the smallest stands for all.
    """
    held: dict[str, ListedInstance] = {}
    for listed in instances:
        if isinstance(listed.source, Instance):
            held.setdefault(listed.info.name, listed)
    smallest: dict[tuple[int, Extras], ListedInstance] = {}
    for listed in sorted(instances, key=lambda listed: listed.info.jobs):
        if isinstance(listed.source, InstanceRecipe):
            smallest.setdefault((listed.info.machines, listed.source.extras), listed)
    return [*held.values(), *smallest.values()]


def benchmark_info(benchmark: Entry) -> InstanceInfo:
    return InstanceInfo(benchmark.name, benchmark.jobs, benchmark.machines, benchmark.fingerprint)


def _large_benchmarks(entry: InstanceEntry, loader: Loader) -> list[Entry]:
    """Returns the benchmarks that the entry names, if their set is too large to hold."""
    if not entry.is_source() or not isinstance(entry.source, str) or entry.reading().get("pick"):
        return []
    benchmarks = loader.benchmarks_named(entry.source)
    return benchmarks if benchmarks and FAMILIES[benchmarks[0].family].large else []


def _listed_as_recipe(recipe: InstanceRecipe) -> ListedInstance:
    if recipe.extras != Extras():
        instance = _made_from(recipe)
        return ListedInstance(_info(instance), recipe, identify(instance))
    return ListedInstance(benchmark_info(recipe.benchmark), recipe, recipe.benchmark)


@lru_cache(maxsize=1)
def _made_from(recipe: InstanceRecipe) -> Instance:
    return with_extras(from_seed(recipe.benchmark), recipe.seed, recipe.extras)


def _info(instance: Instance) -> InstanceInfo:
    fingerprint = instance.numbers_fingerprint
    return InstanceInfo(instance.name, instance.jobs, instance.machines, fingerprint)


def _without_extras(entry: InstanceEntry, loader: Loader) -> Iterator[LoadedInstance]:
    if entry.is_source():
        return _read(entry, loader)
    if entry.source is None and entry.sizes():
        return _generated(entry)
    raise InputError("give either a source, or jobs and machines (and count) to generate")


def _read(entry: InstanceEntry, loader: Loader) -> Iterator[LoadedInstance]:
    if isinstance(entry.source, Instance):
        if entry.source.shop != CLASSIC:
            raise InputError("give the instance without its shop, and that as the key `shop`")
        yield LoadedInstance(entry.source)
        return
    try:
        yield from loader.load(entry.source, entry.reading())
    except InputError as error:
        message = str(error)
        # The readers word their advice for the command line.
        if " --" in message:
            message += _OPTIONS_ARE_KEYS
        raise InputError(message) from None


def _generated(entry: InstanceEntry) -> Iterator[LoadedInstance]:
    for jobs, machines, first_seed in entry.sizes():
        # Neighbouring seeds of Taillard's generator would give related instances.
        later_seeds = (mixed_seed(first_seed, number) for number in range(1, entry.count))
        for seed in first_seed, *later_seeds:
            yield LoadedInstance(generate(jobs, machines, seed, entry.correlated, entry.alpha))
