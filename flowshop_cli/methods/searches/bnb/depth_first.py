"""One depth-first search, in slices, by threads that steal each other's open nodes."""

from flowshop_cli.kernels.tree.bnb import Dive, new_dive, search
from flowshop_cli.kernels.tree.interface import Tree, for_threads, sequence_of
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.running.threads import Threads
from flowshop_cli.methods.steps.slices import steps_per_slice

_CELLS_PER_NODE = 2000  # what a node costs beside its operations
_SLICES_PER_CALL = 16  # for on lanes a cell of work is quick


class DepthFirstSearch:
    """A search for sequences that cost less than `cutoff`, which falls with the run's best cost.

    When it has finished, the cutoff is a lower bound. An iteration is a node for each job.
    """

    def __init__(self, run: Run, threads: Threads, tree: Tree, cutoff: int) -> None:
        self._run = run
        self._threads = threads
        self._trees = for_threads(tree, run.threads)
        self._dives = [new_dive(tree, cutoff) for _ in self._trees]
        self._steps = steps_per_slice(tree.columns.times.size + _CELLS_PER_NODE, _SLICES_PER_CALL)
        self.cutoff = cutoff
        search(self._trees[0], self._dives[0], 0, True)  # opens the root's children
        self.nodes = 1

    @property
    def is_finished(self) -> bool:
        return not any(map(_open_nodes, self._dives))

    def resume(self, turn: SubBudget, most_nodes: float) -> None:
        """Searches until it has finished, has expanded `most_nodes` in all, or the turn ends."""
        self._exchange()
        while not self.is_finished and self.nodes < most_nodes and not turn.over():
            self._run.iterations += self._slice(turn.iterations_left())
            self._exchange()
        if self.is_finished:
            self._run.raise_bound(self.cutoff)

    def _slice(self, iterations_left: int) -> int:
        """Lets every thread work for a slice, and returns the iterations that they have made."""
        threads = len(self._dives)
        jobs = self._run.instance.jobs

        def work(thread: int) -> int:
            own_iterations = len(range(thread, iterations_left, threads))
            steps = min(self._steps, own_iterations * jobs)
            return steps - search(self._trees[thread], self._dives[thread], steps, False)

        expanded = sum(self._threads.each(work, range(threads)))
        self.nodes += expanded
        return min(max(expanded // jobs, 1), iterations_left)

    def _exchange(self) -> None:
        """Hands any better sequence to the run, passes on its cost, and gives idle threads work."""
        for dive in self._dives:
            cost = int(dive.state["best_cost"][0])
            if cost < self._run.upper:
                self._run.submit(sequence_of(dive.best.tolist()), cost)
        self.cutoff = min(self.cutoff, self._run.upper)
        for dive in self._dives:
            dive.state["upper"] = self.cutoff
            if not _open_nodes(dive):
                _steal(victim=max(self._dives, key=_open_nodes), thief=dive)


def _open_nodes(dive: Dive) -> int:
    return int(dive.state["open"][0])


def _steal(victim: Dive, thief: Dive) -> None:
    """Moves every other open node to the thief, with the path that they hang from."""
    open_nodes = victim.stack[: _open_nodes(victim)].copy()
    if len(open_nodes) < 2:
        return
    depth = open_nodes["depth"][-1] + 1
    thief.path[:depth] = victim.path[:depth]
    for source, target in zip(victim.nodes, thief.nodes, strict=True):
        target[:depth] = source[:depth]
    for dive, share in (victim, open_nodes[1::2]), (thief, open_nodes[::2]):
        dive.stack[: len(share)] = share
        dive.state["open"] = len(share)
