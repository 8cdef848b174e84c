"""A config to tune by: an experiment's keys, and a few more."""

from collections.abc import Sized
from typing import Annotated

from pydantic import Field

from flowshop_cli.experiment.config import Config, InstanceEntry, Several
from flowshop_cli.experiment.document import Document


class TuningConfig(Config):
    """A config with one method, whose `params` have ranges or choices."""

    test_instances: Several[InstanceEntry] | None = None
    trials: Annotated[int, Field(ge=1, le=100_000)] = 40

    def check(self, document: Document) -> None:
        """Refuses what an experiment takes and tuning does not."""
        entry = self.methods[0]
        only_one_each: dict[str, Sized] = {
            "objective": self.objective,
            "shop": self.shop,
            "methods": self.methods,
            "budget": entry.budgets() or self.budgets(),
            "start": entry.start or [],
        }
        for key, given in only_one_each.items():
            if len(given) > 1:
                raise document.error((key,), f"tune takes one {key.removesuffix('s')} at a time")
        if entry.published:
            raise document.error(("methods", 0), "published values cannot be tuned")
