"""Raising the lower bound by depth-first searches under rising cutoffs.

A search cut short proves almost nothing, for its open nodes lie near the root. One that ends
under a low cutoff makes that cutoff a bound. Each costs several times the one before, so all of
them together cost little more than the last.
"""

import math

from flowshop_cli.kernels.tree.bnb import CHILD
from flowshop_cli.kernels.tree.two_ended import two_ended_tree
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.running.threads import Threads
from flowshop_cli.methods.searches.bnb.depth_first import Dives

# How many times the nodes of the last search the next should take, and when it is given up.
_GROWTH, _OVERSHOOT = 6, 60
# A search of fewer nodes says little about the next, and costs less than setting it up.
_FEW_NODES = 500


def megabytes_to_prove(run: Run) -> float:
    """At worst every job is open at every depth, in each thread."""
    return run.threads * CHILD.itemsize * run.instance.jobs**2 / 2 / 10**6


class BranchAndBound:
    def __init__(self, run: Run) -> None:
        self._run, self._threads = run, Threads(run.threads)
        self._tree = two_ended_tree(run.instance, run.upper, run.instance.machines)
        self._dives: Dives | None = None
        self._nodes = _FEW_NODES  # of the last search that ended
        self._step = max((run.upper - run.bound) // 50, 1)
        self._spent, self._all_nodes = 0.0, 0

    def search(self, turn: SubBudget) -> None:
        while not turn.over():
            left = self._run.left()
            dives = self._dives or Dives(self._run, self._threads, self._tree, self._next_cutoff())
            before, final = dives.nodes, dives.cutoff >= self._run.upper
            patient = final or dives.cutoff <= self._run.bound + 1
            most = math.inf if patient else _OVERSHOOT * self._nodes
            dives.search(turn, most)
            self._spent += left - self._run.left()
            self._all_nodes += dives.nodes - before
            self._dives = None
            if dives.exhausted:
                self._learn(max(dives.nodes, _FEW_NODES))
            elif dives.nodes >= most:
                self._step, self._nodes = max(self._step // 2, 1), 2 * self._nodes
            else:
                self._dives = dives

    def estimated_effort(self) -> float:
        """About how much of the budget a proof would still take."""
        searches = min((self._run.upper - self._run.bound) / self._step, 100)
        nodes = max(self._nodes, self._dives.nodes / 3 if self._dives else 0)
        return float(nodes * _GROWTH ** max(searches, 1) * self._spent / max(self._all_nodes, 1))

    def _next_cutoff(self) -> int:
        """One that falls just short of the best cost would have the work done twice."""
        bound, upper = self._run.bound, self._run.upper
        return upper if bound + 1.7 * self._step >= upper else bound + self._step

    def _learn(self, nodes: int) -> None:
        """Nodes grow about exponentially with the cutoff."""
        stretch = math.log(_GROWTH) / max(math.log(nodes / self._nodes), math.log(_GROWTH) / 2)
        self._step, self._nodes = max(int(stretch * self._step), 1), nodes
