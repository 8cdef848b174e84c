"""What the rules share: exact indices, stable orders, and Johnson's rule."""

from collections.abc import Callable, Iterable, Sequence
from typing import Annotated, Any, Literal

import numpy as np

from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps import explain
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers, as_number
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


def by_index(
    run: Run, name: str, index: Integers, ties: Ties, rises: bool, title: str = "Order of insertion"
) -> list[int]:
    jobs = (rising if rises else falling)(index.tolist(), ties)
    if run.explaining:
        run.explanations.append(
            explain.per_job(title, {name: explain.in_units(run, index.tolist())}, jobs)
        )
    return jobs


def johnson_order(first: Sequence[int], second: Sequence[int], ties: Ties) -> list[int]:
    """Jobs with first <= second by rising first, then the others by falling second."""
    keys = [(0, a) if a <= b else (1, -b) for a, b in zip(first, second, strict=True)]
    return rising(keys, ties)


def two_machine_order(
    run: Run,
    first: Iterable[int],
    second: Iterable[int],
    ties: Ties,
    name: str = "",
    divisor: int = 1,
) -> list[int]:
    """Johnson's rule on two sums of each job's times, with these weights over `divisor`."""
    sums = {
        "First": weighted_sums(run.instance, first),
        "Second": weighted_sums(run.instance, second),
    }
    order = johnson_order(sums["First"], sums["Second"], ties)
    if run.explaining:
        unit = divisor * run.instance.scale
        columns = {
            title: [one / unit if divisor > 1 else as_number(one, unit) for one in column]
            for title, column in sums.items()
        }
        title = f"Two-machine times, {name}".rstrip(", ")
        run.explanations.append(explain.per_job(title, columns, order, 3 if divisor > 1 else None))
    return order


def best_mirrored_problem(run: Run, weigh: Callable[[int], Iterable[int]], ties: Ties) -> list[int]:
    """The best order over k < m, with `weigh(k)` on the first k machines and on the last."""
    machines = run.instance.machines

    def candidate(k: int) -> tuple[str, list[int]]:
        weights = [*weigh(k), *[0] * (machines - k)]
        return f"k={k}", two_machine_order(run, weights, weights[::-1], ties, f"k={k}")

    return best_candidate(run, map(candidate, range(1, max(machines, 2))))


def best_candidate(run: Run, candidates: Iterable[tuple[str, list[int]]]) -> list[int]:
    """The first of the best named orders under the run's objective, or the best seen in time."""
    seen, least, best = dict[str, list[int]](), None, run.incumbent
    for name, order in candidates:
        if seen and run.out_of_time():
            break
        seen[name] = order
        cost = evaluate(run.instance, order).cost(run.objective)
        if least is None or cost < least:
            least, best = cost, order
    run.offer(best)
    if run.explaining and len(seen) > 1:
        run.explanations.append(explain.candidates(run, seen, run.incumbent))
    return run.incumbent
