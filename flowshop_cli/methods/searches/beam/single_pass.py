"""One pass of beam search: its memory, its threads and its pace."""

import math
from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import NO_LIMIT
from flowshop_cli.kernels.simd.lanes import LANES, Array
from flowshop_cli.kernels.tree import beam as kernel
from flowshop_cli.kernels.tree import guides  # noqa: F401 - registers the makespan tree's ranking
from flowshop_cli.kernels.tree.interface import EITHER, Tree
from flowshop_cli.kernels.tree.shortlist import TRIMMED, new_shortlists
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.running.threads import Threads
from flowshop_cli.methods.steps.slices import CELLS_PER_SLICE

# Of the time left, how much a paced pass plans to use. It plans anew at each level.
_MARGIN = 0.93
# The first levels hold few nodes and mostly fixed costs. So a pass starts as if it had run at the
# planned speed for this share of its time.
_TRUSTED_SHARE = 0.01
# A node's fixed cost, in blocks of lanes, and that of one more thread at a level's end, in seconds.
_NODE_OVERHEAD, _LEVEL_SECONDS = 1.0, 8e-5
# What it costs to wake a thread. They wake in turn, so the best number grows as the work's root.
_CELLS_TO_WAKE = 500_000


class Outcome(NamedTuple):
    order: list[int]  # empty if nothing beat the upper bound
    cost: int
    exhaustive: bool  # no node was dropped for lack of room
    children: int
    width: int  # the mean over its levels


def widest(tree: Tree, memory: int) -> int:
    """The width that fits these bytes, and whose nodes can still be numbered in 32 bits."""
    jobs = len(tree.columns.jobs)
    # Two levels of nodes, a number for each level and one more, and two double shortlists.
    per_node = 2 * sum(array.nbytes for array in tree.root) + 4 * (jobs + 1) + 32
    return max(min(memory // per_node, 2 ** (30 - jobs.bit_length())), 1)


def useful_threads(run: Run, width: int) -> int:
    worth_waking = math.isqrt(width * (run.instance.times.size + 2000) // _CELLS_TO_WAKE)
    return max(min(run.threads, width, worth_waking), 1)


def order_from_ends(steps: list[int]) -> list[int]:
    """The order that placements of the form job << 1 | side build."""
    return [step >> 1 for step in steps if not step & 1] + [
        step >> 1 for step in reversed(steps) if step & 1
    ]


def sides_by_bounds(jobs: int) -> Array:
    """The root branches at the front and its children at the back, as in the paper."""
    return np.minimum(np.arange(jobs + 1), EITHER)


class Pass:
    """`trees` has one for each thread. The width may vary up to `room`."""

    def __init__(
        self, trees: list[Tree], room: int, upper: int, guide: Array, sides: Array
    ) -> None:
        self._trees, root, workers = trees, trees[0].root, len(trees)
        self._jobs, capacity = len(trees[0].columns.jobs), -(-room // workers)
        self._room, rows = room, workers * capacity
        self._beam = kernel.Beam(
            root.extended(2 * rows),
            capacity,
            self._jobs.bit_length(),
            np.empty(rows, np.uint32),
            np.empty((self._jobs, rows), np.uint32),
            np.zeros((workers, root.offered.shape[1] + 32), np.uint32),
            np.array([(0, 1, room, upper, 0)], kernel.PASS),
            np.zeros(workers, kernel.WORKER),
            new_shortlists(workers, 2 * capacity + self._jobs + 1),
            guide,
            sides,
            getattr(trees[0], "setups", None) is None,
        )
        self._beam.workers["best_cost"] = NO_LIMIT
        # Threads wait for one another after each slice, so theirs are longer.
        cells = (16 if workers == 1 else 96) * CELLS_PER_SLICE
        self._steps = 1 + cells // (trees[0].columns.times.size + 4000)

    def search(self, turn: SubBudget, threads: Threads, width: int, paced: bool) -> Outcome | None:
        """None if the turn ends first. A paced pass changes its width to end with the turn."""
        state = self._beam.state[0]
        pace = _Pace(turn, self._beam.workers, width * self._work_per_width()) if paced else None
        while state["size"]:
            state["width"] = width
            self._advance(threads)
            if turn.halted() and state["size"]:
                return None
            if pace:
                affordable = int(pace.affordable(self._levels_left()) / self._work_per_width())
                # While pruning leaves the beam half empty, its speed says nothing of a full one.
                width = max(min(affordable, max(2 * int(state["size"]), width), self._room), 1)
        return self._outcome(int(state["all_widths"] // state["level"]))

    def _levels_left(self) -> int:
        return max(self._jobs + 1 - int(self._beam.state["level"][0]), 1)

    def _work_per_width(self) -> float:
        """Of the levels left, which narrow to one block."""
        blocks = -(-int(self._trees[0].columns.live[0]) // LANES)
        return self._levels_left() * ((blocks + 1) / 2 + _NODE_OVERHEAD)

    def _advance(self, threads: Threads) -> None:
        def work(worker: int) -> int:
            return kernel.work(self._trees[worker], self._beam, worker, self._steps, False)

        workers = range(len(self._trees))
        # The root is one thread's work, which is also when the kernel compiles.
        at_root = self._beam.state["level"][0] == 0
        spare = [work(worker) for worker in workers] if at_root else threads.each(work, workers)
        if len(workers) > 1 and all(spare):
            kernel.work(self._trees[0], self._beam, 0, 0, True)

    def _outcome(self, width: int) -> Outcome:
        workers, bits = self._beam.workers, self._beam.job_bits + 1
        best = workers[workers["best_cost"].argmin()]
        steps, place = [], int(best["best_node"])
        for numbers in self._beam.trace[::-1] if best["best_cost"] < NO_LIMIT else []:
            place, step = divmod(int(numbers[place]), 1 << bits)
            steps.append(step)
        exhaustive = not self._beam.shortlists.counts[:, TRIMMED].any()
        children = int(workers["children"].sum())
        return Outcome(
            order_from_ends(steps[::-1]), int(best["best_cost"]), exhaustive, children, width
        )


class _Pace:
    """The recent speed, which on a shared machine changes as a pass goes on."""

    def __init__(self, turn: SubBudget, workers: Array, planned_work: float) -> None:
        self._turn, self._workers = turn, workers
        self._time, self._done = turn.run.clock.elapsed(), 0.0
        self._recent_seconds = _TRUSTED_SHARE * turn.seconds_left()
        self._recent_work = _TRUSTED_SHARE * planned_work

    def affordable(self, levels: int) -> float:
        """The work, in blocks of lanes, with which that many levels end in time."""
        self._update()
        overhead = levels * _LEVEL_SECONDS * (len(self._workers) - 1)
        seconds = _MARGIN * self._turn.seconds_left() - overhead
        return seconds * self._recent_work / max(self._recent_seconds, 1e-9)

    def _update(self) -> None:
        time = self._turn.run.clock.elapsed()
        done = float(self._workers["blocks"].sum() + _NODE_OVERHEAD * self._workers["nodes"].sum())
        memory = 0.5 ** ((time - self._time) / max(0.1 * self._turn.seconds_left(), 1e-3))
        self._recent_seconds = memory * self._recent_seconds + time - self._time
        self._recent_work = memory * self._recent_work + done - self._done
        self._time, self._done = time, done
