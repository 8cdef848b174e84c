from typing import Annotated

from flowshop_cli.clock import off_the_clock
from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.model.instance import Instance


@register("tabu", "Taillard 1990", search=True, takes_start=True)
def tabu(
    instance: Instance,
    run: Run,
    *,
    tenure: Annotated[int, About("iterations for which a job that has moved is tabu")] = 7,
) -> list[int]:
    """Tabu search from NEH: the best insertion move, even if it loses.

    A tabu job moves only to beat the best sequence so far. An iteration tries every move, by heads
    and tails.
    """
    with off_the_clock():
        from flowshop_cli.kernels.evaluators.choose import cells_per_insertion
        from flowshop_cli.kernels.searches import tabu as kernel
        from flowshop_cli.methods.steps.trajectory import TrajectorySearch
    search = TrajectorySearch(run)
    memory = kernel.new_memory(instance.jobs, tenure)
    return search.search(kernel.search, lambda: (memory,), cells_per_insertion(run.problem))
