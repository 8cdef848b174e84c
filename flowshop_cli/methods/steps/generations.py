"""Running a genetic algorithm a few generations at a time."""

from collections.abc import Callable

from flowshop_cli.kernels.evaluators.choose import evaluator_for
from flowshop_cli.kernels.evaluators.interface import Evaluator
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.plateaus import lexicographic
from flowshop_cli.methods.steps.slices import CELLS_PER_SLICE
from flowshop_cli.model.bounds import makespan_ceiling
from flowshop_cli.model.result import Stop


def evaluator_for_any_order(run: Run) -> Evaluator:
    objective = lexicographic(run.instance, run.objective).objective
    return evaluator_for(run.instance, objective, makespan_ceiling(run.instance))


def evolve(run: Run, advance: Callable[[int], int], size: int, limit: int | None) -> list[int]:
    """`advance` returns the best cost. Drawing the first population is not an iteration."""
    per_slice = 1 + CELLS_PER_SLICE // (size * run.instance.jobs * (run.instance.machines + 10))
    unit = lexicographic(run.instance, run.objective).unit
    cost = advance(1) // unit
    while cost > run.bound and not run.out_of_time():
        run.trace.add(run.clock.elapsed(), cost)
        if run.iterations == limit:
            run.stop = Stop.ITERATIONS
            break
        generations = per_slice if limit is None else min(per_slice, limit - run.iterations)
        cost = advance(generations) // unit
        run.iterations += generations
    return run.incumbent
