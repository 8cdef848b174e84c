"""Iterative beam search: ever wider passes under a fixed guide (Libralesso et al. 2022).

Each pass prunes by the best cost so far. A pass that drops no node for lack of room has seen all
that could beat it, and so proves it optimal.
"""

from flowshop_cli.kernels.evaluators.interface import NO_LIMIT
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.searches.beam.guides.directions import by_bounds
from flowshop_cli.methods.searches.beam.guides.fixed import FlowtimeGuide, GuideName, MakespanGuide
from flowshop_cli.methods.searches.beam.guides.two_ended import trial_cutoff
from flowshop_cli.methods.searches.beam.passes import Passes
from flowshop_cli.methods.searches.beam.single_pass import Outcome
from flowshop_cli.methods.steps.start import ensure_start
from flowshop_cli.model.seeds import derive_seed

_GROWTH = 2  # of the width, as in the paper
# One wide pass does better than several narrower ones. So when the next would take more than this
# share of the time left, it gets all of it.
_MOST_TIME_SHARE = 0.12

# Our guide `blend` takes longer strides, and between them tunes its weight of idle time.
_BLEND_GROWTH = 4
_FIRST_BLEND_WEIGHT = 0.5
_LEAST_TRIAL_WIDTH = 4  # narrower trials are mostly noise
_TRIAL_STEP = 1.3  # one trial multiplies the weight by this, and the other divides it


class BeamSearch:
    """The beam for the classic makespan and flowtime, without setups and release dates."""

    def __init__(self, run: Run, megabytes: int, guide: GuideName = "blend", pool: int = 0) -> None:
        ensure_start(run)
        self._run = run
        self._trial_cutoff = trial_cutoff(run.upper)
        self._guide: MakespanGuide | FlowtimeGuide
        if run.objective.is_makespan:
            self._guide = MakespanGuide(run, guide, pool, self._trial_cutoff)
        else:
            self._guide = FlowtimeGuide(run.instance)
        self._blends = run.objective.is_makespan and guide == "blend"
        self._idle_weight = _FIRST_BLEND_WEIGHT if self._blends else 1.0
        self._passes = Passes(run, self._guide.tree, megabytes)
        self._width = 1
        self._widest_passes = 0
        self.children = 0  # tried in all passes

    def advance(self, turn: SubBudget) -> bool:
        """Makes the next pass. Returns whether it was the last: sized to the turn, or cut short."""
        passes = self._passes
        if turn.timed and passes.effort_of(self._width) > _MOST_TIME_SHARE * turn.left():
            width = passes.width_to_fill(turn)
            self._one_pass(turn, width, self._idle_weight, self._run.upper, paced=True)
            return width < passes.widest

        trial_width = self._width // _BLEND_GROWTH
        if self._blends and trial_width >= _LEAST_TRIAL_WIDTH and self._width < passes.widest:
            self._tune(turn, trial_width)
        outcome = self._one_pass(turn, self._width, self._idle_weight, self._run.upper)
        growth = _BLEND_GROWTH if self._blends else _GROWTH
        self._width = min(growth * self._width, passes.widest)
        return outcome is None

    def _tune(self, turn: SubBudget, width: int) -> None:
        """Tries a lighter and a heavier weight of idle time, and goes halfway to the better."""

        def trial_cost(idle_weight: float) -> int:
            outcome = self._one_pass(turn, width, idle_weight, self._trial_cutoff)
            return outcome.cost if outcome else NO_LIMIT

        lighter = trial_cost(self._idle_weight / _TRIAL_STEP)
        heavier = trial_cost(self._idle_weight * _TRIAL_STEP)
        if heavier < lighter:
            self._idle_weight *= _TRIAL_STEP**0.5
        elif lighter < heavier:
            self._idle_weight *= _TRIAL_STEP**-0.5

    def _one_pass(
        self, turn: SubBudget, width: int, idle_weight: float, upper: int, paced: bool = False
    ) -> Outcome | None:
        """Makes a pass and reports what it finds to the run. Returns None if it is cut short."""
        if turn.over():
            return None
        run = self._run
        left = run.left()
        width = self._passes.allowed_width(width, turn)
        rows = self._guide.rows(idle_weight * self._variation(width))
        threads = self._passes.useful_threads(width)
        directions = by_bounds(run.instance.jobs)
        outcome = self._passes.make(turn, rows, directions, width, upper, threads, paced)
        if outcome is None:
            return None
        self._passes.count([outcome], left)
        self.children += outcome.children
        if outcome.sequence:
            run.submit(outcome.sequence, outcome.cost)
        if outcome.complete:
            run.raise_bound(run.upper)
        return outcome

    def _variation(self, width: int) -> float:
        """Returns a factor for the weight of idle time, which is 1 until the memory is full.

        Further passes of that width would repeat themselves, so each draws one from 1/2 to 2.
        """
        if width == self._passes.widest:
            self._widest_passes += 1
        if self._widest_passes <= 1:
            return 1.0
        draw = derive_seed(self._run.seed, self._widest_passes)  # of 31 bits
        return float(2 ** (draw / 2**30 - 1))
