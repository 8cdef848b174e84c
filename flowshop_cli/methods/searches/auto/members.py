"""The searches that `auto` puts to work on each kind of problem.

    Problem                      Primal search     Prover
    Plain makespan               Tuned beam        Branch and bound, if it fits the memory
    A makespan that is a tour    Branch and cut    None, for branch and cut proves by itself
    A forward recurrence         Tuned beam        Exhaustive search, for a few jobs
    Any other                    None              None

The plain makespan is that of the classic shop, without setups, ready times or release dates.
Iterated greedy is always a member. The others say for themselves which traits they need.
"""

from flowshop_cli.kernels.compilers import WarmUp
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.searches.auto.portfolio import Portfolio
from flowshop_cli.methods.searches.beam import BEAM_NEEDS
from flowshop_cli.methods.searches.beam.tuned import TunedBeam
from flowshop_cli.methods.searches.bnb.cutoffs import BranchAndBound, megabytes_to_prove
from flowshop_cli.methods.searches.exhaustive.search import ExhaustiveSearch, can_exhaust
from flowshop_cli.methods.searches.ig.chains import IteratedGreedy
from flowshop_cli.methods.searches.tour.branch_and_cut import BranchAndCut, tour_of
from flowshop_cli.methods.steps.insertion import starting_order
from flowshop_cli.methods.steps.start import ensure_quick_start
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.problem import PLAIN_MAKESPAN

# Iterated greedy's largest share, as a multiple of the primal search's effort. The stronger that
# search, the less is left for iterated greedy to find.
_GREEDY_BESIDE_BRANCH_AND_CUT = 0.1  # which is exact, and needs only a good tour to prune by
_GREEDY_BESIDE_BOUNDED_BEAM = 1.0  # which ranks and prunes by a true lower bound
_GREEDY_BESIDE_OTHER_BEAMS = 3.0  # which rank by estimates that suit some objectives poorly

_WARM_UP_ITERATIONS = 3  # enough for a search to call each of its kernels


def portfolio_for(run: Run, megabytes: int) -> Portfolio:
    """Gives the run a first sequence, and returns the searches that will improve it."""
    ensure_quick_start(run)
    greedy = IteratedGreedy(run, descent="mixed")

    if PLAIN_MAKESPAN.include(run.instance, run.objective):
        return Portfolio(
            greedy,
            primal=TunedBeam(run, megabytes),
            most_greedy_share=_GREEDY_BESIDE_BOUNDED_BEAM,
            prover=BranchAndBound(run) if megabytes_to_prove(run) <= megabytes else None,
        )

    delays = tour_of(run.problem, megabytes)
    if delays is not None:
        return Portfolio(
            greedy,
            primal=BranchAndCut(run, delays),
            most_greedy_share=_GREEDY_BESIDE_BRANCH_AND_CUT,
        )

    if run.problem.has(BEAM_NEEDS):
        beam = TunedBeam(run, megabytes)
        return Portfolio(
            greedy,
            primal=beam,
            most_greedy_share=_GREEDY_BESIDE_OTHER_BEAMS,
            prover=ExhaustiveSearch(run) if can_exhaust(run.problem) else None,
            polisher=_Polisher(run, beam),
        )

    return Portfolio(greedy)


class _Polisher:
    """Iterated greedy from the beam's latest sequence, even if the run has a better one.

    A beam that ranks by estimates gets the outline of a sequence right and the details wrong. So
    its sequence may beat the incumbent only after some local search.
    """

    def __init__(self, run: Run, beam: TunedBeam) -> None:
        self._beam = beam
        self._greedy = IteratedGreedy(run, descent="mixed")

    def search(self, turn: SubBudget) -> None:
        if self._beam.latest_sequence:
            self._greedy.search(turn, self._beam.latest_sequence)


def warm_ups(run: Run, megabytes: int) -> list[WarmUp]:
    """Returns a short call of each member, so that all their kernels can compile side by side.

    Each call works on a run of its own, and leaves this one as it is.
    """

    def new_run() -> Run:
        own = Run(run.problem, Budget(iterations=_WARM_UP_ITERATIONS))
        own.evaluate_and_submit(run.start or starting_order(own))
        return own

    def greedy() -> None:
        portfolio_for(new_run(), megabytes).greedy.prepare()

    def primal() -> None:
        own = new_run()
        if search := portfolio_for(own, megabytes).primal:
            search.advance(SubBudget(own))

    def prover() -> None:
        own = new_run()
        if search := portfolio_for(own, megabytes).prover:
            search.search(SubBudget(own))

    def start() -> None:
        ensure_quick_start(Run(run.problem, bound=run.bound))

    return [greedy, primal, prover, start]
