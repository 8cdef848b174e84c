"""Branch and bound for the classic makespan.

`cutoffs.py` plans a series of searches, each of which proves a higher bound, and `depth_first.py`
carries out one of them. The tree and its bound are in `kernels/tree/two_ended.py`.
"""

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
    """Branch and bound: exact depth-first search from both ends of the sequence.

    A good sequence matters most, so short turns of beam and ig come between its own. Stopped early,
    it gives the best sequence and the bound that it has proved. An iteration is a node per job.
    """
    with off_the_clock():  # these imports load Numba
        from flowshop_cli.methods.searches.auto.portfolio import (
            MOST_PROVER_SHARE,
            Portfolio,
            take_turns,
        )
        from flowshop_cli.methods.searches.beam.iterative import BeamSearch
        from flowshop_cli.methods.searches.bnb.cutoffs import BranchAndBound, megabytes_to_prove
        from flowshop_cli.methods.searches.ig.chains import IteratedGreedy
    needed = megabytes_to_prove(run)
    if needed > memory:
        raise InputError(
            f"bnb may need {needed:,.0f} MB for {instance.jobs} jobs, and memory is {memory}."
            " Raise that parameter, or use auto."
        )
    portfolio = Portfolio(
        primal=BeamSearch(run, memory),
        greedy=IteratedGreedy(run),
        prover=BranchAndBound(run),
        least_prover_share=MOST_PROVER_SHARE,  # however far off a proof seems
    )
    take_turns(run, portfolio)
    return run.incumbent
