"""The instance and the problem that a claim is about, and what is known of them."""

from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Literal, NamedTuple

from flowshop_cli.catalog.best_known import BestKnown, older_bounds, published
from flowshop_cli.catalog.index import Entry, identify
from flowshop_cli.catalog.load import Loader, NotInstalledError
from flowshop_cli.claims.baseline import Baseline
from flowshop_cli.claims.rows import ResultRow
from flowshop_cli.claims.titles import objective_in
from flowshop_cli.formats.files import is_file
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem, ProblemKey
from flowshop_cli.model.shop import CLASSIC, shop_named
from flowshop_cli.vocabulary import matches
from flowshop_cli.wording import quote

Source = Entry | str  # a benchmark, or the user's file or name

_HELD_INSTANCES = 12  # the largest sets do not fit in memory


class Bound(NamedTuple):
    value: Number
    source: str = ""  # empty if it is computed here

    def __str__(self) -> str:
        return self.source or f"the lower bound {self.value}, computed here"


class Case(NamedTuple):
    """One instance under one problem."""

    source: Source
    problem: ProblemKey
    jobs: int
    is_installed: bool
    entry: Entry | None  # the benchmark with its numbers
    known: BestKnown | None
    bound: Bound | None  # the highest lower bound

    @property
    def name(self) -> str:
        return self.source if isinstance(self.source, str) else self.source.name

    @property
    def objective(self) -> Objective:
        return Objective.parse(self.problem.objective)

    def older_bounds(self, kind: Literal["lower", "upper"]) -> dict[str, int]:
        return older_bounds(self.entry.name, self.problem, kind) if self.entry else {}


class Cases:
    """Looks up the cases of one file, whose instances' files lie in `folder`."""

    def __init__(self, folder: Path, default: ProblemKey) -> None:
        self.default = default
        self._folder = folder
        self._loader = Loader(folder)
        self._numbers = lru_cache(_HELD_INSTANCES)(self._load)
        self.case = cache(self._case)
        self.problem = cache(self._problem)
        self._unknown: dict[str, str] = {}
        self._baseline_values: dict[tuple[Source, ProblemKey, str], Number] = {}

    def source(self, row: ResultRow) -> Source:
        """A file of that name comes before a benchmark."""
        if len(row.benchmarks) == 1 and not is_file(self._folder / row.instance):
            return row.benchmarks[0]
        return row.instance

    def instance(self, case: Case) -> Instance:
        return self._numbers(case.source).in_shop(case.problem.shop)

    def baseline_value(self, case: Case, baseline: Baseline) -> Number:
        key = case.source, case.problem, str(baseline)
        if key not in self._baseline_values:
            self._baseline_values[key] = baseline.solve(self.instance(case), case.objective).value
        return self._baseline_values[key]

    def _problem(self, shop: str, objective: str) -> ProblemKey:
        """Returns the problem that a table's own words name. Empty ones stand for the default."""
        spelled = objective_in(objective)
        is_title = spelled and "=" not in objective and matches(objective, spelled)
        goal = Objective.parse(spelled if is_title else objective or self.default.objective)
        return ProblemKey(shop_named(shop or self.default.shop).name, str(goal))

    def _load(self, source: Source) -> Instance:
        if isinstance(source, Entry):
            return self._loader.benchmark(source)
        if source in self._unknown:  # looking for a name like it takes long
            raise InputError(self._unknown[source])
        try:
            return self._load_own(source)
        except InputError as error:
            self._unknown[source] = str(error)
            raise

    def _load_own(self, source: str) -> Instance:
        is_group = source == "-" or self._loader.benchmarks_named(source)
        found = [] if is_group else self._loader.load(source)
        if len(found) != 1:
            raise InputError(f"{quote(source)} is not one instance")
        return found[0].instance

    def _case(self, source: Source, problem: ProblemKey) -> Case:
        entry = source if isinstance(source, Entry) else None
        instance = None
        try:
            instance = self._numbers(source).in_shop(problem.shop)
        except NotInstalledError:
            assert entry is not None
            jobs = entry.jobs
        else:
            entry = entry or identify(instance)
            jobs = instance.jobs
        bound = highest_bound(problem, instance, entry)
        known = published(entry.name, problem) if entry else None
        return Case(source, problem, jobs, instance is not None, entry, known, bound)


def highest_bound(
    problem: ProblemKey, instance: Instance | None, entry: Entry | None
) -> Bound | None:
    """Returns the best lower bound, whether published for the benchmark or computed here."""
    bounds = list(_published_bounds(entry, problem)) if entry else []
    if instance is not None:
        objective = Objective.parse(problem.objective)
        bounds.append(Bound(objective.value(Problem(instance, objective).lower_bound, instance)))
    return max(bounds, key=lambda bound: bound.value, default=None)


def _published_bounds(entry: Entry, problem: ProblemKey) -> Iterator[Bound]:
    shops = [problem.shop]
    # Unless it lets jobs skip machines, a shop finishes no job earlier than the classic one does.
    if not shop_named(problem.shop).skips_zero_times:
        shops.append(CLASSIC)
    for shop in shops:
        known = published(entry.name, problem._replace(shop=shop))
        if known and known.lower is not None:
            kind = "optimum" if known.optimal else "lower bound"
            whose = "the" if shop == problem.shop else "the classic shop's"
            credit = known.source.rpartition("lower: ")[2].partition(";")[0]
            yield Bound(known.lower, f"{whose} {kind} {known.lower} ({credit})")
