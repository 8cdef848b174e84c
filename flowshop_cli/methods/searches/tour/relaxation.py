"""A tour's linear relaxation on some of the arcs, with subtour cuts that come and go.

Each arc has a value from 0 to 1. The first rows of the program, two for each place, say that it is
left once and entered once. Each further row is a cut, which forbids a cycle on a set of places.
"""

from collections.abc import Generator

import numpy as np

from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.tour import simplex
from flowshop_cli.kernels.tour.subtours import find_subtours, new_groups

LOWER, UPPER = range(2)  # the rows of `limits`

_PIVOTS_PER_SLICE = 50
_PIVOTS_PER_PROBE = 4
_SPARE_CUTS = 120  # how many can be added before the program is built anew
_MOST_NUDGE = 0.03  # more than the simplex's nudges to the costs can add to a tour
_ATTEMPTS = 2  # the second is on a program without the rounding errors of the first


class Relaxation:
    """The linear program on `arcs`, which are flat indices into the delays, in rising order.

    Its methods and arrays know an arc by its position in `arcs`.
    """

    def __init__(self, delays: Array, arcs: Array) -> None:
        self._delays = delays
        self._places = len(delays)
        self._degree_rows = 2 * self._places
        self._groups = new_groups(self._places)
        self._undo = np.zeros((_PIVOTS_PER_PROBE, 2), np.int64)
        self._build(arcs, cuts=np.zeros((0, self._places), np.uint8))

    @property
    def values(self) -> Array:
        return self._program.values[: len(self.arcs)]

    @property
    def limits(self) -> Array:
        """A copy of the arcs' lower and upper limits."""
        count = len(self.arcs)
        return np.array([self._program.lower[:count], self._program.upper[:count]], np.uint8)

    @limits.setter
    def limits(self, limits: Array) -> None:
        self._program.lower[: len(self.arcs)] = limits[LOWER]
        self._program.upper[: len(self.arcs)] = limits[UPPER]

    def solve(self, cutoff: float) -> Generator[None, None, float]:
        """Solves and cuts until no subtour is left or the bound passes `cutoff`.

        It yields after each slice, sets the arcs' `reduced` costs, and returns a proven bound.
        """
        for _ in range(_ATTEMPTS):
            while (status := self._advance(cutoff)) == simplex.UNFINISHED:
                yield
            bound = simplex.safe_bound(self._program, self.reduced)
            claimed = cutoff if status == simplex.CUT_OFF else self._value - _MOST_NUDGE
            if bound > claimed:
                break
            self._rebuild()
        return bound

    def probe(self, arc: int, value: int, cutoff: float) -> float:
        """Returns about what fixing a free arc would add to the bound, and leaves it free."""
        program = self._program
        changing = program.values, program.reduced, program.state
        saved = [array.copy() for array in changing]
        program.lower[arc] = program.upper[arc] = value
        status = simplex.solve(program, cutoff + _MOST_NUDGE, _PIVOTS_PER_PROBE, self._undo)
        reached = cutoff if status == simplex.CUT_OFF else self._value

        simplex.take_back(program, self._undo)
        program.lower[arc] = 0
        program.upper[arc] = 1
        for array, before in zip(changing, saved, strict=True):
            array[:] = before
        return max(reached - self._value, 0)

    def price_all_arcs(self) -> tuple[float, Array]:
        """Returns the bound that the duals prove with every arc, and each arc's reduced cost."""
        duals = -self._program.reduced[len(self.arcs) :][: self._rows]
        leaving, entering, cut_duals = np.split(duals, [self._places, self._degree_rows])
        np.minimum(cut_duals, 0, out=cut_duals)  # a cut is an inequality
        reduced = self._delays - leaving[:, None] - entering
        for cut in np.flatnonzero(cut_duals):
            inside = np.flatnonzero(self._program.cuts[cut])
            reduced[inside[:, None], inside] -= cut_duals[cut]
        np.fill_diagonal(reduced, np.inf)
        terms = np.append(duals * self._program.targets[: self._rows], reduced[reduced < 0])
        bound = terms.sum() - simplex.RELATIVE_ERROR * np.abs(terms).sum() - simplex.ABSOLUTE_ERROR
        return float(bound), reduced.ravel()

    def use(self, arcs: Array) -> None:
        """Goes on with these arcs and those of the basis. All are freed, and slack cuts dropped."""
        in_basis = self._program.row_of >= 0
        basic_arcs = self.arcs[in_basis[: len(self.arcs)]]
        is_slack = in_basis[len(self.arcs) :][: self._rows]
        cuts = self._program.cuts[: self._rows - self._degree_rows]
        self._build(np.union1d(arcs, basic_arcs), cuts[~is_slack[self._degree_rows :]])
        staying = np.zeros(self._rows, bool)
        staying[: self._degree_rows] = is_slack[: self._degree_rows]
        simplex.start_from(self._program, np.searchsorted(self.arcs, basic_arcs), staying)

    @property
    def _value(self) -> float:
        return float(self._program.state["value"][0])

    @property
    def _rows(self) -> int:
        return int(self._program.state["rows"][0])

    def _build(self, arcs: Array, cuts: Array) -> None:
        self.arcs = arcs
        self.reduced = np.zeros(len(arcs))
        origins, destinations = np.divmod(arcs, self._places)
        costs = self._delays.ravel()[arcs]
        most_cuts = len(cuts) + _SPARE_CUTS
        self._program = simplex.new_program(self._places, origins, destinations, costs, most_cuts)
        for inside in cuts:
            simplex.add_cut(self._program, inside)

    def _rebuild(self) -> None:
        """Makes room for more cuts, and gets rid of the rounding errors that have piled up."""
        limits = self.limits
        self.use(self.arcs)
        self.limits = limits

    def _advance(self, cutoff: float) -> int:
        """Pivots for a slice, cuts off any subtours at the optimum, and returns the status."""
        program = self._program
        status = simplex.solve(program, cutoff + _MOST_NUDGE, _PIVOTS_PER_SLICE, self._undo)
        if status != simplex.OPTIMAL:
            return status
        found = find_subtours(self._groups, program.origins, program.destinations, self.values)
        count = min(found, _SPARE_CUTS)
        if self._rows + count > len(program.basis):
            self._rebuild()
        for inside in self._groups.found[:count]:
            simplex.add_cut(self._program, inside)
        return simplex.UNFINISHED if count else status
