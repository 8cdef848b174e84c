"""Running a genetic algorithm a few generations at a time. Importing this loads Numba."""

from collections.abc import Callable

from flowshop_cli.kernels.evaluators.choose import evaluator_for
from flowshop_cli.kernels.evaluators.interface import Evaluator
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.plateaus import lexicographic
from flowshop_cli.methods.steps.slices import steps_per_slice
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.result import Stop

# Makes that many generations, and returns the best sequence and its cost.
Advance = Callable[[Evaluator, int], tuple[Integers, int]]

_CELLS_TO_BREED = 10  # the work for each job of a child, beside that for its machines


def run_generations(run: Run, advance: Advance, size: int, limit: int | None) -> list[int]:
    """Evolves a population of that size, and returns the best sequence.

    Each generation after the first is an iteration. `limit` takes the place of the run's own limit
    on iterations, and may lie beyond it.
    """
    instance = run.instance
    goal = lexicographic(instance, run.objective)
    evaluator = evaluator_for(Problem(instance, goal.objective))
    per_slice = steps_per_slice(size * instance.jobs * (instance.machines + _CELLS_TO_BREED))

    def evolve(generations: int) -> None:
        best, cost = advance(evaluator, generations)
        run.submit(best, cost // goal.unit, wins_ties=True)

    evolve(1)
    while not run.solved and not run.out_of_time():
        if run.iterations == limit:
            run.stop = Stop.ITERATIONS
            break
        generations = per_slice if limit is None else min(per_slice, limit - run.iterations)
        evolve(generations)
        run.iterations += generations
    return run.incumbent
