"""Seeded instances, and checks of an evaluator's operations against any function for the cost."""

import numpy as np

import flowshop_cli as fs
from flowshop_cli.kernels.evaluators.interface import NO_LIMIT
from flowshop_cli.kernels.evaluators.tie_breaks import FIRST, LAST, LEAST_IDLE
from flowshop_cli.kernels.rng import new_stream
from flowshop_cli.model.schedule import partial_schedule
from tests.kernels import operations
from tests.reference import inserted

# These lie on both sides of the numbers of lanes.
JOBS = 1, 2, 3, 7, 15, 16, 17, 18, 33, 34
MACHINES = 1, 2, 4, 5, 8, 9


def random_instance(rng, shop, jobs, extras=(), highest=99):
    """Returns an instance with due dates, weights and exactly these extras.

    Some time is 0, and no extra is all 0, so the evaluator's type does not depend on the draw.
    """
    machines = rng.choice(MACHINES)
    times = rng.integers(0, highest + 1, (jobs, machines))
    times *= rng.random(times.shape) < rng.choice([0.5, 0.9, 1])
    times[-1, -1] = highest
    times[0, 0] = 0
    drawn = {
        "setups": rng.integers(1, 2 * highest, (machines, jobs, jobs)),
        "first_setups": rng.integers(1, 2 * highest, (machines, jobs)),
        "ready": rng.integers(1, highest * machines + 1, machines),
        "release": rng.integers(1, highest * jobs + 1, jobs),
    }
    return fs.Instance(
        times,
        shop=shop,
        due=rng.integers(0, highest * (jobs + machines) // 2 + 1, jobs),
        weights=rng.integers(0, 5, jobs),
        earliness_weights=rng.integers(0, 5, jobs),
        **{name: drawn[name] for name in extras},
    )


def plain_cost(problem):
    return lambda sequence: partial_schedule(problem.instance, sequence).cost(problem.objective)


def check_everything(evaluator, cost_of, jobs, rng, finds_best_moves=True):
    check_insertions(evaluator, cost_of, jobs, rng)
    check_population(evaluator, cost_of, jobs, rng)
    if jobs > 1:
        check_moves(evaluator, cost_of, rng.permutation(jobs).tolist(), rng, finds_best_moves)


def check_insertions(evaluator, cost_of, jobs, rng):
    """One evaluator sees several related sequences, for what it keeps must not leak."""
    sequence = rng.permutation(jobs).tolist()
    for length in jobs, rng.integers(1, jobs + 1):
        sequence.insert(rng.integers(jobs), sequence.pop(rng.integers(jobs)))
        array = np.array(sequence)
        *others, job = sequence[:length]
        costs = [cost_of(inserted(others, position, job)) for position in range(length)]
        assert operations.cost_of(evaluator, array, length) == costs[-1]

        found = np.zeros(length, np.int64)
        operations.insertion_costs(evaluator, array, length - 1, found)
        assert found.tolist() == costs

        least = min(costs)
        tied = [position for position, cost in enumerate(costs) if cost == least]
        for limit in NO_LIMIT, costs[-1], least:
            for tie_break, allowed in (FIRST, tied[:1]), (LAST, tied[-1:]), (LEAST_IDLE, tied):
                best = operations.best_insertion(evaluator, array, length - 1, tie_break, limit)
                assert best in [(position, least) for position in allowed]
        assert array.tolist() == sequence


def check_population(evaluator, cost_of, jobs, rng):
    sequences = np.array([rng.permutation(jobs) for _ in range(12)])
    rows = rng.permutation(12)[: rng.integers(13)]
    costs = np.full(12, -1)
    operations.costs_of(evaluator, sequences, rows, costs)
    expected = [cost_of(sequences[row].tolist()) if row in rows else -1 for row in range(12)]
    assert costs.tolist() == expected


def check_moves(evaluator, cost_of, sequence, rng, finds_best_moves=True):
    """Each batch's move costs what it claims, and no reinsertion of some jobs beats them all."""
    jobs = len(sequence)
    before = cost_of(sequence)
    batches = -(-jobs // evaluator.batch)
    stream = new_stream(jobs)
    least = NO_LIMIT
    for batch in range(batches):
        first = batch * jobs // batches
        count = (batch + 1) * jobs // batches - first
        array = np.array(sequence)
        move = operations.best_move(evaluator, array, first, count, before, stream)
        source, target, cost, size = move
        assert array.tolist() == sequence
        if cost < evaluator.ceiling:
            operations.rearrange(array, source, target, size)
            assert sorted(array) == sorted(sequence)
            assert cost_of(array.tolist()) == cost
        least = min(least, cost)
    if finds_best_moves:
        for source in rng.permutation(jobs)[: jobs if jobs < 8 else 1]:
            others = sequence[:source] + sequence[source + 1 :]
            targets = set(range(jobs)) - {source}
            best = min(cost_of(inserted(others, target, sequence[source])) for target in targets)
            assert least <= best or best > evaluator.ceiling
