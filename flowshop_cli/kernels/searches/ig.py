"""Iterated greedy (Ruiz and Stützle 2007), in steps short enough to stop between any two.

An iteration removes some jobs, inserts them again, runs a local search (the descent), and accepts
or rejects the result. A step is one insertion, or one job or one batch of jobs of the descent. The
chain's state says which of these comes next.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from flowshop_cli.kernels.evaluators.interface import (
    NO_LIMIT,
    Evaluator,
    best_insertion,
    best_move,
    cost_of,
)
from flowshop_cli.kernels.jit import compiled, inlined, kernel
from flowshop_cli.kernels.rng import below, new_stream, shuffle, uniform
from flowshop_cli.kernels.searches.operations import COST, DESCENT_STATE_SIZE, UNTRIED, descend
from flowshop_cli.kernels.sequences import copy, move, position_of, rearrange
from flowshop_cli.kernels.simd.lanes import Array

_STATE = np.dtype(
    [
        ("cost", np.int64),  # of the candidate, as far as it has been rebuilt
        ("current_cost", np.int64),
        ("best_cost", np.int64),
        ("length", np.int64),  # of the candidate; the jobs behind it wait to be inserted
        ("untried", np.int64),  # jobs that the descent has yet to try without a gain
        ("cursor", np.int64),  # where the descent's round stands
        ("record", np.int64),  # the least cost since the last fresh start
        ("stalled", np.int64),  # iterations since that record
        ("iterations", np.int64),
    ]
)


class Settings(NamedTuple):
    """The parameters of a chain."""

    destroy: int  # jobs removed in each iteration
    temperature: float  # in units of cost
    batched: bool  # whether the descent uses `best_move`
    tie_break: int
    patience: int  # iterations without a record before a fresh start; 0 for never


class PartialDescent(NamedTuple):
    """A descent on the sequence without its removed jobs (Dubois-Lacoste et al. 2017)."""

    state: Array
    batched: bool


class Chain(NamedTuple):
    """One thread's search."""

    candidate: Array
    current: Array
    best: Array
    queue: Array  # the order in which the one-job descent visits the jobs
    stream: Array
    state: Array  # one record of `_STATE`


def new_partial_descent(batched: bool) -> PartialDescent:
    return PartialDescent(np.zeros(DESCENT_STATE_SIZE, np.int64), batched)


def new_chain(sequence: list[int], cost: int, seed: int) -> Chain:
    chain = Chain(
        candidate=np.array(sequence),
        current=np.array(sequence),
        best=np.array(sequence),
        queue=np.arange(len(sequence)),
        stream=new_stream(seed),
        state=np.zeros(1, _STATE),
    )
    # The descent from the first sequence is not an iteration.
    chain.state["iterations"] = -1
    continue_from(chain, sequence, cost)
    return chain


def continue_from(chain: Chain, sequence: list[int], cost: int) -> None:
    """Makes the chain go on with a descent from this sequence."""
    chain.candidate[:] = chain.current[:] = chain.best[:] = sequence
    state = chain.state
    state["cost"] = state["current_cost"] = state["best_cost"] = state["record"] = cost
    state["length"] = state["untried"] = len(sequence)
    state["cursor"] = state["stalled"] = 0


@kernel
def iterate(
    evaluator: Evaluator,
    chain: Chain,
    settings: Settings,
    steps: int,
    iterations: int,
    bound: int,
    partial: PartialDescent | None,
) -> None:
    """Takes `steps` steps, unless `iterations`, `bound` or the evaluator's ceiling comes first."""
    state = chain.state[0]
    jobs = len(chain.candidate)
    for _ in range(steps):
        if _must_stop(state, iterations, bound, evaluator.ceiling):
            return
        if _step_partial_descent(partial, evaluator, chain, state.length):
            continue
        if state.length < jobs:
            _insert_next(evaluator, chain, state, settings.tie_break)
        elif state.untried > 0 and settings.batched:
            _try_batch(evaluator, chain, state)
        elif state.untried > 0:
            _try_job(evaluator, chain, state, settings.tie_break)
        else:
            _accept_or_reject(chain, state, settings.temperature)
            afresh = _starts_afresh(state, settings.patience)
            _destroy(chain, state, jobs if afresh else settings.destroy)
            state.iterations += 1
            _begin_partial_descent(partial, evaluator, chain.candidate, state.length)
        if state.length == jobs and state.cost < state.best_cost:
            state.best_cost = state.cost
            copy(chain.candidate, chain.best)


@inlined
def _must_stop(state: Any, iterations: int, bound: int, ceiling: int) -> bool:
    return bool(state.iterations >= iterations or state.best_cost <= bound or state.cost > ceiling)


@inlined
def _insert_next(evaluator: Evaluator, chain: Chain, state: Any, tie_break: int) -> None:
    position, cost = best_insertion(evaluator, chain.candidate, state.length, tie_break, NO_LIMIT)
    move(chain.candidate, state.length, position)
    state.cost = cost
    state.length += 1


@inlined
def _begin_partial_descent(
    partial: PartialDescent | None, evaluator: Evaluator, sequence: Array, length: int
) -> None:
    if partial is not None and length > 1:
        partial.state[COST] = cost_of(evaluator, sequence, length)
        partial.state[UNTRIED] = length


@inlined
def _step_partial_descent(
    partial: PartialDescent | None, evaluator: Evaluator, chain: Chain, length: int
) -> bool:
    """Takes a step of that descent if one is under way, and returns whether it did."""
    if partial is None:
        return False
    if partial.state[UNTRIED] <= 0 or length == len(chain.candidate):
        partial.state[UNTRIED] = 0
        return False
    descend(evaluator, chain.candidate[:length], partial.state, chain.stream, partial.batched, 1)
    return True


@compiled
def _try_batch(evaluator: Evaluator, chain: Chain, state: Any) -> None:
    """Applies a batch's best move, even a sideways one. A round without gain ends the descent."""
    jobs = len(chain.candidate)
    batches = (jobs + evaluator.batch - 1) // evaluator.batch
    if state.cursor == 0:  # a descent starts at a random batch
        state.cursor = batches + below(chain.stream, batches)
    batch = state.cursor % batches
    first = batch * jobs // batches
    count = (batch + 1) * jobs // batches - first
    source, target, cost, size = best_move(
        evaluator, chain.candidate, first, count, state.cost, chain.stream
    )
    state.cursor += 1
    state.untried = jobs if cost < state.cost else state.untried - count
    if cost <= state.cost:
        rearrange(chain.candidate, source, target, size)
        state.cost = cost


@compiled
def _try_job(evaluator: Evaluator, chain: Chain, state: Any, tie_break: int) -> None:
    """Takes a step of the paper's descent.

    That tries each job once in random order, and repeats for as long as a round gains anything.
    """
    jobs = len(chain.candidate)
    last = jobs - 1
    if state.cursor == 0:
        shuffle(chain.stream, chain.queue)
    source = position_of(chain.candidate, chain.queue[state.cursor])
    move(chain.candidate, source, last)
    target, cost = best_insertion(evaluator, chain.candidate, last, tie_break, state.cost)
    move(chain.candidate, last, target if cost < state.cost else source)
    state.untried -= 1
    if cost < state.cost:
        state.cost = cost
        state.untried = (last - state.cursor) + jobs  # the rest of this round, and one more
    state.cursor = state.cursor + 1 if state.cursor < last else 0


@compiled
def _accept_or_reject(chain: Chain, state: Any, temperature: float) -> None:
    worse_by = state.cost - state.current_cost
    if worse_by <= 0 or uniform(chain.stream) < math.exp(-worse_by / temperature):
        copy(chain.candidate, chain.current)
        state.current_cost = state.cost
    else:
        copy(chain.current, chain.candidate)
        state.cost = state.current_cost


@compiled
def _starts_afresh(state: Any, patience: int) -> bool:
    """Returns whether the chain has stalled. If so, it will accept whatever sequence comes next."""
    state.stalled = 0 if state.cost < state.record else state.stalled + 1
    state.record = min(state.record, state.cost)
    if patience == 0 or state.stalled < patience:
        return False
    state.current_cost = state.record = NO_LIMIT
    return True


@compiled
def _destroy(chain: Chain, state: Any, count: int) -> None:
    """Moves random jobs to the end of the candidate, in the order in which they are drawn."""
    jobs = len(chain.candidate)
    for removed in range(count):
        move(chain.candidate, below(chain.stream, jobs - removed), jobs - 1)
    state.length = jobs - count
    state.untried = jobs
    state.cursor = 0
