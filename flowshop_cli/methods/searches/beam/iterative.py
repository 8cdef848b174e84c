"""Ever wider passes of beam search."""

from typing import Literal

import numpy as np

from flowshop_cli.kernels.evaluators.interface import NO_LIMIT
from flowshop_cli.kernels.tree.forward import forward_tree
from flowshop_cli.kernels.tree.interface import Tree, for_threads
from flowshop_cli.kernels.tree.two_ended import two_ended_tree
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.running.threads import Threads
from flowshop_cli.methods.searches.beam.guides.fixed import guide_weights, loosened, usual_pool
from flowshop_cli.methods.searches.beam.single_pass import (
    Outcome,
    Pass,
    sides_by_bounds,
    useful_threads,
    widest,
)
from flowshop_cli.methods.steps.start import ensure_start
from flowshop_cli.model.seeds import derive_seed

# When the next pass would take more than this share of the time left, it gets all of it.
_MOST_SHARE = 0.12
# Blend's first weight of idle time, as a share of the distance between the bounds.
_FIRST_WEIGHT = 0.5
# Trial passes weigh idle time this many times more, and less.
_TRIAL_STEP = 1.3


class BeamSearch:
    """An iteration is one unit of width, so a pass of width 64 counts 64."""

    def __init__(
        self,
        run: Run,
        megabytes: int,
        guide: Literal["blend", "walpha", "gap"] = "blend",
        pool: int = 0,
    ) -> None:
        ensure_start(run)
        machines = run.instance.machines
        self._run, self._threads = run, Threads(run.threads)
        self._guide: Literal["blend", "walpha", "gap", "flowtime"] = (
            guide if run.objective.is_makespan else "flowtime"
        )
        self._pool = min(pool, machines) or usual_pool(machines)
        self._loose = loosened(run.upper)
        self._widest = widest(self._trees(1)[0], megabytes * 10**6)
        self._weight = _FIRST_WEIGHT if self._guide == "blend" else 1.0
        self._width, self._seconds_per_width, self._passes_at_cap = 1, 0.0, 0
        self.children = 0
        self.order: list[int] = []  # its orders need no polish

    def advance(self, turn: SubBudget) -> bool:
        """Make the next pass. Returns whether it was the last: sized to the turn, or cut short."""
        if turn.timed and self._width * self._seconds_per_width > _MOST_SHARE * turn.seconds_left():
            width = int(turn.seconds_left() / self._seconds_per_width) + 1
            self._one_pass(turn, width, self._weight, self._run.upper, paced=True)
            return width < self._widest
        # Blend takes longer strides, and tunes its weight between them.
        tuned = self._guide == "blend"
        if tuned and 16 <= self._width < self._widest:
            self._tune(turn, self._width // 4)
        outcome = self._one_pass(turn, self._width, self._weight, self._run.upper)
        self._width = min((4 if tuned else 2) * self._width, self._widest)
        return outcome is None

    def _tune(self, turn: SubBudget, width: int) -> None:
        weights = self._weight / _TRIAL_STEP, self._weight * _TRIAL_STEP
        trials = [self._one_pass(turn, width, weight, self._loose) for weight in weights]
        lighter, heavier = (trial.cost if trial else NO_LIMIT for trial in trials)
        if lighter != heavier:
            self._weight *= _TRIAL_STEP ** (0.5 if heavier < lighter else -0.5)

    def _one_pass(
        self, turn: SubBudget, width: int, weight: float, upper: int, paced: bool = False
    ) -> Outcome | None:
        if turn.over():
            return None
        run, start = self._run, self._run.clock.elapsed()
        width = min(width, self._widest, turn.iterations_left())
        room = min(4 * width, self._widest) if paced else width
        trees = self._trees(useful_threads(run, width))
        idle = weight * self._variation(width)
        if self._guide == "blend":
            idle *= run.upper - trees[0].floor
        pools = getattr(trees[0], "pool_sizes", np.zeros(0))
        weights = guide_weights(self._guide, run.instance.jobs, run.instance.machines, idle, pools)
        beam = Pass(trees, room, upper, weights, sides_by_bounds(run.instance.jobs))
        outcome = beam.search(turn, self._threads, width, paced)
        if outcome is not None:
            run.iterations += outcome.width
            self.children += outcome.children
            self._seconds_per_width = (run.clock.elapsed() - start) / outcome.width
            if outcome.order:
                run.submit(outcome.order, outcome.cost)
            if outcome.exhaustive:
                run.raise_bound(run.upper)
        return outcome

    def _variation(self, width: int) -> float:
        """Passes at the memory cap would repeat themselves, so each weighs idle time anew."""
        self._passes_at_cap += width == self._widest
        if self._passes_at_cap <= 1:
            return 1.0
        return float(2 ** (derive_seed(self._run.seed, self._passes_at_cap) / 2**30 - 1))

    def _trees(self, count: int) -> list[Tree]:
        """A pass rearranges a tree's columns, so each needs new ones."""
        instance = self._run.instance
        if self._guide == "flowtime":
            return for_threads(forward_tree(instance), count)
        return for_threads(two_ended_tree(instance, self._loose, self._pool), count)
