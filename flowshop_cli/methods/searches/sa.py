from flowshop_cli.clock import off_the_clock
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.temperature import cost_of_delay, mean_operation
from flowshop_cli.model.instance import Instance

# Temperatures are the mean time divided by these. The paper's last one is 1, which suits its times
# from 1 to 100, so for other times it is kept within a range.
_FIRST = 5
_WARMEST_LAST = 10
_COLDEST_LAST = 500
_SHORTEST_SECONDS = 1e-9


@register("sa", "Osman and Potts 1989", search=True, takes_start=True)
def sa(instance: Instance, run: Run) -> list[int]:
    """Simulated annealing with random insertion moves, from NEH.

    The temperature falls from a fifth of the mean time to 1 by T/(1 + bT), with b set so that this
    takes the whole budget. An iteration tries one move.
    """
    with off_the_clock():
        from flowshop_cli.kernels.evaluators.choose import cells_per_sequence
        from flowshop_cli.kernels.searches.sa import anneal
        from flowshop_cli.methods.steps.trajectory import TrajectorySearch
    search = TrajectorySearch(run)
    coldness, rise = _cooling_range(run, search.goal.unit)
    seconds = max(run.seconds_left(), _SHORTEST_SECONDS)

    def cooling() -> tuple[float, float]:
        """Returns 1/T and its rise per iteration. Under a time limit it rises between slices."""
        if run.budget.iterations is None:
            return coldness + rise * (1 - run.seconds_left() / seconds), 0.0
        return coldness, rise / max(run.budget.iterations - 1, 1)

    return search.search(anneal, cooling, cells_per_sequence(instance))


def _cooling_range(run: Run, cost_unit: int) -> tuple[float, float]:
    """Returns the first 1/T, and how much it rises over the whole run, in units of cost."""
    mean = max(mean_operation(run.instance), 1)
    unit = cost_of_delay(run.problem, mean) * cost_unit
    last = min(max(run.instance.scale, mean / _COLDEST_LAST), mean / _WARMEST_LAST)
    return _FIRST / (mean * unit), (1 / last - _FIRST / mean) / unit
