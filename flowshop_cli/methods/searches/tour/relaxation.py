"""A tour's linear relaxation on some of the arcs, with cuts that come and go."""

from collections.abc import Generator

import numpy as np

from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.tour import simplex
from flowshop_cli.kernels.tour.subtours import find_subtours, new_groups

_PIVOTS_PER_SLICE, _PIVOTS_PER_PROBE, _SPARE_CUTS = 50, 4, 120
_NUDGES = 0.03  # more than they can add to a tour


class Relaxation:
    """`arcs` are numbered as the cells of `delays`, in rising order."""

    def __init__(self, delays: Array, arcs: Array) -> None:
        self._delays, self._places, self._groups = delays, len(delays), new_groups(len(delays))
        self._undo = np.zeros((_PIVOTS_PER_PROBE, 2), np.int64)
        self._build(arcs, np.zeros((0, self._places), np.uint8))

    @property
    def values(self) -> Array:
        return self.program.values[: len(self.arcs)]

    @property
    def limits(self) -> Array:
        """The arcs' lower and upper ones."""
        count = len(self.arcs)
        return np.array([self.program.lower[:count], self.program.upper[:count]], np.uint8)

    @limits.setter
    def limits(self, limits: Array) -> None:
        self.program.lower[: len(self.arcs)], self.program.upper[: len(self.arcs)] = limits

    def solve(self, cutoff: float) -> Generator[None, None, float]:
        """Until no subtour is left or the bound, returned, passes `cutoff`. Sets `reduced`."""
        for _ in range(2):
            while (status := self._advance(cutoff)) == simplex.UNFINISHED:
                yield
            bound = simplex.safe_bound(self.program, self.reduced)
            claimed = cutoff if status == simplex.CUT_OFF else self._value - _NUDGES
            if bound > claimed:
                break
            self._refresh()
        return bound

    def probe(self, arc: int, value: int, cutoff: float) -> float:
        """About what fixing an arc would add to the value."""
        program = self.program
        changing = program.values, program.reduced, program.state
        kept = [array.copy() for array in changing]
        program.lower[arc] = program.upper[arc] = value
        status = simplex.solve(program, cutoff + _NUDGES, _PIVOTS_PER_PROBE, self._undo)
        reached = cutoff if status == simplex.CUT_OFF else self._value
        simplex.take_back(program, self._undo)
        program.lower[arc], program.upper[arc] = 0, 1
        for array, before in zip(changing, kept, strict=True):
            array[:] = before
        return max(reached - self._value, 0)

    def priced(self) -> tuple[float, Array]:
        """The bound that the duals prove with all arcs, and what each arc would add to it."""
        places, rows = self._places, self._rows
        duals = -self.program.reduced[len(self.arcs) :][:rows]
        duals[2 * places :] = np.minimum(duals[2 * places :], 0)
        reduced = self._delays - duals[:places, None] - duals[places : 2 * places]
        for cut in np.flatnonzero(duals[2 * places :]):
            inside = np.flatnonzero(self.program.cuts[cut])
            reduced[inside[:, None], inside] -= duals[2 * places + cut]
        np.fill_diagonal(reduced, np.inf)
        terms = np.append(duals * self.program.targets[:rows], reduced[reduced < 0])
        return float(terms.sum() - 1e-11 * np.abs(terms).sum() - 1e-9), reduced.ravel()

    def use(self, arcs: Array) -> None:
        """Go on with these arcs and those of the basis, without limits and without idle cuts."""
        in_basis, count = self.program.row_of >= 0, len(self.arcs)
        basic, idle = self.arcs[in_basis[:count]], in_basis[count:][: self._rows]
        degrees = 2 * self._places
        self._build(
            np.union1d(arcs, basic), self.program.cuts[: self._rows - degrees][~idle[degrees:]]
        )
        staying = np.zeros(self._rows, bool)
        staying[:degrees] = idle[:degrees]
        simplex.start_from(self.program, np.searchsorted(self.arcs, basic), staying)

    @property
    def _value(self) -> float:
        return float(self.program.state["value"][0])

    @property
    def _rows(self) -> int:
        return int(self.program.state["rows"][0])

    def _build(self, arcs: Array, cuts: Array) -> None:
        tails, heads = np.divmod(arcs, self._places)
        costs, most_cuts = self._delays.ravel()[arcs], len(cuts) + _SPARE_CUTS
        self.arcs, self.reduced = arcs, np.zeros(len(arcs))
        self.program = simplex.new_program(self._places, tails, heads, costs, most_cuts)
        for inside in cuts:
            simplex.add_cut(self.program, inside)

    def _refresh(self) -> None:
        """Rounding errors go too."""
        limits = self.limits
        self.use(self.arcs)
        self.limits = limits

    def _advance(self, cutoff: float) -> int:
        status = simplex.solve(self.program, cutoff + _NUDGES, _PIVOTS_PER_SLICE, self._undo)
        if status != simplex.OPTIMAL:
            return status
        count = find_subtours(self._groups, self.program.tails, self.program.heads, self.values)
        count = min(count, _SPARE_CUTS)
        if self._rows + count > len(self.program.basis):
            self._refresh()
        for inside in self._groups.found[:count]:
            simplex.add_cut(self.program, inside)
        return simplex.UNFINISHED if count else status
