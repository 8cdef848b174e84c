from typing import TYPE_CHECKING, Annotated

from flowshop_cli.clock import off_the_clock
from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.rules.sh import DueDateOrder, special_heuristic
from flowshop_cli.methods.running.run import Run
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.problem import ProblemClass

if TYPE_CHECKING:
    from flowshop_cli.kernels.evaluators.interface import Evaluator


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
    population: Annotated[int, About("members of a generation", least=2, most=10_000)] = 50,
    elites: Annotated[int, About("best members that survive unchanged", least=1)] = 2,
    crossover: Annotated[float, About("share of the children made by OX", most=1)] = 0.8,
    mutation: Annotated[float, About("chance that a child swaps two jobs", most=1)] = 0.15,
) -> list[int]:
    """A genetic algorithm on sequences, seeded with one from sh.

    An iteration is a generation. The paper names no selection; this one is stochastic universal
    sampling with shares of 1/sqrt(rank). The paper's budget is --time-factor 500.
    """
    with off_the_clock():
        from flowshop_cli.kernels.searches import hga as kernel
        from flowshop_cli.methods.steps.generations import run_generations
    first = run.start or special_heuristic(instance, run, order=order)
    if run.out_of_time():
        return first
    elites = min(elites, population - 1)
    settings = kernel.Settings(elites, round(crossover * (population - elites)), mutation)
    members = kernel.new_population(first, population, settings, run.seed)

    def advance(evaluator: "Evaluator", generations: int) -> tuple[Integers, int]:
        kernel.evolve(evaluator, members, settings, generations)
        return members.best()

    return run_generations(run, advance, population, run.budget.iterations)
