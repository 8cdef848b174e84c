"""Published bounds, attached to instances by their numbers."""

from functools import cache
from typing import Literal, NamedTuple

from flowshop_cli.catalog.index import DATA, identify, read_table
from flowshop_cli.formats.files import is_file
from flowshop_cli.model.errors import FlowshopError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import ProblemKey


class BestKnown(NamedTuple):
    """The best published value, a lower bound if one is known, and their credit."""

    upper: Number
    lower: Number | None
    source: str

    @property
    def optimal(self) -> bool:
        return self.lower == self.upper


def best_known(instance: Instance, objective: str | Objective = "makespan") -> BestKnown | None:
    """The published bounds for exactly these numbers, shop and objective, if there are any."""
    entry = identify(instance)
    return (
        published(entry.name, ProblemKey.of(instance, Objective.parse(objective)))
        if entry
        else None
    )


def published(name: str, problem: ProblemKey) -> BestKnown | None:
    return _bounds(problem).get(name)


def older_bounds(name: str, problem: ProblemKey, kind: Literal["lower", "upper"]) -> dict[str, int]:
    """Returns the references that papers have taken gaps to, each under the name of its table."""
    rows = _older_bounds(problem).get(name, [])
    return {row["source"]: int(row["value"]) for row in rows if row["kind"] == kind}


def gap(value: Number, reference: Number | None) -> float | None:
    """Percent above a positive reference value."""
    return 100 * (value - reference) / reference if reference else None


def is_doubtful(known: BestKnown) -> bool:
    return "doubt:" in known.source


def is_impossible(value: Number, known: BestKnown) -> bool:
    return known.lower is not None and value < known.lower


def check_against_lower(value: Number, known: BestKnown | None, name: str) -> None:
    """A checked schedule below a published lower bound shows that bound to be wrong."""
    if known is not None and is_impossible(value, known):
        raise FlowshopError(
            f"error in the data: a checked schedule of {name} reaches {value}, below the lower"
            f" bound {known.lower} ({known.source})"
        )


@cache
def _older_bounds(problem: ProblemKey) -> dict[str, list[dict[str, str]]]:
    path = DATA / "older-bounds" / f"{problem.shop}-{problem.objective}.csv"
    by_instance: dict[str, list[dict[str, str]]] = {}
    for row in read_table(path) if is_file(path) else []:
        by_instance.setdefault(row["instance"], []).append(row)
    return by_instance


@cache
def _bounds(problem: ProblemKey) -> dict[str, BestKnown]:
    path = DATA / "bounds" / f"{problem.shop}-{problem.objective}.csv"
    return {
        row["instance"]: BestKnown(int(row["upper"]), int(row["lower"]), row["source"])
        for row in (read_table(path) if is_file(path) else [])
    }
