"""Branch and cut for a makespan that is the length of a tour (Padberg and Rinaldi 1991).

The places of the tour are the jobs, and place 0, at which it starts and ends. An arc from one place
to another is as long as the delay between their starts. The search has two stages:

1. It solves the linear relaxation with all arcs. That gives a lower bound, and for each arc a
   reduced cost: the least by which a tour that uses the arc exceeds the bound.
2. It branches under a cutoff a little above the bound, which rules out nearly all arcs by their
   reduced costs. If no tour lies below the cutoff, that is the new bound, and the cutoff rises.

The steps are generators that yield after each iteration, so that the search can pause anywhere.
"""

import math
from collections.abc import Generator, Iterator

import numpy as np

from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.tour.simplex import TOLERANCE
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.searches.tour.relaxation import LOWER, UPPER, Relaxation
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.traits import PERMUTATION_SHOP

# The simplex keeps a dense inverse, in floats.
_MOST_JOBS = 1200
_BYTES_PER_PAIR = 150
_LONGEST_TOUR = 10**9

_ARCS_PER_PLACE = 6  # how many short arcs the relaxation takes in at a time
_LEAST_GAIN = 1e-3  # an arc is worth taking in if its reduced cost is this far below 0
# How far the cutoff lies above the root's bound: at first as a share of the reduced cost of the
# last of the short arcs, and then as a multiple of how far the cutoff before did.
_FIRST_REACH = 0.05
_REACH_GROWTH = 1.4
# After this many nodes a search pauses for one without a cutoff, so that a good tour does not wait
# for a proof. Each pause comes later than the one before.
_FIRST_PATIENCE = 64
_PATIENCE_GROWTH = 4
_MOST_PROBES = 8  # arcs that are tried out before branching on one
_UNKNOWN_GAIN = 1e6  # so that an arc that has never been probed comes first
_GAIN_FLOOR = 0.01  # so that a gain in one branch counts even if the other has none
_FIRST_ADVANCE = 50  # iterations


def tour_of(problem: Problem, megabytes: int) -> Array | None:
    """Returns the delays between the places, if the problem is a tour that this search can take."""
    instance = problem.instance
    if not (problem.has(PERMUTATION_SHOP) and problem.objective.is_makespan):
        return None
    if not 2 < instance.jobs <= _MOST_JOBS or instance.horizon >= _LONGEST_TOUR:
        return None
    if _BYTES_PER_PAIR * instance.jobs**2 >= megabytes * 10**6:
        return None
    return problem.shop.tour(instance)


class BranchAndCut:
    """An exact search for the shortest tour. An iteration is a node, or a slice of a long one.

    A node is an array of the lower and upper limits of the relaxation's arcs, each 0 or 1.
    """

    def __init__(self, run: Run, delays: Array) -> None:
        self._run = run
        self._delays = delays
        self._relaxation = Relaxation(delays, _promising_arcs(delays, run.incumbent))
        # By arc: what fixing it at 0 and at 1 has added to the bound, per unit of change.
        self._pseudocosts: dict[int, list[float]] = {}
        self._iterations = self._prove()
        self._advance_length = _FIRST_ADVANCE

    def advance(self, turn: SubBudget) -> bool:
        """Works twice as long as last time. Returns whether the search or the turn has ended."""
        for _ in range(self._advance_length):
            if turn.over():
                return True
            try:
                next(self._iterations)
            except StopIteration:
                return True
            self._run.iterations += 1
        self._advance_length *= 2
        return False

    def _prove(self) -> Iterator[None]:
        run = self._run
        root_bound, reduced = yield from self._solve_root()
        reach = _FIRST_REACH * _value_at_rank(reduced, _ARCS_PER_PLACE * len(self._delays))
        while not run.solved:
            cutoff = min(max(math.ceil(root_bound + reach), run.bound + 1), run.upper)
            self._relaxation.use(np.flatnonzero(root_bound + reduced <= cutoff - 1))
            root = self._relaxation.limits
            stack = [root]
            patience = _FIRST_PATIENCE
            while (yield from self._branch(stack, cutoff, patience)) and stack:
                yield from self._branch([root.copy()], run.upper, patience)
                patience *= _PATIENCE_GROWTH
            if stack:  # rounding errors have left a node open, so nothing more can be proved
                return
            run.raise_bound(min(cutoff, run.upper))
            reach = _REACH_GROWTH * (cutoff - root_bound)

    def _solve_root(self) -> Generator[None, None, tuple[float, Array]]:
        """Takes in arcs until no other would lower the bound. Returns it and the reduced costs."""
        relaxation = self._relaxation
        at_a_time = _ARCS_PER_PLACE * len(self._delays)
        while True:
            yield from relaxation.solve(math.inf)
            bound, reduced = relaxation.price_all_arcs()
            self._run.raise_bound(math.ceil(bound))
            missing = np.setdiff1d(np.flatnonzero(reduced < -_LEAST_GAIN), relaxation.arcs)
            if not len(missing):
                return bound, reduced
            cheapest = np.flatnonzero(reduced <= _value_at_rank(reduced, at_a_time))
            cheapest = cheapest[np.argsort(reduced[cheapest], kind="stable")[:at_a_time]]
            relaxation.use(np.union1d(relaxation.arcs, cheapest))

    def _branch(self, stack: list[Array], cutoff: int, nodes: int) -> Generator[None, None, bool]:
        """Expands up to that many of the stack's nodes, depth first.

        Returns False if rounding errors leave a node that it can neither close nor split.
        """
        relaxation = self._relaxation
        for _ in range(nodes):
            if not stack:
                break
            limits = stack.pop()
            relaxation.limits = limits
            longest = min(cutoff, self._run.upper) - 1
            bound = yield from relaxation.solve(longest)
            if bound <= longest:
                is_free = limits[LOWER] < limits[UPPER]
                is_fractional = abs(relaxation.values - 0.5) < 0.5 - TOLERANCE
                candidates = np.flatnonzero(is_free & is_fractional)
                if len(candidates):
                    stack += self._split(limits, candidates, bound, longest)
                else:
                    self._submit(relaxation.arcs[relaxation.values > 0.5])
                    if bound <= self._run.upper - 1:
                        stack.append(limits)
                        return False
            yield
        return True

    def _split(self, limits: Array, candidates: Array, bound: float, longest: int) -> list[Array]:
        """Returns a node's two children: without one of the candidate arcs, and with it."""
        arc = self._branching_arc(candidates, longest)
        # An arc keeps its value in both if changing it would make a tour too long.
        reduced = self._relaxation.reduced
        is_settled = (limits[LOWER] < limits[UPPER]) & (abs(reduced) > longest - bound)
        limits[:, is_settled] = reduced[is_settled] < 0
        with_arc = limits.copy()
        with_arc[:, arc] = 1
        limits[:, arc] = 0
        return [limits, with_arc]

    def _branching_arc(self, candidates: Array, longest: int) -> int:
        """Returns the arc that raises both children's bounds most, after probing the likeliest."""
        relaxation = self._relaxation
        values = {arc: float(relaxation.values[arc]) for arc in candidates.tolist()}

        def score(arc: int) -> float:
            down, up = self._pseudocosts.get(int(relaxation.arcs[arc]), [_UNKNOWN_GAIN] * 2)
            return (down * values[arc] + _GAIN_FLOOR) * (up * (1 - values[arc]) + _GAIN_FLOOR)

        probed: list[int] = sorted(values, key=score, reverse=True)[:_MOST_PROBES]
        for arc in probed:
            down = relaxation.probe(arc, 0, longest) / values[arc]
            up = relaxation.probe(arc, 1, longest) / (1 - values[arc])
            self._pseudocosts[int(relaxation.arcs[arc])] = [down, up]
        return max(probed, key=score)

    def _submit(self, arcs: Array) -> None:
        """Hands the arcs to the run as a sequence, if they form one tour through all places."""
        places = len(self._delays)
        successor = dict(divmod(arc, places) for arc in arcs.tolist())
        tour = [0]
        for _ in range(places - 1):
            tour.append(successor.get(tour[-1], 0))
        if len(set(tour)) == places:
            length = int(self._delays[tour, np.roll(tour, -1)].sum())
            self._run.submit([place - 1 for place in tour[1:]], length)


def _promising_arcs(delays: Array, sequence: list[int]) -> Array:
    """Returns the sequence's own arcs, and those that are short for the places at their ends."""
    places = len(delays)
    centred = delays * places - delays.sum(axis=0) - delays.sum(axis=1)[:, None]
    np.fill_diagonal(centred, centred.max() + 1)
    last = min(_ARCS_PER_PLACE, places - 1) - 1
    chosen = np.zeros(delays.shape, bool)
    for axis in 0, 1:
        chosen |= centred <= np.partition(centred, last, axis).take([last], axis)
    tour = np.array([0, *(job + 1 for job in sequence)])
    chosen[tour, np.roll(tour, -1)] = True
    return np.flatnonzero(chosen)


def _value_at_rank(reduced: Array, rank: int) -> float:
    """Returns the finite value with that many below it, or the largest if there are too few."""
    finite = reduced[reduced < math.inf]
    rank = min(rank, len(finite) - 1)
    return float(np.partition(finite, rank)[rank])
