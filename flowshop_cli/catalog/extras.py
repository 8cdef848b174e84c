"""Random setups, due dates and weights, drawn as Ruiz and Stützle (2008) did."""

from typing import Any

import numpy as np

from flowshop_cli.catalog.generator import MODULUS, TaillardStream
from flowshop_cli.model.budget import check_whole
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.seeds import derive_seed


def with_extras(instance: Instance, seed: int, setups: int | None, due_dates: bool) -> Instance:
    """Add setups of up to that percentage of 100, and due dates with weights."""
    check_whole("the seed", seed, least=0)
    if setups is None and not due_dates:
        return instance
    name = instance.name
    if setups is not None:
        instance, name = _with_setups(instance, seed, setups), f"{name}_setups{setups}"
    if due_dates:
        instance, name = _with_due_dates(instance, seed), f"{name}_due"
    return instance.renamed(name)


def _stream(instance: Instance, seed: int, purpose: str) -> TaillardStream:
    """One seed gives each instance of a set its own numbers."""
    mixed = derive_seed(seed, instance.times_fingerprint, purpose)
    return TaillardStream(1 + mixed % (MODULUS - 1))


def _with_setups(instance: Instance, seed: int, percent: int) -> Instance:
    """Uniform from 1 to `percent` - 1, beside Taillard's times from 1 to 99."""
    check_whole("the setups' percentage", percent, least=2, most=10**6)
    if instance.setups is not None:
        raise InputError(f"{instance.name} already has setups")
    shape = instance.machines, instance.jobs, instance.jobs
    drawn = _stream(instance, seed, "setups").uniform(shape[0] * shape[1] ** 2, percent - 1)
    return instance.replaced(setups=drawn.reshape(shape))


def _with_due_dates(instance: Instance, seed: int) -> Instance:
    """Due (P + S)(1 + 3u) after release, rounded down: S sums a job's mean outgoing setups."""
    if instance.due is not None:
        raise InputError(f"{instance.name} already has due dates")
    stream, others = _stream(instance, seed, "due dates"), max(instance.jobs - 1, 1)
    work: Any = instance.times.sum(axis=1, dtype=object) * others
    if instance.setups is not None:
        work += instance.setups.sum(axis=0).sum(axis=1, dtype=object)
    stretch = MODULUS + 3 * stream.draw(instance.jobs).astype(object)
    due = (work * stretch // (others * MODULUS)).astype(np.int64)
    if instance.release is not None:
        due += instance.release
    weights = stream.uniform(instance.jobs, 10)
    return instance.replaced(due=instance.in_user_units(due), weights=weights)
