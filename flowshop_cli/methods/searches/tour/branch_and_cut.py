"""Branch and cut for a makespan that is the length of a tour (Padberg and Rinaldi 1991).

The relaxation's duals rule out nearly all arcs for the tours below a cutoff. So it searches under
rising cutoffs, each on the few arcs that are left, until one finds a tour.
"""

import math
from collections.abc import Generator, Iterator

import numpy as np

from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.tour.simplex import TOLERANCE
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.searches.tour.relaxation import Relaxation

_MOST_JOBS, _BYTES_PER_PAIR, _LONGEST = 1200, 150, 10**9
_FIRST_ARCS = 6  # from each place, and to it
_MOST_PROBES = 8
# How far the cutoff is above the root's bound: at first, in the price of an arc among the best
# few of a place, and then against the cutoff before.
_FIRST_REACH, _GROWTH = 0.05, 1.4
# A search this long pauses for one without a cutoff, so that a good tour does not wait for a proof.
_PATIENCE = 64
_FIRST_LENGTH = 50  # of an advance, in iterations


def tour_of(run: Run, megabytes: int) -> Array | None:
    """The delays between the places, if the problem is a tour that fits memory and floats."""
    instance = run.instance
    fits = (
        2 < instance.jobs <= _MOST_JOBS and _BYTES_PER_PAIR * instance.jobs**2 < megabytes * 10**6
    )
    if fits and run.objective.is_makespan and instance.horizon < _LONGEST:
        return instance.shop_model.tour(instance)
    return None


class BranchAndCut:
    """An iteration is a node, or a slice of a long one."""

    def __init__(self, run: Run, delays: Array) -> None:
        self._run, self._delays, self._steps = run, delays, self._prove()
        self._relaxation = Relaxation(delays, _promising(delays, run.incumbent))
        # By arc: what fixing it at 0 and at 1 added to the bound, per unit of change.
        self._gains: dict[int, list[float]] = {}
        self._length = _FIRST_LENGTH
        self.order: list[int] = []  # its orders need no polish

    def advance(self, turn: SubBudget) -> bool:
        """Returns whether it has stopped for good, or with the turn."""
        for _ in range(self._length):
            if turn.over() or next(self._steps, False) is not None:
                return True
            self._run.iterations += 1
        self._length *= 2
        return False

    def _prove(self) -> Iterator[None]:
        run, relaxation = self._run, self._relaxation
        root, reduced = yield from self._solve_root()
        reach = _FIRST_REACH * _ranked(reduced, _FIRST_ARCS * len(self._delays))
        while not run.solved:
            cutoff = min(max(math.ceil(root + reach), run.bound + 1), run.upper)
            relaxation.use(np.flatnonzero(root + reduced <= cutoff - 1))
            stack, patience = [whole := relaxation.limits], _PATIENCE
            while (yield from self._descend(stack, cutoff, patience)) and stack:
                yield from self._descend([whole.copy()], run.upper, patience)
                patience *= 4
            if stack:
                return
            run.raise_bound(min(cutoff, run.upper))
            reach = _GROWTH * (cutoff - root)

    def _solve_root(self) -> Generator[None, None, tuple[float, Array]]:
        """Take in arcs until no other would lower the bound. Returns that, and their prices."""
        relaxation, most = self._relaxation, _FIRST_ARCS * len(self._delays)
        while True:
            yield from relaxation.solve(math.inf)
            bound, reduced = relaxation.priced()
            self._run.raise_bound(math.ceil(bound))
            if not len(np.setdiff1d(np.flatnonzero(reduced < -1e-3), relaxation.arcs)):
                return bound, reduced
            wanted = np.flatnonzero(reduced <= _ranked(reduced, most))
            wanted = wanted[np.argsort(reduced[wanted], kind="stable")[:most]]
            relaxation.use(np.union1d(relaxation.arcs, wanted))

    def _descend(self, stack: list[Array], cutoff: int, nodes: int) -> Generator[None, None, bool]:
        """Depth first. Returns False if rounding errors leave a node that it cannot close."""
        run, relaxation = self._run, self._relaxation
        for _ in range(nodes):
            if not stack:
                break
            relaxation.limits = limits = stack.pop()
            highest = min(cutoff, run.upper) - 1
            bound = yield from relaxation.solve(highest)
            free, parts = limits[0] < limits[1], abs(relaxation.values - 0.5) < 0.5 - TOLERANCE
            if bound <= highest and (free & parts).any():
                arc = self._choose(np.flatnonzero(free & parts), highest)
                settled = free & (abs(relaxation.reduced) > highest - bound)
                limits[:, settled] = relaxation.reduced[settled] < 0
                stack += limits, limits.copy()
                stack[-2][:, arc], stack[-1][:, arc] = 0, 1
            elif bound <= highest:
                self._keep(relaxation.arcs[relaxation.values > 0.5])
                if bound <= run.upper - 1:
                    stack.append(limits)
                    return False
            yield
        return True

    def _choose(self, candidates: Array, highest: int) -> int:
        """The arc that raises both branches most. Those that may be it are probed."""
        relaxation = self._relaxation
        changes = {
            arc: (value := float(relaxation.values[arc]), 1 - value) for arc in candidates.tolist()
        }

        def score(arc: int) -> float:
            down, up = self._gains.get(int(relaxation.arcs[arc]), [1e6, 1e6])
            return (down * changes[arc][0] + 0.01) * (up * changes[arc][1] + 0.01)

        probed: list[int] = sorted(changes, key=score, reverse=True)[:_MOST_PROBES]
        for arc in probed:
            self._gains[int(relaxation.arcs[arc])] = [
                relaxation.probe(arc, value, highest) / changes[arc][value] for value in (0, 1)
            ]
        return max(probed, key=score)

    def _keep(self, arcs: Array) -> None:
        following, order = dict(divmod(arc, len(self._delays)) for arc in arcs.tolist()), [0]
        for _ in self._delays[1:]:
            order.append(following.get(order[-1], 0))
        if len(set(order)) == len(order):
            self._run.evaluate_and_submit([place - 1 for place in order[1:]])


def _promising(delays: Array, order: list[int]) -> Array:
    """The order's own arcs, and those that are short for both of their ends."""
    places, tour = len(delays), np.array([0, *(job + 1 for job in order)])
    centred = delays * places - delays.sum(axis=0) - delays.sum(axis=1)[:, None]
    np.fill_diagonal(centred, centred.max() + 1)
    count, chosen = min(_FIRST_ARCS, places - 1), np.zeros(delays.shape, bool)
    for axis in 0, 1:
        chosen |= centred <= np.partition(centred, count - 1, axis).take([count - 1], axis)
    chosen[tour, np.roll(tour, -1)] = True
    return np.flatnonzero(chosen)


def _ranked(reduced: Array, rank: int) -> float:
    finite = reduced[reduced < math.inf]
    rank = min(rank, len(finite) - 1)
    return float(np.partition(finite, rank)[rank])
