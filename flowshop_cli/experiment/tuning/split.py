"""Dividing instances into those to tune on and those to test on."""

from flowshop_cli.experiment.design import Families, InstanceInfo
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.seeds import derive_seed
from flowshop_cli.wording import some

_INSTANCES_PER_TEST_INSTANCE = 3


def held_out(instances: list[InstanceInfo], seed: int) -> list[InstanceInfo]:
    """Draws a third of each size to test on, as far as that goes."""
    shuffled = sorted(
        instances, key=lambda info: (info.size, derive_seed(seed, "test", info.fingerprint))
    )
    drawn = set(shuffled[1::_INSTANCES_PER_TEST_INSTANCE])
    if not drawn:
        raise InputError("tuning needs two instances at least, for some are kept to test on")
    return [instance for instance in instances if instance in drawn]


def sizes_in_turn(instances: list[InstanceInfo], seed: int) -> list[InstanceInfo]:
    """Shuffles the instances so that sizes take turns, and a race's first ones stand for all."""
    by_size: dict[str, list[InstanceInfo]] = {}
    for instance in sorted(instances, key=lambda info: derive_seed(seed, info.fingerprint)):
        by_size.setdefault(instance.size, []).append(instance)
    turns = {instance: turn for size in by_size.values() for turn, instance in enumerate(size)}
    return sorted(turns, key=lambda instance: turns[instance])


def check_apart(training: list[InstanceInfo], test: list[InstanceInfo], related: Families) -> None:
    """Refuses a test instance that shares its processing times with one to tune on."""
    trained_on = {instance.fingerprint for instance in training}
    relatives = [family for family in related if not trained_on.isdisjoint(family)]
    seen = trained_on.union(*relatives)
    if shared := [instance.name for instance in test if instance.fingerprint in seen]:
        raise InputError(
            f"a test must be on other instances than the tuning, and the times of {some(shared)}"
            " are in both. Name others under test_instances."
        )
