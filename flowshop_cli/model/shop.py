"""What a shop has to say about itself, and how the shops in `shops/` are found."""

import importlib
import pkgutil
from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import Enum
from functools import cache
from operator import attrgetter
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np

from flowshop_cli.model import shops
from flowshop_cli.model.errors import unknown
from flowshop_cli.model.numbers import BoolArray, Integers
from flowshop_cli.model.operations import Operations
from flowshop_cli.model.traits import Trait

if TYPE_CHECKING:
    from flowshop_cli.model.instance import Instance

CLASSIC = "classic"


class SequencedJobs(NamedTuple):
    """The data of the jobs in a sequence, with a row for each position.

    Each array may have a further axis at its end, to hold many sequences at once.

    Attributes:
        times: The processing times, with a column for each machine.
        setups: The setup before each of those operations. For a machine's first operation, it
            includes the time until the machine is ready.
        release: The release dates.
    """

    times: Integers
    setups: Integers
    release: Integers


class Successor(tuple[int, int], Enum):
    """One of the two operations that come after an operation, as positions and machines onward."""

    OF_JOB = 0, 1  # the same job on the next machine
    ON_MACHINE = 1, 0  # the next job on the same machine


@dataclass(frozen=True)
class Shop(ABC):
    """The rule by which a sequence becomes a schedule.

    A shop is a value: a subclass may add options as dataclass fields, and shops are equal if their
    classes and options are. Other code asks for the attributes below, and never for a shop by name.

    Attributes:
        name: What `--shop` calls it.
        summary: A sentence that describes it in `flowshop methods`.
        traits: What bounds, proofs and kernels may assume of it. By default, that is nothing.
        allows_setups: Whether an instance may have setups and ready times.
        skips_zero_times: Whether a job leaves out the machines on which its time is 0.
        blocks: Whether a job holds a machine until it starts on the next.
        delays_earlier_jobs: Whether adding a job to a sequence can delay the jobs before it.
        follows_at_once: The operation that must start at the moment that an operation ends.
    """

    name: ClassVar[str]
    summary: ClassVar[str]
    traits = Trait.NONE
    allows_setups = True
    skips_zero_times = False
    blocks = False
    delays_earlier_jobs = False
    follows_at_once: ClassVar[Successor | None] = None

    def __str__(self) -> str:
        """Returns the text by which fingerprints and stores know it. Add any options to this."""
        return self.name

    @abstractmethod
    def completion(self, jobs: SequencedJobs) -> Integers:
        """Returns when each operation ends, in the shape of `jobs.times`.

        On a machine that a job skips, the entry is the time at which the job passes it by.
        """

    @abstractmethod
    def makespan_ceiling(self, instance: "Instance") -> int:
        """Returns a time that no sequence of any of the jobs exceeds.

        Kernels choose the width of their integers by it, so a tighter one can make them faster.
        `instance.horizon` will do if some machine is always being set up or at work.
        """

    def visits(self, times: Integers) -> BoolArray:
        """Returns which of the operations with these times take place."""
        return times > 0 if self.skips_zero_times else np.broadcast_to(True, times.shape)

    def operations(
        self, instance: "Instance", sequence: list[int], completion: Integers
    ) -> Operations:
        """Returns the table of operations, here for one factory with one machine at each stage."""
        times = instance.times[sequence]
        start = completion - times
        departure = completion
        if self.blocks:
            departure = np.column_stack([start[:, 1:], completion[:, -1]])
        stage = np.tile(np.arange(instance.machines), len(sequence))
        return Operations(
            job=np.repeat(sequence, instance.machines),
            stage=stage,
            factory=np.zeros(len(stage), np.int64),
            machine=stage,
            start=start.ravel(),
            end=completion.ravel(),
            departure=departure.ravel(),
            skipped=~self.visits(times).ravel(),
        )

    def makespan_bound(self, instance: "Instance") -> int:
        """Returns a lower bound that follows from this shop's own rule."""
        return 0

    def tour(self, instance: "Instance") -> Integers | None:
        """Returns the delays between jobs, if the makespan is the length of a tour through them."""
        return None

    def least_lags(self, instance: "Instance") -> Integers | None:
        """Returns the least lags between the machines' starts, if the makespan is made of lags."""
        return None

    # Earlier releases had these names, and programs may use them.
    has_setups = property(attrgetter("allows_setups"))
    skips = property(attrgetter("skips_zero_times"))
    shifts = property(attrgetter("delays_earlier_jobs"))
    longest_path = property(attrgetter("makespan_ceiling"))


@cache
def all_shops() -> dict[str, Shop]:
    """Returns the built-in shops by name: the classic one, then the others alphabetically."""
    found = {}
    for module in pkgutil.iter_modules(shops.__path__):
        shop: Shop = importlib.import_module(f"{shops.__name__}.{module.name}").SHOP
        found[shop.name] = shop
    return {CLASSIC: found[CLASSIC]} | found


def shop_named(name: object) -> Shop:
    """Returns the built-in shop of that name, in any letter case and with any punctuation."""
    wanted = "".join(filter(str.isalpha, str(name).lower()))
    for shop in all_shops().values():
        if shop.name.replace("-", "") == wanted:
            return shop
    raise unknown("shop", str(name), all_shops())
