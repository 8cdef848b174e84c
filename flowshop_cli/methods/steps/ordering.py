"""What the rules share: exact indices, stable sorting, and Johnson's rule."""

from collections.abc import Callable, Iterable, Sequence
from typing import Annotated, Any, Literal

import numpy as np

from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps import explain
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers, Number
from flowshop_cli.model.schedule import evaluate

Ties = Annotated[Literal["first", "last"], About("tied jobs keep their input order, or reverse it")]


def weighted_sums(instance: Instance, weights: Iterable[int]) -> list[int]:
    """Returns each job's times, weighted by machine and summed without overflow."""
    weights = list(weights)
    fits = max(map(abs, weights)) * max(instance.horizon, 1) < 2**63
    dtype = np.int64 if fits else object
    sums: list[int] = (instance.times.astype(dtype, copy=False) @ np.array(weights, dtype)).tolist()
    return sums


def input_order(jobs: int, ties: Ties) -> list[int]:
    """Returns the jobs in the order that tied ones keep."""
    order = list(range(jobs))
    return order if ties == "first" else order[::-1]


def rising(index: Sequence[Any], ties: Ties) -> list[int]:
    """Returns the jobs sorted by their entries in `index`, least first."""
    return sorted(input_order(len(index), ties), key=index.__getitem__)


def falling(index: Sequence[Any], ties: Ties) -> list[int]:
    """Returns the jobs sorted by their entries in `index`, largest first."""
    return sorted(input_order(len(index), ties), key=index.__getitem__, reverse=True)


def by_index(
    run: Run, name: str, index: Integers, ties: Ties, rises: bool, title: str = "Order of insertion"
) -> list[int]:
    """Returns the jobs sorted by an index in units of time, which an explanation calls `name`."""
    values = index.tolist()
    jobs = rising(values, ties) if rises else falling(values, ties)
    if run.explaining:
        run.explanations.append(explain.per_job(title, {name: explain.in_units(run, values)}, jobs))
    return jobs


def johnson_order(first: Sequence[int], second: Sequence[int], ties: Ties) -> list[int]:
    """Returns Johnson's sequence for two machines with these times.

    Jobs with first <= second go by rising first time, and then the others by falling second time.
    """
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
    """Returns Johnson's sequence for two machines whose times are weighted sums of the real ones.

    `first` and `second` are their weights. An explanation shows the sums divided by `divisor`.
    """
    first_times = weighted_sums(run.instance, first)
    second_times = weighted_sums(run.instance, second)
    sequence = johnson_order(first_times, second_times, ties)

    def shown(times: list[int]) -> Sequence[Number]:
        if divisor == 1:
            return explain.in_units(run, times)
        return [time / (divisor * run.instance.scale) for time in times]

    if run.explaining:
        title = f"Two-machine times, {name}" if name else "Two-machine times"
        columns = {"First": shown(first_times), "Second": shown(second_times)}
        decimals = None if divisor == 1 else 3
        run.explanations.append(explain.per_job(title, columns, sequence, decimals))
    return sequence


def best_mirrored_problem(run: Run, weigh: Callable[[int], Iterable[int]], ties: Ties) -> list[int]:
    """Returns the best of Johnson's sequences for the two-machine problems k = 1..m-1.

    Problem k weighs the first k machines by `weigh(k)`, and the last k by its mirror image.
    """
    machines = run.instance.machines

    def candidate(k: int) -> tuple[str, list[int]]:
        weights = list(weigh(k)) + [0] * (machines - k)
        return f"k={k}", two_machine_order(run, weights, weights[::-1], ties, f"k={k}")

    return best_candidate(run, map(candidate, range(1, max(machines, 2))))


def best_candidate(run: Run, candidates: Iterable[tuple[str, list[int]]]) -> list[int]:
    """Returns the best of some named sequences, or of those seen in time. The first wins a tie."""
    sequences: dict[str, list[int]] = {}
    costs: dict[str, int] = {}
    for name, sequence in candidates:
        if sequences and run.out_of_time():
            break
        sequences[name] = sequence
        costs[name] = evaluate(run.instance, sequence).cost(run.objective)
    run.offer(sequences[min(costs, key=costs.__getitem__)])
    if run.explaining and len(sequences) > 1:
        run.explanations.append(explain.candidates(run, sequences, run.incumbent))
    return run.incumbent
