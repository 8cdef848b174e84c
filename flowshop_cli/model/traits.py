"""The properties of a shop on which bounds, proofs and fast evaluation rely.

A shop declares the traits that it has, and a method, a bound or a proof declares those that it
needs. A shop has none by default, so nothing is assumed of a new one until it opts in.
"""

from enum import Flag, auto


class Trait(Flag):
    """A property of a shop. Traits combine with `|`, and `needed in shop.traits` tests them."""

    NONE = 0

    # A job's operations run one after another, from its release date, and none takes less than its
    # time in the instance. A learning effect would break this.
    FIXED_TIMES = auto()

    # All the work of a stage falls on one machine, which does one operation at a time, after its
    # setup. Factories or parallel machines would break this.
    ONE_MACHINE_PER_STAGE = auto()

    # Every schedule that the shop allows is no better than that of some sequence, with each
    # operation as early as it can be. So trying all sequences proves the optimum.
    ONE_SEQUENCE = auto()

    # The times at which the machines fall free after a job follow from that job and from those
    # times before it. The shop's file in `kernels/shops/` states this recurrence.
    FORWARD_RECURRENCE = auto()

    # The same recurrence, run backward over the jobs and the machines, gives the tails. A makespan
    # is then the largest sum of a head and a tail (Taillard 1990).
    REVERSIBLE = auto()

    @property
    def in_words(self) -> str:
        """The traits as they read in a message, after "needs"."""
        return " and ".join(_IN_WORDS[trait] for trait in self)


_IN_WORDS = {
    Trait.FIXED_TIMES: "fixed processing times",
    Trait.ONE_MACHINE_PER_STAGE: "one machine at each stage",
    Trait.ONE_SEQUENCE: "one sequence on all machines",
    Trait.FORWARD_RECURRENCE: "a forward recurrence",
    Trait.REVERSIBLE: "a reversible recurrence",
}

# What the textbook means by a permutation flow shop, whatever the rule between its machines.
PERMUTATION_SHOP = Trait.FIXED_TIMES | Trait.ONE_MACHINE_PER_STAGE | Trait.ONE_SEQUENCE
