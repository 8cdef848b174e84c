import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flowshop_cli.kernels.evaluators.interface import NO_LIMIT
from flowshop_cli.kernels.evaluators.tie_breaks import TIE_BREAKS
from flowshop_cli.kernels.rng import new_stream
from flowshop_cli.kernels.shops.classic.neighbours import plain_evaluator
from flowshop_cli.kernels.simd.lanes import LANES
from flowshop_cli.model.instance import Instance
from tests import reference
from tests.kernels import operations
from tests.support import matrices

pytestmark = pytest.mark.slow

MACHINES = st.sampled_from([1, 2, 3, 7, 8, 9, 17])


def check_insertions(evaluator, times, order):
    length, array = len(order) - 1, np.array(order)
    for name, tie_break in TIE_BREAKS.items():
        position = reference.best_position(times, order[:-1], order[-1], name)
        cost = reference.makespan(times, reference.inserted(order[:-1], position, order[-1]))
        for limit in NO_LIMIT, cost:
            assert operations.best_insertion(evaluator, array, length, tie_break, limit) == (
                position,
                cost,
            )


def check_moves(evaluator, times, order, first, count):
    """Each lane, in each direction, against trying every position."""
    source, target, cost, _ = operations.best_move(
        evaluator, np.array(order), first, count, NO_LIMIT, new_stream(1)
    )
    none, moves = np.iinfo(evaluator.forward.times.dtype).max, {}
    for lane, taken in enumerate(range(first, first + count)):
        rest = order[:taken] + order[taken + 1 :]
        costs = [
            reference.makespan(times, reference.inserted(rest, position, order[taken]))
            for position in range(len(order))
        ]
        assert evaluator.moves.later.makespans[lane] == min(costs[taken + 1 :], default=none)
        assert evaluator.moves.earlier.makespans[LANES - 1 - lane] == min(
            costs[:taken], default=none
        )
        moves |= {(taken, to): cost for to, cost in enumerate(costs) if to != taken}
    if moves:
        assert cost == moves[source, target] == min(moves.values())


@given(matrices(st.integers(1, 10), MACHINES), st.randoms(use_true_random=True))
def test_one_shop_serves_a_series_of_orders(times, rng):
    """The heads kept from one order must never leak into the next."""
    evaluator = plain_evaluator(Instance(times), sum(map(sum, times)))
    order = list(range(len(times)))
    for _ in range(5):
        order.insert(rng.randrange(len(order)), order.pop(rng.randrange(len(order))))
        part = order[: rng.randint(1, len(order))]
        assert operations.cost_of(evaluator, np.array(order), len(part)) == reference.makespan(
            times, part
        )
        check_insertions(evaluator, times, part)
        first = rng.randrange(len(order))
        check_moves(evaluator, times, order, first, rng.randint(1, len(order) - first))


@pytest.mark.parametrize("jobs", [15, 16, 17, 31, 32, 33, 63, 64, 65])
@settings(max_examples=6)
@given(st.data())
def test_job_counts_around_the_lane_count(jobs, data):
    times = data.draw(
        matrices(st.just(jobs), st.sampled_from([1, 3, 9]), st.sampled_from([3, 99, 10**5, 10**13]))
    )
    order = random.Random(str(times)).sample(range(jobs), jobs)
    evaluator = plain_evaluator(Instance(times), reference.makespan(times, order))
    count = min(jobs, LANES)
    for first in {0, jobs - count}:
        check_moves(evaluator, times, order, first, count)
    check_moves(evaluator, times, order, 1, jobs // 4)


@pytest.mark.parametrize(("narrow", "wide"), [(np.uint16, np.uint32), (np.uint32, np.int64)])
@pytest.mark.parametrize("beyond", [-2, -1, 0, 1, 2, 3])
@pytest.mark.parametrize("seed", range(5))
def test_the_boundary_between_widths(narrow, wide, beyond, seed):
    """Makespan plus longest job lands on each side of the largest number."""
    rng, limit = np.random.default_rng(seed), int(np.iinfo(narrow).max) - 1
    times = rng.integers(0, limit // 25, (7, 4)).tolist()
    times[0], order = [limit // 20] * 4, list(range(7))
    # The last operation lengthens the makespan one for one; the first job keeps the longest.
    while (short := limit + beyond - reference.makespan(times, order) - sum(times[0])) > 0:
        times.append([0, 0, 0, min(short, limit // 25)])
        order.append(len(order))
    evaluator = plain_evaluator(Instance(times), reference.makespan(times, order))
    assert evaluator.forward.times.dtype == (narrow if beyond <= 0 else wide)
    check_moves(evaluator, times, order, 0, len(order))
    check_insertions(evaluator, times, order)
    check_insertions(evaluator, times, [*order[1:], 0])


def test_positions_beyond_16_bits_widen_the_shop():
    assert plain_evaluator(Instance(np.zeros((70_000, 1), int)), 0).forward.times.dtype == np.uint32
