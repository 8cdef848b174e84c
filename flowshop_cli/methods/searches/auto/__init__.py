"""The default method, which shares one budget between several searches.

Read it in this order:

1. `auto`, below, answers the cases that need no search.
2. `members.py` chooses the searches that suit the problem.
3. `portfolio.py` lets them take turns, and decides how much of the budget each one gets.
"""

from flowshop_cli.clock import off_the_clock
from flowshop_cli.kernels.compilers import WarmUp, compilers
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.searches.beam import DEFAULT_MEMORY, Memory
from flowshop_cli.methods.steps.enumeration import best_of_all_sequences, can_enumerate
from flowshop_cli.methods.steps.ordering import johnson_order
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.problem import PLAIN_MAKESPAN


def _warm_ups(run: Run) -> list[WarmUp]:
    """Returns the calls with which `flowshop compile` reaches every member's kernels."""
    from flowshop_cli.methods.searches.auto.members import warm_ups

    return warm_ups(run, DEFAULT_MEMORY)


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

    It is exact at once for a handful of jobs, and for the plain makespan on two machines.
    Otherwise the tuned beam and ig share the budget, with an exact search where one may succeed,
    and stop at a proof. The no-wait makespan is solved as a tour.
    What it runs may change between versions, so name a method for a baseline.
    """
    if PLAIN_MAKESPAN.include(instance, run.objective) and instance.machines <= 2:
        run.proved = True
        return johnson_order(instance.times[:, 0].tolist(), instance.times[:, -1].tolist(), "first")
    if can_enumerate(run.problem):
        run.proved = True
        run.submit(*best_of_all_sequences(run.problem))
        return run.incumbent

    with off_the_clock():  # these imports load Numba
        from flowshop_cli.methods.searches.auto.members import portfolio_for, warm_ups
        from flowshop_cli.methods.searches.auto.portfolio import take_turns
    with compilers.expecting(warm_ups(run, memory)):
        take_turns(run, portfolio_for(run, memory))
    return run.incumbent
