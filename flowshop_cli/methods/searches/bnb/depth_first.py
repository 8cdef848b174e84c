"""One depth-first search in slices, by threads that share their open nodes."""

from flowshop_cli.kernels.tree.bnb import Dive, new_dive, search
from flowshop_cli.kernels.tree.interface import Tree, for_threads
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.running.threads import Threads
from flowshop_cli.methods.searches.beam.single_pass import order_from_ends
from flowshop_cli.methods.steps.slices import CELLS_PER_SLICE


class Dives:
    """Looks for orders below `cutoff`, which falls with the run's best cost.

    Once it is `exhausted`, none is left. An iteration is as many nodes as there are jobs.
    """

    def __init__(self, run: Run, threads: Threads, tree: Tree, cutoff: int) -> None:
        self._run, self._threads, self.cutoff = run, threads, cutoff
        self._trees = for_threads(tree, run.threads)
        self._dives = [new_dive(tree, cutoff) for _ in self._trees]
        self._steps = 1 + 16 * CELLS_PER_SLICE // (tree.columns.times.size + 2000)
        self.nodes = -search(self._trees[0], self._dives[0], 0, True)

    @property
    def exhausted(self) -> bool:
        return not any(map(_open, self._dives))

    def search(self, turn: SubBudget, most_nodes: float) -> None:
        self._exchange()
        while not self.exhausted and self.nodes < most_nodes and not turn.over():
            iterations = turn.iterations_left()
            expanded = self._slice(iterations)
            self._run.iterations += min(max(expanded // self._run.instance.jobs, 1), iterations)
            self.nodes += expanded
            self._exchange()
        if self.exhausted:
            self._run.raise_bound(self.cutoff)

    def _slice(self, iterations: int) -> int:
        def work(thread: int) -> int:
            steps = min(self._steps, len(range(thread, iterations, threads)) * jobs)
            return steps - search(self._trees[thread], self._dives[thread], steps, False)

        threads, jobs = len(self._dives), self._run.instance.jobs
        return sum(self._threads.each(work, range(threads)))

    def _exchange(self) -> None:
        """Pass on the best order, and give idle threads work."""
        run = self._run
        for dive in self._dives:
            if 0 <= (found := int(dive.state["found"][0])) < run.upper:
                run.submit(order_from_ends(dive.best.tolist()), found)
        self.cutoff = min(self.cutoff, run.upper)
        for dive in self._dives:
            dive.state["upper"] = self.cutoff
            if not _open(dive):
                _steal(max(self._dives, key=_open), dive)


def _open(dive: Dive) -> int:
    return int(dive.state["open"][0])


def _steal(victim: Dive, thief: Dive) -> None:
    """Take every other open node, with the path that they hang from."""
    children = victim.stack[: _open(victim)].copy()
    if len(children) < 2:
        return
    depth = children["depth"][-1] + 1
    arrays = zip((*victim.nodes, victim.path), (*thief.nodes, thief.path), strict=True)
    for source, target in arrays:
        target[:depth] = source[:depth]
    for dive, share in (victim, children[1::2]), (thief, children[::2]):
        dive.stack[: len(share)], dive.state["open"] = share, len(share)
