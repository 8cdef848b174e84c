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
TOLERANCE = 1e-5  # of a value
_ZERO, _NO_COST, _LEAST_PIVOT = 1e-11, 1e-7, 1e-5
_STATE = np.dtype([("rows", np.int64), ("value", float), ("ray", float), ("pivots", np.int64)])


class Program(NamedTuple):
    tails: Array  # of the arcs
    heads: Array
    costs: Array
    cuts: Array  # by cut and place: whether it is inside
    starts: Array  # of each row's arcs
    members: Array
    targets: Array  # the right-hand sides
    lower: Array  # by variable, as are the next four
    upper: Array
    values: Array
    reduced: Array
    row_of: Array  # -1 outside the basis
    basis: Array  # by row
    inverse: Array
    norms: Array  # of its rows, squared
    state: Array
    # Room:
    row: Array  # of the tableau
    column: Array


def new_program(places: int, tails: Array, heads: Array, costs: Array, most_cuts: int) -> Program:
    """With the slacks as its basis. The costs are nudged apart, so that ties cannot stall it."""
    arcs, degrees, rows = len(costs), 2 * places, 2 * places + most_cuts
    ends, variables = np.concatenate([tails, places + heads]), arcs + rows
    starts, members = np.zeros(rows + 1, np.int64), np.empty((2 + most_cuts) * arcs, np.uint32)
    starts[1 : degrees + 1] = np.bincount(ends, minlength=degrees).cumsum()
    members[: 2 * arcs] = np.argsort(ends, kind="stable") % arcs
    is_arc, nudges = (
        np.arange(variables) < arcs,
        (tails * 7919 + heads * heads * 104729) % 1009 * 1e-8,
    )
    # An odd number of cache lines to a row spreads a column over the whole cache.
    inverse = aligned_zeros((rows, rows + -rows % HALF + HALF // 2), float)
    np.fill_diagonal(inverse, 1)
    return Program(
        tails,
        heads,
        costs.astype(float),
        np.zeros((most_cuts, places), np.uint8),
        starts,
        members,
        np.ones(rows),
        np.zeros(variables),
        is_arc.astype(float),
        (~is_arc).astype(float),
        np.concatenate([costs + nudges, np.zeros(rows)]),
        np.maximum(np.arange(variables) - arcs, -1),
        arcs + np.arange(rows),
        inverse,
        np.ones(rows),
        np.array([(degrees, 0, 0, 0)], _STATE),
        np.zeros(variables),
        np.zeros(rows),
    )


@kernel
def add_cut(program: Program, inside: Array) -> None:
    """Its slack joins the basis."""
    row, arcs, places = program.state[0].rows, len(program.costs), len(inside)
    target, end, own = -1.0, program.starts[row], program.inverse[row]
    for place in range(places):
        program.cuts[row - 2 * places, place] = inside[place]
        target += inside[place]
    program.targets[row] = program.upper[arcs + row] = target
    for arc in range(arcs):
        if inside[program.tails[arc]] & inside[program.heads[arc]]:
            program.members[end], end, target = arc, end + 1, target - program.values[arc]
            if program.row_of[arc] >= 0:
                program.norms[row] = _subtract(
                    own, program.inverse[program.row_of[arc]], 1.0, row + 1
                )
    program.starts[row + 1], program.values[arcs + row] = end, target
    program.state[0].rows += 1


@kernel
def start_from(program: Program, entering: Array, staying: Array) -> None:
    """Bring these arcs into the basis, in place of slacks that are not `staying`."""
    for arc in entering:
        _find_column(program, arc)
        best, size = -1, _LEAST_PIVOT
        for row in range(program.state[0].rows):
            if (
                abs(program.column[row]) > size
                and program.basis[row] >= len(program.costs)
                and not staying[row]
            ):
                best, size = row, abs(program.column[row])
        if best >= 0:
            _find_row(program, best)
            _pivot(program, best, arc, 0.0)


@kernel
def solve(program: Program, cutoff: float, steps: int, undo: Array) -> int:
    """Pivot until it is optimal or its value passes `cutoff`. `undo` notes the first pivots."""
    state = program.state[0]
    _settle(program)
    state.ray, state.pivots = 0.0, 0
    while state.pivots < steps:
        row = _leaving_row(program)
        if state.value > cutoff or row < 0:
            return CUT_OFF if state.value > cutoff else OPTIMAL
        leaving = program.basis[row]
        bound = min(max(program.values[leaving], program.lower[leaving]), program.upper[leaving])
        off = program.values[leaving] - bound
        _find_row(program, row)
        entering = _entering(program, 1.0 if off > 0 else -1.0)
        if entering < 0:
            state.ray = (cutoff - state.value + 1) / off
            return CUT_OFF
        if state.pivots < len(undo):
            undo[state.pivots, 0], undo[state.pivots, 1] = row, leaving
        _find_column(program, entering)
        _pivot(program, row, entering, bound)
        state.pivots += 1
    return UNFINISHED


@kernel
def take_back(program: Program, undo: Array) -> None:
    """Of the basis alone. The caller has kept the values and the reduced costs."""
    for index in range(program.state[0].pivots - 1, -1, -1):
        row, variable = undo[index, 0], undo[index, 1]
        _find_column(program, variable)
        _exchange(program, row, variable)


@kernel
def safe_bound(program: Program, reduced: Array) -> float:
    """What the duals prove, from the true costs and less any rounding. Fills `reduced` to match."""
    state, arcs = program.state[0], len(program.costs)
    total = size = 0.0
    for arc in range(arcs):
        reduced[arc] = program.costs[arc]
    for row in range(state.rows):
        dual = state.ray * program.row[arcs + row] - program.reduced[arcs + row]
        for index in range(program.starts[row], program.starts[row + 1] if dual else 0):
            reduced[program.members[index]] -= dual
        total += dual * program.targets[row] + min(-dual * program.upper[arcs + row], 0)
        size += abs(dual) * (program.targets[row] + 1)
    for arc in range(arcs):
        term = min(reduced[arc] * program.lower[arc], reduced[arc] * program.upper[arc])
        total, size = total + term, size + abs(term)
    return total - 1e-11 * size - 1e-9


@compiled
def _settle(program: Program) -> None:
    """Put each variable outside the basis at the bound that its reduced cost asks for."""
    for variable in range(len(program.costs) + program.state[0].rows):
        low, high, value = (
            program.lower[variable],
            program.upper[variable],
            program.values[variable],
        )
        cost = program.reduced[variable]
        wanted = high if cost < -_NO_COST or (cost <= _NO_COST and value >= high) else low
        if wanted != value and program.row_of[variable] < 0:
            _find_column(program, variable)
            _shift(program, variable, wanted - value)
            program.values[variable] = wanted


@inlined
def _leaving_row(program: Program) -> int:
    """The one that is out of bounds by the steepest edge, or -1."""
    best, steepest = -1, 0.0
    for row in range(program.state[0].rows):
        variable = np.uintp(program.basis[row])
        value = program.values[variable]
        off = max(program.lower[variable] - value, value - program.upper[variable])
        if off > TOLERANCE and off * off > steepest * program.norms[row]:
            best, steepest = row, off * off / program.norms[row]
    return best


@inlined
def _entering(program: Program, sign: float) -> int:
    """The first whose reduced cost reaches zero, with a slight favour for large pivots."""
    best, least = -1, np.inf
    for variable in range(len(program.costs) + program.state[0].rows):
        entry = sign * program.row[variable]
        if abs(entry) > _LEAST_PIVOT and abs(program.reduced[variable]) < least * abs(entry):
            value = program.values[variable]
            can_move = (
                value < program.upper[variable] if entry > 0 else value > program.lower[variable]
            )
            ratio = (abs(program.reduced[variable]) + 1e-10) / abs(entry)
            if can_move and program.row_of[variable] < 0 and ratio < least:
                best, least = variable, ratio
    return best


@compiled
def _pivot(program: Program, row: int, entering: int, bound: float) -> None:
    """With the row and the column found. The variable that leaves ends at that `bound`."""
    leaving, step = program.basis[row], program.reduced[entering] / program.column[row]
    _shift(program, entering, (program.values[leaving] - bound) / program.column[row])
    program.values[leaving] = bound
    for variable in range(len(program.costs) + program.state[0].rows):
        program.reduced[variable] -= step * program.row[variable]
    program.reduced[entering] = 0
    _exchange(program, row, entering)


@compiled
def _shift(program: Program, variable: int, by: float) -> None:
    program.values[variable] += by
    program.state[0].value += by * program.reduced[variable]
    for row in range(program.state[0].rows):
        program.values[np.uintp(program.basis[row])] -= by * program.column[row]


@compiled
def _exchange(program: Program, row: int, entering: int) -> None:
    """The inverse is about half full, so its rows are taken whole."""
    rows, own = program.state[0].rows, program.inverse[row]
    for index in range(rows):
        own[index] = own[index] / program.column[row] if abs(own[index]) > _ZERO else 0
    program.norms[row] = _subtract(own, own, 0.0, rows)
    for other in range(rows):
        if program.column[other] != 0 and other != row:
            program.norms[other] = _subtract(
                program.inverse[other], own, program.column[other], rows
            )
    program.row_of[program.basis[row]] = -1
    program.basis[row], program.row_of[entering] = entering, row


@inlined
def _subtract(target: Array, source: Array, times: float, count: int) -> float:
    """Returns the target's new norm, squared."""
    squares = splat(load_half(target, 0), 0)
    for index in range(0, count, HALF):
        entries = load_half(target, index) - load_half(source, index) * times
        store(target, index, entries)
        squares += entries * entries
    return first_lane(spread_sum(squares))


@compiled
def _find_row(program: Program, row: int) -> None:
    arcs, own = len(program.costs), program.inverse[row]
    for variable in range(len(program.row)):
        program.row[variable] = 0
    for index in range(program.state[0].rows):
        if abs(own[index]) > _ZERO:
            program.row[arcs + index] = own[index]
            for arc in program.members[program.starts[index] : program.starts[index + 1]]:
                program.row[arc] += own[index]


@compiled
def _find_column(program: Program, variable: int) -> None:
    rows, arcs, places = program.state[0].rows, len(program.costs), program.cuts.shape[1]
    for row in range(rows):
        program.column[row] = 0
    if variable >= arcs:
        _add_column(program, variable - arcs)
    else:
        tail, head = program.tails[variable], program.heads[variable]
        for row in range(rows):
            program.column[row] = program.inverse[row, tail] + program.inverse[row, places + head]
        for cut in range(rows - 2 * places):
            if program.cuts[cut, tail] & program.cuts[cut, head]:
                _add_column(program, 2 * places + cut)
    for row in range(rows):
        program.column[row] *= abs(program.column[row]) > _ZERO


@compiled
def _add_column(program: Program, index: int) -> None:
    for row in range(program.state[0].rows):
        program.column[row] += program.inverse[row, np.uintp(index)]
