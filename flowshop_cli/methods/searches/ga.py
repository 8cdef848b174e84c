from typing import Annotated

from flowshop_cli.clock import off_the_clock
from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.model.instance import Instance

_CELLS_PER_MEMBER = 10  # the work of ranking a child, for each member of the population


@register("ga", "Reeves 1995", search=True, takes_start=True)
def ga(
    instance: Instance,
    run: Run,
    *,
    population: Annotated[int, About("members: NEH's and random ones", least=2, most=10_000)] = 30,
) -> list[int]:
    """A genetic algorithm with one-point crossover and a shift mutation.

    One parent is drawn by rank and one uniformly. The child replaces a random member of the worse
    half. An iteration is a child.
    """
    with off_the_clock():
        from flowshop_cli.kernels.evaluators.choose import cells_per_sequence
        from flowshop_cli.kernels.searches.ga import evolve, new_population
        from flowshop_cli.methods.steps.trajectory import TrajectorySearch
    search = TrajectorySearch(run)
    members = new_population(run.incumbent, search.first_cost, population)
    cells = cells_per_sequence(instance) + _CELLS_PER_MEMBER * population
    return search.search(evolve, lambda: (members,), cells)
