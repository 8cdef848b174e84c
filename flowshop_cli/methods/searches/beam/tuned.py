"""Beam search that tunes its guide on the instance at hand.

The best guide differs from one instance to the next, and a guide that does well in narrow passes
also does well in a wide one. So the search works in rounds:

1. For a few generations, an evolution strategy proposes parameters for the guide, and each
   proposal is scored by a narrow trial pass.
2. One wide pass is made with the strategy's mean.

Each round is wider than the one before, and the last is sized to the budget that is left.
"""

from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.searches.beam.evolution import TRIALS, Evolution
from flowshop_cli.methods.searches.beam.guides.choose import first_parameters, guide_for
from flowshop_cli.methods.searches.beam.guides.parameters import GuideParameters
from flowshop_cli.methods.searches.beam.passes import Passes
from flowshop_cli.methods.searches.beam.single_pass import Outcome
from flowshop_cli.methods.steps.start import ensure_quick_start
from flowshop_cli.model.schedule import evaluate

_GENERATIONS = 6  # in a round
_GROWTH = 3  # of the width, from one round to the next
# The width of a round's wide pass, as a multiple of that of all its trials together. Early rounds
# serve mainly to learn, and the last one to use what was learnt.
_WIDE_SHARE = 0.5
_LAST_WIDE_SHARE = 1.5
# The first passes are not tuned, for an easy instance needs no more. Each is this many times as
# wide as the one before, up to this many times the first trial's width.
_UNTUNED_GROWTH = 4
# Below this width times the number of operations, a trial's time goes mostly into setting it up.
_LEAST_TRIAL_CELLS = 40_000
# A rounded cost that is within this factor of the best may still turn out to beat it.
_ROUNDING_MARGIN = 1.001


class TunedBeam:
    """The beam for any problem whose shop has a forward recurrence."""

    def __init__(self, run: Run, megabytes: int) -> None:
        ensure_quick_start(run)
        self._run = run
        self._guide = guide_for(run)
        self._guide.learn_from_incumbent()
        self._learnt_cost = run.upper
        self._evolution = Evolution(first_parameters(self._guide), run.seed)
        self._passes = Passes(run, self._guide.tree, megabytes)
        worth_setting_up = _LEAST_TRIAL_CELLS // run.instance.times.size
        self._trial_width = max(worth_setting_up, self._guide.least_trial_width)
        self._untuned_width = 1
        self._most_untuned_width = _UNTUNED_GROWTH * self._trial_width
        self.latest_sequence: list[int] = []  # the last wide pass's, if that found one

    def advance(self, turn: SubBudget) -> bool:
        """Makes the next round. Returns whether it was the last: sized to the turn or cut short."""
        is_untuned = self._untuned_width <= self._most_untuned_width
        all_trials = _GENERATIONS * TRIALS * self._trial_width
        this_round = self._untuned_width if is_untuned else (1 + _WIDE_SHARE) * all_trials
        if self._passes.effort_of((1 + _GROWTH) * this_round) > turn.left():
            return self._last_round(turn)  # for the round after this one would not fit

        if is_untuned:
            self._wide_pass(turn, self._untuned_width)
            self._untuned_width *= _UNTUNED_GROWTH
        else:
            for _ in range(_GENERATIONS):
                self._generation(turn, self._trial_width)
            self._wide_pass(turn, int(_WIDE_SHARE * all_trials))
            self._trial_width = min(_GROWTH * self._trial_width, self._passes.widest)
        return turn.over()

    def _last_round(self, turn: SubBudget) -> bool:
        """Fills the turn with one round. Returns False if the memory left some of it unused."""
        tuning = SubBudget(self._run, turn.left() / (1 + _LAST_WIDE_SHARE))
        for generations_left in range(_GENERATIONS, 0, -1):
            width = self._passes.width_for(tuning.left() / generations_left / TRIALS)
            # Skipping a generation whose trials would be too narrow leaves more for the others.
            if width >= self._guide.least_trial_width:
                self._generation(tuning, int(width))
        width = self._passes.width_to_fill(turn)
        self._wide_pass(turn, width, paced=turn.timed)
        return width < self._passes.widest or turn.over()

    def _generation(self, turn: SubBudget, width: int) -> None:
        """Scores one generation of proposals by trial passes, which the threads share out."""
        threads = min(self._run.threads, TRIALS, self._passes.widest)
        width = min(width, self._passes.widest // threads)
        if turn.over() or turn.iterations_left() < TRIALS * width:
            return
        left = self._run.left()
        proposals = self._evolution.propose()
        outcomes: list[Outcome | None] = [None] * TRIALS

        def make_trials(thread: int) -> None:
            for trial in range(thread, TRIALS, threads):
                cutoff = self._guide.trial_cutoff
                outcomes[trial] = self._one_pass(turn, proposals[trial], width, cutoff)

        self._passes.threads.each(make_trials, range(threads))
        finished = [outcome for outcome in outcomes if outcome]
        if finished:
            self._report(finished, left)
        if len(finished) == TRIALS:
            self._evolution.learn([outcome.cost for outcome in finished])

    def _wide_pass(self, turn: SubBudget, width: int, paced: bool = False) -> None:
        self.latest_sequence = []
        if turn.over():
            return
        left = self._run.left()
        width = self._passes.allowed_width(width, turn)
        upper = min(self._run.upper, self._guide.trial_cutoff)
        threads = self._passes.useful_threads(width)
        outcome = self._one_pass(turn, self._evolution.mean, width, upper, threads, paced)
        if outcome:
            self._report([outcome], left)
            self.latest_sequence = outcome.sequence

    def _one_pass(
        self,
        turn: SubBudget,
        parameters: GuideParameters,
        width: int,
        upper: int,
        threads: int = 1,
        paced: bool = False,
    ) -> Outcome | None:
        rows = self._guide.rows(parameters)
        directions = self._guide.directions(parameters)
        outcome = self._passes.make(turn, rows, directions, width, upper, threads, paced)
        delays_earlier_jobs = self._run.problem.shop.delays_earlier_jobs
        if outcome and delays_earlier_jobs and not self._guide.has_exact_costs:
            # The tree's cost may leave out such delays, and would mislead the tuning.
            schedule = evaluate(self._run.instance, outcome.sequence)
            return outcome._replace(cost=schedule.cost(self._run.objective))
        return outcome

    def _report(self, outcomes: list[Outcome], left_before: float) -> None:
        """Hands the passes' best sequence and any proof to the run, and updates the guide."""
        run = self._run
        self._passes.count(outcomes, left_before)
        best = min(outcomes, key=lambda outcome: outcome.cost)
        if best.sequence and self._guide.has_exact_costs:
            run.submit(best.sequence, best.cost)
        elif best.sequence and best.cost < _ROUNDING_MARGIN * run.upper:
            run.evaluate_and_submit(best.sequence)
        if self._guide.can_prove and any(outcome.complete for outcome in outcomes):
            run.raise_bound(run.upper)
        if run.upper < self._learnt_cost:
            self._learnt_cost = run.upper
            self._guide.learn_from_incumbent()
