"""Finding in an experiment what a table's row speaks of."""

from collections.abc import Iterable

from flowshop_cli.catalog.index import entry_of
from flowshop_cli.catalog.names import entry_named
from flowshop_cli.claims.tables import Claim
from flowshop_cli.experiment.design import InstanceInfo
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.model.shop import CLASSIC, shop_named


class Names:
    """An instance goes by its own name in any letter case, or by that of the same benchmark."""

    def __init__(self, instances: Iterable[InstanceInfo]) -> None:
        given = list(instances)
        copies = {entry.name: one.name for one in given if (entry := entry_of(one.fingerprint))}
        self._names = copies | {one.name.casefold(): one.name for one in given}
        self._names |= {one.name: one.name for one in given}

    def find(self, typed: str) -> str | None:
        if found := self._names.get(typed) or self._names.get(typed.casefold()):
            return found
        entry = entry_named(typed)
        return self._names.get(entry.name) if entry else None


def problem_of(claim: Claim, problems: list[str]) -> str:
    """What the table leaves unsaid must be the same in all of the experiment."""
    shops, objectives = (set(part) for part in zip(*map(ProblemKey.parse, problems), strict=True))
    # A runs.csv from before there were shops has objectives, and is of the classic one.
    shops = {CLASSIC} if claim.objective and CLASSIC in shops else shops
    try:
        shops = {shop_named(claim.shop).name} if claim.shop else shops
        objectives = {str(Objective.parse(claim.objective))} if claim.objective else objectives
    except InputError as error:
        raise InputError(f"{claim.place}: {error}") from None
    if len(shops) * len(objectives) > 1:
        column = "objective" if len(objectives) > 1 else "shop"
        raise InputError(
            f"{claim.place}: the experiment has several {column}s, so the table needs a column"
            f" '{column}'"
        )
    return str(ProblemKey(shops.pop(), objectives.pop()))
