"""What the moves of particular evaluators promise, beyond the test that all evaluators share."""

from itertools import combinations_with_replacement

import numpy as np
import pytest

import flowshop_cli as fs
from flowshop_cli.kernels.evaluators.choose import evaluator_for
from flowshop_cli.kernels.rng import new_stream
from flowshop_cli.model.problem import Problem
from tests.kernels import checks, operations
from tests.reference import inserted


def check_each_lane(problem, sequence):
    """Each lane has the best of its job's moves, or one that is too long for the lanes."""
    cost_of = checks.plain_cost(problem)
    jobs = len(sequence)
    cost = cost_of(sequence)
    evaluator = evaluator_for(problem, cost, "mixed")
    assert cost <= evaluator.ceiling
    operations.best_move(evaluator, np.array(sequence), 0, jobs, cost, new_stream(jobs))
    found = evaluator.moves.found
    for source, job in enumerate(sequence):
        others = sequence[:source] + sequence[source + 1 :]
        targets = set(range(jobs)) - {source}
        costs = {target: cost_of(inserted(others, target, job)) for target in targets}
        least = min(costs.values())
        if least <= evaluator.ceiling:
            assert (found.sources[job], found.makespans[job]) == (source, least)
            assert costs[found.targets[job]] == least
        else:
            assert found.makespans[job] > cost


@pytest.mark.slow
@pytest.mark.parametrize(("shop", "headroom"), [("blocking", 0), ("no-idle", 150)])
@pytest.mark.parametrize("limit", [2**16, 2**32])
def test_batches_at_the_limit_of_a_width(shop, headroom, limit):
    """The first sequence ends just short of the limit or beyond it, and others on either side."""
    for seed in range(30):
        rng = np.random.default_rng(seed)
        times = rng.integers(0, 50, (7, 3))
        sequence = rng.permutation(7).tolist()
        makespan = fs.evaluate(fs.Instance(times, shop=shop), sequence).makespan
        reach = limit - 4 + seed // 2 * (limit // 500) * (-1) ** seed
        scaled = fs.Instance(times * reach // (makespan + headroom), shop=shop)
        check_each_lane(Problem(scaled), sequence)


@pytest.mark.parametrize("extras", [(), ("setups",)])
@pytest.mark.parametrize("highest", [3, 99])
def test_a_tour_gets_the_best_exchange_of_neighbouring_blocks(extras, highest):
    rng = np.random.default_rng(highest)
    for jobs in range(1, 8):
        problem = Problem(checks.random_instance(rng, "no-wait", jobs, extras, highest))
        evaluator = evaluator_for(problem)
        cost_of = checks.plain_cost(problem)
        tour = list(range(jobs))
        moves = [
            operations.best_move(evaluator, np.array(tour), first, 1, cost_of(tour), new_stream(1))
            for first in range(jobs)
        ]
        cuts = combinations_with_replacement(range(jobs + 1), 3)
        exchanges = (tour[:a] + tour[b:c] + tour[a:b] + tour[c:] for a, b, c in cuts)
        assert min(cost for _, _, cost, _ in moves) == min(map(cost_of, exchanges))
