"""What a method knows of its run, and how it reports back while it works."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from flowshop_cli.clock import Clock
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.explanation import Explanation
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.result import Stop
from flowshop_cli.model.schedule import evaluate
from flowshop_cli.model.sequence import SequenceLike
from flowshop_cli.model.trace import Trace


class Submission(NamedTuple):
    """A sequence, and the cost that the search which found it believes it to have."""

    sequence: list[int]
    cost: int


@dataclass
class Run:
    """One run of a method on a problem: its settings, its clock, and the best that it has found.

    Several searches may take turns on one run, and so share its incumbent and its bound.
    """

    problem: Problem
    budget: Budget = field(default_factory=Budget)
    seed: int = 0
    threads: int = 1
    start: list[int] | None = None
    explaining: bool = False
    one_of_many: bool = False  # so that compiling pays even for a small instance
    clock: Clock = field(default_factory=Clock)

    # What the method reports:
    bound: int = 0  # a cost that no sequence beats
    proved: bool = False  # whether the sequence that it returns is optimal
    iterations: int = 0
    stop: Stop | None = None  # None until something cuts the run short
    incumbent: list[int] = field(default_factory=list)
    best: Submission | None = None
    latest: Submission | None = None
    trace: Trace = field(default_factory=Trace)
    explanations: list[Explanation] = field(default_factory=list)

    @property
    def instance(self) -> Instance:
        return self.problem.instance

    @property
    def objective(self) -> Objective:
        return self.problem.objective

    @cached_property
    def rng(self) -> "np.random.Generator":
        return np.random.Generator(np.random.PCG64(self.seed))

    def expired(self) -> bool:
        """Returns whether to stop now. If not, the call counts as the start of an iteration."""
        if self.out_of_time() or self.out_of_iterations():
            return True
        self.iterations += 1
        return False

    def seconds_left(self) -> float:
        seconds = self.budget.seconds(self.problem.instance)
        return math.inf if seconds is None else seconds - self.clock.elapsed()

    def left(self) -> float:
        """Returns what is left of the budget, in its own unit: iterations, or else seconds."""
        limit = self.budget.iterations
        return self.seconds_left() if limit is None else limit - self.iterations

    def out_of_time(self) -> bool:
        """Returns whether the time is up or Ctrl-C was pressed, and notes why the run stops."""
        if self.stop is None and self.seconds_left() <= 0:
            self.stop = Stop.TIME
        return self.stop in (Stop.TIME, Stop.INTERRUPTED)

    def out_of_iterations(self) -> bool:
        """Returns whether the iterations are used up, and notes why the run stops."""
        limit = self.budget.iterations
        if self.stop is None and limit is not None and self.iterations >= limit:
            self.stop = Stop.ITERATIONS
        return self.stop is Stop.ITERATIONS

    def submit(self, sequence: SequenceLike, cost: int, *, wins_ties: bool = False) -> None:
        """Hands in a search's sequence, with the cost that the search itself has computed for it.

        It becomes the incumbent if it is the best so far or, with `wins_ties`, as good as the best.
        When the run ends, the runner scores the best and the latest submission with the plain
        evaluator, and fails if a cost differs.
        """
        self.latest = Submission(_as_list(sequence), int(cost))
        if self.best is None or cost < self.best.cost or (wins_ties and cost == self.best.cost):
            self.offer(self.latest.sequence)
            self.best = self.latest
            self.trace.add(self.clock.elapsed(), self.best.cost)

    def evaluate_and_submit(self, sequence: SequenceLike) -> None:
        """Hands in a sequence that no search has scored exactly, such as a starting sequence."""
        self.submit(sequence, evaluate(self.instance, sequence).cost(self.objective))

    def offer(self, sequence: SequenceLike) -> None:
        """Keeps a sequence without a cost for Ctrl-C to return, while a heuristic builds it."""
        self.incumbent = _as_list(sequence)

    def raise_bound(self, bound: int) -> None:
        self.bound = max(self.bound, bound)

    @property
    def cost(self) -> int | None:
        """The cost of the best submission, or None before the first."""
        return None if self.best is None else self.best.cost

    @property
    def upper(self) -> int:
        """The cost of the best submission, for a search that knows that there is one."""
        assert self.best is not None, "no sequence has been submitted yet"
        return self.best.cost

    @property
    def solved(self) -> bool:
        """Whether the best submission has reached the bound."""
        return self.best is not None and self.best.cost <= self.bound


def _as_list(sequence: SequenceLike) -> list[int]:
    return sequence.tolist() if isinstance(sequence, np.ndarray) else list(sequence)
