"""The sequence from which a search starts. Importing this loads Numba."""

from flowshop_cli.kernels.evaluators.choose import cells_per_insertion
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.compiled_insertion import construct
from flowshop_cli.methods.steps.insertion import starting_order
from flowshop_cli.methods.steps.plateaus import lexicographic
from flowshop_cli.model.problem import Problem

_MOST_CELLS_FOR_QUICK_NEH = 200_000_000


def ensure_start(run: Run, tie_break: str = "first") -> None:
    """Gives the run its first evaluated sequence, if it has none: the user's, or else NEH's."""
    if run.cost is None:
        objective = lexicographic(run.instance, run.objective).objective
        tie_breaks = [tie_break] * run.instance.jobs
        problem = Problem(run.instance, objective)
        start = run.start or construct(run, problem, starting_order(run), tie_breaks)
        run.evaluate_and_submit(start)


def ensure_quick_start(run: Run) -> None:
    """Gives a start to a search that soon builds a better one, and so skips NEH if it is slow."""
    cells = run.instance.jobs * cells_per_insertion(run.problem)
    if run.cost is None and cells > _MOST_CELLS_FOR_QUICK_NEH:
        run.evaluate_and_submit(run.start or starting_order(run))
    ensure_start(run)
