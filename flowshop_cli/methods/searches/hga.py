from typing import Annotated

from flowshop_cli.clock import off_the_clock
from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.rules.sh import DueDateOrder, special_heuristic
from flowshop_cli.methods.running.run import Run
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.problem import ProblemClass


@register(
    "hga",
    "Dhingra and Chandna 2009",
    search=True,
    takes_start=True,
    takes=ProblemClass(need_due_dates=True),
    made_for="due dates",
)
def hga(
    instance: Instance,
    run: Run,
    *,
    order: DueDateOrder = "edd",
    population: Annotated[int, About("orders in a generation", least=2, most=10_000)] = 50,
    elites: Annotated[int, About("best orders that survive unchanged", least=1)] = 2,
    crossover: Annotated[float, About("share of the children made by OX", most=1)] = 0.8,
    mutation: Annotated[float, About("chance that a child swaps two jobs", most=1)] = 0.15,
) -> list[int]:
    """A genetic algorithm on job orders, seeded with one order from sh.

    An iteration is a generation. The paper names no selection; this one is stochastic universal
    sampling with shares of 1/sqrt(rank). The paper's budget is --time-factor 500.
    """
    with off_the_clock():
        from flowshop_cli.methods.steps._hga import evolve_orders
    first = run.start or special_heuristic(instance, run, order=order)
    elites = min(elites, population - 1)
    return evolve_orders(
        run, first, population, elites, round(crossover * (population - elites)), mutation
    )
