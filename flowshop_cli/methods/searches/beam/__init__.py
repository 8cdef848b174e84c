"""Beam search, which builds many sequences at once, a job at a time.

Each level of the tree places one more job. A *pass* goes through all levels and keeps only the best
nodes of each, as many as its *width*. A *guide* ranks them.

- `iterative.py` is the published algorithm, with a fixed guide and ever wider passes.
- `tuned.py` is ours. It tunes its guide on the instance, with `evolution.py`.
- `passes.py` sizes the passes of both, and `single_pass.py` drives the kernel through one.
- `guides/` has a guide for each kind of problem.
"""

from typing import Annotated, Literal

from flowshop_cli.clock import off_the_clock
from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.problem import ProblemClass
from flowshop_cli.model.shop import CLASSIC
from flowshop_cli.model.traits import Trait

Memory = Annotated[int, About("the most megabytes that a tree search may take", least=1)]
DEFAULT_MEMORY = 2000
# A node holds the state of the machines after its prefix, and its children go on from that.
BEAM_NEEDS = Trait.FORWARD_RECURRENCE
_PUBLISHED_PROBLEMS = ProblemClass((CLASSIC,), ("makespan", "flowtime"), plain=True)


@register(
    "beam",
    "Libralesso, Focke, Secardin and Jost 2022",
    search=True,
    takes_start=True,
    made_for="any problem",
    needs=BEAM_NEEDS,
)
def beam(
    instance: Instance,
    run: Run,
    *,
    guide: Annotated[
        Literal["blend", "walpha", "gap", "tuned"],
        About("ranks the classic makespan's nodes; walpha and gap are the paper's"),
    ] = "blend",
    pool: Annotated[
        int, About("machines in one term of the guide; 1 is the paper's, 0 automatic")
    ] = 0,
    memory: Memory = DEFAULT_MEMORY,
) -> list[int]:
    """Iterative beam search, which builds sequences from both ends at once.

    Each pass keeps the most promising nodes of every level, more than the pass before, and
    the last is sized to the time left. A pass that drops no node proves the optimum. For flowtime
    it builds forward only. An iteration is one unit of width.

    The guide `tuned` is ours, and learns from narrow trial passes on the instance. It serves every
    problem beyond the paper's two, the classic makespan and flowtime, and there proves nothing.
    """
    with off_the_clock():  # these imports load Numba
        from flowshop_cli.methods.searches.beam.iterative import BeamSearch
        from flowshop_cli.methods.searches.beam.tuned import TunedBeam
    search: BeamSearch | TunedBeam
    if guide == "tuned" or not _PUBLISHED_PROBLEMS.include(instance, run.objective):
        search = TunedBeam(run, memory)
    else:
        search = BeamSearch(run, memory, guide, pool)
    whole = SubBudget(run)
    while not whole.over():
        search.advance(whole)
    return run.incumbent
