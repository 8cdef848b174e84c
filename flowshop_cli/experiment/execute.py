"""Carrying out one run of a plan."""

from typing import NamedTuple

from flowshop_cli.experiment.plan import Task
from flowshop_cli.methods.run import Run
from flowshop_cli.methods.runner import execute
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.sequence import numbered


class Record(NamedTuple):
    objective: str
    instance: str
    method: str  # the label
    replicate: int
    seed: int
    value: Number
    stop: str
    iterations: int
    seconds: float
    sequence: str  # numbered from 1


def carry_out(task: Task) -> Record:
    """On one thread and by CPU time, so that a busy machine does not shorten the budget."""
    label, method, params, budget = task.contender
    run = Run(task.instance, task.objective, budget, task.seed, one_of_many=True)
    result = execute(method, params, run, clock="cpu")
    return Record(
        str(task.objective),
        task.instance.name,
        label,
        task.replicate,
        task.seed,
        result.value,
        result.stop,
        result.iterations,
        result.seconds,
        numbered(result.sequence),
    )
