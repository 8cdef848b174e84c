"""What a kind of shop has to say about itself, and the kinds that there are."""

import importlib
import pkgutil
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.model import shops
from flowshop_cli.model.errors import unknown
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.traits import Trait

if TYPE_CHECKING:
    from flowshop_cli.model.instance import Instance

CLASSIC = "classic"

BoolArray = NDArray[np.bool_]


class SequencedJobs(NamedTuple):
    """Jobs in an order, with a row for each position. Further axes at the end hold more orders."""

    times: Integers
    setups: Integers  # before each operation; before a machine's first, all since the time 0
    release: Integers


@dataclass(frozen=True)
class Shop(ABC):
    """Jobs pass the machines in one order, and all is as early as the shop's rule allows."""

    name: ClassVar[str]
    summary: ClassVar[str]
    traits = Trait.NONE
    allows_setups = True
    skips_zero_times = False  # whether a job leaves out the machines where its time is 0
    blocks = False  # whether a job holds a machine until it starts on the next
    delays_earlier_jobs = False  # whether a job can delay those before it
    # The operation that must start just as one ends, by how many positions and machines it is on.
    follows_at_once: ClassVar[tuple[int, int] | None] = None

    @abstractmethod
    def completion(self, jobs: SequencedJobs) -> Integers:
        """When each operation ends. A job that skips a machine keeps its time so far there."""

    def visits(self, times: Integers) -> BoolArray:
        """Which operations take place."""
        return times > 0 if self.skips_zero_times else np.broadcast_to(True, times.shape)

    def makespan_bound(self, instance: "Instance") -> int:
        """Beyond those that hold wherever a machine does one operation at a time."""
        return 0

    def tour(self, instance: "Instance") -> Integers | None:
        """The delays between jobs, if the makespan is the length of a tour through them."""
        return None

    def least_lags(self, instance: "Instance") -> Integers | None:
        """Between the starts of neighbouring machines, if those make up the makespan."""
        return None

    def makespan_ceiling(self, instance: "Instance") -> int:
        """Returns a time that no sequence of any of the jobs exceeds."""
        path = self.longest_path(instance) + int(instance.release_dates.max())
        return min(path, instance.horizon)

    def longest_path(self, instance: "Instance") -> int:
        """No order of any of the jobs takes longer, but for the latest release date."""
        return instance.horizon


def previous_visitors(visits: BoolArray) -> Integers:
    """For each operation, the position of the one before it on its machine, or -1."""
    positions = np.arange(len(visits)).reshape(-1, *[1] * (visits.ndim - 1))
    previous = np.full(visits.shape, -1)
    previous[1:] = np.maximum.accumulate(np.where(visits, positions, -1))[:-1]
    return previous


@cache
def all_shops() -> dict[str, Shop]:
    """The classic one, then the others by name."""
    found = {}
    for module in pkgutil.iter_modules(shops.__path__):
        shop: Shop = importlib.import_module(f"{shops.__name__}.{module.name}").SHOP
        found[shop.name] = shop
    return {CLASSIC: found[CLASSIC]} | found


def shop_named(name: object) -> Shop:
    """Forgives letter case, and `no_wait` or `nowait`."""
    wanted = "".join(filter(str.isalpha, str(name).lower()))
    for shop in all_shops().values():
        if shop.name.replace("-", "") == wanted:
            return shop
    raise unknown("shop", str(name), all_shops())
