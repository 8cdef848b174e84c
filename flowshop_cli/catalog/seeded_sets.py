"""The benchmark sets that are made from their seeds when they are asked for."""

from collections.abc import Callable

import numpy as np

from flowshop_cli.catalog.generator import TaillardStream, generate
from flowshop_cli.catalog.index import Entry
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers

_DELPHI_MULTIPLIER = 134775813


def from_seed(entry: Entry) -> Instance:
    builders: dict[str, Callable[..., Instance]]
    builders = {"taillard": _taillard, "sdst": _with_setups, "vrm": _with_due_dates}
    return builders[entry.family](entry, *entry.recipe).renamed(entry.name)


def _taillard(entry: Entry, seed: int) -> Instance:
    return generate(entry.jobs, entry.machines, seed)


def _with_setups(entry: Entry, seed: int, longest: int) -> Instance:
    """Follows Ruiz and Stützle (2008): Taillard's stream starts again, and skips the diagonal."""
    others = ~np.eye(entry.jobs, dtype=bool)
    drawn = TaillardStream(seed).uniform(entry.machines * int(others.sum()), longest)
    setups = np.zeros((entry.machines, entry.jobs, entry.jobs), np.int64)
    setups[:, others] = drawn.reshape(entry.machines, -1)
    return Instance(_taillard(entry, seed).times, setups=setups)


def _with_due_dates(entry: Entry, seed: int, earliest: int, latest: int) -> Instance:
    """Follows Vallada, Ruiz and Minella (2008): the times job by job, and then the due dates."""
    states = _delphi_states(seed, entry.jobs * (entry.machines + 1))
    times = _delphi_uniform(states[: -entry.jobs], 1, 100).reshape(entry.jobs, entry.machines)
    return Instance(times, due=_delphi_uniform(states[-entry.jobs :], earliest, latest))


def _delphi_uniform(states: Integers, lowest: int, highest: int) -> Integers:
    return lowest + ((highest - lowest + 1) * states >> 32)


def _delphi_states(seed: int, count: int) -> Integers:
    """Returns the states of Delphi's generator, x = a x + 1 mod 2**32.

    The k-th is a**k * seed + (a**(k-1) + ... + a + 1). Unsigned integers wrap at that modulus.
    """
    powers = np.full(count, _DELPHI_MULTIPLIER, np.uint32).cumprod(dtype=np.uint32)
    increments = powers.cumsum(dtype=np.uint32) - powers + np.uint32(1)
    return np.array(powers * np.uint32(seed) + increments, np.int64)
