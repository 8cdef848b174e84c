"""The two genetic algorithms, a few generations at a time."""

from collections.abc import Callable

from flowshop_cli.kernels import genetic, random_keys
from flowshop_cli.kernels.choose import shop_for
from flowshop_cli.kernels.shop import Shop
from flowshop_cli.methods.closeness import Closeness
from flowshop_cli.methods.drivers.construct import CELLS_PER_SLICE
from flowshop_cli.methods.run import Run
from flowshop_cli.model.bounds import makespan_ceiling


def evolve_orders(
    run: Run, first: list[int], size: int, elites: int, crossed: int, mutation: float
) -> list[int]:
    if run.out_of_time():
        return first
    shop, settings = _shop_for_any_order(run), genetic.Settings(elites, crossed, mutation)
    population = genetic.new_population(first, size, settings, run.seed)

    def advance(generations: int) -> int:
        genetic.evolve(shop, population, settings, generations)
        order, cost = population.best()
        run.offer(order)
        return cost

    return _evolve(run, advance, size, run.budget.iterations)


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
    shop, settings = _shop_for_any_order(run), random_keys.Settings(elites, children, inheritance)
    distances = random_keys.new_distances(closeness.to_ideal, closeness.to_anti_ideal)
    population = random_keys.new_population(
        size, run.instance.jobs, run.instance.machines, run.seed
    )

    def advance(generations: int) -> int:
        random_keys.evolve(shop, population, distances, settings, generations)
        run.offer(population.best)
        return int(population.costs[0])

    order = _evolve(run, advance, size, generations)
    return population.genes[0].tolist(), order


def _shop_for_any_order(run: Run) -> Shop:
    return shop_for(run.instance, run.objective, makespan_ceiling(run.instance))


def _evolve(run: Run, advance: Callable[[int], int], size: int, limit: int | None) -> list[int]:
    """`advance` returns the best cost. Drawing the first population is not an iteration."""
    per_slice = 1 + CELLS_PER_SLICE // (size * run.instance.jobs * (run.instance.machines + 10))
    cost = advance(1)
    while cost > run.bound and not run.out_of_time():
        run.trace.add(run.clock.elapsed(), cost)
        if run.iterations == limit:
            run.stop = "iterations"
            break
        generations = per_slice if limit is None else min(per_slice, limit - run.iterations)
        cost = advance(generations)
        run.iterations += generations
    return run.incumbent
