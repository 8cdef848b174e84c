"""The genetic algorithm on TOPSIS's weights."""

from flowshop_cli.kernels.searches import rkga_topsis as kernel
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.closeness import Closeness
from flowshop_cli.methods.steps.generations import evaluator_for_any_order, evolve


def evolve_weights(
    run: Run,
    closeness: Closeness,
    size: int,
    elites: int,
    children: int,
    inheritance: float,
    generations: int | None,
) -> tuple[list[float], list[int]]:
    """The best weights, and the order that they give."""
    evaluator, settings = (
        evaluator_for_any_order(run),
        kernel.Settings(elites, children, inheritance),
    )
    distances = kernel.new_distances(closeness.to_ideal, closeness.to_anti_ideal)
    population = kernel.new_population(size, run.instance.jobs, run.instance.machines, run.seed)

    def advance(generations: int) -> int:
        kernel.evolve(evaluator, population, distances, settings, generations)
        run.offer(population.best)
        return int(population.costs[0])

    order = evolve(run, advance, size, generations)
    return population.genes[0].tolist(), order
