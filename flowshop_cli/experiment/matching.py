"""Finding in an experiment the instance and the problem that a row of a table speaks of."""

from collections.abc import Iterable

from flowshop_cli.catalog.index import Entry, entry_of
from flowshop_cli.catalog.names import entry_named
from flowshop_cli.claims.instance_names import benchmark_named, counts_from_zero
from flowshop_cli.claims.tables import Claim
from flowshop_cli.experiment.design import InstanceInfo
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.model.shop import CLASSIC, shop_named


class InstanceNames:
    """Finds an experiment's instances by their own names, or by those of the same benchmarks."""

    def __init__(self, instances: Iterable[InstanceInfo]) -> None:
        instances = list(instances)
        names = [instance.name for instance in instances]
        # Each line overrides those before it, which are weaker evidence.
        self._names = {entry.name: name for name in names if (entry := entry_named(name))}
        for instance in instances:
            if copied := entry_of(instance.fingerprint):
                self._names[copied.name] = instance.name
        self._names |= {name.casefold(): name for name in names}
        self._names |= {name: name for name in names}

    def find(self, typed: str) -> str | None:
        """Returns the experiment's name for an instance, whatever its letter case and zeros."""
        own_name = self._names.get(typed) or self._names.get(typed.casefold())
        return own_name or self._name_of(entry_named(typed))

    def find_all(self, typed_names: Iterable[str]) -> dict[str, str]:
        """Returns the experiment's name for each of a table's names that means one of its own.

        The freer spellings of papers, such as `tai20_5_1`, count for an instance that no row names
        plainly: beside `ta001`, the row `edited/ta001` is another instance.
        """
        column = list(dict.fromkeys(typed_names))
        found = {typed: name for typed in column if (name := self.find(typed))}
        plainly_named = set(found.values())
        first_number = 0 if counts_from_zero(column) else 1
        for typed in column:
            name = self._name_of(benchmark_named(typed, first_number))
            if name and name not in plainly_named:
                found.setdefault(typed, name)
        return found

    def _name_of(self, benchmark: Entry | None) -> str | None:
        return self._names.get(benchmark.name) if benchmark else None


def problem_of(claim: Claim, problems: list[ProblemKey]) -> ProblemKey:
    """Returns a claim's problem. What its table leaves unsaid must be the same in all problems."""
    shops = {problem.shop for problem in problems}
    objectives = {problem.objective for problem in problems}
    try:
        if claim.shop:
            shops = {shop_named(claim.shop).name}
        elif claim.objective and CLASSIC in shops:
            shops = {CLASSIC}  # as in a runs.csv from before there were other shops
        if claim.objective:
            objectives = {str(Objective.parse(claim.objective))}
    except InputError as error:
        raise InputError(f"{claim.place}: {error}") from None
    for column, candidates in ("objective", objectives), ("shop", shops):
        if len(candidates) > 1:
            raise InputError(
                f"{claim.place}: the experiment has several {column}s, so the table needs a column"
                f" '{column}'"
            )
    return ProblemKey(shops.pop(), objectives.pop())
