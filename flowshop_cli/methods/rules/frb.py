from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated

from flowshop_cli.clock import off_the_clock
from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.rules.neh import JobOrder
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps import explain
from flowshop_cli.methods.steps.insertion import editor_for
from flowshop_cli.methods.steps.ordering import Ties
from flowshop_cli.methods.steps.priorities import by_priority
from flowshop_cli.model.instance import Instance

if TYPE_CHECKING:
    from flowshop_cli.methods.steps.sequence_editor import SequenceEditor

_SOURCE = "Rad, Ruiz and Boroojerdian 2009"


@register("frb3", _SOURCE)
def frb3(
    instance: Instance, run: Run, *, ties: Ties = "first", order: JobOrder = "total"
) -> list[int]:
    """NEH that reinserts every placed job after each insertion."""
    return frb4(instance, run, ties=ties, order=order, reach=instance.jobs)


@register("frb4", _SOURCE)
def frb4(
    instance: Instance,
    run: Run,
    *,
    ties: Ties = "first",
    order: JobOrder = "total",
    reach: Annotated[int, About("positions on each side of the new job")] = 10,
) -> list[int]:
    """NEH that reinserts the jobs near each new one."""

    def reinsert(placed: "SequenceEditor", job: int) -> None:
        jobs = placed.sequence
        position = jobs.index(job)
        nearby = jobs[max(position - reach, 0) : position + reach + 1]
        placed.reinsert(nearby, run.out_of_time)

    return _insert_and_improve(run, by_priority(run, order, ties), reinsert)


@register("frb5", _SOURCE)
def frb5(
    instance: Instance, run: Run, *, ties: Ties = "first", order: JobOrder = "total"
) -> list[int]:
    """NEH that descends to a local optimum after each insertion."""

    def descend(placed: "SequenceEditor", _: int) -> None:
        placed.descend(placed.cost() or 0, lambda _: not run.out_of_time())

    return _insert_and_improve(run, by_priority(run, order, ties), descend)


def _insert_and_improve(
    run: Run, jobs: list[int], improve: Callable[["SequenceEditor", int], None]
) -> list[int]:
    """Inserts each job at its best position, and then calls `improve` with it.

    When time runs out, the jobs that are left go to the end.
    """
    placed = editor_for(run.problem)
    steps = []
    for job in jobs:
        if run.out_of_time():
            break
        placed.append(job)
        placed.insert()
        improve(placed, job)
        if run.explaining:
            steps.append(placed.sequence)
    if run.explaining:
        with off_the_clock():
            run.explanations.append(
                explain.steps(run, jobs, steps, "Insertions, each with its moves")
            )
    return placed.sequence + jobs[placed.length :]
