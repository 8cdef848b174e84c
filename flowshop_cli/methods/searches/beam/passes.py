"""Sizing a beam's passes to the memory and to the budget."""

import math

from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.tree.beam import widest_beam
from flowshop_cli.kernels.tree.interface import Tree
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.running.threads import Threads
from flowshop_cli.methods.searches.beam.single_pass import Outcome, Pass

# A paced pass has room for this many times its planned width, in case it runs faster than planned.
_PACING_ROOM = 4
# The fixed cost of a node and that of waking a thread, in cells of work.
_CELLS_PER_NODE = 2000
_CELLS_TO_WAKE = 500_000
_LEAST_EFFORT = 1e-9  # for a pass that is too quick for the clock, or has yet to be measured


class Passes:
    """Makes passes over one tree, and learns how much of the budget a unit of width takes.

    An iteration is one unit of width, so a pass of width 64 counts as 64.
    """

    def __init__(self, run: Run, tree: Tree, megabytes: int) -> None:
        self._run = run
        self._tree = tree
        self._effort_per_width = _LEAST_EFFORT
        self.threads = Threads(run.threads)
        self.widest = widest_beam(tree, megabytes * 10**6)

    def effort_of(self, width: float) -> float:
        """Returns about how much of the budget passes of this total width would take."""
        return width * self._effort_per_width

    def width_for(self, effort: float) -> float:
        """Returns about how much width this much of the budget would pay for."""
        return effort / self._effort_per_width

    def width_to_fill(self, turn: SubBudget) -> int:
        """Returns the width of a pass that would use up the turn."""
        return int(self.width_for(turn.left())) + 1

    def allowed_width(self, width: int, turn: SubBudget) -> int:
        """Returns the width, or less if the memory or the turn's iterations do not allow it."""
        return min(width, self.widest, turn.iterations_left())

    def useful_threads(self, width: int) -> int:
        """Returns the threads worth waking at each level.

        They wake one after another, so the best number grows as the square root of the work.
        """
        cells = width * (self._run.instance.times.size + _CELLS_PER_NODE)
        return max(min(self._run.threads, width, math.isqrt(cells // _CELLS_TO_WAKE)), 1)

    def make(
        self,
        turn: SubBudget,
        guides: Array,
        directions: Array,
        width: int,
        upper: int,
        threads: int = 1,
        paced: bool = False,
    ) -> Outcome | None:
        """Makes one pass that looks for a cost below `upper`. Returns None if the turn ends first.

        `guides` and `directions` have a row for each level. A paced pass changes its width from
        level to level, so as to end with the turn.
        """
        most_width = min(_PACING_ROOM * width, self.widest) if paced else width
        one_pass = Pass(self._tree, threads, most_width, upper, guides, directions)
        return one_pass.search(turn, self.threads, width, paced)

    def count(self, outcomes: list[Outcome], left_before: float) -> None:
        """Charges passes to the run. `left_before` is what was left of its budget before them."""
        width = sum(outcome.width for outcome in outcomes)
        self._run.iterations += width
        effort = max(left_before - self._run.left(), _LEAST_EFFORT)
        self._effort_per_width = effort / width
