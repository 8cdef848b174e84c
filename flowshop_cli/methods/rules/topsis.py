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

    Each machine's times are divided by their Euclidean norm and weighted. The jobs go by falling
    d- / (d+ + d-), with d+ and d- the distances to the ideal and the anti-ideal job. ideal=split
    is the variant of Karacan et al. (2021).
    """
    schemes = _schemes(instance)
    if not isinstance(weights, str):
        schemes = {"given": weights}
    elif weights != "best":
        schemes = {weights: schemes[weights]}

    closeness = Closeness(instance, ideal)
    candidates: list[tuple[str, list[int]]] = []
    for scheme, factors in schemes.items():
        name = f"{scheme} weights"
        sequence = closeness.order(factors, ties)
        if run.explaining:
            normalised, *weighted = closeness.explanations(name, factors, sequence)
            if not candidates:  # it is the same for all schemes
                run.explanations.append(normalised)
            run.explanations += weighted
        candidates.append((name, sequence))
    return best_candidate(run, candidates)


def _schemes(instance: Instance) -> dict[str, Sequence[Number]]:
    """Returns the paper's five sets of weights. Equally loaded machines rank in their own order."""
    machines = instance.machines
    rank = 1 + np.argsort(np.argsort(instance.times.sum(axis=0), kind="stable"))
    return {
        "decreasing": range(machines, 0, -1),
        "increasing": range(1, machines + 1),
        "high-load": rank.tolist(),
        "low-load": (machines + 1 - rank).tolist(),
        "equal": [1] * machines,
    }
