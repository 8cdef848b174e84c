from typing import Annotated, Literal

from flowshop_cli.clock import off_the_clock
from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.steps.insertion import TieBreak
from flowshop_cli.model.instance import Instance


@register("ig", "Ruiz and Stützle 2007", search=True, takes_start=True, made_for="any problem")
def ig(
    instance: Instance,
    run: Run,
    *,
    destroy: Annotated[int, About("jobs removed in each iteration", least=1)] = 4,
    temperature: Annotated[float, About("in tenths of the mean time; 0 accepts no loss")] = 0.4,
    descent: Annotated[
        Literal["batch", "single", "lanes", "mixed"],
        About(
            "batch moves 32 jobs at once, single the paper's one; lanes is batch with classic"
            " setups too; mixed adds swaps and block moves for sums"
        ),
    ] = "batch",
    position: Annotated[
        TieBreak, About("which of equally good positions a job takes; idle is neh-ff's rule")
    ] = "first",
    restart: Annotated[
        int,
        About("iterations without gain before a fresh start; 0 is never, -1 automatic", least=-1),
    ] = -1,
    partial: Annotated[
        Literal["no", "yes"],
        About("descend before reinserting too, as Dubois-Lacoste et al. 2017 do with destroy=2"),
    ] = "no",
) -> list[int]:
    """Iterated greedy: remove a few jobs, reinsert them, descend, repeat.

    It starts from NEH. A sequence that is worse by d is accepted with probability exp(-d/T), where
    T is `temperature` times a tenth of the mean processing time. With descent=single it is the
    paper's algorithm. Threads run separate chains and share an iteration budget.
    """
    with off_the_clock():
        from flowshop_cli.methods.searches.ig.chains import IteratedGreedy
    patience = None if restart < 0 else restart
    on_partial = partial == "yes"
    greedy = IteratedGreedy(run, destroy, temperature, descent, position, patience, on_partial)
    greedy.search(SubBudget(run))
    return run.incumbent
