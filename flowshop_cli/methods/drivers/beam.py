"""Passes of beam search, each pruned by the best order so far."""

from flowshop_cli.kernels.tree import guides  # noqa: F401 - registers the makespan tree's guides
from flowshop_cli.kernels.tree.forward import forward_tree
from flowshop_cli.kernels.tree.seam import Tree, for_threads
from flowshop_cli.kernels.tree.two_ended import two_ended_tree
from flowshop_cli.methods.drivers.beam_pass import Outcome, Pass, widest
from flowshop_cli.methods.drivers.crew import Crew
from flowshop_cli.methods.drivers.greedy import ensure_start
from flowshop_cli.methods.leg import Leg
from flowshop_cli.methods.run import Run
from flowshop_cli.model.seeds import derive_seed

# Below this much work in a level, waking a thread costs more than it saves.
_CELLS_FOR_THREADS = 2_000_000
# Widths double for this share of a leg. One pass then takes the rest.
_DOUBLING_SHARE = 0.12


class BeamSearch:
    """An iteration is one unit of width, so a pass of width 64 counts 64."""

    def __init__(self, run: Run, guide: str = "auto", pool: int = 0, megabytes: int = 2000) -> None:
        ensure_start(run)
        jobs, machines = run.instance.times.shape
        self.by_bound = guide == "gap" or (guide == "auto" and _gap_suits(jobs, machines))
        self.patience = 1.0
        self._run, self._crew = run, Crew(run.threads)
        self._pool = min(pool or max(machines // 5, 1), 8 if not pool else machines)
        self._widest = widest(self._trees(1)[0], megabytes * 10**6)
        self._width, self._seconds_per_width, self._full_passes = 1, 0.0, 0
        self.children = 0

    def search(self, leg: Leg, growth: int = 2) -> None:
        """Ever wider passes. Under a time limit the last is sized to the time left."""
        doubling_ends = leg.seconds_left() * (1 - _DOUBLING_SHARE)
        while not leg.over():
            if leg.timed and self._seconds_per_width and leg.seconds_left() < doubling_ends:
                self.one_pass(leg)
            else:
                self.one_pass(leg, self._width)
                self._width = min(growth * self._width, self._widest)

    def one_pass(self, leg: Leg, width: int | None = None) -> Outcome | None:
        """Without a width, the pass takes as long as the leg."""
        run, paced, start = self._run, width is None, self._run.clock.elapsed()
        if width is None:
            width = int(leg.seconds_left() / self._seconds_per_width) + 1
        width = min(width, self._widest, leg.iterations_left())
        room = min(4 * width, self._widest) if paced else width
        threads = run.threads if width * (run.instance.times.size + 2000) > _CELLS_FOR_THREADS else 1
        searching = Pass(self._trees(min(threads, room)), room, run.upper, self.by_bound, self._vary(width))
        outcome = searching.search(leg, self._crew, width, paced)
        if outcome is not None:
            run.iterations += outcome.width
            self.children += outcome.children
            self._seconds_per_width = (run.clock.elapsed() - start) / outcome.width
            if outcome.order:
                run.improve(outcome.order, outcome.cost)
            if outcome.exhaustive:
                run.raise_bound(run.upper)
        return outcome

    def _vary(self, width: int) -> float:
        """Passes at the memory cap would repeat themselves, so they weigh idle time anew."""
        self._full_passes += width == self._widest
        if self._full_passes <= 1:
            return self.patience
        return float(self.patience * 4 ** (derive_seed(self._run.seed, self._full_passes) / 2**30 - 1))

    def _trees(self, count: int) -> list[Tree]:
        """A pass rearranges a tree's columns, so each needs new ones."""
        run = self._run
        if run.objective.is_makespan:
            return for_threads(two_ended_tree(run.instance, run.upper, self._pool), count)
        return for_threads(forward_tree(run.instance), count)


def _gap_suits(jobs: int, machines: int) -> bool:
    """Libralesso et al. (2022) find it better where the bound is nearly tight."""
    return machines <= 10 or jobs >= 15 * machines
