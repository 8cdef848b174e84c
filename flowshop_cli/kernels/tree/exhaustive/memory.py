"""The arrays of the exhaustive search. A set of jobs is an integer with a bit for each job."""

from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import NO_LIMIT
from flowshop_cli.kernels.evaluators.recurrence import Recurrence
from flowshop_cli.kernels.evaluators.weights import EARLY, JOB_TERMS, PARTIAL_COST_SIZE, Weights
from flowshop_cli.kernels.simd.lanes import HALF, Array, aligned_zeros
from flowshop_cli.kernels.tree.exhaustive.set_tables import lag_ranges, work_ahead
from flowshop_cli.kernels.tree.records import thread_record
from flowshop_cli.kernels.tree.setups import setups_of_visits
from flowshop_cli.model.instance import Instance

_PREFIX_LENGTH = 5  # the 120 sequences of five jobs nearly fill eight vectors
# The batch of prefixes, the depth in it, the cost to beat, and the cost of `Worker.best`.
_STATE = thread_record("batch", "depth", "upper", "best_cost")
BETWEEN_BATCHES = -1  # as a depth

# A worker's path has three numbers for each depth: the job placed there, the set of free jobs
# before that, and the set of those that have yet to be tried there.
PATH_FIELDS = 3
JOB, FREE, UNTRIED = range(PATH_FIELDS)


class Tables(NamedTuple):
    """What the threads share, and only read."""

    recurrence: Recurrence
    weights: Weights
    counts_earliness: bool  # so that a delay may be a gain
    times: Array  # by job and machine, as are the next two
    visits: Array
    longest_setups: Array | None
    prefixes: Array  # by batch, position and lane
    work_ahead: Array  # by set and machine
    lags: Array | None  # by set, in a shop where a later job can delay an earlier one


class Worker(NamedTuple):
    """One thread's depth-first search."""

    heads: Array  # by depth, machine and lane: when the machine falls free
    partial_costs: Array  # by depth, part and lane
    path: Array  # by depth
    prefix_times: Array  # by position, machine and lane
    prefix_terms: Array  # by position, term of the objective and lane
    setups: Array | None  # by row, job, machine and lane. An added last row follows the prefixes
    setup_offsets: Array  # by depth and machine
    scratch: Array  # three rows of heads
    best: Array  # the best sequence that it has found
    state: Array


def new_tables(
    instance: Instance, recurrence: Recurrence, weights: Weights, dtype: type[np.integer]
) -> Tables:
    longest_setups = None
    if instance.has_setups_or_ready_times:
        longest_setups = instance.setup_table(dtype).max(axis=0)
    return Tables(
        recurrence=recurrence,
        weights=weights,
        counts_earliness=bool(weights.jobs[:, EARLY].any()),
        times=instance.times.astype(dtype),
        visits=instance.visits.copy(),
        longest_setups=longest_setups,
        prefixes=_all_prefixes(instance.jobs),
        work_ahead=work_ahead(instance),
        lags=lag_ranges(instance) if instance.shop_model.delays_earlier_jobs else None,
    )


def new_worker(instance: Instance, tables: Tables, first_batch: int) -> Worker:
    jobs, machines = instance.times.shape
    depths = jobs + 1
    dtype = tables.times.dtype
    setups = None
    if instance.has_setups_or_ready_times:
        table = setups_of_visits(instance, dtype)
        setups = aligned_zeros((len(table) + 1, jobs, machines, HALF), dtype)
        setups[:-1] = table[..., None]
    state = np.zeros(1, _STATE)
    state["batch"] = first_batch
    state["depth"] = BETWEEN_BATCHES
    state["best_cost"] = NO_LIMIT
    return Worker(
        heads=aligned_zeros((depths, machines, HALF), dtype),
        partial_costs=aligned_zeros((depths, PARTIAL_COST_SIZE, HALF), dtype),
        path=np.zeros((depths, PATH_FIELDS), np.int64),
        prefix_times=aligned_zeros((_PREFIX_LENGTH, machines, HALF), dtype),
        prefix_terms=aligned_zeros((_PREFIX_LENGTH, JOB_TERMS, HALF), dtype),
        setups=setups,
        setup_offsets=np.zeros((depths, machines), np.int64),
        scratch=aligned_zeros((3, machines, HALF), dtype),
        best=np.zeros(jobs, np.int64),
        state=state,
    )


def _all_prefixes(jobs: int) -> Array:
    """Returns every prefix, in batches whose lanes hold the same jobs in different sequences."""
    length = min(_PREFIX_LENGTH, jobs - 1)
    sets = np.array(list(combinations(range(jobs), length)), np.uint8)
    arrangements = list(permutations(range(length)))
    # The last arrangement is repeated to fill its vector.
    arrangements += [arrangements[-1]] * (-len(arrangements) % HALF)
    count = len(sets) * len(arrangements) // HALF
    batches = sets[:, np.array(arrangements, int)].reshape(count, HALF, length)
    return np.ascontiguousarray(batches.swapaxes(1, 2))
