"""Searches that take turns on one run, and all work from its best order and its bound.

Each round is an advance of the lead, and for each of the others a multiple of the effort that it
took. Advances grow, so the rounds do too.
"""

from typing import NamedTuple, Protocol

from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.searches.ig.chains import IteratedGreedy

# Iterated greedy's multiple halves when the lead beats its work, and else doubles.
_LEAST_GREEDY, _FIRST_GREEDY = 0.1, 0.25
_POLISH = 0.25
# The prover's grows while a proof seems within reach and the others gain nothing.
_LEAST_PROVER, _MOST_PROVER = 0.06, 4.0


class PrimalSearch(Protocol):
    order: list[int]  # the last that it built, if any

    def advance(self, turn: SubBudget) -> bool:
        """Returns whether it was the last time."""


class Prover(Protocol):
    def search(self, turn: SubBudget) -> None: ...

    def estimated_effort(self) -> float:
        """About how much of the budget a proof would still take."""


class Portfolio(NamedTuple):
    lead: PrimalSearch
    greedy: IteratedGreedy
    most_greedy: float
    prover: Prover | None = None
    to_prove: bool = False  # gives the prover its larger part whatever the outlook
    polisher: IteratedGreedy | None = None  # starts from each of the lead's orders, best or not


def take_turns(run: Run, team: Portfolio) -> None:
    prover, whole, for_polish = team.prover, SubBudget(run), _POLISH * bool(team.polisher)
    for_greedy = _FIRST_GREEDY
    for_prover = _MOST_PROVER if team.to_prove else _LEAST_PROVER * bool(prover)
    while not whole.over():
        left, upper = run.left(), run.upper
        last = team.lead.advance(SubBudget(run, left / (1 + for_greedy + for_prover + for_polish)))
        effort = left - run.left()
        if team.polisher and team.lead.order:
            rest = run.left() / (for_greedy + for_prover + for_polish)
            team.polisher.search(
                SubBudget(run, for_polish * (rest if last else effort)), team.lead.order
            )
        for_greedy *= 0.5 if run.upper < upper else 2
        for_greedy = min(max(for_greedy, _LEAST_GREEDY), team.most_greedy)
        effort = run.left() / (for_greedy + for_prover) if last else effort
        team.greedy.search(SubBudget(run, for_greedy * effort))
        if prover:
            prover.search(SubBudget(run) if last else SubBudget(run, for_prover * effort))
        if prover and not team.to_prove:
            hopeful = run.upper == upper and prover.estimated_effort() < run.left()
            for_prover = min(4 * for_prover, _MOST_PROVER) if hopeful else _LEAST_PROVER
