"""Which searches `auto` puts to work on a problem."""

from collections.abc import Callable

from flowshop_cli.kernels.compilers import WarmUp
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.searches.auto.portfolio import Portfolio
from flowshop_cli.methods.searches.beam.tuned import TunedBeam
from flowshop_cli.methods.searches.bnb.cutoffs import BranchAndBound, megabytes_to_prove
from flowshop_cli.methods.searches.exhaustive.search import ExhaustiveSearch, can_exhaust
from flowshop_cli.methods.searches.ig.chains import IteratedGreedy
from flowshop_cli.methods.searches.tour.branch_and_cut import BranchAndCut, tour_of
from flowshop_cli.methods.steps.insertion import starting_order
from flowshop_cli.methods.steps.start import ensure_quick_start
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.problem import PLAIN_MAKESPAN

# Iterated greedy's largest multiple of the lead's effort.
_BESIDE_TWO_ENDED, _BESIDE_TOUR, _BESIDE_OTHERS = 1.0, 0.1, 3.0
_REHEARSED = 3  # iterations


def portfolio_for(run: Run, megabytes: int) -> Portfolio:
    ensure_quick_start(run)
    greedy = IteratedGreedy(run, descent="mixed")
    if PLAIN_MAKESPAN.include(run.instance, run.objective):
        tree_search = BranchAndBound(run) if megabytes_to_prove(run) <= megabytes else None
        return Portfolio(TunedBeam(run, megabytes), greedy, _BESIDE_TWO_ENDED, tree_search)
    if (delays := tour_of(run, megabytes)) is not None:
        return Portfolio(BranchAndCut(run, delays), greedy, _BESIDE_TOUR)
    prover = ExhaustiveSearch(run) if can_exhaust(run) else None
    polisher = IteratedGreedy(run, descent="mixed")
    return Portfolio(TunedBeam(run, megabytes), greedy, _BESIDE_OTHERS, prover, polisher=polisher)


def rehearsals(run: Run, megabytes: int) -> list[WarmUp]:
    """For each of the team, and for the start, a little of its work on a run of its own."""

    def rehearse(work: Callable[[Portfolio, SubBudget], object]) -> None:
        own = Run(run.problem, Budget(iterations=_REHEARSED))
        own.evaluate_and_submit(run.start or starting_order(own))
        work(portfolio_for(own, megabytes), SubBudget(own))

    return [
        lambda: rehearse(lambda team, _: team.greedy.walkers()),
        lambda: rehearse(lambda team, turn: team.lead.advance(turn)),
        lambda: rehearse(lambda team, turn: team.prover.search(turn) if team.prover else None),
        lambda: ensure_quick_start(Run(run.problem, bound=run.bound)),
    ]
