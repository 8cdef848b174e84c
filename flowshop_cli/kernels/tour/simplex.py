"""The dual simplex method on a tour's relaxation, with the basis's inverse kept whole.

The variables are the arcs and then a slack for each row. The rows say that each place is left
once and entered once, and that a cut's places have fewer arcs among them than there are places.
Every variable has both bounds, so any basis is a start, and any duals give a bound. Nothing that
is proved rests on the inverse being accurate.
"""

from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.jit import compiled, inlined, kernel
from flowshop_cli.kernels.simd.lanes import HALF, Array, aligned_zeros, load_half, splat, store
from flowshop_cli.kernels.simd.shuffles import first_lane, spread_sum

OPTIMAL, CUT_OFF, UNFINISHED = range(3)
TOLERANCE = 1e-5  # by which a value may pass its bounds
# A proven bound allows for this much rounding, relative to the size of its terms and in all.
RELATIVE_ERROR = 1e-11
ABSOLUTE_ERROR = 1e-9
_ZERO = 1e-11  # smaller entries of the inverse are taken for rounding errors
_NO_COST = 1e-7  # as are smaller reduced costs
_LEAST_PIVOT = 1e-5
_STATE = np.dtype(
    [
        ("rows", np.int64),
        ("value", float),  # the objective's
        ("ray", float),  # if the program is infeasible, how far along `row` the duals can go
        ("pivots", np.int64),  # in the last call of `solve`
    ]
)


class Program(NamedTuple):
    """A linear program, with its basis and its current solution."""

    # By arc:
    origins: Array
    destinations: Array
    costs: Array
    # The rows:
    cuts: Array  # by cut and place: whether the place is inside
    starts: Array  # where each row's arcs begin in `members`
    members: Array
    targets: Array  # the right-hand sides
    # By variable:
    lower: Array
    upper: Array
    values: Array
    reduced: Array
    row_of: Array  # -1 outside the basis
    # By row:
    basis: Array
    inverse: Array
    norms: Array  # the squared norms of the inverse's rows
    state: Array
    # The tableau's row and column that were found last:
    row: Array
    column: Array


def new_program(
    places: int, origins: Array, destinations: Array, costs: Array, most_cuts: int
) -> Program:
    """Returns a program without cuts, with the slacks as its basis."""
    arcs = len(costs)
    degree_rows = 2 * places
    rows = degree_rows + most_cuts
    variables = arcs + rows
    is_arc = np.arange(variables) < arcs

    rows_of_arcs = np.concatenate([origins, places + destinations])
    starts = np.zeros(rows + 1, np.int64)
    starts[1 : degree_rows + 1] = np.bincount(rows_of_arcs, minlength=degree_rows).cumsum()
    members = np.empty((2 + most_cuts) * arcs, np.uint32)
    members[: 2 * arcs] = np.argsort(rows_of_arcs, kind="stable") % arcs

    # The costs are nudged apart by a hash of each arc, so that ties cannot stall the method.
    nudges = (origins * 7919 + destinations * destinations * 104729) % 1009 * 1e-8
    # An odd number of cache lines to a row spreads a column over the whole cache.
    inverse = aligned_zeros((rows, rows + -rows % HALF + HALF // 2), float)
    np.fill_diagonal(inverse, 1)
    return Program(
        origins=origins,
        destinations=destinations,
        costs=costs.astype(float),
        cuts=np.zeros((most_cuts, places), np.uint8),
        starts=starts,
        members=members,
        targets=np.ones(rows),
        lower=np.zeros(variables),
        upper=is_arc.astype(float),
        values=(~is_arc).astype(float),
        reduced=np.concatenate([costs + nudges, np.zeros(rows)]),
        row_of=np.maximum(np.arange(variables) - arcs, -1),
        basis=arcs + np.arange(rows),
        inverse=inverse,
        norms=np.ones(rows),
        state=np.array([(degree_rows, 0, 0, 0)], _STATE),
        row=np.zeros(variables),
        column=np.zeros(rows),
    )


@kernel
def add_cut(program: Program, inside: Array) -> None:
    """Adds the row that forbids a cycle on the places `inside`. Its slack joins the basis."""
    row = program.state[0].rows
    arcs = len(program.costs)
    places = len(inside)
    target = -1.0
    for place in range(places):
        program.cuts[row - 2 * places, place] = inside[place]
        target += inside[place]
    program.targets[row] = target
    program.upper[arcs + row] = target

    slack = target
    end = program.starts[row]
    for arc in range(arcs):
        if inside[program.origins[arc]] & inside[program.destinations[arc]]:
            program.members[end] = arc
            end += 1
            slack -= program.values[arc]
            if program.row_of[arc] >= 0:
                arcs_row = program.inverse[program.row_of[arc]]
                program.norms[row] = _subtract(program.inverse[row], arcs_row, 1.0, row + 1)
    program.starts[row + 1] = end
    program.values[arcs + row] = slack
    program.state[0].rows += 1


@kernel
def start_from(program: Program, entering: Array, staying: Array) -> None:
    """Brings these arcs into the basis, in place of slacks that are not `staying`."""
    for arc in entering:
        _find_column(program, arc)
        best = -1
        size = _LEAST_PIVOT
        for row in range(program.state[0].rows):
            if (
                abs(program.column[row]) > size
                and program.basis[row] >= len(program.costs)
                and not staying[row]
            ):
                best = row
                size = abs(program.column[row])
        if best >= 0:
            _find_row(program, best)
            _pivot(program, best, arc, 0.0)


@kernel
def solve(program: Program, cutoff: float, steps: int, undo: Array) -> int:
    """Makes up to `steps` pivots, until the solution is optimal or its value passes `cutoff`.

    Returns OPTIMAL, CUT_OFF or UNFINISHED. The first pivots are noted in `undo`.
    """
    state = program.state[0]
    _settle(program)
    state.ray = 0.0
    state.pivots = 0
    while state.pivots < steps:
        row = _leaving_row(program)
        if state.value > cutoff:
            return CUT_OFF
        if row < 0:
            return OPTIMAL
        leaving = program.basis[row]
        bound = min(max(program.values[leaving], program.lower[leaving]), program.upper[leaving])
        violation = program.values[leaving] - bound
        _find_row(program, row)
        entering = _entering(program, 1.0 if violation > 0 else -1.0)
        if entering < 0:
            state.ray = (cutoff - state.value + 1) / violation
            return CUT_OFF
        if state.pivots < len(undo):
            undo[state.pivots, 0] = row
            undo[state.pivots, 1] = leaving
        _find_column(program, entering)
        _pivot(program, row, entering, bound)
        state.pivots += 1
    return UNFINISHED


@kernel
def take_back(program: Program, undo: Array) -> None:
    """Undoes the last `solve` in the basis. The caller restores the values and reduced costs."""
    for index in range(program.state[0].pivots - 1, -1, -1):
        row = undo[index, 0]
        variable = undo[index, 1]
        _find_column(program, variable)
        _exchange(program, row, variable)


@kernel
def safe_bound(program: Program, reduced: Array) -> float:
    """Returns the bound that the duals prove, from the true costs and less any rounding error.

    It fills `reduced` with the arcs' reduced costs under those duals.
    """
    state = program.state[0]
    arcs = len(program.costs)
    total = size = 0.0
    for arc in range(arcs):
        reduced[arc] = program.costs[arc]
    for row in range(state.rows):
        dual = state.ray * program.row[arcs + row] - program.reduced[arcs + row]
        if dual:
            for index in range(program.starts[row], program.starts[row + 1]):
                reduced[program.members[index]] -= dual
        total += dual * program.targets[row] + min(-dual * program.upper[arcs + row], 0)
        size += abs(dual) * (program.targets[row] + 1)
    for arc in range(arcs):
        term = min(reduced[arc] * program.lower[arc], reduced[arc] * program.upper[arc])
        total += term
        size += abs(term)
    return total - RELATIVE_ERROR * size - ABSOLUTE_ERROR


@compiled
def _settle(program: Program) -> None:
    """Puts each variable outside the basis at the bound that its reduced cost asks for."""
    for variable in range(len(program.costs) + program.state[0].rows):
        low = program.lower[variable]
        high = program.upper[variable]
        value = program.values[variable]
        cost = program.reduced[variable]
        wanted = high if cost < -_NO_COST or (cost <= _NO_COST and value >= high) else low
        if wanted != value and program.row_of[variable] < 0:
            _find_column(program, variable)
            _shift(program, variable, wanted - value)
            program.values[variable] = wanted


@inlined
def _leaving_row(program: Program) -> int:
    """Returns the row whose variable is out of bounds by the steepest edge, or -1 if none is."""
    best = -1
    steepest = 0.0
    for row in range(program.state[0].rows):
        variable = np.uintp(program.basis[row])
        value = program.values[variable]
        violation = max(program.lower[variable] - value, value - program.upper[variable])
        if violation > TOLERANCE and violation * violation > steepest * program.norms[row]:
            best = row
            steepest = violation * violation / program.norms[row]
    return best


@inlined
def _entering(program: Program, sign: float) -> int:
    """Returns the variable whose reduced cost reaches zero first, or -1. Large pivots win ties."""
    best = -1
    least = np.inf
    for variable in range(len(program.costs) + program.state[0].rows):
        entry = sign * program.row[variable]
        if abs(entry) > _LEAST_PIVOT and abs(program.reduced[variable]) < least * abs(entry):
            value = program.values[variable]
            can_move = (
                value < program.upper[variable] if entry > 0 else value > program.lower[variable]
            )
            ratio = (abs(program.reduced[variable]) + 1e-10) / abs(entry)
            if can_move and program.row_of[variable] < 0 and ratio < least:
                best = variable
                least = ratio
    return best


@compiled
def _pivot(program: Program, row: int, entering: int, bound: float) -> None:
    """Pivots on the row and the column just found. The variable that leaves ends at `bound`."""
    leaving = program.basis[row]
    step = program.reduced[entering] / program.column[row]
    _shift(program, entering, (program.values[leaving] - bound) / program.column[row])
    program.values[leaving] = bound
    for variable in range(len(program.costs) + program.state[0].rows):
        program.reduced[variable] -= step * program.row[variable]
    program.reduced[entering] = 0
    _exchange(program, row, entering)


@compiled
def _shift(program: Program, variable: int, by: float) -> None:
    """Changes the variable whose column was just found, and the basic variables to match."""
    program.values[variable] += by
    program.state[0].value += by * program.reduced[variable]
    for row in range(program.state[0].rows):
        program.values[np.uintp(program.basis[row])] -= by * program.column[row]


@compiled
def _exchange(program: Program, row: int, entering: int) -> None:
    """Updates the basis and its inverse. That is about half full, so its rows are taken whole."""
    rows = program.state[0].rows
    own = program.inverse[row]
    for index in range(rows):
        own[index] = own[index] / program.column[row] if abs(own[index]) > _ZERO else 0
    program.norms[row] = _subtract(own, own, 0.0, rows)
    for other in range(rows):
        if program.column[other] != 0 and other != row:
            program.norms[other] = _subtract(
                program.inverse[other], own, program.column[other], rows
            )
    program.row_of[program.basis[row]] = -1
    program.basis[row] = entering
    program.row_of[entering] = row


@inlined
def _subtract(target: Array, source: Array, times: float, count: int) -> float:
    """Subtracts a multiple of `source` from `target`, and returns the target's squared norm."""
    squares = splat(load_half(target, 0), 0)
    for index in range(0, count, HALF):
        entries = load_half(target, index) - load_half(source, index) * times
        store(target, index, entries)
        squares += entries * entries
    return first_lane(spread_sum(squares))


@compiled
def _find_row(program: Program, row: int) -> None:
    """Works out one row of the tableau, into `program.row`."""
    arcs = len(program.costs)
    own = program.inverse[row]
    for variable in range(len(program.row)):
        program.row[variable] = 0
    for index in range(program.state[0].rows):
        if abs(own[index]) > _ZERO:
            program.row[arcs + index] = own[index]
            for arc in program.members[program.starts[index] : program.starts[index + 1]]:
                program.row[arc] += own[index]


@compiled
def _find_column(program: Program, variable: int) -> None:
    """Works out one variable's column of the tableau, into `program.column`."""
    rows = program.state[0].rows
    arcs = len(program.costs)
    places = program.cuts.shape[1]
    for row in range(rows):
        program.column[row] = 0
    if variable >= arcs:
        _add_column(program, variable - arcs)
    else:
        origin = program.origins[variable]
        destination = program.destinations[variable]
        for row in range(rows):
            program.column[row] = (
                program.inverse[row, origin] + program.inverse[row, places + destination]
            )
        for cut in range(rows - 2 * places):
            if program.cuts[cut, origin] & program.cuts[cut, destination]:
                _add_column(program, 2 * places + cut)
    for row in range(rows):
        entry = program.column[row]
        program.column[row] = entry if abs(entry) > _ZERO else 0.0


@compiled
def _add_column(program: Program, index: int) -> None:
    for row in range(program.state[0].rows):
        program.column[row] += program.inverse[row, np.uintp(index)]
