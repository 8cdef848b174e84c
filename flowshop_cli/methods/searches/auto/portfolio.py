"""A portfolio: searches that take turns on one run, and share its best sequence and its bound.

The budget is spent in rounds. A round begins with one advance of the primal search, such as one
pass of a beam. An advance cannot be paused, so it sets the round's length, and each is a few times
as long as the one before. The budget that it took, in seconds or iterations, is the round's
*effort*. Every other member then gets its *share*, a multiple of that effort. The shares move
towards whichever member is doing well on this instance.

The run ends with its budget, or as soon as the best cost meets the lower bound.
"""

from dataclasses import dataclass
from typing import Protocol

from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.searches.ig.chains import IteratedGreedy

# Iterated greedy starts small, since the first advances improve quickly. It never drops out, so
# that it can still repair a sequence that the primal search has nearly right.
_FIRST_GREEDY_SHARE = 0.25
_LEAST_GREEDY_SHARE = 0.1
_GREEDY_STEP = 2
# Polishing gains most in its first moves, so its share is small and fixed.
_POLISHER_SHARE = 0.25
# Most instances cannot be proved in time, so a prover gets just enough to measure its progress.
# Once a proof is in reach nothing else is of use, and in a few rounds it has most of the budget.
_LEAST_PROVER_SHARE = 0.06
MOST_PROVER_SHARE = 4.0
_PROVER_STEP = 4


class PrimalSearch(Protocol):
    """A search that builds good sequences from nothing, in ever longer advances."""

    def advance(self, turn: SubBudget) -> bool:
        """Makes the next advance. Returns whether it was the last, having used up the turn."""


class Search(Protocol):
    """A search that can pause at any time, and goes on in its next turn."""

    def search(self, turn: SubBudget) -> None: ...


class Prover(Search, Protocol):
    """An exact search, which raises the run's lower bound."""

    def estimated_effort(self) -> float:
        """Returns about how much of the budget a proof would still take."""


@dataclass(frozen=True)
class Portfolio:
    """The searches that work on one run, and the limits on their shares.

    Attributes:
        greedy: Iterated greedy, which improves the best sequence that any member has found.
        primal: The search that leads each round. Without one, `greedy` has the whole budget.
        most_greedy_share: The largest share that `greedy` can earn.
        prover: The search that tries to prove the best sequence optimal.
        least_prover_share: Its share at first, and while no proof is in reach.
        polisher: A search that improves what the primal search has just built.
    """

    greedy: IteratedGreedy
    primal: PrimalSearch | None = None
    most_greedy_share: float = 1.0
    prover: Prover | None = None
    least_prover_share: float = _LEAST_PROVER_SHARE
    polisher: Search | None = None


def take_turns(run: Run, portfolio: Portfolio) -> None:
    """Runs the portfolio until the budget is spent or the best sequence is proved optimal."""
    whole = SubBudget(run)
    if portfolio.primal is None:
        portfolio.greedy.search(whole)
        return

    shares = _Shares(portfolio)
    while not whole.over():
        left = run.left()
        cost_before = run.upper

        # The primal search may use all that is left, but for the others' shares of this round.
        most_effort = left / (1 + shares.greedy + shares.prover + shares.polisher)
        is_last_round = portfolio.primal.advance(SubBudget(run, most_effort))
        effort = left - run.left()

        # In the last round, the members that are still to come divide all that is left.
        if portfolio.polisher:
            if is_last_round:
                effort = run.left() / (shares.greedy + shares.prover + shares.polisher)
            portfolio.polisher.search(SubBudget(run, shares.polisher * effort))

        shares.adapt_greedy(primal_improved=run.upper < cost_before)
        if is_last_round:
            effort = run.left() / (shares.greedy + shares.prover)
        portfolio.greedy.search(SubBudget(run, shares.greedy * effort))

        if prover := portfolio.prover:
            prover.search(whole if is_last_round else SubBudget(run, shares.prover * effort))
            # A round without a gain suggests that the best sequence is optimal.
            stalled = run.upper == cost_before
            shares.adapt_prover(proof_in_reach=stalled and prover.estimated_effort() < run.left())


class _Shares:
    """Each member's budget in a round, as a multiple of the primal search's effort."""

    def __init__(self, portfolio: Portfolio) -> None:
        self._portfolio = portfolio
        self.greedy = _FIRST_GREEDY_SHARE
        self.prover = portfolio.least_prover_share if portfolio.prover else 0.0
        self.polisher = _POLISHER_SHARE if portfolio.polisher else 0.0

    def adapt_greedy(self, primal_improved: bool) -> None:
        """Lowers the share if the primal search has beaten all work so far, and else raises it."""
        share = self.greedy / _GREEDY_STEP if primal_improved else self.greedy * _GREEDY_STEP
        self.greedy = min(max(share, _LEAST_GREEDY_SHARE), self._portfolio.most_greedy_share)

    def adapt_prover(self, proof_in_reach: bool) -> None:
        if proof_in_reach:
            self.prover = min(_PROVER_STEP * self.prover, MOST_PROVER_SHARE)
        else:
            self.prover = self._portfolio.least_prover_share
