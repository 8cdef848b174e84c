"""In which direction a two-ended beam places the job of each level."""

import numpy as np

from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.tree.interface import BACKWARD, EITHER, FORWARD
from flowshop_cli.methods.searches.beam.guides.parameters import GuideParameters, factor

# The lengths of spells, as shares of the jobs.
_FIRST_SPELL = 0.08
_LONGEST_SPELL = 0.38


def by_bounds(jobs: int) -> Array:
    """Returns the paper's directions: forward, backward, and then whichever prunes more."""
    directions = np.full(jobs + 1, EITHER)
    directions[:2] = FORWARD, BACKWARD
    return directions


def in_spells(jobs: int, parameters: GuideParameters) -> Array:
    """Returns directions that change after spells of doubling length, up to a longest.

    The two ends of a sequence hardly affect each other. A beam that changes ends at every level
    spends its width on all pairs of their variants, so long spells at one end do better. They also
    spare it from bounding both ends.
    """
    spell = _FIRST_SPELL * jobs * factor(0.7 * parameters["first spell"])
    longest = _LONGEST_SPELL * jobs * factor(0.3 * parameters["longest spell"])
    directions: list[int] = []
    direction = FORWARD
    while len(directions) <= jobs:
        length = max(round(min(spell, longest, jobs)), 1)
        directions += [direction] * length
        spell = min(max(2 * spell, 1), jobs)
        direction = BACKWARD if direction == FORWARD else FORWARD
    return np.array(directions[: jobs + 1])
