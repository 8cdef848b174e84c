"""Iterated greedy (Ruiz and Stützle 2007), in steps short enough to stop between any two."""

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
from flowshop_cli.kernels.orders import copy, move, position_of, rearrange
from flowshop_cli.kernels.rng import below, new_stream, shuffle, uniform
from flowshop_cli.kernels.searches.operations import COST, UNTRIED, descend
from flowshop_cli.kernels.simd.lanes import Array

_STATE = np.dtype(
    [
        (name, np.int64)
        for name in (
            "cost",  # of the candidate, or of the last whole one while it is being rebuilt
            "current_cost",
            "best_cost",
            "length",  # of the candidate; the jobs behind it wait to be inserted
            "untried",  # steps of the descent left before it ends
            "cursor",  # where the descent's round stands
            "record",  # the least cost since the last shake
            "stalled",  # iterations since then
            "iterations",
        )
    ]
)


class Settings(NamedTuple):
    destroy: int
    temperature: float
    batched: bool
    tie: int
    patience: int  # iterations without a record before a shake; 0 for never


class Partial(NamedTuple):
    """For a descent on the order without the jobs that were removed."""

    state: Array
    batched: bool


class Chain(NamedTuple):
    candidate: Array
    current: Array
    best: Array
    queue: Array  # the order in which the one-job descent visits the jobs
    stream: Array
    state: Array


def new_chain(order: Array, cost: int, seed: int) -> Chain:
    orders = (np.arange(len(order)) for _ in range(4))
    chain = Chain(*orders, new_stream(seed), np.zeros(1, _STATE))  # type: ignore[call-arg]
    # The descent from the first order is not an iteration.
    chain.state["iterations"] = -1
    restart(chain, order, cost)
    return chain


def restart(chain: Chain, order: Array, cost: int) -> None:
    """Go on with a descent from this order."""
    chain.candidate[:] = chain.current[:] = chain.best[:] = order
    chain.state[0] = (
        cost,
        cost,
        cost,
        len(order),
        len(order),
        0,
        cost,
        0,
        chain.state["iterations"][0],
    )


@kernel
def iterate(
    evaluator: Evaluator,
    chain: Chain,
    settings: Settings,
    steps: int,
    iterations: int,
    bound: int,
    partial: Partial | None,
) -> None:
    """Take `steps` steps, unless `iterations`, `bound` or the evaluator's ceiling comes first."""
    state, jobs = chain.state[0], len(chain.candidate)
    for _ in range(steps):
        if (
            state.iterations >= iterations
            or state.best_cost <= bound
            or state.cost > evaluator.ceiling
        ):
            return
        if _descends_on_partial(partial, evaluator, chain, state.length):
            continue
        if state.length < jobs:
            position, state.cost = best_insertion(
                evaluator, chain.candidate, state.length, settings.tie, NO_LIMIT
            )
            move(chain.candidate, state.length, position)
            state.length += 1
        elif state.untried > 0 and settings.batched:
            _try_batch(evaluator, chain, state)
        elif state.untried > 0:
            _try_job(evaluator, chain, state, settings.tie)
        else:
            _accept(chain, state, settings.temperature)
            _destroy(chain, state, jobs if _shake(state, settings.patience) else settings.destroy)
            state.iterations += 1
            _begin_partial(partial, evaluator, chain.candidate, state.length)
        if state.length == jobs and state.cost < state.best_cost:
            state.best_cost = state.cost
            copy(chain.candidate, chain.best)


@inlined
def _begin_partial(
    partial: Partial | None, evaluator: Evaluator, order: Array, length: int
) -> None:
    if partial is not None and length > 1:
        partial.state[COST], partial.state[UNTRIED] = cost_of(evaluator, order, length), length


@inlined
def _descends_on_partial(
    partial: Partial | None, evaluator: Evaluator, chain: Chain, length: int
) -> bool:
    """Take a step of it, if one is under way."""
    if partial is None:
        return False
    if partial.state[UNTRIED] <= 0 or length == len(chain.candidate):
        partial.state[UNTRIED] = 0
        return False
    descend(evaluator, chain.candidate[:length], partial.state, chain.stream, partial.batched, 1)
    return True


@compiled
def _try_batch(evaluator: Evaluator, chain: Chain, state: Any) -> None:
    """Apply a batch's best move, sideways too. A round without gain ends the descent."""
    jobs = len(chain.candidate)
    batches = (jobs + evaluator.batch - 1) // evaluator.batch
    if state.cursor == 0:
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
def _try_job(evaluator: Evaluator, chain: Chain, state: Any, tie: int) -> None:
    """The paper's descent: each job once in random order, again while a round gains anything."""
    last = len(chain.candidate) - 1
    if state.cursor == 0:
        shuffle(chain.stream, chain.queue)
    source = position_of(chain.candidate, chain.queue[state.cursor])
    move(chain.candidate, source, last)
    target, cost = best_insertion(evaluator, chain.candidate, last, tie, state.cost)
    move(chain.candidate, last, target if cost < state.cost else source)
    state.untried -= 1
    if cost < state.cost:
        state.cost = cost
        state.untried = (last - state.cursor) + last + 1
    state.cursor = state.cursor + 1 if state.cursor < last else 0


@compiled
def _accept(chain: Chain, state: Any, temperature: float) -> None:
    worse_by = state.cost - state.current_cost
    if worse_by <= 0 or uniform(chain.stream) < math.exp(-worse_by / temperature):
        copy(chain.candidate, chain.current)
        state.current_cost = state.cost
    else:
        copy(chain.current, chain.candidate)
        state.cost = state.current_cost


@compiled
def _shake(state: Any, patience: int) -> bool:
    """Whether the chain has stalled. If so it gives up its order, and accepts whatever comes."""
    state.stalled = 0 if state.cost < state.record else state.stalled + 1
    state.record = min(state.record, state.cost)
    if patience == 0 or state.stalled < patience:
        return False
    state.current_cost = state.record = NO_LIMIT
    return True


@compiled
def _destroy(chain: Chain, state: Any, count: int) -> None:
    """Send random jobs to the back, in the order drawn."""
    jobs = len(chain.candidate)
    for removed in range(count):
        move(chain.candidate, below(chain.stream, jobs - removed), jobs - 1)
    state.length, state.untried, state.cursor = jobs - count, jobs, 0
