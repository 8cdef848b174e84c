"""One pass of beam search: its slices, its threads and its pace."""

from typing import NamedTuple

from flowshop_cli.kernels.simd.lanes import LANES, Array
from flowshop_cli.kernels.tree import beam as kernel
from flowshop_cli.kernels.tree import idle_shares  # noqa: F401 - ranks the two-ended tree
from flowshop_cli.kernels.tree.interface import Tree, for_threads
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.running.threads import Threads
from flowshop_cli.methods.steps.slices import steps_per_slice

# On lanes a cell of work is quick, so a call does several slices' worth. Threads wait for one
# another after each call, so theirs are longer still.
_SLICES_ALONE = 16
_SLICES_IN_THREADS = 96
_CELLS_PER_NODE = 4000  # what a node costs in a slice, beside its operations

# Pacing measures work in blocks of children. A node costs about one more than it has.
_BLOCKS_PER_NODE = 1.0
_SECONDS_TO_MEET = 8e-5  # for each further thread, at the end of a level
# A paced pass plans to use this share of the time left, for one that is cut short gives nothing.
_PLANNED_SHARE = 0.93
# The first levels hold few nodes and mostly fixed costs. So a pass starts as if it had run at the
# planned speed for this share of its time.
_TRUSTED_SHARE = 0.01
# A measured speed loses half its weight in this share of the time left.
_HALF_LIFE_SHARE = 0.1
_LEAST_HALF_LIFE = 1e-3  # seconds


class Outcome(NamedTuple):
    """What a finished pass has found."""

    sequence: list[int]  # empty if nothing beat the upper bound
    cost: int  # as the tree has computed it
    complete: bool  # whether no node was dropped for lack of room
    children: int  # how many were tried
    width: int  # the mean over the levels


class Pass:
    """A pass whose width may vary up to `most_width`, with a worker for each thread."""

    def __init__(
        self,
        tree: Tree,
        workers: int,
        most_width: int,
        upper: int,
        guides: Array,
        directions: Array,
    ) -> None:
        self._columns = tree.columns.copied()  # for a pass rearranges them
        self._trees = for_threads(tree._replace(columns=self._columns), workers)
        self._most_width = most_width
        self._beam = kernel.new_beam(tree, workers, most_width, upper, guides, directions)
        slices = _SLICES_ALONE if workers == 1 else _SLICES_IN_THREADS
        self._steps = steps_per_slice(self._columns.times.size + _CELLS_PER_NODE, slices)

    def search(self, turn: SubBudget, threads: Threads, width: int, paced: bool) -> Outcome | None:
        """Goes through all levels, or returns None if the turn ends first."""
        state = self._beam.state[0]
        pace = _Pace(turn, self._beam.workers, width * self._work_per_width()) if paced else None
        while state["size"]:
            state["width"] = width
            self._advance(threads)
            if turn.halted() and state["size"]:
                return None
            if pace:
                width = self._paced_width(pace, width)
        sequence, cost = kernel.best_leaf(self._beam)
        return Outcome(
            sequence,
            cost,
            complete=not kernel.has_dropped_nodes(self._beam),
            children=int(self._beam.workers["children"].sum()),
            width=int(state["summed_widths"] // state["level"]),
        )

    def _advance(self, threads: Threads) -> None:
        """Lets every worker do a slice, and begins the next level if all have finished this one."""

        def work(worker: int) -> int:
            return kernel.work(self._trees[worker], self._beam, worker, self._steps, False)

        workers = range(len(self._trees))
        if self._beam.state["level"][0] == 0:
            # The root is one thread's work, and so the kernel compiles in this thread alone.
            steps_left = [work(worker) for worker in workers]
        else:
            steps_left = threads.each(work, workers)
        if len(workers) > 1 and all(steps_left):
            kernel.work(self._trees[0], self._beam, worker=0, steps=0, level_done=True)

    def _paced_width(self, pace: "_Pace", width: int) -> int:
        """Returns the width with which the levels that are left would end with the turn."""
        affordable = int(pace.affordable_work(self._levels_left()) / self._work_per_width())
        # While pruning leaves the beam half empty, its speed says nothing about a full one.
        proven = max(2 * int(self._beam.state["size"][0]), width)
        return max(min(affordable, proven, self._most_width), 1)

    def _levels_left(self) -> int:
        return max(len(self._columns.jobs) + 1 - int(self._beam.state["level"][0]), 1)

    def _work_per_width(self) -> float:
        """Returns the work of one node on each level that is left, as the blocks dwindle to one."""
        blocks = -(-int(self._columns.live[0]) // LANES)
        return self._levels_left() * ((blocks + 1) / 2 + _BLOCKS_PER_NODE)


class _Pace:
    """A moving average of a pass's speed, which on a shared machine changes as it goes on."""

    def __init__(self, turn: SubBudget, workers: Array, planned_work: float) -> None:
        self._turn = turn
        self._workers = workers
        self._last_time = turn.run.clock.elapsed()
        self._last_work = 0.0
        self._recent_seconds = _TRUSTED_SHARE * turn.seconds_left()
        self._recent_work = _TRUSTED_SHARE * planned_work

    def affordable_work(self, levels: int) -> float:
        """Returns the work with which that many levels would end in time."""
        self._measure()
        meetings = levels * _SECONDS_TO_MEET * (len(self._workers) - 1)
        seconds = _PLANNED_SHARE * self._turn.seconds_left() - meetings
        return seconds * self._recent_work / max(self._recent_seconds, 1e-9)

    def _measure(self) -> None:
        time = self._turn.run.clock.elapsed()
        nodes = self._workers["nodes"].sum()
        work = float(self._workers["blocks"].sum() + _BLOCKS_PER_NODE * nodes)
        half_life = max(_HALF_LIFE_SHARE * self._turn.seconds_left(), _LEAST_HALF_LIFE)
        decay = 0.5 ** ((time - self._last_time) / half_life)
        self._recent_seconds = decay * self._recent_seconds + time - self._last_time
        self._recent_work = decay * self._recent_work + work - self._last_work
        self._last_time = time
        self._last_work = work
