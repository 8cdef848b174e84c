"""Raising the lower bound by depth-first searches under rising cutoffs.

A search that is cut short proves almost nothing, for its open nodes lie near the root. But one that
finds no sequence below a low cutoff makes that cutoff a lower bound. So the cutoff rises in steps,
until it meets the best cost. The steps are sized so that each search takes several times the nodes
of the one before, and then all of them together cost little more than the last.
"""

import math

from flowshop_cli.kernels.tree.bnb import OPEN_NODE
from flowshop_cli.kernels.tree.two_ended import two_ended_tree
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.running.threads import Threads
from flowshop_cli.methods.searches.bnb.depth_first import DepthFirstSearch

_FIRST_STEPS = 50  # the first step is the gap between the bounds, divided by this
_GROWTH = 6  # how many times the nodes of the last search the next one should take
_OVERSHOOT = 60  # at this many times, it is given up for one with a shorter step
# A search of fewer nodes says little about the next, and costs less than setting it up.
_FEW_NODES = 500
# A cutoff just short of the best cost would have the work done twice. So within this many steps of
# that cost, the cutoff goes all the way.
_LAST_STRIDE = 1.7
_MOST_SEARCHES_AHEAD = 100  # keeps the estimate of a hopeless proof from overflowing
_UNFINISHED_DISCOUNT = 3  # a search that is under way counts as a last one of a third its nodes


def megabytes_to_prove(run: Run) -> float:
    """Returns the memory needed if every free job is open at every depth, in every thread."""
    return run.threads * OPEN_NODE.itemsize * run.instance.jobs**2 / 2 / 10**6


class BranchAndBound:
    """A prover for the classic makespan, which can pause within a search."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._threads = Threads(run.threads)
        self._tree = two_ended_tree(run.instance, run.upper, pool=run.instance.machines)
        self._paused: DepthFirstSearch | None = None
        self._step = max((run.upper - run.bound) // _FIRST_STEPS, 1)
        self._last_nodes = _FEW_NODES  # of the last search that ended
        self._all_nodes = 0
        self._effort_spent = 0.0

    def search(self, turn: SubBudget) -> None:
        run = self._run
        while not turn.over():
            left = run.left()
            search = self._paused or DepthFirstSearch(
                run, self._threads, self._tree, self._next_cutoff()
            )
            self._paused = None
            nodes_before = search.nodes
            most_nodes = self._node_limit(search.cutoff)
            search.resume(turn, most_nodes)
            self._effort_spent += left - run.left()
            self._all_nodes += search.nodes - nodes_before

            if search.is_finished:
                self._resize_step(max(search.nodes, _FEW_NODES))
            elif search.nodes >= most_nodes:
                self._step = max(self._step // 2, 1)
                self._last_nodes *= 2  # so that the next search is given up less soon
            else:
                self._paused = search

    def estimated_effort(self) -> float:
        """Returns about how much of the budget a proof would still take."""
        steps_left = (self._run.upper - self._run.bound) / self._step
        searches = max(min(steps_left, _MOST_SEARCHES_AHEAD), 1)
        nodes: float = self._last_nodes
        if self._paused:
            nodes = max(nodes, self._paused.nodes / _UNFINISHED_DISCOUNT)
        return float(nodes * _GROWTH**searches * self._effort_spent / max(self._all_nodes, 1))

    def _next_cutoff(self) -> int:
        if self._run.bound + _LAST_STRIDE * self._step >= self._run.upper:
            return self._run.upper
        return self._run.bound + self._step

    def _node_limit(self, cutoff: int) -> float:
        """Returns when to give a search up: never, if it is the proof or has the shortest step."""
        if cutoff >= self._run.upper or cutoff <= self._run.bound + 1:
            return math.inf
        return _OVERSHOOT * self._last_nodes

    def _resize_step(self, nodes: int) -> None:
        """Aims at the wanted growth, as nodes grow about exponentially with the cutoff.

        The step at most doubles.
        """
        wanted = math.log(_GROWTH)
        measured = math.log(nodes / self._last_nodes)
        self._step = max(int(wanted / max(measured, wanted / 2) * self._step), 1)
        self._last_nodes = nodes
