"""What the rules share: exact indices, stable orders, and Johnson's rule."""

from collections.abc import Iterable, Sequence
from typing import Annotated, Any, Literal

import numpy as np

from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.run import Run
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.schedule import evaluate

Ties = Annotated[Literal["first", "last"], About("tied jobs keep their input order, or reverse it")]


def weighted_sums(instance: Instance, weights: Iterable[int]) -> list[int]:
    """Each job's times, weighted by machine and summed without overflow."""
    weights = list(weights)
    fits = max(map(abs, weights)) * max(instance.horizon, 1) < 2**63
    dtype = np.int64 if fits else object
    sums: list[int] = (instance.times.astype(dtype, copy=False) @ np.array(weights, dtype)).tolist()
    return sums


def input_order(jobs: int, ties: Ties) -> list[int]:
    return list(range(jobs))[:: 1 if ties == "first" else -1]


def rising(index: Sequence[Any], ties: Ties) -> list[int]:
    return sorted(input_order(len(index), ties), key=index.__getitem__)


def falling(index: Sequence[Any], ties: Ties) -> list[int]:
    return sorted(input_order(len(index), ties), key=index.__getitem__, reverse=True)


def johnson_order(first: Sequence[int], second: Sequence[int], ties: Ties) -> list[int]:
    """Jobs with first <= second by rising first, then the others by falling second."""
    keys = [(0, a) if a <= b else (1, -b) for a, b in zip(first, second, strict=True)]
    return rising(keys, ties)


def two_machine_order(
    run: Run, first: Iterable[int], second: Iterable[int], ties: Ties
) -> list[int]:
    """Johnson's rule on two weighted sums of each job's times."""
    return johnson_order(
        weighted_sums(run.instance, first), weighted_sums(run.instance, second), ties
    )


def best_candidate(run: Run, candidates: Iterable[list[int]]) -> list[int]:
    """The first of the best orders under the run's objective, or the best seen in time."""
    best, least = list[int](), None
    for order in candidates:
        if best and run.out_of_time():
            break
        cost = evaluate(run.instance, order).cost(run.objective)
        if least is None or cost < least:
            best, least = order, cost
            run.offer(best)
    return best
