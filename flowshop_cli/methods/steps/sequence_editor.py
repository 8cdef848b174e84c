"""The kernels behind `fs.Moves` and the heuristics that move jobs. Importing this loads Numba."""

from collections.abc import Callable
from struct import error as PackingError
from struct import pack_into
from typing import Any

import numpy as np

from flowshop_cli.kernels.evaluators.choose import evaluator_for
from flowshop_cli.kernels.evaluators.interface import Evaluator, batches_partial_sequences
from flowshop_cli.kernels.jit import entry_point
from flowshop_cli.kernels.rng import new_stream
from flowshop_cli.kernels.searches import operations
from flowshop_cli.methods.steps.compiled_insertion import insertions_per_slice
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.problem import Problem


class SequenceEditor:
    """Holds one sequence, perhaps of only some of the jobs, and evaluates and changes it.

    It works in costs. A call that returns None has found a job that is repeated or does not exist.
    """

    def __init__(self, problem: Problem) -> None:
        self.length = 0
        self._problem = problem
        self._evaluator = evaluator_for(problem)
        self._descent_evaluator: Evaluator | None = None  # with narrower integers, and batches
        self._jobs = np.zeros(problem.instance.jobs, np.int64)
        self._seen = np.zeros(problem.instance.jobs, bool)
        self._descent_state = np.zeros(operations.DESCENT_STATE_SIZE, np.int64)
        self._stream = new_stream(0)
        self._steps = insertions_per_slice(problem)
        self._entry_points: dict[object, Callable[..., Any]] = {}

    @property
    def sequence(self) -> list[int]:
        sequence: list[int] = self._jobs[: self.length].tolist()
        return sequence

    def take(self, sequence: Any, *more: int) -> bool:
        """Takes in a sequence and more jobs. Returns False if they are too many, or no integers."""
        try:
            self.length = len(sequence) + len(more)
            # Nothing in NumPy copies a short list as quickly as this.
            pack_into(f"{self.length}q", self._jobs.data, 0, *sequence, *more)
        except (PackingError, TypeError):
            return False
        return True

    def append(self, job: int) -> None:
        self._jobs[self.length] = job
        self.length += 1

    def cost(self) -> int | None:
        return self._call(operations.cost) if self.length else 0

    def insert(self) -> int | None:
        """Moves the last job to its first best position, and returns the cost."""
        return self._call(operations.insert)

    def insertions(self) -> Integers | None:
        """Returns the cost with the last job at each position."""
        costs = np.zeros(self.length, np.int64)
        return None if self._call(operations.insertions, costs) is None else costs

    def costs(self, sequences: Integers) -> Integers:
        """Returns each row's cost. If a row is invalid, the result's length is its number."""
        costs = np.zeros(len(sequences), np.int64)
        if not sequences.size:
            return costs
        rows = np.arange(len(sequences))
        return costs[: operations.costs(self._evaluator, sequences, rows, self._seen, costs)]

    def reinsert(self, jobs: list[int], stop: Callable[[], bool], only_gains: bool = False) -> None:
        """Moves each of these jobs to its first best position. The sequence must be valid."""
        for first in range(0, len(jobs), self._steps):
            if not stop():
                some = np.array(jobs[first : first + self._steps])
                operations.reinsert(self._evaluator, self._jobs[: self.length], some, only_gains)

    def descend(self, cost: int, goes_on: Callable[[int], bool]) -> int:
        """Moves jobs until no insertion gains, and returns the cost.

        The sequence must be valid and cost `cost`. Between slices, `goes_on` is told the cost so
        far and may end the descent.
        """
        evaluator = self._descent_evaluator
        if evaluator is None or cost > evaluator.ceiling:
            evaluator = self._descent_evaluator = evaluator_for(self._problem, cost, "lanes")
            self._entry_points.pop(operations.descend, None)
        batched = self.length == len(self._jobs) or batches_partial_sequences(evaluator)
        state = self._descent_state
        state[:] = cost, self.length, 0
        self._stream[0] = 0
        arguments = evaluator, self._jobs[: self.length], state, self._stream, batched, self._steps
        descend = self._entry_point(operations.descend, arguments)
        while state[operations.UNTRIED] > 0 and goes_on(int(state[operations.COST])):
            descend(*arguments)
        return int(state[operations.COST])

    def _call(self, kernel: Callable[..., int], *more: Integers) -> int | None:
        arguments = self._evaluator, self._jobs, self.length, self._seen, *more
        cost: int = self._entry_point(kernel, arguments)(*arguments)
        return None if cost == operations.INVALID else cost

    def _entry_point(
        self, kernel: Callable[..., Any], arguments: tuple[Any, ...]
    ) -> Callable[..., Any]:
        if kernel not in self._entry_points:
            self._entry_points[kernel] = entry_point(kernel, arguments)
        return self._entry_points[kernel]
