"""How a run ended, and where and with what it ran."""

import json
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from flowshop_cli.model.numbers import Number
from flowshop_cli.model.result import Stop


@dataclass(frozen=True)
class Provenance:
    """The computer and the versions that a run had, and what a user's own method did in it.

    It keeps the JSON of the store, so that a fact which this version does not know is not lost.
    """

    text: str = "{}"

    @cached_property
    def facts(self) -> dict[str, Any]:
        """Returns every fact by its key, such as `host`, `cpu`, `system` and `numpy`."""
        try:
            return dict(json.loads(self.text))
        except (ValueError, TypeError):
            return {}

    @property
    def lists_imports(self) -> bool:
        """Returns False for a built-in method, and for any run that version 0.1 stored."""
        return "imports" in self.facts

    @property
    def imports(self) -> dict[str, str]:
        """Returns the digest of each module or file of the user's that the run imported."""
        return dict(self.facts.get("imports", {}))

    @property
    def uses(self) -> dict[str, str]:
        """Returns the code of each built-in method that the run called."""
        return dict(self.facts.get("uses", {}))

    @property
    def cautions(self) -> list[str]:
        """Returns what makes the run unfair to compare, such as solving for another objective."""
        return list(self.facts.get("cautions", []))

    def with_facts(self, facts: dict[str, Any]) -> "Provenance":
        return Provenance(json.dumps(self.facts | facts))


class Success(NamedTuple):
    """A run that returned a valid sequence.

    The sequence and the trace stay as they are stored, because most reports of a large store
    never look at them.
    """

    value: Number
    sequence: str  # job numbers from 1, separated by spaces
    stop: Stop | None  # None for a published value
    iterations: int
    seconds: float  # of CPU time
    trace: str  # JSON: a [seconds, value] for each improvement
    provenance: Provenance
    lower_bound: Number | None = None  # that the run proved. Format 1 did not keep it


class Failure(NamedTuple):
    """A run that raised an error, crashed, hung or returned no valid sequence."""

    reason: str
    provenance: Provenance = Provenance()


RunOutcome = Success | Failure
