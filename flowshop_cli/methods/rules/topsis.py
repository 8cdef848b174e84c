from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np

from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.closeness import Closeness, Ideal
from flowshop_cli.methods.steps.ordering import Ties, best_candidate
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Number

Weights = Annotated[
    Literal["best", "decreasing", "increasing", "high-load", "low-load", "equal"] | list[float],
    About("of the machines; best tries the five schemes", per_machine=True),
]


@register("topsis", "Gupta and Kumar 2016")
def topsis(
    instance: Instance,
    run: Run,
    *,
    weights: Weights = "best",
    ideal: Annotated[
        Ideal, About("split wants long times on the later half of the machines")
    ] = "min",
    ties: Ties = "first",
) -> list[int]:
    """Jobs by their closeness to an ideal job with the shortest times.

    Each machine's times are divided by their Euclidean norm and weighted. The order is by falling
    d- / (d+ + d-), with d+ and d- the distances to the ideal and the anti-ideal job. ideal=split
    is the variant of Karacan et al. (2021).
    """
    closeness, schemes = Closeness(instance, ideal), _schemes(instance)
    if weights != "best":
        schemes = {weights: schemes[weights]} if isinstance(weights, str) else {"given": weights}
    orders = {
        f"{name} weights": closeness.order(factors, ties) for name, factors in schemes.items()
    }
    if run.explaining:
        steps = [
            closeness.working(name, factors, order)
            for (name, order), factors in zip(orders.items(), schemes.values(), strict=True)
        ]
        run.explanations += [steps[0][0], *(table for step in steps for table in step[1:])]
    return best_candidate(run, orders.items())


def _schemes(instance: Instance) -> dict[str, Sequence[Number]]:
    """Of equally loaded machines, the earlier has the lower rank."""
    machines = instance.machines
    rank = 1 + np.argsort(np.argsort(instance.times.sum(axis=0), kind="stable"))
    return {
        "decreasing": range(machines, 0, -1),
        "increasing": range(1, machines + 1),
        "high-load": rank.tolist(),
        "low-load": (machines + 1 - rank).tolist(),
        "equal": [1] * machines,
    }
