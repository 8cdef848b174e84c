"""At which end of the order a beam works.

The two ends hardly affect each other. A beam that changes ends at every level spends its width on
all pairs of their variants, so long spells at one end do better. They also spare it bounding both.
"""

import numpy as np

from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.methods.searches.beam.evolution import GuideParameters, factor

_FIRST, _LONGEST = 0.08, 0.38  # spells, as shares of the jobs


def in_spells(jobs: int, knobs: GuideParameters) -> Array:
    """Each is twice the one before, up to a longest."""
    spell = _FIRST * jobs * factor(0.7 * knobs["first spell"])
    longest = _LONGEST * jobs * factor(0.3 * knobs["longest spell"])
    sides, side = list[int](), 0
    while len(sides) <= jobs:
        sides += [side] * max(round(min(spell, longest, jobs)), 1)
        spell, side = min(2 * max(spell, 0.5), jobs), 1 - side
    return np.array(sides[: jobs + 1])
