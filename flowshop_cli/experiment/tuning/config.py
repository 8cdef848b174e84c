"""A config to tune by: an experiment's keys, and a few more."""

from collections.abc import Sized
from typing import Annotated

from pydantic import Field

from flowshop_cli.experiment.config import Config, InstanceEntry, Several
from flowshop_cli.experiment.design import Families, InstanceInfo
from flowshop_cli.experiment.document import Document
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.seeds import derive_seed
from flowshop_cli.wording import some

_ONE_IN = 3  # instances is kept for the test, unless the config names some


class TuningConfig(Config):
    test_instances: Several[InstanceEntry] | None = None
    trials: Annotated[int, Field(ge=1, le=100_000)] = 40

    def check(self, document: Document) -> None:
        entry = self.methods[0]
        several: dict[str, Sized] = {
            "objective": self.objective,
            "shop": self.shop,
            "methods": self.methods,
            "budget": entry.budgets() or self.budgets(),
            "start": entry.start or [],
        }
        for key, given in several.items():
            if len(given) > 1:
                raise document.error((key,), f"tune takes one {key.removesuffix('s')} at a time")
        if entry.published:
            raise document.error(("methods", 0), "published values cannot be tuned")


def in_turn(instances: list[InstanceInfo], seed: int) -> list[InstanceInfo]:
    """The sizes take turns, so that a race's first instances stand for all."""
    by_size: dict[str, list[InstanceInfo]] = {}
    for one in sorted(instances, key=lambda one: derive_seed(seed, one.fingerprint)):
        by_size.setdefault(one.size, []).append(one)
    places = {one: place for size in by_size.values() for place, one in enumerate(size)}
    return sorted(places, key=places.__getitem__)


def held_out(instances: list[InstanceInfo], seed: int) -> list[InstanceInfo]:
    """A third of each size, as far as that goes."""
    drawn = sorted(
        instances, key=lambda one: (one.size, derive_seed(seed, "test", one.fingerprint))
    )
    chosen = set(drawn[1::_ONE_IN])
    if not chosen:
        raise InputError("tuning needs two instances at least, for some are kept to test on")
    return [one for one in instances if one in chosen]


def check_apart(training: list[InstanceInfo], test: list[InstanceInfo], related: Families) -> None:
    seen = {one.fingerprint for one in training}
    seen.update(*(family for family in related if not seen.isdisjoint(family)))
    if shared := [one.name for one in test if one.fingerprint in seen]:
        raise InputError(
            f"a test must be on other instances than the tuning, and the times of {some(shared)}"
            " are in both. Name others under test_instances."
        )
