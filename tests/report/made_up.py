"""Results with chosen values."""

import json

from flowshop_cli.catalog.best_known import BestKnown
from flowshop_cli.experiment.design import Algorithm, Design, InstanceInfo
from flowshop_cli.experiment.outcome import Failure, Provenance, Success
from flowshop_cli.experiment.results import Results
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.result import Stop


def results_of(values, best=None, seconds=lambda planned: 2.0, objective="makespan"):
    """`values[label][instance][replicate]` is a value, a reason for failing, or None if not run.

    Every run has a budget of 2 s, and is at twice its value after the first.
    """
    count = len(next(iter(values.values())))
    instances = [InstanceInfo(f"i{at}", 10 + 10 * (at // 2), 5, str(at)) for at in range(count)]
    algorithms = [
        Algorithm(label, label, {}, Budget(time_limit=2), "", len(runs[0]))
        for label, runs in values.items()
    ]
    known = {f"i{at}": BestKnown(upper, None, "") for at, upper in enumerate(best or [])}
    design = Design("study", [objective], instances, algorithms, 0, {objective: known}, None)
    runs = []
    for planned in design.planned_runs():
        value = values[planned.algorithm.label][int(planned.instance.fingerprint)][
            planned.replicate - 1
        ]
        if isinstance(value, str):
            runs.append((planned, Failure(value)))
        elif value is not None:
            trace = json.dumps([[1, 2 * value], [2, value]])
            runs.append(
                (
                    planned,
                    Success(value, "1 2", Stop.TIME, 1, seconds(planned), trace, Provenance()),
                )
            )
    return Results(design, runs)
