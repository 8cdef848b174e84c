from flowshop_cli.clock import off_the_clock
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.searches.beam import DEFAULT_MEMORY, Memory
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.problem import PLAIN_MAKESPAN


@register(
    "bnb",
    "Gmys, Mezmaz, Melab and Tuyttens 2020",
    search=True,
    takes_start=True,
    takes=PLAIN_MAKESPAN,
)
def bnb(instance: Instance, run: Run, *, memory: Memory = DEFAULT_MEMORY) -> list[int]:
    """Branch and bound: exact depth-first search from both ends of the order.

    A good order matters most, so short turns of beam and ig come between its own. Stopped early,
    it gives the best order and the bound that it has proved. An iteration is a node per job.
    """
    with off_the_clock():
        from flowshop_cli.methods.searches.auto.portfolio import Portfolio, take_turns
        from flowshop_cli.methods.searches.beam.iterative import BeamSearch
        from flowshop_cli.methods.searches.bnb.cutoffs import BranchAndBound, megabytes_to_prove
        from flowshop_cli.methods.searches.ig.chains import IteratedGreedy
    if (needed := megabytes_to_prove(run)) > memory:
        raise InputError(
            f"bnb may need {needed:,.0f} MB for {instance.jobs} jobs, and memory is {memory}."
            " Raise that parameter, or use auto."
        )
    beam, greedy = BeamSearch(run, memory), IteratedGreedy(run)
    take_turns(run, Portfolio(beam, greedy, 1, BranchAndBound(run), to_prove=True))
    return run.incumbent
