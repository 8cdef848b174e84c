"""Running a search that walks from order to order, in slices."""

from collections.abc import Callable
from typing import Any

from flowshop_cli.kernels.evaluators.choose import cells_per_insertion
from flowshop_cli.kernels.searches import ga, sa, tabu
from flowshop_cli.kernels.searches.trajectory import BEST_COST, ITERATIONS, new_trajectory
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.searches.ig.chains import cost_of_delay, mean_operation
from flowshop_cli.methods.steps.generations import evaluator_for_any_order
from flowshop_cli.methods.steps.plateaus import lexicographic
from flowshop_cli.methods.steps.slices import CELLS_PER_SLICE
from flowshop_cli.methods.steps.start import ensure_start
from flowshop_cli.model.schedule import evaluate


class Walker:
    """From the user's order or NEH's, on one thread."""

    def __init__(self, run: Run) -> None:
        ensure_start(run)
        self._run, self._goal = run, lexicographic(run.instance, run.objective)
        self._evaluator = evaluator_for_any_order(run)
        self._cost = evaluate(run.instance, run.incumbent).cost(self._goal.objective)
        self._cells_per_order = run.instance.jobs * (run.instance.machines + 4) + 200

    def anneal(self) -> list[int]:
        """The paper's last temperature is 1, which suits its times from 1 to 100."""
        run, mean = self._run, max(mean_operation(self._run), 1)
        unit = cost_of_delay(run, mean) * self._goal.unit
        last = min(max(run.instance.scale, mean / 500), mean / 10)
        coldness, rise = 5 / (mean * unit), (1 / last - 5 / mean) / unit
        seconds = max(run.seconds_left(), 1e-9)

        def cooling() -> tuple[float, float]:
            if run.budget.iterations is None:
                return coldness + rise * (1 - run.seconds_left() / seconds), 0.0
            return coldness, rise / max(run.budget.iterations - 1, 1)

        return self._walk(sa.anneal, cooling, self._cells_per_order)

    def evolve(self, size: int) -> list[int]:
        members = ga.new_population(self._run.incumbent, self._cost, size)
        return self._walk(ga.evolve, lambda: (members,), self._cells_per_order + 10 * size)

    def search_with_tabus(self, tenure: int) -> list[int]:
        instance, memory = self._run.instance, tabu.new_memory(self._run.instance.jobs, tenure)
        cells = cells_per_insertion(instance, self._run.objective) + 200
        return self._walk(tabu.search, lambda: (memory,), cells)

    def _walk(self, kernel: Callable[..., None], own: Callable[[], Any], cells: int) -> list[int]:
        run, turn = self._run, SubBudget(self._run)
        walk, bound = (
            new_trajectory(run.incumbent, self._cost, run.seed),
            self._goal.highest_at(run.bound),
        )
        steps, iterations = 1 + CELLS_PER_SLICE // cells, turn.iterations_left()
        while run.instance.jobs > 1 and not turn.over():
            kernel(self._evaluator, walk, steps, iterations, bound, *own())
            run.iterations = int(walk.state[ITERATIONS])
            run.submit(walk.best, int(walk.state[BEST_COST]) // self._goal.unit)
        best: list[int] = walk.best.tolist()
        return best
