"""The instance and the problem that a claim is about, and what is known of them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import NamedTuple

from flowshop_cli.catalog.best_known import BestKnown, published
from flowshop_cli.catalog.index import Entry, identify
from flowshop_cli.catalog.load import Loader, NotInstalledError
from flowshop_cli.catalog.names import entry_named
from flowshop_cli.claims import Claim
from flowshop_cli.formats.files import is_file
from flowshop_cli.model.bounds import lower_bound
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problems import Problem
from flowshop_cli.model.shop import CLASSIC, shop_named
from flowshop_cli.model.wording import quote
from flowshop_cli.vocabulary import normalised

_OBJECTIVES = {
    "makespan": r"c ?max|make ?span",
    "flowtime": r"tft|tct|(?:total )?flow ?time|total completion time",
    "tardiness": r"total tardiness",
    "weighted-tardiness": r"(?:total )?weighted tardiness",
}


class Bound(NamedTuple):
    value: Number
    source: str = ""  # empty if it is computed here


class Case(NamedTuple):
    name: str
    problem: Problem
    jobs: int
    installed: bool
    entry: Entry | None
    known: BestKnown | None
    bound: Bound | None  # the highest lower bound


def by_case(
    claims: list[Claim], folder: Path, default: Problem
) -> Iterator[tuple[Case, Instance | None, list[int]]]:
    """Each case with its instance and the indices of its claims, once every name is checked.

    Benchmarks are loaded one at a time, for the largest sets do not fit in memory.
    """
    loader = Loader(folder)
    source_named = cache(lambda name: _source(name, folder, loader))
    problem_named = cache(lambda shop, objective: _problem(shop, objective, default))
    groups: dict[tuple[str, Problem], list[int]] = {}
    for index, claim in enumerate(claims):
        with _placed(claim):
            source = source_named(claim.instance)
            name = source.name if isinstance(source, Entry) else claim.instance
            groups.setdefault((name, problem_named(claim.shop, claim.objective)), []).append(index)
    for (name, problem), indices in groups.items():
        with _placed(first := claims[indices[0]]):
            source = source_named(first.instance)
            instance = _instance(source, problem, loader)
        yield _case(name, source, instance, problem), instance, indices


@contextmanager
def _placed(claim: Claim) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        # The claim's column is that of its value, which is not at fault.
        row = re.sub(r", cell [A-Z]+(?=\d+$)", ", row ", re.sub(r", column \d+$", "", claim.place))
        raise InputError(f"{row}: {error}") from None


def _source(name: str, folder: Path, loader: Loader) -> Entry | Instance:
    # A star often marks an instance whose optimum is known.
    if not is_file(folder / name) and (entry := entry_named(name.rstrip("*†"))):
        return entry
    is_group = re.fullmatch(r"\d+ ?[x\u00d7*/] ?\d+|[\d-]+", name) and not is_file(folder / name)
    if is_group or loader.benchmarks_named(name) or len(found := loader.load(name)) > 1:
        raise InputError(
            f"{quote(name)} is not one instance. Give each value with its instance's name, such as"
            " ta001, or its file. Means over a size cannot be checked."
        )
    return found[0].instance


def _problem(shop: str, objective: str, default: Problem) -> Problem:
    names = (name for name, one in _OBJECTIVES.items() if re.fullmatch(one, normalised(objective)))
    goal = Objective.parse(next(names, objective) or default.objective)
    return Problem(shop_named(shop or default.shop).name, str(goal))


def _instance(source: Entry | Instance, problem: Problem, loader: Loader) -> Instance | None:
    try:
        instance = loader.benchmark(source) if isinstance(source, Entry) else source
    except NotInstalledError:
        return None
    Objective.parse(problem.objective).check(instance)
    return instance.in_shop(problem.shop)


def _case(name: str, source: Entry | Instance, instance: Instance | None, problem: Problem) -> Case:
    entry = source if isinstance(source, Entry) else identify(source)
    known = published(entry.name, problem) if entry else None
    bounds = list(_published_bounds(entry, problem)) if entry else []
    if instance:
        objective = Objective.parse(problem.objective)
        bounds.append(Bound(objective.value(lower_bound(instance, objective), instance)))
    bound = max(bounds, key=lambda one: one.value, default=None)
    return Case(name, problem, source.jobs, instance is not None, entry, known, bound)


def _published_bounds(entry: Entry, problem: Problem) -> Iterator[Bound]:
    # Unless it lets jobs skip machines, a shop finishes no job earlier than the classic one does.
    for shop in problem.shop, *[CLASSIC] * (not shop_named(problem.shop).skips):
        known = published(entry.name, problem._replace(shop=shop))
        if known and known.lower is not None:
            kind = "optimum" if known.optimal else "lower bound"
            whose = "the" if shop == problem.shop else "the classic shop's"
            credit = known.source.rpartition("lower: ")[2].partition(";")[0]
            yield Bound(known.lower, f"{whose} {kind} {known.lower} ({credit})")
