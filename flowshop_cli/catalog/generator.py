"""Taillard's (1993) random instances."""

import numpy as np

from flowshop_cli.model.budget import check_whole
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers

MODULUS = 2**31 - 1
_MULTIPLIER = 16807
MAX_NUMBERS = 50_000_000


class TaillardStream:
    """The generator x = 16807 x mod (2**31 - 1)."""

    def __init__(self, seed: int) -> None:
        check_whole("the seed of Taillard's generator", seed, least=1, most=MODULUS - 1)
        self._state = int(seed)

    def draw(self, count: int) -> Integers:
        """The next states."""
        if count > MAX_NUMBERS:
            raise InputError(f"that takes {count:,} numbers, and the limit is {MAX_NUMBERS:,}")
        states = np.array([self._state * _MULTIPLIER % MODULUS], np.int64)
        while len(states) < count:
            leap = pow(_MULTIPLIER, len(states), MODULUS)
            states = np.concatenate([states, states[: count - len(states)] * leap % MODULUS])
        self._state = int(states[-1])
        return states

    def uniform(self, count: int, highest: int) -> Integers:
        """Whole numbers from 1 to `highest`."""
        return 1 + highest * self.draw(count) // MODULUS


def generate(jobs: int, machines: int, seed: int) -> Instance:
    """Times from 1 to 99, drawn machine by machine. Taillard's seeds give his instances."""
    check_whole("the number of jobs", jobs, least=1)
    check_whole("the number of machines", machines, least=1)
    times = TaillardStream(seed).uniform(jobs * machines, 99).reshape(machines, jobs).T
    return Instance(times, f"random{jobs}x{machines}_{seed}")
