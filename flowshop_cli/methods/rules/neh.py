from typing import Annotated

from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.insertion import NehPosition, insert_in_turn
from flowshop_cli.methods.steps.ordering import Ties
from flowshop_cli.methods.steps.priorities import Priority, by_priority
from flowshop_cli.model.instance import Instance

JobOrder = Annotated[Priority, About("the index by which the jobs are taken, largest first")]
Position = Annotated[NehPosition, About("which of equally good positions a job takes")]


@register("neh", "Nawaz, Enscore and Ham 1983")
def neh(
    instance: Instance,
    run: Run,
    *,
    ties: Ties = "first",
    position: Position = "first",
    order: JobOrder = "total",
) -> list[int]:
    """Insert the jobs, longest first, each at its best position.

    Taillard's (1990) heads and tails try all positions of a job in O(nm). Its variants are
    combinations of `order` and `position`.
    """
    return insert_in_turn(run, by_priority(run, order, ties), position)


@register("neh-ff", "Fernandez-Viagas and Framinan 2014")
def neh_ff(
    instance: Instance, run: Run, *, ties: Ties = "first", order: JobOrder = "total"
) -> list[int]:
    """NEH that takes, of equally good positions, the one adding least idle time.

    The idle time is estimated as the delay of the next job, summed over the machines.
    """
    return neh(instance, run, ties=ties, order=order, position="idle")


@register("neh-ljp", "Liu, Jin and Price 2017")
def neh_ljp(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """NEH by mean, deviation and skewness, with ties decided by each machine's slack."""
    return neh(instance, run, ties=ties, order="ljp", position="ljp")


@register("neh-kk1", "Kalczynski and Kamburowski 2008")
def neh_kk1(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """NEH by two weighted sums, with a tied job going to the side that Johnson's rule would."""
    return neh(instance, run, ties=ties, order="kk1", position="kk1")


@register("neh-kk2", "Kalczynski and Kamburowski 2009")
def neh_kk2(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """NEH by total time less its lean to one end, which also decides tied positions."""
    return neh(instance, run, ties=ties, order="kk2", position="kk2")
