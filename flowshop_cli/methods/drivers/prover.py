"""Branch and bound in slices, with threads that share their open nodes."""

from flowshop_cli.kernels.shop import NO_LIMIT
from flowshop_cli.kernels.tree.depth_first import Dive, new_dive, search
from flowshop_cli.kernels.tree.seam import for_threads
from flowshop_cli.kernels.tree.two_ended import two_ended_tree
from flowshop_cli.methods.drivers.beam_pass import order_from_ends
from flowshop_cli.methods.drivers.construct import CELLS_PER_SLICE
from flowshop_cli.methods.drivers.crew import Crew
from flowshop_cli.methods.leg import Leg
from flowshop_cli.methods.run import Run


class Prover:
    """Searches for orders below `cutoff` and the run's best. An iteration is a node per job.

    When it is `exhausted`, no other order lies below the lesser of the two.
    """

    def __init__(self, run: Run, cutoff: int = NO_LIMIT) -> None:
        self._run, self._crew, self._upper = run, Crew(run.threads), min(cutoff, run.upper)
        tree = two_ended_tree(run.instance, run.upper, run.instance.machines)
        self._trees = for_threads(tree, run.threads)
        self._dives = [new_dive(tree, self._upper) for _ in self._trees]
        self._steps = 1 + 16 * CELLS_PER_SLICE // (tree.columns.times.size + 2000)
        self.nodes = -search(tree, self._dives[0], 0, True)

    @property
    def exhausted(self) -> bool:
        return not any(map(_open, self._dives))

    def search(self, leg: Leg) -> None:
        run, jobs = self._run, self._run.instance.jobs
        self._exchange()
        while not self.exhausted and not leg.over():
            shares = [len(range(k, leg.iterations_left(), run.threads)) for k in range(run.threads)]
            steps = [min(self._steps, share * jobs) for share in shares]
            expanded = sum(steps) - sum(self._crew.each(lambda k, steps=steps: search(self._trees[k], self._dives[k], steps[k], False), range(run.threads)))  # type: ignore[misc]
            run.iterations += min(max(expanded // jobs, 1), leg.iterations_left())
            self.nodes += expanded
            self._exchange()

    def _exchange(self) -> None:
        """Pass on the best order and the bound, and give idle threads work."""
        run = self._run
        for dive in self._dives:
            if 0 <= dive.state["found"][0] < run.upper:
                run.improve(order_from_ends(dive.best.tolist()), int(dive.state["found"][0]))
        self._upper = min(self._upper, run.upper)
        for dive in self._dives:
            dive.state["upper"] = self._upper
            if not _open(dive):
                _steal(max(self._dives, key=_open), dive)
        open_bounds = (dive.stack["bound"][: _open(dive)].min(initial=self._upper) for dive in self._dives)
        run.raise_bound(int(min(open_bounds)))


def _open(dive: Dive) -> int:
    return int(dive.state["open"][0])


def _steal(victim: Dive, thief: Dive) -> None:
    """Take every other open node, with the path that they hang from."""
    children = victim.stack[: _open(victim)].copy()
    if len(children) < 2:
        return
    depth = children["depth"][-1] + 1
    for source, target in zip((*victim.nodes, victim.path), (*thief.nodes, thief.path), strict=True):
        target[:depth] = source[:depth]
    for dive, share in (victim, children[1::2]), (thief, children[::2]):
        dive.stack[: len(share)], dive.state["open"] = share, len(share)
