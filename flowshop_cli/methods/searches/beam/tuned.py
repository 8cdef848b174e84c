"""Beam search that tunes its guide on the instance: narrow trial passes, then a wide one."""

from flowshop_cli.kernels.tree.interface import for_threads
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.running.threads import Threads
from flowshop_cli.methods.searches.beam.evolution import TRIALS, Evolution, GuideParameters
from flowshop_cli.methods.searches.beam.guides.choose import guide_for
from flowshop_cli.methods.searches.beam.single_pass import Outcome, Pass, useful_threads, widest
from flowshop_cli.methods.steps.start import ensure_quick_start
from flowshop_cli.model.schedule import evaluate

_GENERATIONS, _GROWTH = 6, 3  # in a round, and of the width from one to the next
_WIDE, _LAST_WIDE = 0.5, 1.5  # a round's wide pass against its trials, and the last round's
# Width times operations, below which a trial is mostly setting up.
_LEAST_CELLS = 40_000


class TunedBeam:
    """An iteration is one unit of width, in a trial or in a wide pass."""

    def __init__(self, run: Run, megabytes: int) -> None:
        ensure_quick_start(run)
        guide = guide_for(run)
        self._run, self._threads, self._guide = run, Threads(run.threads), guide
        self._widest, self._followed = widest(guide.tree, megabytes * 10**6), run.upper
        guide.follow()
        guide.rows(asked := GuideParameters(float))
        guide.sides(asked)
        self._evolution = Evolution({name: guide.start.get(name, 0) for name in asked}, run.seed)
        self._least = max(_LEAST_CELLS // run.instance.times.size, guide.least_width)
        self._width, self._untuned_width, self._effort_per_width = self._least, 1, 0.0
        self.order: list[int] = []  # of the last wide pass

    def advance(self, turn: SubBudget) -> bool:
        """Make the next round. Returns whether it was the last: sized to the turn, or cut short."""
        # The first passes are not tuned, for an easy instance needs no more.
        untuned = self._untuned_width <= 4 * self._least
        trials = _GENERATIONS * TRIALS * self._width
        widths = self._untuned_width if untuned else (1 + _WIDE) * trials
        last = (1 + _GROWTH) * widths * self._effort_per_width > turn.left()
        if last:
            self._tune_within(SubBudget(self._run, turn.left() / (1 + _LAST_WIDE)))
            width = int(turn.left() / self._effort_per_width) + 1
        elif untuned:
            width, self._untuned_width = self._untuned_width, 4 * self._untuned_width
        else:
            for _ in range(_GENERATIONS):
                self._tune(turn, self._width)
            width, self._width = int(_WIDE * trials), min(_GROWTH * self._width, self._widest)
        self._wide_pass(turn, width, paced=last and turn.timed)
        return (last and width < self._widest) or turn.over()

    def _tune_within(self, turn: SubBudget) -> None:
        """With fewer generations if their trials would be too narrow."""
        for generations in range(_GENERATIONS, 0, -1):
            width = turn.left() / generations / TRIALS / self._effort_per_width
            if width >= self._guide.least_width:
                self._tune(turn, int(width))

    def _tune(self, turn: SubBudget, width: int) -> None:
        def some(thread: int) -> list[Outcome | None]:
            own = proposals[thread::threads]
            return [self._pass(turn, knobs, width, self._guide.loose) for knobs in own]

        threads = min(self._run.threads, TRIALS, self._widest)
        width = min(width, self._widest // threads)
        if turn.over() or turn.iterations_left() < TRIALS * width:
            return
        left, proposals = self._run.left(), self._evolution.propose()
        found = self._threads.each(some, range(threads))
        trials = [one for at in range(TRIALS) if (one := found[at % threads][at // threads])]
        self._record(trials, left)
        if len(trials) == TRIALS:
            self._evolution.learn([trial.cost for trial in trials])

    def _wide_pass(self, turn: SubBudget, width: int, paced: bool) -> None:
        run, self.order = self._run, []
        if turn.over():
            return
        left, width = run.left(), min(width, self._widest, turn.iterations_left())
        upper, threads = min(run.upper, self._guide.loose), useful_threads(run, width)
        if outcome := self._pass(turn, self._evolution.mean, width, upper, threads, paced):
            self._record([outcome], left)
            self.order = outcome.order

    def _pass(
        self,
        turn: SubBudget,
        knobs: GuideParameters,
        width: int,
        upper: int,
        threads: int = 1,
        paced: bool = False,
    ) -> Outcome | None:
        tree = self._guide.tree
        trees = for_threads(tree._replace(columns=tree.columns.copied()), threads)
        room = min(4 * width, self._widest) if paced else width
        beam = Pass(trees, room, upper, self._guide.rows(knobs), self._guide.sides(knobs))
        outcome = beam.search(turn, self._threads, width, paced)
        if (
            outcome and self._run.instance.shop_model.delays_earlier_jobs
        ):  # a tree does not see earlier jobs delayed
            schedule = evaluate(self._run.instance, outcome.order)
            return outcome._replace(cost=schedule.cost(self._run.objective))
        return outcome

    def _record(self, outcomes: list[Outcome], left_before: float) -> None:
        run, widths = self._run, sum(outcome.width for outcome in outcomes)
        if not outcomes:
            return
        run.iterations += widths
        self._effort_per_width = max(left_before - run.left(), 1e-9) / widths
        best = min(outcomes, key=lambda outcome: outcome.cost)
        # A tree's costs may be rounded, so the run scores the order itself.
        if best.order and best.cost < 1.001 * run.upper:
            run.evaluate_and_submit(best.order)
        if self._guide.exact and any(outcome.exhaustive for outcome in outcomes):
            run.raise_bound(run.upper)
        if run.upper < self._followed:
            self._followed = run.upper
            self._guide.follow()
