"""Published bounds, attached to instances by their numbers."""

import re
from functools import cache
from typing import Literal, NamedTuple

from flowshop_cli.catalog.index import DATA, identify, rows_for
from flowshop_cli.model.errors import FlowshopError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import ProblemKey


class BestKnown(NamedTuple):
    """What the literature knows about the optimal value of one problem.

    It unpacks to `upper, lower, source`.

    Attributes:
        upper: The best published value, which is an upper bound on the optimum.
        lower: The best published lower bound, or None if there is none.
        source: The credit for both, as labelled remarks such as "upper: ...; lower: ...".
    """

    upper: Number
    lower: Number | None
    source: str

    @property
    def optimal(self) -> bool:
        """Whether `upper` is proved optimal, because the lower bound equals it."""
        return self.lower == self.upper

    @property
    def doubt(self) -> str | None:
        """The reason to distrust `upper`, or None if we know of none."""
        return _remarks(self.source).get("doubt")


def best_known(instance: Instance, objective: str | Objective = "makespan") -> BestKnown | None:
    """Returns the published bounds on a benchmark instance's optimal value.

    A benchmark is recognised by its numbers, so a renamed copy has its bounds and an edited one
    does not.

    Args:
        instance: The instance, whose shop decides which table of bounds is used.
        objective: The name of a criterion, such as "flowtime", or a weighted sum as in `solve`.

    Returns:
        A `BestKnown`, or None if nothing is published for these numbers, shop and objective.
    """
    entry = identify(instance)
    if entry is None:
        return None
    return published(entry.name, ProblemKey.of(instance, Objective.parse(objective)))


def published(name: str, problem: ProblemKey) -> BestKnown | None:
    """Returns the bounds of the benchmark with this name, without loading it."""
    return _bounds(problem).get(name)


def older_bounds(name: str, problem: ProblemKey, kind: Literal["lower", "upper"]) -> dict[str, int]:
    """Returns the references that papers have taken gaps to, each under the name of its table."""
    rows = _older_bounds(problem).get(name, [])
    return {row["source"]: int(row["value"]) for row in rows if row["kind"] == kind}


def gap(value: Number, reference: Number | None) -> float | None:
    """Returns the percentage by which a value exceeds a reference, unless that is 0 or None."""
    return 100 * (value - reference) / reference if reference else None


def is_doubtful(known: BestKnown) -> bool:
    return known.doubt is not None


def is_impossible(value: Number, known: BestKnown) -> bool:
    return known.lower is not None and value < known.lower


def check_against_lower(value: Number, known: BestKnown | None, name: str) -> None:
    """Raises an error if a checked schedule shows a published lower bound to be wrong."""
    if known is not None and is_impossible(value, known):
        raise FlowshopError(
            f"error in the data: a checked schedule of {name} reaches {value}, below the lower"
            f" bound {known.lower} ({known.source})"
        )


def _remarks(source: str) -> dict[str, str]:
    """Splits a credit into its remarks by label. Stores keep the credit as one text."""
    _, *labels_and_texts = re.split(r"(?:^|; )([a-z]+): ", source)
    return dict(zip(labels_and_texts[::2], labels_and_texts[1::2], strict=True))


@cache
def _older_bounds(problem: ProblemKey) -> dict[str, list[dict[str, str]]]:
    by_instance: dict[str, list[dict[str, str]]] = {}
    for row in rows_for(problem, DATA / "older-bounds"):
        by_instance.setdefault(row["instance"], []).append(row)
    return by_instance


@cache
def _bounds(problem: ProblemKey) -> dict[str, BestKnown]:
    return {
        row["instance"]: BestKnown(int(row["upper"]), int(row["lower"]), row["source"])
        for row in rows_for(problem, DATA / "bounds")
    }
