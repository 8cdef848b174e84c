"""Running the kernels of `sa`, `tabu` and `ga` in slices. Importing this loads Numba."""

from collections.abc import Callable

from flowshop_cli.kernels.evaluators.choose import evaluator_for
from flowshop_cli.kernels.searches.trajectory import BEST_COST, ITERATIONS, new_trajectory
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.steps.plateaus import lexicographic
from flowshop_cli.methods.steps.slices import CELLS_PER_CALL, run_in_slices, steps_per_slice
from flowshop_cli.methods.steps.start import ensure_start
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.schedule import evaluate


class TrajectorySearch:
    """A search on one thread that starts from the user's sequence, or else from NEH's.

    Attributes:
        goal: The objective that the kernel minimises.
        first_cost: The cost of the starting sequence under that objective.
    """

    def __init__(self, run: Run) -> None:
        ensure_start(run)
        self._run = run
        self.goal = lexicographic(run.instance, run.objective)
        self._evaluator = evaluator_for(Problem(run.instance, self.goal.objective))
        self.first_cost = evaluate(run.instance, run.incumbent).cost(self.goal.objective)

    def search(
        self,
        kernel: Callable[..., None],
        arguments: Callable[[], tuple[object, ...]],
        cells_per_step: int,
    ) -> list[int]:
        """Runs the kernel until the budget ends, and returns the best sequence.

        `arguments` is called for each slice, and gives those that only this kernel takes.
        """
        run = self._run
        trajectory = new_trajectory(run.incumbent, self.first_cost, run.seed)
        bound = self.goal.highest_at(run.bound)
        steps = steps_per_slice(cells_per_step + CELLS_PER_CALL)

        def work(iterations_left: int) -> int:
            done = int(trajectory.state[ITERATIONS])
            kernel(self._evaluator, trajectory, steps, done + iterations_left, bound, *arguments())
            run.submit(trajectory.best, int(trajectory.state[BEST_COST]) // self.goal.unit)
            return int(trajectory.state[ITERATIONS]) - done

        if run.instance.jobs > 1:
            run_in_slices(SubBudget(run), work)
        best: list[int] = trajectory.best.tolist()
        return best
