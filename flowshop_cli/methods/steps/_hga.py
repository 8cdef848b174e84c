"""The genetic algorithm on orders."""

from flowshop_cli.kernels.searches import hga as kernel
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.generations import evaluator_for_any_order, evolve


def evolve_orders(
    run: Run, first: list[int], size: int, elites: int, crossed: int, mutation: float
) -> list[int]:
    if run.out_of_time():
        return first
    evaluator, settings = evaluator_for_any_order(run), kernel.Settings(elites, crossed, mutation)
    population = kernel.new_population(first, size, settings, run.seed)

    def advance(generations: int) -> int:
        kernel.evolve(evaluator, population, settings, generations)
        order, cost = population.best()
        run.offer(order)
        return cost

    return evolve(run, advance, size, run.budget.iterations)
