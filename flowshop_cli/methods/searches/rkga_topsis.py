from typing import TYPE_CHECKING, Annotated

from flowshop_cli.clock import off_the_clock
from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.closeness import Closeness
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers

if TYPE_CHECKING:
    from flowshop_cli.kernels.evaluators.interface import Evaluator


@register(
    "rkga-topsis",
    "Karacan, Karacan, Senvar and Bulkan 2021",
    search=True,
    budget=Budget(iterations=1000),
)
def rkga_topsis(
    instance: Instance,
    run: Run,
    *,
    generations: Annotated[int, About("in place of an iteration budget, unless 0")] = 0,
    population: Annotated[int, About("chromosomes in a generation", least=2, most=10_000)] = 100,
    elite: Annotated[float, About("share that survives unchanged", most=1)] = 0.2,
    fresh: Annotated[float, About("share drawn afresh; the rest are bred", most=1)] = 0.1,
    inheritance: Annotated[float, About("chance of the fitter parent's gene", most=1)] = 0.7,
) -> list[int]:
    """A random-key genetic algorithm that tunes the weights of topsis.

    A chromosome holds a weight for each machine, and its fitness is the objective of topsis with
    ideal=split. An iteration is a generation; the paper runs 100 to 5,000.
    """
    with off_the_clock():
        from flowshop_cli.kernels.searches import rkga_topsis as kernel
        from flowshop_cli.methods.steps.generations import run_generations
    closeness = Closeness(instance, "split")
    elites = max(round(elite * population), 1)
    children = max(population - elites - round(fresh * population), 0)
    settings = kernel.Settings(elites, children, inheritance)
    distances = kernel.new_distances(closeness.to_ideal, closeness.to_anti_ideal)
    members = kernel.new_population(population, instance.jobs, instance.machines, run.seed)

    def advance(evaluator: "Evaluator", count: int) -> tuple[Integers, int]:
        kernel.evolve(evaluator, members, distances, settings, count)
        return members.best, int(members.costs[0])

    sequence = run_generations(run, advance, population, generations or run.budget.iterations)
    if run.explaining:
        weights = members.genes[0].tolist()
        run.explanations += closeness.explanations("the best weights found", weights, sequence)
    return sequence
