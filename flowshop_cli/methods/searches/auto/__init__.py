from flowshop_cli.clock import off_the_clock
from flowshop_cli.kernels.compilers import WarmUp, compilers
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.searches.beam import DEFAULT_MEMORY, Memory
from flowshop_cli.methods.steps.enumeration import best_of_all_orders, can_enumerate
from flowshop_cli.methods.steps.ordering import johnson_order
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.problem import PLAIN_MAKESPAN


def _warm_ups(run: Run) -> list[WarmUp]:
    from flowshop_cli.methods.searches.auto.members import rehearsals

    return rehearsals(run, DEFAULT_MEMORY)


@register(
    "auto",
    "this project",
    search=True,
    made_for="any problem",
    takes_start=True,
    all_cores=True,
    warm_ups=_warm_ups,
    revision=3,
)
def auto(instance: Instance, run: Run, *, memory: Memory = DEFAULT_MEMORY) -> list[int]:
    """The default: the strongest search here, on every core.

    It is exact at once for two machines or a handful of jobs. Otherwise the tuned beam, ig and an
    exact search share the budget, and stop at a proof. The no-wait makespan is solved as a tour.
    What it runs may change between versions, so name a method for a baseline.
    """
    if PLAIN_MAKESPAN.include(instance, run.objective) and instance.machines <= 2:
        run.proved = True
        return johnson_order(instance.times[:, 0].tolist(), instance.times[:, -1].tolist(), "first")
    if can_enumerate(instance, run.objective):
        run.proved = True
        return best_of_all_orders(instance, run.objective)
    with off_the_clock():
        from flowshop_cli.methods.searches.auto.members import portfolio_for, rehearsals
        from flowshop_cli.methods.searches.auto.portfolio import take_turns
    with compilers.expecting(rehearsals(run, memory)):
        take_turns(run, portfolio_for(run, memory))
    return run.incumbent
